//! `eval` on the folders of a shared task.

use std::{fs, path::Path};

use serde_json::{Value, json};

use crate::common::{Scratch, json, mwelab, output};

/// Writes one sentence, `a b c d`, in which each marked word is an expression.
fn write(scratch: &Scratch, name: &str, marked: &str) {
    let mut text = "# global.columns = ID FORM LEMMA PARSEME:MWE\n".to_owned();
    for (word, id) in "abcd".chars().zip(1..) {
        let code = if marked.contains(word) { format!("{id}:VID") } else { "*".to_owned() };
        text += &format!("{id}\t{word}\t{word}\t{code}\n");
    }
    let (path, plain) = (scratch.path(name), scratch.path("plain"));
    fs::create_dir_all(Path::new(&path).parent().expect("a folder")).expect("a folder");
    fs::write(&plain, text).expect("a file");
    if name.ends_with(".gz") {
        output(&["convert", &plain, "-o", &path]);
    } else {
        fs::rename(plain, path).expect("a file");
    }
}

/// The folders of the gold and of two systems.
fn shared_task(scratch: &Scratch) -> [String; 3] {
    for (name, marked) in [
        ("gold/XX/test.cupt", "abcd"),
        ("gold/XX/train.cupt.gz", "a"),
        ("gold/XX/dev.cupt", "b"),
        ("gold/YY/test.cupt.gz", "a"),
        ("half/XX/test.system.cupt", "abcd"),
        ("half/ZZ/test.system.cupt", "a"),
        ("both/XX/test.system.cupt.gz", "b"),
        ("both/YY/test.system.cupt", "abcd"),
    ] {
        write(scratch, name, marked);
    }
    ["gold", "half", "both"].map(|name| scratch.path(name))
}

#[test]
fn precision_and_recall_are_averaged_and_a_missing_language_counts_as_zero() {
    let scratch = Scratch::new();
    let [gold, half, both] = shared_task(&scratch);
    let board = json(&["eval", &gold, &half, &both]);
    let [first, second] = [0, 1].map(|at| &board["systems"][at]);
    assert_eq!(
        (&first["name"], &first["rank"], &first["missing"]),
        (&json!("half"), &json!(2), &json!(["YY"]))
    );
    assert_eq!(first["average"]["mwe"], json!({"precision": 0.5, "recall": 0.5, "f1": 0.5}));
    // F is 0.4 in each language.
    assert_eq!(second["average"]["mwe"], json!({"precision": 0.625, "recall": 0.625, "f1": 0.625}));
    assert_eq!(first["languages"]["XX"]["diversity"]["richness"], 4.0);
    assert_eq!(board["tables"]["languages"]["rows"]["half"], json!({"XX": 1.0, "YY": null, "average": 0.5}));

    let printed = mwelab(["eval", &gold, &half, &both]).assert().success().get_output().clone();
    let [text, warnings] = [printed.stdout, printed.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(
        text.contains("half has no output for YY") && text.find("  both ") < text.find("  half "),
        "{text}"
    );
    assert!(
        text.contains("not annotated in train.cupt.gz or dev.cupt for XX.")
            && warnings.contains("ZZ is left out")
    );
}

#[test]
fn the_development_data_counts_as_seen_unless_edition_1_1_is_asked_for() {
    let scratch = Scratch::new();
    let [gold, _, both] = shared_task(&scratch);
    let unseen = |board: Value| {
        let system = &board["systems"][0];
        (
            system["languages"]["XX"]["unseen"]["mwe"]["gold"].clone(),
            system["average"]["unseen"]["mwe"]["f1"].clone(),
        )
    };
    assert_eq!(unseen(json(&["eval", &gold, &both])), (json!(2), json!(0.0)));
    assert_eq!(unseen(json(&["eval", &gold, &both, "--seen-in", "train"])), (json!(3), json!(0.5)));

    let [test, train, dev, system] =
        ["gold/XX/test.cupt", "gold/XX/train.cupt.gz", "gold/XX/dev.cupt", "half/XX/test.system.cupt"]
            .map(|name| scratch.path(name));
    let text = output(&["eval", &test, &system, "--train", &train, "--dev", &dev, "--diversity"]);
    assert!(
        text.contains("* Unseen-in-traindev: MWE-based: P=2/2=") && text.contains("* Entropy: 1.3863"),
        "{text}"
    );
    assert!(output(&["eval", &test, &system, &train, "--markdown"]).contains("| train.cupt.gz "));
}

#[test]
fn a_wrong_folder_or_file_is_named() {
    let scratch = Scratch::new();
    let [gold, half, both] = shared_task(&scratch);
    let broken = scratch.path("half/XX/test.system.cupt");
    fs::write(&broken, fs::read_to_string(&broken).unwrap().replace("3\tc", "3\tx")).unwrap();
    for (arguments, cause) in [
        (&["eval", &both, &gold][..], "the folder has no LANGUAGE/test.cupt"),
        (&["eval", &gold, &gold], "expected a file such as XX/test.system.cupt"),
        (&["eval", &gold, &scratch.path("none")], "no such file or folder"),
        (&["eval", &gold, &both, &half], "test.system.cupt:2: sentence 1 has `x` as word 3"),
        (&["eval", &gold, &both, "--html", &scratch.path("gold/XX/dev.cupt")], "would overwrite an input"),
    ] {
        let said = mwelab(arguments).assert().code(1).get_output().stderr.clone();
        assert!(String::from_utf8_lossy(&said).contains(cause), "{}", String::from_utf8_lossy(&said));
    }
}
