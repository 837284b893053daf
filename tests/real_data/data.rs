//! Where the corpora are, and how they pair up.

use std::{
    collections::BTreeMap,
    path::PathBuf,
    sync::{Arc, Mutex, OnceLock},
};

use serde_json::Value;

use crate::common::{Scratch, json, output, text};

/// A file or folder under `MWELAB_SHARED`.
pub fn shared(relative: &str) -> String {
    let root = PathBuf::from(
        std::env::var_os("MWELAB_SHARED").expect("MWELAB_SHARED names the folder with data/ and expected/"),
    );
    let path = root.join(relative);
    assert!(path.exists(), "{} is missing", path.display());
    text(path)
}

/// The training and the test file of a benchmark pair.
pub fn pair(name: &str) -> (String, String) {
    let (folder, train, extension) = match name.strip_suffix("-1.0") {
        Some(language) => (format!("parseme-1.0/{language}"), "train", "parsemetsv"),
        None if name.ends_with("-2.0") => (format!("parseme-2.0/{}", &name[..2]), "train", "cupt.gz"),
        None if name == "STREUSLE" => ("streusle".into(), "train", "strong.cupt.gz"),
        None if name == "Sequoia-all" => ("sequoia-all".into(), "train", "cupt"),
        None if name == "Sequoia" => ("sequoia-verbal".into(), "train", "cupt"),
        None => {
            (format!("parseme-1.1/{name}"), if matches!(name, "EN" | "FA") { "train" } else { "dev" }, "cupt")
        }
    };
    (
        shared(&format!("data/{folder}/{train}.{extension}")),
        shared(&format!("data/{folder}/test.{extension}")),
    )
}

pub fn dimsum(name: &str) -> String {
    shared(&format!("data/dimsum/{name}"))
}

fn dimsum_lexicons() -> [String; 5] {
    let lexicons = ["LVCs", "oyz_idioms", "phrases_dot_net", "semcor_mwes", "vpc"];
    lexicons.map(|name| format!("--lexicon={}", dimsum(&format!("lexicons/{name}.json"))))
}

/// The options that give the supersense kinds all their resources.
pub fn dimsum_resources() -> Vec<String> {
    ["--wordnet=/usr/share/wordnet".to_owned(), format!("--clusters={}", dimsum("yelp-brown-clusters.tsv"))]
        .into_iter()
        .chain(dimsum_lexicons())
        .collect()
}

/// The F of `combined` with the lexicons, by DiMSUM's own measure for expressions, in percent.
pub fn combined_on_dimsum() -> f64 {
    let (files, lexicons) = ((dimsum("dimsum16.train"), dimsum("dimsum16.test")), dimsum_lexicons());
    f1(&evaluate_files(&files, &lexicons.each_ref().map(String::as_str))["dimsum"])
}

/// [`evaluate_files`] on a benchmark pair. A model that several callers ask for is trained once.
pub fn evaluate(name: &str, options: &[&str]) -> Value {
    static RESULTS: Mutex<BTreeMap<String, Arc<OnceLock<Value>>>> = Mutex::new(BTreeMap::new());
    let key = format!("{name} {options:?}");
    let result = RESULTS.lock().expect("no panic under the lock").entry(key).or_default().clone();
    result.get_or_init(|| evaluate_files(&pair(name), options)).clone()
}

/// Trains with these options, tags the test file, and returns what `eval --json` says.
fn evaluate_files((train, test): &(String, String), options: &[&str]) -> Value {
    let scratch = Scratch::new();
    let (model, tagged) = (scratch.path("model"), scratch.path("tagged"));
    output(&[&["train", train, "-o", &model], options].concat());
    output(&["tag", &model, test, "-o", &tagged]);
    json(&["eval", test, &tagged, "--train", train])
}

/// As [`evaluate`] on a pair of cupt files, with their HEAD and DEPREL columns emptied.
pub fn evaluate_without_trees(name: &str, options: &[&str]) -> Value {
    let ((train, test), scratch) = (pair(name), Scratch::new());
    let without_trees = |from: &str, to: &str| {
        let row = |line: &str| {
            let mut cells: Vec<&str> = line.split('\t').collect();
            if let Some(tree) = cells.get_mut(6..8) {
                tree.fill("_");
            }
            cells.join("\t") + "\n"
        };
        let text: String = std::fs::read_to_string(from).expect("a corpus").lines().map(row).collect();
        std::fs::write(scratch.path(to), text).expect("a scratch file");
        scratch.path(to)
    };
    evaluate_files(&(without_trees(&train, "train.cupt"), without_trees(&test, "test.cupt")), options)
}

/// MWE-based F, in percent.
pub fn f1(scores: &Value) -> f64 {
    100.0 * scores["mwe"]["f1"].as_f64().expect("an F score")
}
