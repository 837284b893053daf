//! The leaderboard against the organisers' own results.

use std::fs;

use crate::{common::json, data::shared};

/// The numerators and denominators of P and R on a line of the official scorer's output.
fn official(path: &str, line: &str) -> [f64; 3] {
    let text = fs::read_to_string(shared(path)).expect("the official scores");
    let figures = text.lines().find_map(|found| found.strip_prefix(line)).expect("the line");
    let numbers: Vec<f64> = figures.split([' ', '=', '/']).filter_map(|part| part.parse().ok()).collect();
    [numbers[0], numbers[1], numbers[4]]
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn four_submissions_to_edition_1_2_get_their_official_scores_and_ranks() {
    let names = ["MTLB-STRUCT.open", "TRAVIS-mono.open", "Seen2Seen.closed", "ERMI.closed"];
    let gold = shared("data/parseme-1.2/DE");
    let folders = names.map(|name| format!("{gold}/systems/{name}"));
    let board = json(&[&["eval", &gold][..], &folders.each_ref().map(String::as_str)].concat());
    for (at, name) in names.into_iter().enumerate() {
        let system = &board["systems"][at];
        assert_eq!((system["name"].as_str(), system["rank"].as_u64()), (Some(name), Some(at as u64 + 1)));
        let scores = &system["languages"]["DE"];
        for (ours, line) in [
            (&scores["mwe"], "* MWE-based:"),
            (&scores["token"], "* Tok-based:"),
            (&scores["discontinuous"]["mwe"], "* Discontinuous: MWE-based:"),
        ] {
            let counts = ["correct", "predicted", "gold"].map(|key| ours[key].as_f64().unwrap());
            assert_eq!(
                counts,
                official(&format!("expected/parseme-1.2-DE/{name}.txt"), line),
                "{name} {line}"
            );
        }
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn the_macro_average_is_that_of_the_official_scores_in_six_languages() {
    let (folder, languages) = (shared("data/parseme-1.1"), ["DE", "EN", "FA", "FR", "HU", "PL"]);
    let board = json(&["eval", &folder, &folder]);
    assert_eq!(board["languages"], serde_json::json!(languages));
    for (measure, line) in [("mwe", "* MWE-based:"), ("token", "* Tok-based:")] {
        let counts =
            languages.map(|language| official(&format!("expected/official-scores-{language}.txt"), line));
        let [p, r] =
            [1, 2].map(|whole| counts.iter().map(|counts| counts[0] / counts[whole]).sum::<f64>() / 6.0);
        let ours = board["systems"][0]["average"][measure]["f1"].as_f64().unwrap();
        assert!((ours - 2.0 * p * r / (p + r)).abs() < 1e-12, "{measure}: {ours}");
    }
}
