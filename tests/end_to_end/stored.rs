//! What users have stored must open in every later version. The files in `tests/stored/1` were written by
//! format version 1, and are never written again.

use std::fs;

use crate::{
    common::{Scratch, output},
    pty::Terminal,
};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/1");

#[test]
fn a_model_of_every_kind_still_tags_as_it_did() {
    let help = output(&["train", "--help"]);
    let kinds = help.split("--kind <KIND>").nth(1).unwrap().split("\n      --").next().unwrap().lines();
    let kinds: Vec<&str> =
        kinds.filter_map(|line| line.trim().strip_prefix("- ")?.split(':').next()).collect();
    assert!(kinds.len() >= 12, "{kinds:?}");
    let expected = fs::read_to_string(format!("{STORED}/answers.tsv")).unwrap();
    let expected: Vec<(&str, &str)> = expected.lines().map(|line| line.split_once('\t').unwrap()).collect();
    assert!(kinds.iter().all(|kind| expected.iter().any(|(name, _)| name == kind)), "a kind has no fixture");
    for (name, codes) in expected {
        let tagged = output(&["tag", &format!("{STORED}/{name}.model"), &format!("{STORED}/corpus.cupt")]);
        let found: Vec<&str> = tagged.lines().filter_map(|line| Some(line.rsplit_once('\t')?.1)).collect();
        assert_eq!(found.join(" "), codes, "{name}");
    }
}

#[test]
fn a_journal_settings_a_keymap_a_theme_and_a_lesson_still_open() {
    let home = Scratch::new();
    fs::create_dir_all(home.path(".config/mwelab/lessons")).unwrap();
    for (folder, name) in [
        ("", "corpus.cupt"),
        ("", "corpus.cupt.mwelab-journal"),
        ("", "theme.toml"),
        (".config/mwelab/", "settings.toml"),
        (".config/mwelab/", "keymap.toml"),
        (".config/mwelab/lessons/", "lesson.txt"),
    ] {
        fs::copy(format!("{STORED}/{name}"), home.path(&format!("{folder}{name}"))).unwrap();
    }
    let mut terminal = Terminal::run(
        &[env!("CARGO_BIN_EXE_mwelab"), "corpus.cupt", "--kind", "crf"],
        &home.path(""),
        (120, 30),
    );
    terminal
        .sees("Restored unsaved edits to 1 sentence")
        .sees("Sentences 2/")
        .sees("2 ⚑")
        .sees("¶ a stored note")
        .sees("MVC");
    // `gg` is from the stored choice of keymap, and `!` from the stored override.
    terminal
        .keys("gg")
        .sees("Sentences 1/")
        .sees("1 ✓")
        .keys("!lesson.txt\r")
        .sees("A stored lesson · 1/2")
        .keys(".")
        .sees("Quiz");
}
