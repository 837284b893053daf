//! Other people's systems: their files, their names, and what `analyze` writes of them.

use std::{fs, io};

use flate2::read::GzDecoder;
use serde_json::{Value, json};

use crate::{
    SAMPLE,
    common::{Scratch, json, mwelab, output},
};

const MODELS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
const GOLD: &str = "gave\tB-VPC\nup\tI-VPC\n\ntook\tB-LVC\nit\tO\npart\tI-LVC\n";
const FIRST: &str =
    r#"{"words": ["gave", "up"], "expressions": [{"words": [1, 2], "category": "VID", "probability": 0.9}]}"#;
const SECOND: &str =
    r#"{"words": ["took", "it", "part"], "expressions": [{"words": [2], "probability": 0.6}]}"#;

fn written(scratch: &Scratch, name: &str, text: &str) -> String {
    let path = scratch.path(name);
    fs::create_dir_all(std::path::Path::new(&path).parent().expect("a folder")).expect("a folder");
    fs::write(&path, text).expect("a file");
    path
}

fn refusal(arguments: &[&str]) -> String {
    String::from_utf8_lossy(&mwelab(arguments).assert().code(1).get_output().stderr).into_owned()
}

/// A table's figures, without the last digits, which reading a number from text may change.
fn figures(table: &Value, skipped: &[&str]) -> Vec<Option<f32>> {
    let rows = table["rows"].as_object().expect("a table").values();
    rows.flat_map(|row| row.as_object().expect("a row"))
        .filter(|(column, _)| !skipped.contains(&column.as_str()))
        .map(|(_, cell)| Some(cell.as_f64()? as f32))
        .collect()
}

#[test]
fn every_kinds_nbest_lists_read_back_as_the_tables_that_the_model_gives() {
    let scratch = Scratch::new();
    let (model, lines) = (scratch.path("model"), scratch.path("out.jsonl"));
    let mut kinds = 0;
    for file in fs::read_dir(format!("{MODELS}/2/models")).unwrap().flatten() {
        let Some(kind) = file.file_name().to_str().unwrap().strip_suffix(".model.gz").map(str::to_owned)
        else {
            continue;
        };
        let mut packed = GzDecoder::new(fs::File::open(file.path()).unwrap());
        io::copy(&mut packed, &mut fs::File::create(&model).unwrap()).unwrap();
        let gold = format!("{MODELS}/1/models/unseen.cupt");
        output(&["tag", &model, &gold, "--nbest", "10", "-o", &lines]);
        let direct = json(&["analyze", &gold, "--model", &model]);
        let read =
            json(&["analyze", &gold, "--system", &format!("{}={lines}", direct["system"].as_str().unwrap())]);
        assert_eq!((&read["groups"], &read["rescued"]), (&direct["groups"], &direct["rescued"]), "{kind}");
        for (id, table) in direct["tables"].as_object().unwrap() {
            // A system's output does not say where its proposals came from.
            let skipped: &[&str] = if id == "proposed" { &["known", "lexicon", "CRF", "shape"] } else { &[] };
            assert_eq!(figures(&read["tables"][id], skipped), figures(table, skipped), "{kind}: {id}");
        }
        kinds += 1;
    }
    assert!(kinds >= 12);
}

#[test]
fn faulty_output_is_named_with_its_file_line_and_cause() {
    let scratch = Scratch::new();
    let gold = written(&scratch, "gold.bio", GOLD);
    for (second, cause) in [
        (
            SECOND.replace("0.6", "1.6"),
            "out.jsonl:2: `probability` is 1.6; expected a probability from 0 to 1",
        ),
        (SECOND.replace("part", "apart"), "out.jsonl:2: sentence 2 has `apart` as word 3"),
        (SECOND.replace("[2]", "[4]"), "out.jsonl:2: bad expression"),
    ] {
        let system = written(&scratch, "out.jsonl", &format!("{FIRST}\n{second}\n"));
        for arguments in [&["eval", &gold, &system][..], &["analyze", &gold, "--system", &system]] {
            assert!(refusal(arguments).contains(cause), "{}", refusal(arguments));
        }
    }
    let long = written(&scratch, "long.jsonl", &format!("{FIRST}\n{SECOND}\n{SECOND}\n"));
    assert!(refusal(&["eval", &gold, &long]).contains("long.jsonl:3: it has 3 sentences"));

    // A file with no probabilities may be an annotator's, of which a part is still worth comparing.
    let plain = written(&scratch, "plain.bio", &GOLD.replace("part", "apart"));
    let warned = mwelab(["analyze", &gold, "--system", &plain]).assert().success();
    assert!(
        String::from_utf8_lossy(&warned.get_output().stderr).contains("plain.bio:4: sentence 2 has `apart`")
    );
}

