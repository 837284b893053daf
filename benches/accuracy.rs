//! Measures every kind on every benchmark pair, and writes `docs/accuracy.md`.

#[path = "../tests/common/mod.rs"]
mod common;
#[path = "../tests/real_data/data.rs"]
mod data;

use std::time::Instant;

use common::{Scratch, json, output};
use data::{dimsum, dimsum_resources, evaluate, f1, pair, shared};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::Value;

/// The mean is over the first seven.
const PAIRS: [&str; 10] = ["EN", "FA", "Sequoia", "DE", "FR", "PL", "HU", "FA-1.0", "SV-1.0", "HE-1.0"];
const KINDS: [&str; 12] = [
    "combined",
    "crf",
    "crf-rerank",
    "crf-seq",
    "crf-tree",
    "crf-lex",
    "2crf",
    "joint-crf",
    "perceptron",
    "mlr",
    "dictionary",
    "verbs",
];
const PUBLISHED: [(&str, [&str; 10]); 5] = [
    ("Best of the 2018 task", ["33", "78", "", "45†", "56†", "67†", "90†", "", "", ""]),
    ("Best of the 2017 task", ["", "", "", "", "", "", "", "86.6", "30.4", "33.4"]),
    ("`crf`, published", ["", "", "", "", "", "", "", "80.1", "30.3‡", ""]),
    ("`crf-seq`, published", ["28.3§", "73.6§", "", "", "", "", "", "", "", ""]),
    ("`dictionary`, published", ["", "", "", "", "", "", "", "55.9", "7.3", "37.4"]),
];

fn table<S: AsRef<str>>(columns: &[S], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let head =
        [columns.iter().map(|own| own.as_ref().to_owned()).collect(), vec!["---".to_owned(); columns.len()]];
    head.into_iter().chain(rows).map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
}

fn row(name: impl Into<String>, figures: impl IntoIterator<Item = f64>) -> Vec<String> {
    [name.into()].into_iter().chain(figures.into_iter().map(|figure| format!("{figure:.1}"))).collect()
}

fn with_mean(figures: &[f64]) -> Vec<f64> {
    [&figures[..7], &[figures[..7].iter().sum::<f64>() / 7.0], &figures[7..]].concat()
}

fn pair_columns(first: &str, count: usize) -> Vec<&str> {
    [&[first], &PAIRS[..7], &["mean"], &PAIRS[7..count]].concat()
}

fn percent(value: &Value) -> f64 {
    100.0 * value.as_f64().unwrap_or(f64::NAN)
}

/// What `analyze` says of a model trained on a pair. One thread each, since the runs share the cores.
fn analyze(name: &str, options: &[&str]) -> Value {
    let (train, test) = pair(name);
    eprintln!("{name} {}", options.join(" "));
    json(&[&["analyze", &test, "--train", &train, "--threads", "1"], options].concat())
}

fn on_pairs(pairs: &[&str], options: &[&str]) -> Vec<Value> {
    pairs
        .par_iter()
        .with_max_len(1)
        .map(|name| evaluate(name, &[options, &["--threads", "1"]].concat()))
        .collect()
}

fn kinds() -> String {
    // The verb baseline refuses a corpus with no POS, which the last is.
    let run = |kind: &&str| on_pairs(&PAIRS[..if *kind == "verbs" { 9 } else { 10 }], &["--kind", kind]);
    let results: Vec<Vec<Value>> = KINDS.par_iter().with_max_len(1).map(run).collect();
    let of = |kind: &str| &results[KINDS.iter().position(|own| *own == kind).unwrap_or(0)];
    let ours =
        KINDS.iter().map(|kind| row(format!("`{kind}`"), with_mean(&of(kind).iter().map(f1).collect_vec())));
    let published = PUBLISHED.map(|(name, figures)| {
        [&[name], &figures[..7], &[""], &figures[7..]].concat().into_iter().map(str::to_owned).collect()
    });
    let eight = |kind: &str| [0, 1, 2, 3, 4, 5, 7, 8].iter().map(|&at| f1(&of(kind)[at])).sum::<f64>() / 8.0;
    let verbs = [7, 8].map(|at| {
        ["precision", "recall"]
            .map(|key| format!("{:.2}", percent(&of("verbs")[at]["token"][key])))
            .join(" and ")
    });
    let gaps = |options: &[&str]| {
        on_pairs(&PAIRS[3..6], options)
            .iter()
            .map(|own| own["discontinuous"]["mwe"]["correct"].to_string())
            .join(", ")
    };
    format!(
        "## Every kind\n\n{}\n\
        † Trained on the full training set, several times what is used here. ‡ With FT4. § On the authors' dev data, not the test set.\n\n\
        - Over the eight pairs without HU and HE-1.0, `crf` has a mean of {:.1} and `crf-rerank` of {:.1}, a gain of {:.0}%; the paper's is 12%.\n\
        - On DE, FR and PL, `crf-tree` finds {} discontinuous expressions, and `crf-seq --scheme bio` finds {}.\n\
        - The token precision and recall of `verbs` are {} on FA-1.0, and {} on SV-1.0. The published ones are 48.64 and 46.86, and 7.80 and 43.59.\n",
        table(&pair_columns("Kind", 10), ours.chain(published)),
        eight("crf"),
        eight("crf-rerank"),
        100.0 * (eight("crf-rerank") / eight("crf") - 1.0),
        of("crf-tree")[3..6].iter().map(|own| own["discontinuous"]["mwe"]["correct"].to_string()).join(", "),
        gaps(&["--kind", "crf-seq", "--scheme", "bio"]),
        verbs[0],
        verbs[1],
    )
}

