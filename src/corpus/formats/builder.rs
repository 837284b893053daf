//! From the rows of one sentence, in any format, to its words.

use std::{borrow::Cow, ops::Range};

use crate::corpus::{
    Head, Labels, Problem, limits, quoted,
    sentence::{FIELDS, Original, SentenceData, WordData},
    table::{Column, RowKind, comment_value, is_unspaced},
    text::composed,
};

/// What a row turned out to be. Positions count from 0.
pub enum Place {
    Word(usize),
    Range,
    EmptyNode,
}

/// Gathers a sentence's words, and its faults.
pub struct Builder<'a> {
    file: &'a str,
    problems: &'a mut Vec<Problem>,
    failed: bool,
    pub id: Option<String>,
    values: String,
    words: Vec<WordData>,
    contractions: Vec<(String, Range<usize>)>,
    /// The line of each word.
    lines: Vec<usize>,
    first_row: Option<usize>,
    after_empty_node: bool,
    /// The id of the last word of a range row that has no space after it.
    unspaced_range_end: Option<usize>,
}

impl<'a> Builder<'a> {
    /// `size` is a guess at the bytes of the rows.
    pub fn new(file: &'a str, problems: &'a mut Vec<Problem>, size: usize) -> Self {
        Self {
            file,
            problems,
            failed: false,
            id: None,
            values: String::with_capacity(size / 2),
            words: Vec::with_capacity(size / 32),
            contractions: Vec::new(),
            lines: Vec::with_capacity(size / 32),
            first_row: None,
            after_empty_node: false,
            unspaced_range_end: None,
        }
    }

    pub fn warn(&mut self, line: usize, cause: impl Into<String>) {
        self.problems.push(Problem::at(self.file, line, cause).into_warning());
    }

    pub fn fail(&mut self, line: usize, cause: impl Into<String>) {
        self.problems.push(Problem::at(self.file, line, cause));
        self.failed = true;
    }

    /// After a failed row, what depends on the rows before it is left unchecked.
    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// The words so far.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn is_past_the_limit(&self) -> bool {
        self.words.len() > limits::SENTENCE_WORDS
    }

    pub fn comment(&mut self, comment: &str) {
        let source_id = || comment_value(comment, "source_sent_id")?.rsplit(' ').next();
        let id = comment_value(comment, "sent_id").or_else(|| comment_value(comment, "sentid"));
        self.id = id.or_else(source_id).map(str::to_owned).or(self.id.take());
    }

    /// Takes a row, whose cells are `_` where it has none. With no id it is the next word.
    pub fn row<'c>(
        &mut self,
        line: usize,
        has_id: bool,
        cell: impl Fn(Column) -> Cow<'c, str>,
    ) -> Result<Place, String> {
        self.first_row.get_or_insert(line);
        let expected = self.words.len() + 1;
        let kind = if has_id { RowKind::of(&cell(Column::Id)) } else { Some(RowKind::Word(expected)) };
        let kind = kind.ok_or_else(|| {
            let id = quoted(&cell(Column::Id));
            format!("bad word id {id}; expected a number, a range such as 2-3 or an empty node such as 5.1")
        })?;
        let space_after = !is_unspaced(&cell(Column::Misc));
        match kind {
            RowKind::Word(id) if id != expected && !self.failed => {
                let hint = if id == 1 { " (is a blank line missing before it?)" } else { "" };
                Err(format!("found word id {id}; expected {expected}{hint}"))
            }
            RowKind::Word(_) => {
                self.word(line, space_after && self.unspaced_range_end != Some(expected), cell);
                if self.is_past_the_limit() {
                    return Err(format!(
                        "the sentence is longer than the limit of {} words",
                        limits::SENTENCE_WORDS
                    ));
                }
                Ok(Place::Word(expected - 1))
            }
            RowKind::Range { first, last } => {
                self.unspaced_range_end = Some(last).filter(|_| !space_after);
                if 0 < first && first <= last {
                    self.contractions.push((composed(&cell(Column::Form)).into_owned(), first - 1..last));
                }
                Ok(Place::Range)
            }
            RowKind::EmptyNode { .. } => {
                self.after_empty_node = true;
                Ok(Place::EmptyNode)
            }
        }
    }

    fn word<'c>(&mut self, line: usize, space_after: bool, cell: impl Fn(Column) -> Cow<'c, str>) {
        const COLUMNS: [Column; FIELDS] =
            [Column::Form, Column::Lemma, Column::Upos, Column::Xpos, Column::Feats, Column::Relation];
        let mut bounds = [self.values.len() as u32; FIELDS + 1];
        for (column, bound) in COLUMNS.into_iter().zip(&mut bounds[1..]) {
            self.values.push_str(&composed(&cell(column)));
            *bound = self.values.len() as u32;
        }
        let cell = cell(Column::Head);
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
        self.words.push(WordData { bounds, head, space_after, follows_empty_node });
        self.lines.push(line);
    }

    fn check_tree(&mut self) {
        let count = self.words.len();
        for word in 0..count {
            if let Head::Word(head) = self.words[word].head
                && head >= count
            {
                self.warn(
                    self.lines[word],
                    format!("head {} is past the sentence's {count} words", head + 1),
                );
                self.words[word].head = Head::Missing;
            }
        }
        // Climb from each word; meeting the same climb again is a cycle.
        let mut climbed_from = vec![usize::MAX; count];
        for start in 0..count {
            let mut word = start;
            while climbed_from[word] == usize::MAX {
                climbed_from[word] = start;
                let Head::Word(head) = self.words[word].head else { break };
                word = head;
                if climbed_from[word] == start {
                    self.warn(self.lines[word], "the heads form a cycle");
                }
            }
        }
    }

    /// Checks what needs every row. `false` if the sentence cannot be read.
    pub fn end_rows(&mut self) -> bool {
        if self.words.is_empty() && !self.failed {
            self.fail(self.first_row.unwrap_or(1), "the sentence has no word; expected a row with id 1");
        }
        if !self.failed {
            self.check_tree();
        }
        !self.failed
    }

    pub fn last_line(&self) -> usize {
        self.lines.last().copied().unwrap_or(1)
    }

    /// The sentence, unless it had an error.
    pub fn finish(self, stored: Labels, original: Original) -> Option<SentenceData> {
        let Self { mut values, mut words, mut contractions, id, .. } = self;
        let line = self.first_row.filter(|_| !self.failed)?;
        contractions.retain(|(_, range)| range.end <= words.len());
        values.shrink_to_fit();
        words.shrink_to_fit();
        Some(SentenceData { original, syntax: None, line, id, values, words, contractions, stored })
    }
}
