//! Which keys run which commands.

use std::collections::BTreeMap;

use crokey::{KeyCombination, KeyCombinationFormat};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use fuzzy_matcher::{FuzzyMatcher, skim::SkimMatcherV2};
use itertools::Itertools;
use serde::Deserialize;
use toml::Spanned;

use super::{
    command::{Command, TABLE},
    toml_file::{TomlFile, built_in},
};
use crate::corpus::{Problem, quoted};

pub const BUILT_IN: [(&str, &str); 3] = [
    ("default", include_str!("../../keymaps/default.toml")),
    ("vim", include_str!("../../keymaps/vim.toml")),
    ("emacs", include_str!("../../keymaps/emacs.toml")),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    base: Option<Spanned<String>>,
    #[serde(default)]
    keys: BTreeMap<String, Spanned<String>>,
}

#[derive(Clone, Default)]
pub struct Keymap {
    /// The latest file's first, each file's in its own order, so that hints show the key a user chose.
    bindings: Vec<(Vec<KeyCombination>, Command)>,
}

pub enum Lookup {
    Found(Command),
    /// The start of a longer sequence.
    Partial,
    Unbound,
}

/// A key as terminals agree on it: some report Shift with `?`, and some do not.
pub fn combination(event: KeyEvent) -> KeyCombination {
    let shifted = event.modifiers.contains(KeyModifiers::SHIFT);
    let (code, modifiers) = match event.code {
        KeyCode::Char(c) if !c.is_ascii_alphabetic() => (event.code, event.modifiers - KeyModifiers::SHIFT),
        KeyCode::Tab if shifted => (KeyCode::BackTab, event.modifiers),
        KeyCode::BackTab => (event.code, event.modifiers | KeyModifiers::SHIFT),
        _ => (event.code, event.modifiers),
    };
    KeyEvent::new(code, modifiers).into()
}

/// The arrows as the help writes them.
const ARROWS: [(KeyCode, &str); 4] =
    [(KeyCode::Up, "↑"), (KeyCode::Down, "↓"), (KeyCode::Left, "←"), (KeyCode::Right, "→")];

/// A key as the help writes it, or as manuals do: `Ctrl+S`, `Escape`.
pub fn parse_key(text: &str) -> Option<KeyEvent> {
    if let Some(&(code, _)) = ARROWS.iter().find(|(_, arrow)| *arrow == text) {
        return Some(code.into());
    }
    // crokey ignores case and knows only ASCII, but `G` is not `g`, and `é` is a key too.
    if let Ok(c) = text.chars().exactly_one() {
        return Some(KeyCode::Char(c).into());
    }
    let spellings = [
        ("control", "ctrl"),
        ("ctrl+", "ctrl-"),
        ("alt+", "alt-"),
        ("shift+", "shift-"),
        ("escape", "esc"),
        ("return", "enter"),
    ];
    let text = spellings.iter().fold(text.to_lowercase(), |text, (theirs, ours)| text.replace(theirs, ours));
    let key = crokey::parse(&text).ok().filter(|key| key.is_ansi_compatible())?;
    Some(KeyEvent::new(*key.codes.first(), key.modifiers))
}

pub fn spell(keys: &[KeyCombination]) -> String {
    let format = KeyCombinationFormat::default().with_implicit_shift();
    let name = |key: &KeyCombination| match ARROWS.iter().find(|(code, _)| code == key.codes.first()) {
        Some((_, arrow)) if key.modifiers.is_empty() => (*arrow).to_owned(),
        _ if *key.codes.first() == KeyCode::BackTab => "Shift-Tab".to_owned(),
        _ => format.to_string(*key).replace("Hyphen", "-"),
    };
    keys.iter().map(name).join(" ")
}

impl Keymap {
    pub fn built_in(name: &str) -> Option<Self> {
        Self::default().with(&built_in(&BUILT_IN, name)?).ok()
    }

    /// This keymap, or the one the file names as its base, with the file's keys over it.
    pub fn with(self, source: &TomlFile<'_>) -> Result<Self, Problem> {
        let file: File = source.parse()?;
        let base = file.base.map(|base| {
            let unknown = || {
                source.problem(
                    base.span(),
                    format!("no keymap {}; expected default, vim or emacs", quoted(base.get_ref())),
                )
            };
            Self::built_in(base.get_ref()).ok_or_else(unknown)
        });
        let mut base = base.transpose()?.unwrap_or(self).bindings;
        let mut added: Vec<(Vec<KeyCombination>, Command)> = Vec::new();
        for (text, name) in file.keys.iter().sorted_by_key(|(_, name)| name.span().start) {
            let fail = |cause: String| source.problem(name.span(), cause);
            let keys: Option<Vec<_>> =
                text.split_whitespace().map(|key| parse_key(key).map(combination)).collect();
            let keys = keys.filter(|keys| !keys.is_empty());
            let keys = keys.ok_or_else(|| {
                fail(format!("no key {}; expected one such as x, X, ctrl-s, f5 or \"g g\"", quoted(text)))
            })?;
            let clashes = |(other, _): &(Vec<KeyCombination>, Command)| {
                other.starts_with(&keys) || keys.starts_with(other)
            };
            base.retain(|binding| !clashes(binding));
            let name = name.get_ref().trim().to_lowercase().replace(['_', ' '], "-");
            if name == "none" {
                continue;
            }
            if let Some((other, _)) = added.iter().find(|binding| clashes(binding)) {
                return Err(fail(format!("{} clashes with `{}` above", quoted(text), spell(other))));
            }
            added.push((keys, Command::named(&name).ok_or_else(|| fail(unknown_command(&name)))?));
        }
        added.append(&mut base);
        Ok(Self { bindings: added })
    }

