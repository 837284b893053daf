//! Lists of known expressions: one to a line, or JSON Lines.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::corpus::{Input, Problem, Sentence, quoted, text::composed};

const MOST_ENTRIES: usize = 2_000_000;
const LONGEST_ENTRY: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Entry {
    /// Lower-cased lemmas or forms.
    pub words: Vec<String>,
    /// Its category, if the list gives one.
    pub label: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lexicon {
    /// The file's name without its folder and extension.
    pub name: String,
    /// Sorted, for looking up by first word.
    entries: Vec<Entry>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Match<'a> {
    pub entry: &'a Entry,
    pub positions: Vec<usize>,
}

/// A line of the lexicons of Schneider et al. (2014).
#[derive(Deserialize)]
struct JsonEntry {
    lemmas: Option<Vec<String>>,
    words: Option<Vec<String>>,
    verblemma: Option<String>,
    noun: Option<String>,
    label: Option<String>,
}

impl Lexicon {
    pub fn load(input: &Input) -> Result<Self, Problem> {
        let (mut lines, mut entries) = (input.lines()?, Vec::new());
        while let Some(line) = lines.next()? {
            let entry = parse(line.trim_start_matches('\u{feff}').trim());
            entries.extend(entry.map_err(|cause| lines.problem(cause))?);
            if entries.len() > MOST_ENTRIES {
                return Err(lines.problem(format!("more than the limit of {MOST_ENTRIES} entries")));
            }
        }
        if entries.is_empty() {
            return Err(Problem::in_file(input, "the lexicon has no entries"));
        }
        Ok(Self::new(input.path.file_prefix().unwrap_or_default().to_string_lossy(), entries))
    }

    pub fn new(name: impl Into<String>, mut entries: Vec<Entry>) -> Self {
        entries.sort();
        entries.dedup();
        Self { name: name.into(), entries }
    }

    pub fn has(&self, words: &[String]) -> bool {
        self.entries.binary_search_by(|entry| entry.words[..].cmp(words)).is_ok()
    }

    /// Each entry whose words the sentence has in order, as lemmas or forms, with at most `gap` other
    /// words between them in all.
    pub fn matches(&self, sentence: &Sentence, gap: usize) -> Vec<Match<'_>> {
        let words = sentence
            .words()
            .map(|word| [word.lemma().to_lowercase(), word.form().to_lowercase()])
            .collect_vec();
        let mut found = Vec::new();
        for (start, spellings) in words.iter().enumerate() {
            for first in spellings.iter().dedup() {
                let from = self.entries.partition_point(|entry| entry.words.first() < Some(first));
                for entry in
                    self.entries[from..].iter().take_while(|entry| entry.words.first() == Some(first))
                {
                    let mut window = start..words.len().min(start + entry.words.len() + gap);
                    let positions =
                        entry.words.iter().map(|wanted| window.find(|&at| words[at].contains(wanted)));
                    found
                        .extend(positions.collect::<Option<_>>().map(|positions| Match { entry, positions }));
                }
            }
        }
        found
    }
}

/// A plain line is words separated by spaces or `_`, then perhaps a tab and a category.
fn parse(line: &str) -> Result<Option<Entry>, String> {
    let (words, label) = if line.starts_with('{') {
        let json: JsonEntry =
            serde_json::from_str(line).map_err(|error| format!("bad JSON at column {}", error.column()))?;
        let light_verb = json.verblemma.zip(json.noun).map(|(verb, noun)| vec![verb, noun]);
        let words = json.lemmas.or(json.words).or(light_verb);
        (words.ok_or("expected `lemmas`, `words`, or `verblemma` with `noun`")?, json.label)
    } else {
        // A spreadsheet may have quoted each cell, and parted them with a comma or a semicolon. In an
        // expression a space would follow that mark.
        let parts_cells =
            |mark: &char| line.match_indices(*mark).any(|(at, _)| !line[at + 1..].starts_with(' '));
        let separator =
            if line.contains('\t') { '\t' } else { [';', ','].into_iter().find(parts_cells).unwrap_or('\t') };
        let mut cells = line.split(separator).map(|cell| cell.trim().trim_matches('"'));
        let text = cells.next().filter(|text| !text.starts_with('#')).unwrap_or_default();
        let words = text.split(|c: char| c.is_whitespace() || c == '_').filter(|word| !word.is_empty());
        (
            words.map(str::to_owned).collect(),
            cells.next().filter(|label| !label.is_empty()).map(str::to_owned),
        )
    };
    if words.len() > LONGEST_ENTRY {
        return Err(format!("{} is longer than the limit of {LONGEST_ENTRY} words", quoted(line)));
    }
    let words = words.iter().map(|word| composed(word).to_lowercase()).collect_vec();
    Ok((!words.is_empty()).then_some(Entry { words, label }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::testing::sentence;

    fn load(text: &str) -> Result<Lexicon, Problem> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        Lexicon::load(&Input::new(file.path()))
    }

    #[test]
    fn plain_and_json_entries_match_within_the_gap() {
        let text = "\u{feff}# verbs\r\n\"Give up\"\tVPC\r\n\r\n{\"words\": [\"it\", \"all\"]}\n{\"verblemma\": \"take\", \"noun\": \"walk\"}";
        let lexicon = load(text).unwrap();
        let found = |gap| {
            lexicon
                .matches(&sentence("give it all up take a walk"), gap)
                .into_iter()
                .map(|m| m.positions)
                .collect_vec()
        };
        assert_eq!(found(0), [[1, 2]]);
        assert_eq!(found(1), [[1, 2], [4, 6]]);
        assert_eq!(found(2), [[0, 3], [1, 2], [4, 6]]);
        assert_eq!(lexicon.entries[0].label.as_deref(), Some("VPC"));
    }

    #[test]
    fn a_spreadsheets_commas_part_cells_and_an_expressions_do_not() {
        let entry = |line: &str| parse(line).unwrap().map(|own| (own.words.join(" "), own.label));
        assert_eq!(
            [entry("give up,VPC"), entry("\"give up\";VPC;")],
            [entry("give up\tVPC"), entry("give up\tVPC")]
        );
        assert_eq!(entry("easy come, easy go"), Some(("easy come, easy go".into(), None)));
    }

    #[test]
    fn errors_name_the_line() {
        assert!(load("a b\n{\"words\": 3}").unwrap_err().to_string().contains(":2: bad JSON"));
        assert!(load("{}").unwrap_err().to_string().contains(":1: expected `lemmas`"));
        assert!(load("# none\n").unwrap_err().to_string().contains("no entries"));
    }
}
