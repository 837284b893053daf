//! From the lines of one sentence to its words and labels.

use std::sync::Arc;

use super::{
    Format, Head, Labels, Problem, codes, dimsum,
    layout::{Column, Layout, Line, Row, RowKind, comment_value, split_lines},
    limits, quoted,
    sentence::{Entry, FIELDS, Source},
    text::composed,
};

/// The lines of one sentence, not yet parsed.
pub(super) struct Block {
    pub raw: String,
    pub first_line: usize,
    pub layout: Arc<Layout>,
}

struct Parser<'a> {
    file: &'a str,
    layout: &'a Layout,
    problems: &'a mut Vec<Problem>,
    values: String,
    entries: Vec<Entry>,
    codes: codes::Decoder,
    dimsum: dimsum::Decoder,
    /// The line of each word.
    lines: Vec<usize>,
    after_empty_node: bool,
    /// The id of the last word of a range row that has no space after it.
    unspaced_range_end: Option<usize>,
}

/// Parses a block, adding every fault in it to `problems`. `None` if one of them is an error.
pub(super) fn parse(block: Block, file: &str, problems: &mut Vec<Problem>) -> Option<Source> {
    let rows = block.raw.len() / 32;
    let mut parser = Parser {
        file,
        layout: &block.layout,
        problems,
        values: String::with_capacity(block.raw.len() / 2),
        entries: Vec::with_capacity(rows),
        codes: codes::Decoder::default(),
        dimsum: dimsum::Decoder::default(),
        lines: Vec::with_capacity(rows),
        after_empty_node: false,
        unspaced_range_end: None,
    };
    let (mut row, mut id, mut first_row, mut failed) = (Row::default(), None, None, false);
    for (text, line) in split_lines(&block.raw).zip(block.first_line..) {
        match Line::classify(text, Some(&block.layout)) {
            Line::Blank => {}
            Line::Comment(comment) => id = sentence_id(&comment).or(id),
            Line::Row(text) => {
                first_row.get_or_insert(line);
                block.layout.split(&mut row, text);
                if let Err(cause) = parser.row(&row, text, line, failed) {
                    parser.problems.push(Problem::at(file, line, cause));
                    failed = true;
                }
                if parser.entries.len() > limits::SENTENCE_WORDS {
                    let cause =
                        format!("the sentence is longer than the limit of {} words", limits::SENTENCE_WORDS);
                    parser.problems.push(Problem::at(file, line, cause));
                    return None;
                }
            }
        }
    }
    let line = first_row.filter(|_| !failed)?;
    if parser.entries.is_empty() {
        parser.problems.push(Problem::at(file, line, "the sentence has no word; expected a row with id 1"));
        return None;
    }
    parser.check_tree();
    let stored = parser.labels()?;
    let id = parser.dimsum.id.take().or(id);
    let Parser { mut values, mut entries, .. } = parser;
    values.shrink_to_fit();
    entries.shrink_to_fit();
    Some(Source { raw: block.raw, syntax: None, layout: block.layout, line, id, values, entries, stored })
}

fn sentence_id(comment: &str) -> Option<String> {
    let source_id = || comment_value(comment, "source_sent_id")?.rsplit(' ').next();
    let id =
        comment_value(comment, "sent_id").or_else(|| comment_value(comment, "sentid")).or_else(source_id)?;
    Some(id.to_owned())
}

/// Why a row with this many cells cannot be read.
pub(super) fn wrong_width(text: &str, found: usize, expected: &str) -> String {
    let hint = match found {
        1 if text.trim().contains(' ') => " (separated by tabs, not spaces)",
        1 if text.contains([',', ';']) => " (separated by tabs, not commas or semicolons)",
        _ => "",
    };
    format!("found {found} column{}; expected {expected}{hint}", if found == 1 { "" } else { "s" })
}

