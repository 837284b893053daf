//! Damaged files, named columns, and what becomes of version 1.

use flate2::read::GzDecoder;

use super::{
    taggers::{Frequency, FrequencyTable},
    weights::ModelNode,
    *,
};
use crate::{
    corpus::{
        Corpus, Expression,
        testing::{corpus, english_sample, sentence},
    },
    learn::Progress,
    models::{
        FoldModels, Kind, NBEST, Prediction, Recipe, combined,
        tests::{model, recipes, sample, train},
    },
};

fn tiny_model(recipe: &Recipe) -> Vec<u8> {
    encode(&train(recipe, corpus(&["gave/1:VPC up/1", "went up", "gave/1:VPC up/1"]).sentences())).unwrap()
}

#[test]
fn a_damaged_model_file_says_what_is_wrong() {
    let bytes = tiny_model(&Recipe::default());
    let changed = |at: usize, byte: u8| [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
    for (damaged, message) in [
        (b"1\tword".to_vec(), "not a model file"),
        (bytes[..20].to_vec(), "cut short"),
        (bytes[..bytes.len() - 1].to_vec(), "cut short"),
        (changed(23, 0x7f), "cut short"),
        (changed(8, 9), "version 9, newer than"),
        (changed(8, 0), "is damaged"),
        (changed(40, !bytes[40]), "checksum"),
        ([&bytes[..], b"x"].concat(), "checksum"),
    ] {
        assert!(decode(&damaged[..]).unwrap_err().contains(message), "{message}");
    }
}

#[test]
fn a_damaged_model_with_a_good_checksum_is_refused_or_runs() {
    let (mut random, text) = (fastrand::Rng::with_seed(1), sentence("gave it up"));
    for recipe in recipes() {
        let (bytes, mut refused) = (tiny_model(&recipe), 0);
        for _ in 0..1500 {
            let mut damaged = bytes.clone();
            damaged[random.usize(32..bytes.len())] =
                if random.bool() { random.u8(..) } else { random.u8(..4) };
            match decode(&seal(damaged, VERSION)[..]) {
                Ok(model) => {
                    let Prediction { answer, candidates, .. } = model.predict(&text, NBEST);
                    assert!(answer.fit(text.len()));
                    let mut figures = candidates
                        .iter()
                        .flat_map(|candidate| candidate.score.into_iter().chain([candidate.confidence]));
                    assert!(figures.all(|figure| (0.0..=1.0).contains(&figure)), "{}", recipe.kind);
                    assert!(!model.explain(&text, &Expression::new([0, 2], None).unwrap()).is_empty());
                }
                Err(_) => refused += 1,
            }
        }
        assert!(refused > 0, "{}", recipe.kind);
    }
}

#[test]
fn a_model_with_a_parser_is_the_same_on_any_threads_and_if_damaged_is_refused_or_runs() {
    let french = Corpus::read("sample-corpora/fr.cupt").unwrap();
    let (text, training) = french.sentences()[..13].split_first().unwrap();
    let recipe = Recipe { kind: Kind::Dictionary, ..Recipe::default() };
    let [model, other] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| recipe.train_with_syntax(training, training.into(), &Progress::default()).unwrap().0)
    });
    let bytes = encode(&model).unwrap();
    assert!(bytes == encode(&other).unwrap());
    let parsed = |model: &Model| model.syntax()?.sentence(&text.text());
    assert_eq!(
        parsed(&decode(&bytes[..]).unwrap()).unwrap().annotations(),
        parsed(&model).unwrap().annotations()
    );

    // Weights fill most of a model, and any value of theirs is sound.
    let mut stored = v4::Model::of(&model);
    let syntax::Analyser { tagger, parser, .. } = &mut stored.syntax.as_mut().unwrap().analyser;
    let (tagger, parser) = tagger.as_mut().zip(parser.as_mut()).unwrap();
    [tagger.weights, parser.transition_weights, parser.relation_weights] = Default::default();
    let bytes = seal(postcard::to_extend(&stored, vec![0; HEADER]).unwrap(), VERSION);
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..600 {
        let mut damaged = bytes.clone();
        damaged[random.usize(HEADER..bytes.len())] =
            if random.bool() { random.u8(..) } else { random.u8(..4) };
        match decode(&seal(damaged, VERSION)[..]) {
            Ok(model) => parsed(&model)
                .into_iter()
                .for_each(|sentence| assert!(model.tag(&sentence).fit(sentence.len()))),
            Err(_) => refused += 1,
        }
    }
    assert!((1..600).contains(&refused));
}

