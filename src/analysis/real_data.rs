//! The review queue and the tables on the public corpora: `cargo test --lib -- --ignored --nocapture`.

use std::{collections::BTreeSet, path::Path};

use fastrand::Rng;
use itertools::Itertools;

use super::{
    Source, SystemOutput, doubt,
    tables::{Table, Unit, Value, corpus_tables, system_tables},
};
use crate::{
    corpus::{Corpus, Expression, Labels, Sentence},
    learn::Progress,
};

fn read(name: &str) -> Corpus {
    let root = std::env::var_os("MWELAB_SHARED").expect("MWELAB_SHARED names the folder with data/");
    Corpus::read(Path::new(&root).join("data/parseme-1.1").join(name)).unwrap()
}

/// The share of the planted errors that `docs/annotating.md` promises in the first tenth of the queue.
const PERCENT_FOUND: usize = 80;

/// Makes one error for every ten expressions, the three kinds in turn, and returns the sentences that have one.
fn corrupt(sentences: &mut [Sentence], seed: u64) -> BTreeSet<usize> {
    let (mut random, mut corrupted) = (Rng::with_seed(seed), BTreeSet::new());
    let mut all = sentences
        .iter()
        .enumerate()
        .flat_map(|(number, sentence)| {
            sentence.expressions().iter().map(move |expression| (number, expression.clone()))
        })
        .collect_vec();
    random.shuffle(&mut all);
    for (turn, (number, original)) in all.iter().take(all.len() / 10).enumerate() {
        let category = original.category().map(str::to_owned);
        let (number, new) = match turn % 3 {
            0 => (*number, None),
            1 => {
                let (words, length) = (original.words(), sentences[*number].len());
                let moved = match original.last() + 1 < length && (original.first() == 0 || random.bool()) {
                    true => [&words[..words.len() - 1], &[original.last() + 1]].concat(),
                    false => [&[original.first().saturating_sub(1)], &words[1..]].concat(),
                };
                (*number, Expression::new(moved, category))
            }
            // A false expression that a person might mark: a verb with one of its dependents.
            _ => loop {
                let number = random.usize(..sentences.len());
                let (sentence, word) = (&sentences[number], random.usize(..sentences[number].len()));
                let verb = sentence.word(word).parent().filter(|&head| sentence.word(head).is_verb());
                let is_free = sentence.word(word).pos() != "PUNCT"
                    && sentence.expressions().iter().all(|expression| !expression.contains(word));
                if let Some(verb) = verb.filter(|_| is_free) {
                    break (number, Expression::new([verb, word], category));
                }
            },
        };
        let kept = sentences[number]
            .expressions()
            .iter()
            .filter(|&expression| turn % 3 == 2 || expression != original)
            .cloned();
        let labels = Labels::complete(kept.chain(new).collect());
        sentences[number].set_labels(labels);
        corrupted.insert(number);
    }
    corrupted
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn the_first_tenth_of_the_queue_holds_most_planted_errors() {
    for name in ["FR/dev.cupt", "PL/dev.cupt"] {
        let mut sentences = read(name).into_sentences();
        let corrupted = corrupt(&mut sentences, 1);
        let output = Source::default().predict(&sentences, &Progress::default()).unwrap().1;
        let doubts = sentences
            .iter()
            .zip(&output.predictions)
            .map(|(sentence, prediction)| doubt(sentence.labels(), prediction))
            .collect_vec();
        let queue = (0..sentences.len()).sorted_by(|&a, &b| doubts[b].total_cmp(&doubts[a]));
        let found = queue.take(sentences.len() / 10).filter(|number| corrupted.contains(number)).count();
        println!("{name}: {found} of {} corrupted sentences", corrupted.len());
        assert!(100 * found >= PERCENT_FOUND * corrupted.len(), "{name}: {found} of {}", corrupted.len());
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn cells_add_up_to_their_totals_and_open_what_they_counted() {
    let gold = read("PL/test.cupt");
    let (sentences, source) = (
        gold.sentences(),
        Source { training: read("PL/dev.cupt").into_sentences().into(), ..Source::default() },
    );
    let ours = source.predict(sentences, &Progress::default()).unwrap().1;
    let other = SystemOutput::from_file(&gold, &read("PL/test.system.cupt")).unwrap().0;
    let mut tables = system_tables(sentences, &[&ours, &other], &source, &Progress::default()).unwrap();
    tables.extend(corpus_tables(sentences, &source.training));

    for (table, row) in tables.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row))) {
        for (column, cell) in row.cells.iter().enumerate() {
            let Value::Count(count) = cell.value else { continue };
            let opened = row.sentences(column);
            assert_eq!(
                (cell.items.len(), &cell.items.iter().copied().sorted().dedup().collect_vec()),
                (count, &opened),
                "{}",
                table.id
            );
            assert!(table.unit != Unit::Sentences || opened.len() == count, "{}: {}", table.id, row.label);
        }
        if let Some((total, parts)) =
            row.cells.split_last().filter(|_| table.columns.last().unwrap() == "total")
        {
            assert_eq!(
                parts.iter().map(|cell| cell.value.magnitude()).sum::<f64>(),
                total.value.magnitude(),
                "{}",
                table.id
            );
        }
    }
    let table = |id: &str| -> &Table { tables.iter().find(|table| table.id == id).unwrap() };
    let sum = |id: &str, rows: usize, columns: &[&str]| -> usize {
        let at = |name: &&str| table(id).columns.iter().position(|column| column == name).unwrap();
        table(id)
            .rows
            .iter()
            .take(rows)
            .flat_map(|row| columns.iter().map(|name| row.cells[at(name)].items.len()))
            .sum()
    };
    let expressions: usize = sentences.iter().map(|sentence| sentence.expressions().len()).sum();
    let with_expression = sentences.iter().filter(|sentence| !sentence.expressions().is_empty()).count();
    for (id, rows, columns, expected) in [
        ("groups", 5, &["sentences"][..], sentences.len()),
        ("chosen_rank", 99, &["total"], sentences.len()),
        ("groups_by_expressions", 99, &["total"], sentences.len()),
        ("groups_by_coverage", 99, &["total"], with_expression),
        ("score_against_confidence", 99, &["total"], sum("groups", 4, &["sentences"])),
        ("oracle", 99, &["gold at this rank"], sum("groups", 4, &["sentences"])),
        ("scores", 1, &["found", "missed"], expressions),
        ("categories", 99, &["found", "missed"], expressions),
        ("subsets", 2, &["found", "missed"], expressions),
        ("confusions", 99, &["total"], sum("scores", 1, &["found"])),
        ("overlap", 99, &["total"], expressions),
        ("overlap", 99, &["only A", "both"], sum("scores", 1, &["found"])),
        ("corpus_categories", 99, &["expressions"], expressions),
        ("frequencies", 10, &["occurrences"], expressions),
        ("connectedness", 99, &["total"], expressions),
    ] {
        assert_eq!(sum(id, rows, columns), expected, "{id}");
    }
}

/// Figure 1 of Moreau et al. 2018, "CRF-Seq and CRF-DepTree".
#[test]
#[ignore = "needs MWELAB_SHARED"]
fn connectedness_in_farsi_is_the_papers() {
    let corpus = read("FA/train.cupt");
    let tables = corpus_tables(corpus.sentences(), &[]);
    let rows = &tables.iter().find(|table| table.id == "connectedness").unwrap().rows;
    let all: usize = rows.iter().map(|row| row.cells[2].items.len()).sum();
    let connected =
        rows.iter().map(|row| format!("{:.1}", 100.0 * row.cells[0].items.len() as f64 / all as f64));
    assert_eq!(connected.collect_vec(), ["82.0", "13.1"]);
}
