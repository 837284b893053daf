//! Reads the TOML files that users write, with errors that name file and line.

use std::{ops::Range, path::Path};

use serde::{Deserialize, de::DeserializeOwned};

use crate::corpus::{Input, Problem};

/// Of every TOML format here. A file with no version has this one.
pub const VERSION: u32 = 1;

/// A TOML text that knows its name, so that errors give file and line.
pub struct TomlFile<'a> {
    name: &'a str,
    text: &'a str,
}

impl<'a> TomlFile<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text }
    }

    fn line(&self, span: &Range<usize>) -> usize {
        self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Into<String>) -> Problem {
        Problem::at(self.name, self.line(&span), cause)
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<u32>,
        }
        let failed = |error: toml::de::Error| {
            let span = error.span().unwrap_or_default();
            let line = self.text.lines().nth(self.line(&span) - 1).unwrap_or_default();
            // A field that is missing is no fault of the line at which it is reported.
            let advice = if error.message().starts_with("missing field") { "" } else { advice(line) };
            self.problem(span, format!("{}{advice}", error.message()))
        };
        match toml::from_str::<Versioned>(self.text).map_err(failed)?.version {
            Some(version) if version > VERSION => Err(Problem::in_file(
                self.name,
                format!("it has format version {version}, newer than {VERSION}; upgrade mwelab"),
            )),
            _ => toml::from_str(self.text).map_err(failed),
        }
    }
}

/// What TOML's own message leaves out, for the usual slips in a line.
fn advice(line: &str) -> &'static str {
    match line.trim_start() {
        line if line.contains(['“', '”', '‘', '’', '„']) => {
            "; write straight quotes, not curly ones"
        }
        line if line.starts_with("```") => "; remove this line, which is Markdown",
        line if line.contains('\\') => "; a backslash needs single quotes, as in 'C:\\folder'",
        line if line.starts_with("version") => "; write version = 1",
        _ => "",
    }
}

/// The text of a file that `--encoding` does not apply to.
pub fn unicode_text(path: &Path) -> Result<String, Problem> {
    Input::new(path).small_text().map_err(|problem| match problem.cause.contains("--encoding") {
        true => Problem { cause: "not valid Unicode; save the file as UTF-8".into(), ..problem },
        false => problem,
    })
}

pub fn read<T>(path: &Path, parse: impl FnOnce(&TomlFile<'_>) -> Result<T, Problem>) -> Result<T, Problem> {
    // Text copied from a web page has no-break spaces, which look like any other.
    parse(&TomlFile::new(&path.to_string_lossy(), &unicode_text(path)?.replace(['\u{a0}', '\u{202f}'], " ")))
}

/// The text of the built-in file with this name, in any letter case.
pub fn built_in<'a>(files: &[(&'a str, &'a str)], name: &str) -> Option<TomlFile<'a>> {
    let (name, text) = files.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))?;
    Some(TomlFile::new(name, text))
}