fn combined() -> String {
    let run = |(at, name): (usize, &&str)| {
        (
            evaluate(name, &["--threads", "1"]),
            analyze(name, if at < 7 { &["--ablation=combined-parts"] } else { &[] }),
        )
    };
    let results: Vec<(Value, Value)> = PAIRS.par_iter().with_max_len(1).enumerate().map(run).collect();
    let figures =
        |figure: &dyn Fn(&(Value, Value)) -> f64| with_mean(&results.iter().map(figure).collect_vec());
    let accuracy = |analysis: &Value| {
        let rows = analysis["tables"]["confusions"]["rows"].as_object().into_iter().flatten();
        let (right, all) = rows.fold((0.0, 0.0), |(right, all), (name, cells)| {
            (right + percent(&cells[name]), all + percent(&cells["total"]))
        });
        100.0 * right / all
    };
    let details = [
        row("Precision", figures(&|(scores, _)| percent(&scores["mwe"]["precision"]))),
        row("Recall", figures(&|(scores, _)| percent(&scores["mwe"]["recall"]))),
        row("Seen F", figures(&|(scores, _)| f1(&scores["seen"]))),
        row("Unseen F", figures(&|(scores, _)| f1(&scores["unseen"]))),
        row("Discontinuous F", figures(&|(scores, _)| f1(&scores["discontinuous"]))),
        row("Category accuracy", figures(&|(_, analysis)| accuracy(analysis))),
        row(
            "Calibration error",
            figures(&|(_, analysis)| {
                percent(&analysis["tables"]["calibration"]["rows"]["calibration error"]["observed"])
            }),
        ),
    ];
    let ablations = results[..7]
        .iter()
        .map(|(_, analysis)| &analysis["tables"]["ablation_combined_parts"]["rows"])
        .collect_vec();
    let variants = ablations[0].as_object().into_iter().flatten().map(|(name, _)| name).skip(1);
    let ablation = variants.map(|name| {
        row(
            name,
            with_mean(
                &ablations
                    .iter()
                    .map(|own| percent(&own[name]["F"]) - percent(&own["as set"]["F"]))
                    .collect_vec(),
            ),
        )
    });
    format!(
        "## `combined` in detail\n\n{}\n\
        Category accuracy is among the expressions found. Calibration error is the mean distance, in points, between probability and \
        precision over ten bins, for proposals of at least 0.05. Seen and unseen follow the official script, which takes every expression \
        for unseen where the test file has no lemmas, as in HE-1.0.\n\n\
        The change in F when one [part](combined.md#leaving-parts-out) is left out:\n\n{}",
        table(&pair_columns("", 10), details),
        table(&pair_columns("", 7), ablation),
    )
}

fn europarl() -> String {
    let change = |kind: &str, name: &str| {
        let reference = shared(&format!("data/europarl/{}.txt.gz", name.to_lowercase()));
        let [without, with] = [&[][..], &["--reference", &reference]]
            .map(|options| f1(&evaluate(name, &[&["--kind", kind], options].concat())));
        format!("{with:.1} ({:+.1})", with - without)
    };
    let rows = ["combined", "crf-rerank"].map(|kind| {
        [format!("`{kind}`")].into_iter().chain(["EN", "FR", "DE"].map(|name| change(kind, name))).collect()
    });
    format!(
        "## With Europarl as the reference corpus\n\nAbout 5 million words for EN and FR, and 0.6 million for DE. In brackets is the change from having none.\n\n{}",
        table(&["Kind", "EN", "FR", "DE"], rows)
    )
}