#[test]
fn systems_of_one_file_name_are_told_apart_and_seen_trains_nothing() {
    let scratch = Scratch::new();
    let (gold, lines) = (written(&scratch, "gold.bio", GOLD), scratch.path("lines.jsonl"));
    let a = written(&scratch, "a/EN/out", &format!("{FIRST}\n{SECOND}\n"));
    let b = written(&scratch, "b/EN/out", GOLD);
    let systems = ["--system", &a, "--system", &b, "--system", &format!("c={b}")];
    let result = json(&[&["analyze", &gold, "--seen", SAMPLE, "--sentences", &lines], &systems[..]].concat());
    let labels =
        |id: &str| result["tables"][id]["rows"].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!((&result["system"], labels("pairs").join(", ")), (&json!("a"), "a − b, a − c, b − c".into()));
    assert!(labels("subsets").contains(&"Unseen-in-train".into()) && labels("training").len() == 4);

    let lines: Vec<Value> =
        fs::read_to_string(lines).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!((&lines[0]["group"], &lines[0]["errors"]), (&json!("RR"), &json!(["wrong_category"])));
    assert_eq!(
        (&lines[1]["group"], &lines[1]["errors"]),
        (&json!("GoldNotIn10"), &json!(["missed", "spurious"]))
    );
    assert_eq!(lines[1]["gold"], json!([{"words": [1, 3], "category": "LVC", "text": "took … part"}]));
    assert_eq!(
        (&lines[1]["answer"][0]["probability"], &lines[1]["others"][1]["system"]),
        (&json!(0.6), &json!("c"))
    );
    mwelab(["analyze", &gold, "--seen", SAMPLE]).assert().code(2);
}

#[test]
fn tables_and_charts_go_where_they_are_asked_for_and_never_over_an_input() {
    let scratch = Scratch::new();
    let gold = written(&scratch, "gold.bio", GOLD);
    let system = written(&scratch, "charts/scores.svg", &format!("{FIRST}\n{SECOND}\n"));
    let named = format!("mine={system}");
    let with = |more: &[&str]| -> Vec<String> {
        [&["analyze", &gold, "--system", &named], more].concat().into_iter().map(str::to_owned).collect()
    };
    let run = |more: &[&str]| output(&with(more).iter().map(String::as_str).collect::<Vec<_>>());
    let refused = |more: &[&str]| refusal(&with(more).iter().map(String::as_str).collect::<Vec<_>>());

    let latex = run(&["--table", "scores", "--latex"]);
    assert!(latex.contains(r"expressions & 1 & 1 & 1 & 50.0\%") && latex.matches(r"\toprule").count() == 1);
    assert!(run(&["--table", "scores,groups", "--markdown"]).starts_with("## Scores and κ\n"));
    assert!(run(&["--table", "thresholds", "--svg", "-"]).contains("<polyline"));
    run(&["--svg", &scratch.path("new"), "--html", &scratch.path("report.html")]);
    assert!(fs::read_to_string(scratch.path("new/calibration.svg")).unwrap().contains("diagonal"));
    let page = fs::read_to_string(scratch.path("report.html")).unwrap();
    assert!(
        page.contains("<code>mwelab analyze ")
            && page.contains(concat!("mwelab ", env!("CARGO_PKG_VERSION")))
    );

    for (more, cause) in [
        (&["--table", "scroes"][..], "there are groups, scores"),
        (&["--svg", &scratch.path("a.svg")], "name its table with --table"),
        (&["--table", "confusions", "--svg", &scratch.path("a.svg")], "has no chart"),
        (&["--svg", &scratch.path("charts")], "would overwrite an input"),
        (&["--sentences", &system], "would overwrite an input"),
        (&["--sentences", &scratch.path("x"), "--html", &scratch.path("x")], "two results"),
        (&["--sentences", "-", "--latex"], "two results"),
    ] {
        assert!(refused(more).contains(cause), "{more:?}: {}", refused(more));
    }
    assert!(fs::read_to_string(system).unwrap().starts_with(FIRST));
}

#[test]
fn the_whole_queue_is_printed_with_its_reasons_the_most_doubtful_first() {
    let scratch = Scratch::new();
    let right = fs::read_to_string(SAMPLE).unwrap();
    let damaged = written(&scratch, "damaged.cupt", &right.replacen("1:LVC.full", "1:IRV", 1));
    let line = right[..right.find("1:LVC.full").unwrap()].lines().count() as u64;
    let items = json(&["check", &damaged, "--queue"])["queue"].as_array().unwrap().clone();
    assert_eq!(items.len(), right.matches("# text =").count());
    assert!(items.is_sorted_by(|a, b| a["doubt"].as_f64() >= b["doubt"].as_f64()));
    let place =
        items.iter().position(|item| item["reason"].as_str().unwrap().contains("is IRV here")).unwrap();
    assert!(place < 10 && line.abs_diff(items[place]["line"].as_u64().unwrap()) < 10, "{place}");
    let printed = output(&["check", &damaged, "--queue"]);
    assert!(printed.lines().nth(place).unwrap().ends_with(items[place]["reason"].as_str().unwrap()));
}