#[test]
fn stored_frequencies_need_one_key_each() {
    let reads = |keys: &[u8], count: usize| {
        let keys = keys.iter().map(|&key| [key; 8]).collect();
        let frequencies = (0..count).map(|_| Frequency { annotated: 0, seen: 0 }).collect();
        Stores::<combined::FrequencyTable>::restore(FrequencyTable { keys, frequencies }).is_some()
    };
    assert_eq!(
        [reads(&[1, 2], 2), reads(&[1, 2], 1), reads(&[1], 2), reads(&[1, 1], 2)],
        [true, false, false, false]
    );
}

/// The columns' names, and every place where a tree refers to a column.
fn columns(stored: &mut v4::Model) -> (&mut Vec<String>, Vec<&mut usize>) {
    match &mut stored.tagger.parts {
        v2::Tagger::Combined(tagger) => {
            let splits =
                tagger.trees.trees.iter_mut().flat_map(|tree| &mut tree.0).flat_map(|node| &mut node.split);
            (&mut tagger.columns, splits.map(|split| &mut split.column).collect())
        }
        v2::Tagger::Reranked(v2::Reranked { reranker, .. }) => {
            let uses = reranker.tree.nodes.iter_mut().flat_map(|node| match node {
                ModelNode::Leaf(model) => model.terms.iter_mut().map(|term| &mut term.0).collect(),
                ModelNode::Branch { split, .. } => vec![&mut split.feature],
            });
            (&mut reranker.columns, uses.collect())
        }
        _ => panic!("the kind has no columns"),
    }
}

#[test]
fn a_column_goes_by_its_name_and_not_by_its_place() {
    for model in [Kind::Combined, Kind::CrfRerank].map(model) {
        let predictions =
            |model: &Model| Vec::from_iter(sample().0.iter().map(|sentence| model.predict(sentence, NBEST)));
        let changed = |change: fn(&mut Vec<String>, Vec<&mut usize>)| {
            let mut stored = v4::Model::of(model);
            let (names, uses) = columns(&mut stored);
            assert!(itertools::Itertools::all_unique(&mut names.iter()));
            change(names, uses);
            stored.restore().map(|model: Model| predictions(&model))
        };
        let reordered = changed(|names, uses| {
            names.reverse();
            uses.into_iter().for_each(|column| *column = names.len() - 1 - *column);
        });
        assert!(reordered == Some(predictions(model)));
        assert!(changed(|names, _| names.reverse()).unwrap() != predictions(model));
        assert!(changed(|names, _| names[0] = "unknown".into()).is_none());
    }
}

const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/1/models");

fn version_1(name: &str) -> Model {
    decode(GzDecoder::new(std::fs::File::open(format!("{VERSION_1}/{name}.model.gz")).unwrap())).unwrap()
}

#[test]
fn a_model_of_version_1_is_saved_as_the_newest_and_stays_the_same() {
    for (name, format) in [("combined-with-resources", "cupt"), ("crf-rerank", "cupt"), ("2crf", "dimsum")] {
        let old = version_1(name);
        let bytes = encode(&old).unwrap();
        let new = decode(&bytes[..]).unwrap();
        assert!(u64::from(bytes[MAGIC.len()]) == VERSION && new.trained_on == old.trained_on);
        for sentence in Corpus::read(format!("{VERSION_1}/unseen.{format}")).unwrap().sentences() {
            assert_eq!(new.predict(sentence, NBEST), old.predict(sentence, NBEST), "{name}");
        }
    }
}

#[test]
fn a_training_sentence_is_known_by_its_words_and_in_version_1_by_a_copy_with_its_id() {
    let (sample, old) = (english_sample(), version_1("dictionary"));
    let known = sample.sentences().iter().find(|sentence| old.was_trained_on(sentence)).unwrap();
    let copy = sentence(&known.words().map(|word| word.form()).collect::<Vec<_>>().join(" "));
    assert_ne!(copy.id(), known.id());
    let new = Model::train(Kind::Dictionary, sample.sentences()).unwrap();
    assert!(decode(&encode(&new).unwrap()[..]).unwrap().was_trained_on(&copy));
    let text = [copy, sentence("other words"), known.clone()];
    assert_eq!(FoldModels::of_one(old.into()).seen(&text), [true, false, true]);
}

#[test]
fn a_stored_model_of_version_2_knows_its_training_sentences_under_other_ids() {
    let file = std::fs::File::open(format!("{VERSION_1}/../../2/models/dictionary.model.gz")).unwrap();
    let (model, sample) = (decode(GzDecoder::new(file)).unwrap(), english_sample());
    let copies = sample
        .sentences()
        .iter()
        .map(|original| sentence(&original.words().map(|word| word.form()).collect::<Vec<_>>().join(" ")));
    assert_eq!(copies.filter(|copy| model.was_trained_on(copy)).count(), 70);
}