fn lexical() -> String {
    let reference = shared("data/europarl/fr.txt.gz");
    let systems: [(&str, &[&str]); 5] = [
        ("`dictionary --max-gap 0`", &["--kind", "dictionary", "--max-gap", "0"]),
        (
            "The same with `--min-annotated 0.4`",
            &["--kind", "dictionary", "--max-gap", "0", "--min-annotated", "0.4"],
        ),
        (
            "`crf-lex` without association measures",
            &["--kind", "crf-lex", "--without", "mle,pmi,dice,t-score,log-likelihood"],
        ),
        ("`crf-lex`, association in the training text", &["--kind", "crf-lex"]),
        ("`crf-lex`, association in Europarl", &["--kind", "crf-lex", "--reference", &reference]),
    ];
    let rows = systems.map(|(name, options)| {
        row(name, [f1(&evaluate("Sequoia-all", &[options, &["--continuous"]].concat())["continuous"])])
    });
    format!(
        "## `crf-lex` on continuous expressions\n\nSequoia with all its expressions, trained with `--continuous`. The paper's French Treebank is not free, so its figures do not compare.\n\n{}",
        table(&["System", "Continuous F"], rows)
    )
}

fn supersenses() -> String {
    let (resources, scratch) = (dimsum_resources(), Scratch::new());
    let (model, tagged, test) = (scratch.path("model"), scratch.path("tagged"), dimsum("dimsum16.test"));
    let run = |kind: &str| {
        eprintln!("DiMSUM {kind}");
        let (train, start) = (dimsum("dimsum16.train"), Instant::now());
        output(
            &["train", &train, "-o", &model, "--kind", kind]
                .into_iter()
                .chain(resources.iter().map(String::as_str))
                .collect_vec(),
        );
        let seconds = start.elapsed().as_secs_f64();
        output(&["tag", &model, &test, "-o", &tagged]);
        let scores = json(&["eval", &test, &tagged]);
        (["mwe", "supersense", "combined"].map(|key| percent(&scores["dimsum"][key]["f1"])), seconds)
    };
    let results = ["joint-crf", "2crf", "perceptron", "mlr"].map(|kind| (kind, run(kind)));
    let time = |seconds: f64| format!("{:.2} ({seconds:.0} s)", seconds / results[0].1.1);
    let ours = results
        .iter()
        .map(|(kind, (scores, seconds))| [row(format!("`{kind}`"), *scores), vec![time(*seconds)]].concat());
    let published = [("closed", [54.02, 57.89, 57.23]), ("open", [56.42, 57.87, 57.61])];
    let published = published.map(|(track, scores)| {
        [row(format!("`2crf`, published, {track}"), scores), vec![String::new()]].concat()
    });
    format!(
        "## DiMSUM\n\nThe shared task's measures on its test set, with WordNet, Brown clusters and five lexicons.\n\n{}",
        table(
            &["Kind", "MWE", "Supersense", "Combined", "Training time against `joint-crf`"],
            ours.chain(published)
        )
    )
}

fn heterogeneity() -> String {
    let ratio = |name: &str| {
        let (train, test) = pair(name);
        percent(
            &json(&["stats", &test, "--train", &train])["tables"]["training"]["rows"]["heterogeneity ratio"]
                ["value"],
        ) / 100.0
    };
    let ours = PAIRS[7..].iter().map(|name| format!("{:.2}", ratio(name))).join(", ");
    format!(
        "## Heterogeneity\n\n`stats` gives FA-1.0, SV-1.0 and HE-1.0 ratios of {ours}; the dataset paper has 1.56, 1.25 and 1.18.\n"
    )
}

fn main() -> std::io::Result<()> {
    // `cargo test --all-targets` runs a benchmark too, without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let introduction = "# Accuracy\n\n\
        MWE-based F on the test sets, in percent, with default options unless stated. The defaults were chosen on the training sides and \
        are the same for all languages. This page is written by\n\n\
        ```sh\nMWELAB_SHARED=FOLDER cargo bench --bench accuracy\n```\n\n\
        | Pair | Trained on | Corpus |\n|---|---|---|\n\
        | EN, FA | The official training set | PARSEME 1.1 |\n\
        | DE, FR, PL, HU | The dev set alone, far less than the shared task's systems had | PARSEME 1.1 |\n\
        | Sequoia | Its training set | French Sequoia, verbal expressions |\n\
        | FA-1.0, SV-1.0, HE-1.0 | The official training set; FA has no trees, and HE only forms | PARSEME 1.0 |\n\n\
        Sequoia's test set has only 134 expressions, so one expression there is about 0.4 points.\n";
    let page =
        [introduction.to_owned(), kinds(), combined(), europarl(), lexical(), supersenses(), heterogeneity()]
            .join("\n");
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/accuracy.md"), page)
}
