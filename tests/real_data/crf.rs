//! `crf` against CRF++, and the reranker against `crf`.

use serde_json::Value;

use crate::{
    common::{Scratch, json, output},
    data::{evaluate, f1, pair, shared},
    documented::{assert_documented, documented_f},
};

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn ft5_has_the_weights_and_reaches_the_objective_of_crfpp() {
    for (name, weights, objective) in
        [("EN", 556_074, 497.39), ("FA", 389_994, 1194.03), ("FA-1.0", 372_141, 1468.22)]
    {
        let summary = json(&["train", &pair(name).0, "-o", &Scratch::new().path("model"), "--kind", "crf"]);
        assert_eq!(summary["weights"], weights);
        let ratio = summary["objective"].as_f64().unwrap() / objective;
        assert!((ratio - 1.0).abs() < 0.002, "{name}: {summary}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn confidences_match_crfpp() {
    let ((train, test), scratch) = (pair("EN"), Scratch::new());
    output(&["train", &train, "-o", &scratch.path("model"), "--kind", "crf"]);
    let lines = output(&["tag", &scratch.path("model"), &test, "--nbest", "10"]);
    let ours: Vec<Value> = lines.lines().take(300).map(|line| serde_json::from_str(line).unwrap()).collect();
    let expected = std::fs::read_to_string(shared("expected/crfpp-top10-EN.tsv")).unwrap();
    assert!(expected.lines().count() > 2900);
    for row in expected.lines().skip(1) {
        let [sentence, rank, confidence, labels] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let candidates = ours[sentence.parse::<usize>().unwrap() - 1]["candidates"].as_array().unwrap();
        let spelled = |candidate: &&Value| {
            candidate["labels"]
                .as_array()
                .unwrap()
                .iter()
                .map(|tag| tag.as_str().unwrap())
                .collect::<String>()
        };
        let same_labels = candidates.iter().find(|candidate| spelled(candidate) == labels);
        for candidate in [same_labels, candidates.get(rank.parse::<usize>().unwrap() - 1)] {
            let found = candidate.map_or(0.0, |candidate| candidate["confidence"].as_f64().unwrap());
            assert!((found - confidence.parse::<f64>().unwrap()).abs() < 0.03, "{found} for {row}");
        }
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn the_crf_gives_the_published_figure_for_farsi() {
    let f = documented_f("FA-1.0", "crf");
    assert!((f - 80.08).abs() < 0.5, "{f}");
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn reranking_gains_what_is_documented_with_our_setting_and_with_the_papers() {
    let pairs = ["EN", "FA", "Sequoia", "DE", "FR", "PL", "FA-1.0", "SV-1.0"];
    let scores = pairs.map(|name| documented_f(name, "crf-rerank"));
    assert!(scores.iter().sum::<f64>() / 8.0 >= 52.1, "{scores:?}");
    let [plain, as_published] =
        ["crf", "crf-rerank --empty-weight 1"].map(|kind| pairs.map(|name| documented_f(name, kind)));
    let mean = |scores: [f64; 8]| scores.iter().sum::<f64>() / 8.0;
    for (row, scores) in [("`crf-rerank`", scores), ("`crf-rerank --empty-weight 1`", as_published)] {
        assert_documented(
            "What reranking gains",
            row,
            "Gain in percent",
            100.0 * (mean(scores) / mean(plain) - 1.0),
        );
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn a_model_with_europarl_beats_the_crf_and_needs_no_file_to_tag() {
    let reference = shared("data/europarl/fr.txt.gz");
    let f = f1(&evaluate("FR", &["--kind", "crf-rerank", "--reference", &reference]));
    assert!(f > 45.7 * 1.119, "{f}");
    assert_documented("With Europarl as the reference corpus", "`crf-rerank`", "FR", f);
}
