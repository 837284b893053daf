//! Two systems side by side (Moreau et al. 2018, "CRF-Seq and CRF-DepTree", Table 2).

use itertools::Itertools;

use super::{Cell, Row, Table, Unit, Value};
use crate::{
    analysis::SystemOutput,
    corpus::{Expression, Sentence},
    models::Prediction,
    score::{Counts, Scores, bootstrap_intervals, randomisation_test},
};

/// `number` counts the comparisons, from 1.
pub fn tables(sentences: &[Sentence], a: &SystemOutput, b: &SystemOutput, number: usize) -> [Table; 2] {
    let shared = a
        .pairs(sentences)
        .filter_map(|(at, sentence, first)| Some((at, sentence, [first, b.scored(at, sentence)?])))
        .collect_vec();
    let id = |name: &str| if number == 1 { name.to_owned() } else { format!("{name}_{number}") };
    let names = format!("A is {}; B is {}.", a.name, b.name);

    let found = |prediction: &Prediction, gold: &Expression| {
        prediction.answer.expressions().iter().any(|predicted| predicted.same_words(gold))
    };
    let items = shared.iter().flat_map(|&(at, sentence, [a, b])| {
        sentence.expressions().iter().dedup_by(|x, y| x.same_words(y)).map(move |gold| {
            (usize::from(gold.gap() > 0), usize::from(found(a, gold)) + 2 * usize::from(found(b, gold)), at)
        })
    });
    let overlap = Table::new(id("overlap"), format!("Against {}: who found what", b.name), Unit::Expressions)
        .note(format!("Gold expressions by the systems that found them. {names}"))
        .crossed(["continuous", "discontinuous"], ["neither", "only A", "only B", "both"], items);

    let score = |sentence: &Sentence, prediction: &Prediction| {
        Scores::of(sentence.expressions(), prediction.answer.expressions()).mwe
    };
    let pairs =
        shared.iter().map(|&(_, sentence, [a, b])| (score(sentence, a), score(sentence, b))).collect_vec();
    let mut totals = [Counts::default(); 2];
    for &(a, b) in &pairs {
        totals[0] += a;
        totals[1] += b;
    }
    let better = |keep: &dyn Fn(usize, usize) -> bool| {
        Cell::count(
            shared
                .iter()
                .zip(&pairs)
                .filter(|(_, (a, b))| keep(a.errors(), b.errors()))
                .map(|((at, ..), _)| *at),
        )
    };
    let is_empty = totals.iter().all(|counts| Value::f(*counts) == Value::None);
    let share = |value: f64| if is_empty { Value::None } else { Value::Share(value) };
    let rows = [
        ("A", better(&|a, b| a < b), totals[0].f1(), Value::None),
        ("B", better(&|a, b| a > b), totals[1].f1(), Value::None),
        (
            "A − B",
            Value::None.into(),
            totals[0].f1() - totals[1].f1(),
            Value::Number(randomisation_test(&pairs)),
        ),
    ];
    let rows =
        rows.into_iter().zip(bootstrap_intervals(&pairs)).map(|((label, better, f, p), (low, high))| {
            Row::new(
                label,
                [better].into_iter().chain([f, low, high].map(share).into_iter().chain([p]).map(Cell::from)),
            )
        });
    let test = Table::new(id("significance"), format!("Against {}: significance", b.name), Unit::Sentences)
        .note(format!("Sentences with fewer errors; F with its 95% bootstrap interval; p from a paired randomisation test. {names}"))
        .columns(["better in", "F", "low", "high", "p"])
        .rows(rows);
    [overlap, test]
}
