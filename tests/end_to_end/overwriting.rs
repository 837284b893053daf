//! No command destroys a file that it reads.

use std::fs;

use crate::{
    SAMPLE,
    common::{Scratch, mwelab, output},
};

#[test]
fn tagging_in_place_keeps_every_earlier_version() {
    let scratch = Scratch::new();
    let (model, corpus) = (scratch.path("m"), scratch.path("c.cupt"));
    output(&["train", SAMPLE, "--kind", "verbs", "-o", &model]);
    let gold = fs::read(SAMPLE).unwrap();
    for backup in ["c.cupt.orig", "c.cupt.2.orig"] {
        fs::write(&corpus, &gold).unwrap();
        let said =
            mwelab(["tag", &model, &corpus, "-o", &corpus]).assert().success().get_output().stderr.clone();
        assert!(String::from_utf8_lossy(&said).contains(backup));
        assert!(fs::read(&corpus).unwrap() != gold && fs::read(scratch.path(backup)).unwrap() == gold);
    }
    fs::write(&corpus, &gold).unwrap();
    let mut piped = std::process::Command::new(env!("CARGO_BIN_EXE_mwelab"));
    piped.args(["tag", &model, "-", "-o", &corpus]).stdin(fs::File::open(&corpus).unwrap());
    assert!(piped.output().unwrap().status.success());
    assert_eq!(fs::read(scratch.path("c.cupt.3.orig")).unwrap(), gold);
}

#[test]
fn every_other_output_that_is_an_input_is_refused() {
    let scratch = Scratch::new();
    let [model, corpus, syntax, link] =
        ["m", "c.parsemetsv", "c.conllu", "link"].map(|name| scratch.path(name));
    output(&["convert", SAMPLE, "-o", &corpus]);
    output(&["train", SAMPLE, "--kind", "verbs", "-o", &model]);
    fs::hard_link(&corpus, &link).unwrap();
    let contents = || [&model, &corpus, &syntax].map(|path| fs::read(path).unwrap());
    let before = contents();
    for command in [
        &["train", &corpus, "-o", &syntax][..],
        &["train", &corpus, "-o", &link],
        &["train", SAMPLE, "--kind", "crf-seq", "--dev", &corpus, "-o", &syntax],
        &["tag", &model, &corpus, "-o", &syntax],
        &["tag", &model, &corpus, "-o", &model],
        &["tag", &model, &corpus, "--nbest", "1", "-o", &corpus],
        &["convert", &corpus, "-o", &syntax],
        &["stats", &corpus, "--html", &syntax],
        &["analyze", SAMPLE, "--system", &corpus, "--html", &syntax],
    ] {
        let said = mwelab(command).assert().code(1).get_output().stderr.clone();
        assert!(String::from_utf8_lossy(&said).contains("would overwrite an input"), "{command:?}");
        assert!(contents() == before, "{command:?}");
    }
}