    pub fn look_up(&self, keys: &[KeyCombination]) -> Lookup {
        match self.bindings.iter().find(|(bound, _)| bound.starts_with(keys)) {
            Some((bound, command)) if bound.len() == keys.len() => Lookup::Found(*command),
            Some(_) => Lookup::Partial,
            None => Lookup::Unbound,
        }
    }

    pub fn keys(&self, command: Command) -> impl Iterator<Item = String> {
        self.bindings.iter().filter(move |(_, bound)| *bound == command).map(|(keys, _)| spell(keys))
    }

    /// How to run a command: its first key, or else its name in the palette.
    pub fn key(&self, command: Command) -> String {
        let palette = || self.keys(Command::Palette).next().unwrap_or_default();
        self.keys(command).next().unwrap_or_else(|| format!("{}{}", palette(), command.info().name))
    }
}

fn unknown_command(name: &str) -> String {
    let matcher = SkimMatcherV2::default();
    let likeness = |known: &str| matcher.fuzzy_match(known, name).max(matcher.fuzzy_match(name, known));
    let nearest = TABLE
        .iter()
        .filter_map(|entry| Some((likeness(entry.name)?, std::cmp::Reverse(entry.name.len()), entry.name)))
        .max();
    let hint =
        nearest.map_or("the palette lists them".to_owned(), |(.., name)| format!("did you mean `{name}`?"));
    format!("no command {}; {hint}", quoted(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn over_default(text: &str) -> Result<Keymap, Problem> {
        Keymap::built_in("default").unwrap().with(&TomlFile::new("keymap.toml", text))
    }

    fn run(keymap: &Keymap, keys: &str) -> Option<Command> {
        let keys = keys.split(' ').map(|key| combination(parse_key(key).unwrap())).collect_vec();
        if let Lookup::Found(command) = keymap.look_up(&keys) { Some(command) } else { None }
    }

    #[test]
    fn the_fixed_keys_are_bound() {
        let keymap = Keymap::built_in("default").unwrap();
        let keys =
            "j down k up l right h left tab backtab 1 9 0 enter space a x u ctrl-r r ctrl-s q / : ? esc";
        let names = keys.split(' ').map(|key| run(&keymap, key).unwrap().info().name).join(" ");
        let expected = "next next previous previous next-word next-word previous-word previous-word next-group previous-group \
            candidate-1 candidate-9 candidate-10 accept mark add delete undo redo retag save quit search palette help back";
        assert_eq!(names, expected);
    }

    #[test]
    fn every_keymap_reaches_all_that_the_default_does() {
        let default = Keymap::built_in("default").unwrap();
        for (name, _) in BUILT_IN {
            let keymap = Keymap::built_in(name).unwrap();
            assert!(
                default.bindings.iter().all(|(_, command)| keymap.keys(*command).next().is_some()),
                "{name}"
            );
        }
    }

    #[test]
    fn a_user_file_overrides_single_keys() {
        let keymap = over_default("base = 'vim'\n[keys]\n'é' = 'undo'\nx = 'none'\n'j j' = 'last'").unwrap();
        let found = ["é", "x", "j", "j j", "g g", "G"].map(|keys| run(&keymap, keys));
        assert_eq!(
            found,
            [Some(Command::Undo), None, None, Some(Command::Last), Some(Command::First), Some(Command::Last)]
        );
        assert_eq!((keymap.key(Command::Undo), keymap.key(Command::Theme)), ("é".into(), ":theme".into()));
    }

    #[test]
    fn every_key_can_be_written_as_the_help_shows_it() {
        for (name, _) in BUILT_IN {
            let keymap = Keymap::built_in(name).unwrap();
            for (keys, command) in &keymap.bindings {
                assert_eq!(run(&keymap, &spell(keys)), Some(*command), "{}", spell(keys));
            }
        }
    }

    #[test]
    fn errors_name_the_line_and_the_cause() {
        for (text, message) in [
            ("[keys]\n\nx = 'delet'", "keymap.toml:3: no command `delet`; did you mean `delete`?"),
            ("[keys]\nhyper-x = 'undo'", "keymap.toml:2: no key `hyper-x`"),
            ("[keys]\nd = 'undo'\n'd d' = 'redo'", "keymap.toml:3: `d d` clashes with `d` above"),
            ("base = 'nano'", "keymap.toml:1: no keymap `nano`"),
            ("\nx = 'undo'", "keymap.toml:2: unknown field `x`"),
            ("version = 2\nnew = 1", "keymap.toml: it has format version 2"),
            ("[keys\n", "keymap.toml:1: "),
        ] {
            let found = over_default(text).err().unwrap().to_string();
            assert!(found.starts_with(message), "{found}");
        }
    }
}
