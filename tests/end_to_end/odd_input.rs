//! Files as people save them, and files past the limits, through every command.

use std::{fs, io::Write, process::Command};

use flate2::{Compression, write::GzEncoder};

use crate::{
    SAMPLE,
    common::{Scratch, output},
};

fn gzip(chunk: &[u8], times: usize) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(chunk).expect("writing to memory");
    // A gzip file may have many members.
    encoder.finish().expect("writing to memory").repeat(times)
}

/// What each command prints of a file, with `train` and `tag` together.
fn results(scratch: &Scratch, path: &str, clean: &str) -> Vec<String> {
    let model = scratch.path("model");
    output(&["train", path, "-o", &model]);
    let commands: [&[&str]; 5] = [
        &["tag", &model, path, "--nbest", "2"],
        &["eval", path, clean, "--train", path],
        &["analyze", path, "--system", clean, "--csv"],
        &["stats", path, "--json"],
        &["check", path, "--json"],
    ];
    commands.map(output).into()
}

#[test]
fn every_command_gives_the_clean_files_result_in_every_format() {
    let scratch = Scratch::new();
    let french = fs::read_to_string(SAMPLE.replace("en.cupt", "fr.cupt")).unwrap();
    fs::write(scratch.path("source"), french.split_inclusive("\n\n").take(25).collect::<String>()).unwrap();
    for extension in ["cupt", "parsemetsv", "dimsum"] {
        let [clean, odd] = ["clean", "odd"].map(|name| scratch.path(&format!("{name}.{extension}")));
        [&clean, &odd].iter().for_each(|path| _ = output(&["convert", &scratch.path("source"), "-o", path]));
        let (text, expected) = (fs::read_to_string(&clean).unwrap(), results(&scratch, &clean, &clean));
        let windows =
            format!("\u{feff}{}", text.trim_end_matches('\n').replace('\n', "\r\n").replace('é', "e\u{301}"));
        let padded = text.replace('\n', " \t\n");
        for bytes in [windows.encode_utf16().flat_map(u16::to_le_bytes).collect(), gzip(padded.as_bytes(), 1)]
        {
            fs::write(&odd, &bytes).unwrap();
            assert_eq!(results(&scratch, &odd, &clean), expected, "{extension}");
            let copy = scratch.path(if bytes[0] == 0x1f { "copy.gz" } else { "copy" });
            output(&["convert", &odd, "-o", &copy]);
            assert!(fs::read(copy).unwrap() == bytes);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_past_the_limits_is_refused_within_a_memory_cap() {
    let scratch = Scratch::new();
    let (bomb, model) = (scratch.path("bomb.gz"), scratch.path("model"));
    output(&["train", SAMPLE, "-o", &model, "--kind", "crf"]);
    // Each unpacks to several gigabytes.
    for chunk in ["x", "\n", "1\tw\t_\t_\n\n", "1\tw\t_\t_\n", "a b\n"] {
        fs::write(&bomb, gzip(chunk.repeat(1 << 20).as_bytes(), 4000)).unwrap();
        let resource =
            |option: &str, kind: &str| format!("train {SAMPLE} -o {model} --kind {kind} --{option} {bomb}");
        for arguments in [
            format!("stats {bomb}"),
            format!("open {bomb}"),
            format!("tag {model} {bomb} -o /dev/null"),
            resource("reference", "crf-rerank"),
            resource("lexicon", "dictionary"),
        ] {
            let script = format!("ulimit -v 1500000; exec \"$0\" --threads 1 {arguments}");
            let mut command = Command::new("sh");
            let result = command
                .args(["-c", &script, env!("CARGO_BIN_EXE_mwelab")])
                .env("HOME", scratch.path(""))
                .output()
                .unwrap();
            let error = String::from_utf8_lossy(&result.stderr);
            assert!(
                result.status.code() == Some(1) && error.contains("bomb.gz:"),
                "{arguments} on {chunk:?}: {error}"
            );
        }
    }
}
