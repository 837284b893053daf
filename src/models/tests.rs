//! What every kind of model must do.

use clap::{Parser, ValueEnum};

use super::*;
use crate::{
    corpus::{
        Expression, Labels, Sentence,
        testing::{corpus, english_sample, sentence},
    },
    learn::Progress,
    score::Scores,
};

pub(super) fn recipe(kind: Kind, options: &str) -> Recipe {
    let options = Options::parse_from(["mwelab"].into_iter().chain(options.split_whitespace()));
    Recipe { kind, options, ..Recipe::default() }
}

/// Each kind, and the options that give a model another structure.
fn recipes() -> impl Iterator<Item = Recipe> {
    // A small search keeps the suite quick.
    let kinds = Kind::value_variants()
        .iter()
        .map(|&kind| recipe(kind, "--columns lemma,both --windows 1 --ngrams 2"));
    kinds.chain([
        recipe(
            Kind::CrfSeq,
            "--columns both --windows 1 --ngrams 2 --scheme gappy --category-mode independent --rerank",
        ),
        recipe(
            Kind::CrfTree,
            "--clique-level 2 --category-mode joint --tag-order text --max-features 2000 --rerank",
        ),
    ])
}

pub(super) fn train(recipe: &Recipe, sentences: &[Sentence]) -> Model {
    recipe.train(sentences, &Progress::default()).unwrap_or_else(|error| panic!("{}: {error}", recipe.kind)).0
}

#[test]
fn each_kind_learns_and_gives_a_well_formed_prediction_that_survives_its_file() {
    let sample = english_sample();
    let (test, training) = sample.sentences().split_at(74);
    for recipe in recipes() {
        let model = train(&recipe, training);
        let reloaded = file::decode(&file::encode(&model).unwrap()[..]).unwrap();
        assert_eq!(reloaded.kind(), recipe.kind);
        assert!(reloaded.was_trained_on(&training[0]) && !reloaded.was_trained_on(&test[0]));
        let mut scores = Scores::default();
        for sentence in test {
            let mut blind = sentence.clone();
            blind.set_labels(Labels::default());
            let prediction = model.predict(sentence, NBEST);
            assert_eq!(reloaded.predict(&blind, NBEST), prediction, "{}", recipe.kind);
            assert_eq!(model.tag(sentence), prediction.answer, "{}", recipe.kind);
            assert!(prediction.candidates.is_sorted_by(|a, b| a.confidence >= b.confidence));
            assert!(prediction.candidates.iter().map(|candidate| candidate.confidence).sum::<f64>() < 1.001);
            assert!(prediction.answer.expressions().iter().all(|expression| expression.category().is_some()));
            scores += Scores::of(sentence.expressions(), prediction.answer.expressions());
        }
        assert!(scores.token.f1() > 0.25, "{}: {scores:?}", recipe.kind);
        let sections = model.tagger().explain(&training[0], &Expression::new([0, 1], None).unwrap());
        assert!(sections.iter().any(|section| !section.reasons.is_empty()), "{}", recipe.kind);
    }
}

#[test]
fn each_kind_gives_the_same_file_on_any_number_of_threads() {
    let sample = english_sample();
    for recipe in recipes() {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| file::encode(&train(&recipe, &sample.sentences()[..150])).unwrap())
        });
        assert!(one == three, "{}", recipe.kind);
    }
}

#[test]
fn each_kind_copes_with_one_sentence_and_with_a_very_long_one() {
    let long = sentence(&["gave it up"; 667].join(" "));
    for recipe in recipes() {
        let model = train(&recipe, corpus(&["gave/1:VPC it up/1"]).sentences());
        let prediction = model.predict(&long, NBEST);
        assert!(prediction.answer.fit(long.len()));
        assert!(prediction.proposals.iter().all(|proposal| (0.0..=1.0).contains(&proposal.probability)));
    }
}

#[test]
fn cross_validation_never_shows_a_model_the_sentence_it_judges() {
    let mut texts = ["they gave/1:VPC up/1 today", "they walked home today"].repeat(10);
    texts.extend(["x zig/1:VID zag/1 y zig/2:VID zag/2 z zig/3:VID zag/3", "they/_ gave/_ up/_ again/_"]);
    let corpus = corpus(&texts);
    for recipe in recipes() {
        let (fold_models, predictions) =
            recipe.cross_validate(corpus.sentences(), &Progress::default()).unwrap();
        assert_eq!((fold_models.folds(), predictions.len()), (5, 22));
        let [checked, unchecked] = [20, 21].map(|number| &corpus.sentences()[number]);
        assert!(!fold_models.has_seen(20, checked) && !fold_models.has_seen(21, unchecked));
        // Only sentence 20 has a VID, so the model that saw it must answer otherwise. No word here is a verb.
        assert!(
            recipe.kind == Kind::Verbs || predictions[20] != fold_models.model().predict(checked, NBEST),
            "{}",
            recipe.kind
        );
        assert!(
            predictions[20].answer.expressions().iter().all(|found| found.category() != Some("VID")),
            "{}",
            recipe.kind
        );
        assert!(
            fold_models.model().was_trained_on(checked) && !fold_models.model().was_trained_on(unchecked)
        );
    }
}

#[test]
fn training_needs_an_expression_in_a_checked_sentence_and_can_be_cancelled() {
    for recipe in recipes() {
        let refused = recipe.train(corpus(&["a b", "a/1:VID b/_"]).sentences(), &Progress::default());
        assert!(matches!(refused, Err(TrainError::NoExpressions)));
        let progress = Progress::default();
        progress.cancel();
        let cancelled = recipe.cross_validate(&english_sample().sentences()[..30], &progress);
        assert!(matches!(cancelled, Err(TrainError::Cancelled)), "{}", recipe.kind);
    }
}

fn tiny_model(recipe: &Recipe) -> Vec<u8> {
    file::encode(&train(recipe, corpus(&["gave/1:VPC up/1", "went up", "gave/1:VPC up/1"]).sentences()))
        .unwrap()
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
        (changed(40, !bytes[40]), "checksum"),
        ([&bytes[..], b"x"].concat(), "checksum"),
    ] {
        assert!(file::decode(&damaged[..]).unwrap_err().contains(message), "{message}");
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
            match file::decode(&file::seal(damaged)[..]) {
                Ok(model) => {
                    let Prediction { answer, candidates, .. } = model.predict(&text, NBEST);
                    assert!(answer.fit(text.len()));
                    let mut figures =
                        candidates.iter().flat_map(|one| one.score.into_iter().chain([one.confidence]));
                    assert!(figures.all(|figure| (0.0..=1.0).contains(&figure)), "{}", recipe.kind);
                    assert!(
                        !model.tagger().explain(&text, &Expression::new([0, 2], None).unwrap()).is_empty()
                    );
                }
                Err(_) => refused += 1,
            }
        }
        assert!(refused > 0, "{}", recipe.kind);
    }
}
