//! `combined`: its accuracy, its calibration, and its use of resources.

use mwelab::Corpus;
use serde_json::Value;

use crate::{
    common::{Scratch, json, output},
    data::{evaluate, f1, pair, shared},
    documented::{assert_documented, documented_f},
};

/// Each benchmark pair, with the F of the untuned recipe that `combined` grew from.
const RECIPE: [(&str, f64); 7] =
    [("EN", 46.0), ("FA", 81.2), ("Sequoia", 78.2), ("DE", 56.1), ("FR", 68.8), ("PL", 67.2), ("HU", 83.8)];

/// The F on a pair, and the probability and the truth of each expression found at a low threshold.
fn run(name: &str) -> (f64, Vec<(f64, bool)>) {
    let ((train, test), scratch) = (pair(name), Scratch::new());
    let (model, tagged) = (scratch.path("model"), scratch.path("tagged"));
    output(&["train", &train, "-o", &model, "--kind", "combined"]);
    output(&["tag", &model, &test, "-o", &tagged]);
    let (lines, mut guesses) =
        (output(&["tag", &model, &test, "--nbest", "1", "--threshold", "0.05"]), Vec::new());
    for (line, sentence) in lines.lines().zip(Corpus::read(&test).expect("a corpus").sentences()) {
        let line: Value = serde_json::from_str(line).expect("a line of JSON");
        for found in line["expressions"].as_array().expect("a list") {
            let mut gold = sentence.labels().expressions().iter();
            let is_right = gold.any(|expression| {
                found["words"] == Value::from_iter(expression.words().iter().map(|word| word + 1))
            });
            guesses.push((found["probability"].as_f64().expect("a probability"), is_right));
        }
    }
    (f1(&json(&["eval", &test, &tagged])), guesses)
}

/// The mean distance between probability and precision, over ten bins of equal width.
fn calibration_error(guesses: &[(f64, bool)]) -> f64 {
    let mut excess = [0.0; 10];
    for &(probability, is_right) in guesses {
        excess[((probability * 10.0) as usize).min(9)] += probability - f64::from(is_right);
    }
    excess.map(f64::abs).iter().sum::<f64>() / guesses.len() as f64
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn it_passes_the_recipe_with_calibrated_probabilities() {
    let (scores, guesses): (Vec<f64>, Vec<_>) = RECIPE.iter().map(|(name, _)| run(name)).unzip();
    let error = calibration_error(&guesses.concat());
    println!("F {scores:.1?}, calibration error {error:.3}");
    assert!(scores.iter().sum::<f64>() / 7.0 >= 70.0, "{scores:?}");
    for ((name, recipe), f) in RECIPE.iter().zip(&scores) {
        assert!(*f >= recipe - 1.5, "{name}: {f}");
        assert_documented("Every kind", "`combined`", name, *f);
    }
    assert!(error < 0.05, "{error}");
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn it_beats_the_best_of_2017_without_trees_without_lemmas_and_on_200_sentences() {
    for (name, best) in [("FA-1.0", 86.64), ("HE-1.0", 33.44), ("SV-1.0", 30.36)] {
        let f = documented_f(name, "combined");
        println!("{name} {f:.1}");
        assert!(f > best, "{name}: {f}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn europarl_and_a_lexicon_are_each_used_and_neither_costs_much() {
    let plain = f1(&evaluate("EN", &["--kind", "combined"]));
    for (option, file) in
        [("--reference", "europarl/en.txt.gz"), ("--lexicon", "dimsum/lexicons/semcor_mwes.json")]
    {
        let informed = f1(&evaluate("EN", &["--kind", "combined", option, &shared(&format!("data/{file}"))]));
        assert!(informed != plain && informed > plain - 1.5, "{option}: {informed} against {plain}");
        if option == "--reference" {
            assert_documented("With Europarl as the reference corpus", "`combined`", "EN", informed);
        }
    }
}
