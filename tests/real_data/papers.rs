//! `crf-seq`, `crf-tree`, `crf-lex` and the baselines against what their papers found.

use serde_json::Value;

use crate::{
    data::{evaluate, f1, shared},
    documented::assert_documented,
};

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn crf_seq_is_within_two_points_of_its_authors_or_above() {
    let dev = shared("data/parseme-1.1/FA/dev.cupt");
    for (name, options, published) in [("EN", &[][..], 28.3), ("FA", &["--dev", &dev], 73.6)] {
        let f = f1(&evaluate(name, &[&["--kind", "crf-seq"], options].concat()));
        assert!(f > published - 2.0, "{name}: {f}");
        if options.is_empty() {
            assert_documented("Every kind", "`crf-seq`", name, f);
        }
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn the_tree_finds_more_discontinuous_expressions_than_the_chain_with_bio() {
    for name in ["FR", "DE", "PL"] {
        let [tree, chain] =
            [&["--kind", "crf-tree"][..], &["--kind", "crf-seq", "--scheme", "bio"]].map(|options| {
                let scores = evaluate(name, options);
                scores["discontinuous"]["mwe"]["correct"].as_u64().expect("a count")
            });
        assert!(tree > chain, "{name}: {tree} against {chain}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn crf_lex_beats_both_threshold_baselines_on_continuous_expressions() {
    let f = |options: &[&str]| {
        f1(&evaluate("Sequoia-all", &[&["--continuous", "--kind"], options].concat())["continuous"])
    };
    let [seen, usual] =
        ["0", "0.4"].map(|share| f(&["dictionary", "--max-gap", "0", "--min-annotated", share]));
    let plain = f(&["crf-lex", "--without", "mle,pmi,dice,t-score,log-likelihood"]);
    let associated = f(&["crf-lex", "--reference", &shared("data/europarl/fr.txt.gz")]);
    assert!(seen < usual && usual < plain.min(associated), "{seen} {usual} {plain} {associated}");
    for (row, f) in [
        ("`dictionary --max-gap 0`", seen),
        ("The same with `--min-annotated 0.4`", usual),
        ("`crf-lex` without association measures", plain),
        ("`crf-lex`, association in Europarl", associated),
    ] {
        assert_documented("`crf-lex` on continuous expressions", row, "Continuous F", f);
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn the_verb_baseline_has_the_published_precision_and_recall() {
    for (name, published) in [("FA-1.0", ["48.64", "46.86"]), ("SV-1.0", ["7.80", "43.59"])] {
        let scores = evaluate(name, &["--kind", "verbs"]);
        let percent = |value: &Value| format!("{:.2}", 100.0 * value.as_f64().expect("a fraction"));
        assert_eq!(["precision", "recall"].map(|measure| percent(&scores["token"][measure])), published);
    }
}
