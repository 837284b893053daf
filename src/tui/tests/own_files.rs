//! Keymaps, settings, themes and lessons, as people and their editors save them.

use std::fs;

use tempfile::TempDir;

use super::harness::Harness;
use crate::tui::{Folders, Look, command::Command, theme::BUILT_IN};

/// A configuration folder with these files.
fn folder(files: &[(&str, &[u8])]) -> (TempDir, Folders) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lessons")).unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let folders = Folders { config: Some(folder.path().into()), state: None };
    (folder, folders)
}

/// The text as it is, and as Notepad, PowerShell, an old Mac and a web page leave it.
fn savings(text: &str) -> [Vec<u8>; 5] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [
        text.into(),
        windows.into(),
        utf16,
        text.replace('\n', "\r").into(),
        text.replace(" =", "\u{a0}=").into(),
    ]
}

#[test]
fn a_keymap_gives_the_same_keys_however_it_is_saved_or_spelt() {
    let clean = "base = 'vim'\n[keys]\n'é' = 'undo'\nctrl-t = 'retag-all'\ndown = 'theme'\nesc = 'ablate'\n";
    let loose =
        "base = 'Vim'\n[keys]\n'é' = 'Undo'\n'Ctrl+T' = 'retag_all'\n'↓' = 'theme'\nEscape = 'ablate'";
    for (bytes, name) in savings(clean)
        .into_iter()
        .chain([loose.into()])
        .zip(["keymap.toml", "keymap.toml.txt"].iter().cycle())
    {
        let (_kept, folders) = folder(&[(name, &bytes)]);
        let keymap = Look::load(folders, None, None).unwrap().keymap;
        let keys = [Command::Undo, Command::RetagAll, Command::Theme, Command::Ablate, Command::Delete];
        assert_eq!(keys.map(|command| keymap.key(command)), ["é", "Ctrl-t", "↓", "Esc", "d d"]);
    }
}

#[test]
fn settings_name_files_beside_them_and_a_named_keymap_goes_over_the_chosen_one() {
    let theme = BUILT_IN[1].1.replace("248", "red");
    for (settings, theme) in savings("theme = 'mine.toml'\nkeymap = 'VIM'\n").iter().zip(savings(&theme)) {
        let files =
            [("settings.toml", &**settings), ("mine.toml", &theme), ("k.toml", b"[keys]\nf5 = 'undo'")];
        let (_kept, folders) = folder(&files);
        let look = Look::load(folders.clone(), Some("mine.toml"), Some("k.toml")).unwrap();
        assert_eq!(look.theme.border, ratatui::style::Style::new().red());
        assert_eq!([Command::Undo, Command::Delete].map(|command| look.keymap.key(command)), ["F5", "d d"]);
    }
}

#[test]
fn a_refusal_names_the_file_the_line_and_the_cure() {
    for (name, bytes, place, cure) in [
        ("keymap.toml", &b"[keys]\n'\xe9' = 'undo'"[..], "keymap.toml:2: ", "save the file as UTF-8"),
        ("keymap.toml", "[keys]\nx = “undo”".as_bytes(), "keymap.toml:2: ", "not curly ones"),
        ("keymap.toml", b"```toml\n[keys]", "keymap.toml:1: ", "which is Markdown"),
        ("settings.toml", b"version = '1'", "settings.toml:1: ", "write version = 1"),
        ("settings.toml", br#"theme = "C:\Users\a.toml""#, "settings.toml:1: ", "needs single quotes"),
        ("settings.toml", b"\ntheme = 'ligth'", "settings.toml:2: `ligth`", "not dark, light or plain"),
        ("settings.toml", b"keymap = ''", "settings.toml:1: ", "not default, vim or emacs"),
    ] {
        let (_kept, folders) = folder(&[(name, bytes)]);
        let found = Look::load(folders, None, None).err().unwrap().to_string();
        assert!(found.contains(place) && found.contains(cure), "{found}");
    }
}

#[test]
fn a_lesson_opens_however_it_is_saved_or_spelt() {
    let clean = "title: Où\nkind: dictionary\n---\nview: quiz\nshow: id:en-002\nFirst.\n---\nSecond.\n";
    let loose =
        "Title : Où\nKind: Dictionary\n—\nView : Quiz\nShow: id:en-002\nFirst.\n-----\nSecond.\n---\n\n";
    let opened = |bytes: &[u8]| {
        let (_kept, folders) = folder(&[("lessons/mine.TXT", bytes)]);
        let mut harness = Harness::fixed();
        harness.app.look.folders = folders;
        harness.keys("L").types("mine").keys("enter");
        harness
    };
    for bytes in savings(clean).into_iter().chain([loose.into()]) {
        opened(&bytes).shows("Où · 1/2").shows("│ First.  ").shows("Quiz · sentence 2");
    }
    opened(b"title: O\xf9").shows("mine.TXT:1: not valid Unicode");
    opened(b"title: a\ncorpus: gone.cupt").shows("mine.TXT:2: the corpus `gone.cupt`");
}