impl Parser<'_> {
    fn warn(&mut self, line: usize, cause: impl Into<String>) {
        self.problems.push(Problem::at(self.file, line, cause).into_warning());
    }

    /// After a failed row the ids no longer count the words, so `recovering` leaves them unchecked.
    fn row(&mut self, row: &Row<'_>, text: &str, line: usize, recovering: bool) -> Result<(), String> {
        let layout = self.layout;
        if row.len() != layout.names.len() {
            return Err(wrong_width(text, row.len(), &layout.names.len().to_string()));
        }
        let kind = layout.row_kind(row).ok_or_else(|| {
            let id = quoted(&layout.value(row, Column::Id));
            format!("bad word id {id}; expected a number, a range such as 2-3 or an empty node such as 5.1")
        })?;
        let misc = layout.value(row, Column::Misc);
        let space_after =
            misc == "_" || misc != "nsp" && !misc.split('|').any(|item| item == "SpaceAfter=No");
        let mwe = layout.value(row, Column::Mwe);
        let expected = self.entries.len() + 1;
        match kind {
            RowKind::Word(Some(id)) if id != expected && !recovering => {
                let hint = if id == 1 { " (is a blank line missing before it?)" } else { "" };
                return Err(format!("found word id {id}; expected {expected}{hint}"));
            }
            RowKind::Word(_) => {
                let space_after = space_after && self.unspaced_range_end != Some(expected);
                self.word(row, line, space_after);
                return match layout.format {
                    Format::Dimsum => self.dimsum.read(row, line, recovering),
                    format => self.codes.read(&mwe, expected - 1, line, format),
                };
            }
            _ if layout.format == Format::Dimsum => {
                return Err(format!(
                    "found a range or an empty node, which DiMSUM lacks; expected word id {expected}"
                ));
            }
            RowKind::Range { last, .. } => self.unspaced_range_end = Some(last).filter(|_| !space_after),
            RowKind::EmptyNode => self.after_empty_node = true,
        }
        if mwe != "*" && mwe != "_" {
            self.warn(line, format!("the MWE code {} is not on a word, and is ignored", quoted(&mwe)));
        }
        Ok(())
    }

    fn word(&mut self, row: &Row<'_>, line: usize, space_after: bool) {
        const COLUMNS: [Column; FIELDS] =
            [Column::Form, Column::Lemma, Column::Upos, Column::Xpos, Column::Feats, Column::Relation];
        let mut bounds = [self.values.len() as u32; FIELDS + 1];
        for (column, bound) in COLUMNS.into_iter().zip(&mut bounds[1..]) {
            self.values.push_str(&composed(&self.layout.value(row, column)));
            *bound = self.values.len() as u32;
        }
        let cell = self.layout.value(row, Column::Head);
        let head = match cell.parse::<usize>() {
            Ok(0) => Head::Root,
            Ok(id) => Head::Word(id - 1),
            Err(_) => {
                if cell != "_" && cell != "-" {
                    self.warn(line, format!("the head {} is not a word id, and is ignored", quoted(&cell)));
                }
                Head::Missing
            }
        };
        let follows_empty_node = std::mem::take(&mut self.after_empty_node);
        self.entries.push(Entry { bounds, head, space_after, follows_empty_node });
        self.lines.push(line);
    }

    fn check_tree(&mut self) {
        let count = self.entries.len();
        for word in 0..count {
            if let Head::Word(head) = self.entries[word].head
                && head >= count
            {
                self.warn(
                    self.lines[word],
                    format!("head {} is past the sentence's {count} words", head + 1),
                );
                self.entries[word].head = Head::Missing;
            }
        }
        // Climb from each word; meeting the same climb again is a cycle.
        let mut climbed_from = vec![usize::MAX; count];
        for start in 0..count {
            let mut word = start;
            while climbed_from[word] == usize::MAX {
                climbed_from[word] = start;
                let Head::Word(head) = self.entries[word].head else { break };
                word = head;
                if climbed_from[word] == start {
                    self.warn(self.lines[word], "the heads form a cycle");
                }
            }
        }
    }

    fn labels(&mut self) -> Option<Labels> {
        let (labels, warnings) = match self.layout.format {
            Format::Conllu => return Some(Labels::default()),
            Format::Dimsum => (self.dimsum.finish(), &mut self.dimsum.warnings),
            Format::Cupt | Format::Parsemetsv => (Ok(self.codes.finish()), &mut self.codes.warnings),
        };
        for (line, cause) in std::mem::take(warnings) {
            self.warn(line, cause);
        }
        let last_line = *self.lines.last()?;
        labels.map_err(|cause| self.problems.push(Problem::at(self.file, last_line, cause))).ok()
    }
}
