//! Real files through the reader, the writer and the scorer.

use std::{fs, path::PathBuf};

use crate::{
    common::{Scratch, json, output, text},
    data::{f1, pair, shared},
};

fn files(folder: PathBuf) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).expect("a folder").map(|entry| entry.expect("an entry").path());
    paths.flat_map(|path| if path.is_dir() { files(path) } else { vec![path] }).collect()
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn every_corpus_is_written_back_byte_for_byte() {
    let corpora = files(shared("data").into()).into_iter().map(text);
    let corpora: Vec<_> = corpora
        .filter(|path| [".cupt", ".conllu", ".parsemetsv"].iter().any(|end| path.ends_with(end)))
        .collect();
    assert!(corpora.len() > 40);
    for path in corpora {
        assert!(output(&["convert", &path, "-o", "-"]) == fs::read_to_string(&path).unwrap(), "{path}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn eval_prints_what_the_official_script_prints() {
    for language in ["DE", "EN", "FA", "FR", "HU", "PL"] {
        let ((train, test), system) =
            (pair(language), shared(&format!("data/parseme-1.1/{language}/test.system.cupt")));
        let expected =
            fs::read_to_string(shared(&format!("expected/official-scores-{language}.txt"))).unwrap();
        assert_eq!(output(&["eval", &test, &system, "--train", &train]), expected, "{language}");
    }
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn predictions_without_range_rows_or_ids_score_the_same() {
    let score =
        |name: &str| json(&["eval", &pair("FR").1, &shared(&format!("data/parseme-1.1/FR/{name}.cupt"))]);
    assert_eq!(score("test.system-as-published"), score("test.system"));
}

#[test]
#[ignore = "needs MWELAB_SHARED"]
fn conversion_keeps_the_expressions() {
    let scratch = Scratch::new();
    for (from, to) in
        [(shared("data/parseme-1.0/FR/test.parsemetsv"), "a.cupt.gz"), (pair("EN").1, "b.parsemetsv")]
    {
        output(&["convert", &from, "-o", &scratch.path(to)]);
        assert_eq!(f1(&json(&["eval", &from, &scratch.path(to)])), 100.0);
    }
}
