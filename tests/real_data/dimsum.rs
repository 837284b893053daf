//! The DiMSUM shared task: its files, its scorer and the double-chain CRF.

use std::fs;

use serde_json::Value;

use crate::{
    common::{Scratch, json, output},
    data::{dimsum, dimsum_resources},
    documented::assert_documented,
};

fn scores(predicted: &str) -> Value {
    json(&["eval", &dimsum("dimsum16.test"), predicted])["dimsum"].take()
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn the_scorer_gives_the_official_counts() {
    for (name, mwe, supersense, combined) in [
        ("uw-cse-closed.pred", [508, 771, 509, 1115], [2749, 4822, 2749, 4745], "0.5688"),
        ("uw-cse-open.pred", [598, 978, 600, 1115], [2730, 4727, 2730, 4745], "0.5757"),
    ] {
        let scores = scores(&dimsum(name));
        let counts = |measure: &str| {
            ["correct_predicted", "predicted", "correct_gold", "gold"]
                .map(|count| scores[measure][count].as_u64().unwrap())
        };
        assert_eq!((counts("mwe"), counts("supersense")), (mwe, supersense), "{name}");
        let text = output(&["eval", &dimsum("dimsum16.test"), &dimsum(name)]);
        assert!(text.trim_end().ends_with(&format!("F={combined}")), "{text}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn every_file_is_written_back_byte_for_byte() {
    for path in ["dimsum16.train", "dimsum16.test", "uw-cse-closed.pred", "uw-cse-open.pred"].map(dimsum) {
        assert!(output(&["convert", &path, "-o", "-"]) == fs::read_to_string(&path).unwrap(), "{path}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn a_trip_through_cupt_keeps_every_link() {
    let scratch = Scratch::new();
    let (cupt, back) = (scratch.path("a.cupt"), scratch.path("b.dimsum"));
    output(&["convert", &dimsum("dimsum16.test"), "-o", &cupt]);
    output(&["convert", &cupt, "-o", &back]);
    assert_eq!(scores(&back)["mwe"]["f1"], 1.0);
}

#[test]
#[ignore = "needs MWELAB_SHARED, and WordNet in /usr/share/wordnet"]
fn the_double_chain_crf_reaches_the_published_score() {
    let scratch = Scratch::new();
    let (model, tagged) = (scratch.path("model"), scratch.path("tagged"));
    let (train, resources) = (dimsum("dimsum16.train"), dimsum_resources());
    let mut arguments = vec!["train", &train, "-o", &model, "--kind", "2crf"];
    arguments.extend(resources.iter().map(String::as_str));
    output(&arguments);
    output(&["tag", &model, &dimsum("dimsum16.test"), "-o", &tagged]);
    let combined = scores(&tagged)["combined"]["f1"].as_f64().unwrap();
    assert!(combined >= 0.572, "{combined}");
    assert_documented("DiMSUM", "`2crf`", "Combined", 100.0 * combined);
}
