//! Reads a corpus one sentence at a time.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Format, Input, Problem, Sentence, Severity,
    layout::{Column, Layout, Line, Row, comment_value, without_gz},
    limits,
    parse::{Block, parse, wrong_width},
    sentence::Source,
    text::{Envelope, Lines},
};

/// The sentences of a file. After an error in one sentence it goes on with the next.
pub struct Reader {
    input: Input,
    lines: Lines,
    layout: Option<Arc<Layout>>,
    /// Lines read, but not yet part of a sentence.
    pending: String,
    pending_line: usize,
    /// The `.conllu` beside a parsemetsv file.
    syntax: Option<Box<Reader>>,
    sentences: usize,
    finished: bool,
    /// Warnings, and the errors after the first in each sentence. The caller takes them as it likes.
    pub problems: Vec<Problem>,
}

impl Reader {
    pub fn open(input: &Input) -> Result<Self, Problem> {
        Ok(Self::new(input, input.lines()?.guessing()))
    }

    pub fn new(input: &Input, lines: Lines) -> Self {
        Self {
            input: input.clone(),
            lines,
            layout: None,
            pending: String::new(),
            pending_line: 1,
            syntax: None,
            sentences: 0,
            finished: false,
            problems: Vec::new(),
        }
    }

    pub fn envelope(&self) -> Envelope {
        self.lines.envelope()
    }

    /// Once the sentences are read: the blank lines and comments after the last.
    pub fn trailer(&self) -> &str {
        &self.pending
    }

    fn next_block(&mut self) -> Result<Option<Block>, Problem> {
        let mut has_rows = false;
        loop {
            let start = self.pending.len();
            let Some(line) = self.lines.next()? else {
                return Ok(if has_rows { self.cut(start) } else { None });
            };
            self.pending.push_str(&line);
            if self.pending.len() > limits::SENTENCE_BYTES {
                let limit = limits::SENTENCE_BYTES >> 20;
                return Err(self
                    .lines
                    .problem(format!("the sentence is longer than the limit of {limit} MiB")));
            }
            match Line::classify(&self.pending[start..], self.layout.as_deref()) {
                Line::Blank if has_rows => return Ok(self.cut(self.pending.len())),
                Line::Blank => {}
                Line::Comment(comment) => {
                    let Some(layout) = comment_value(&comment, "global.columns").map(Layout::declared) else {
                        continue;
                    };
                    if layout.position(Column::Form).or(layout.position(Column::Lemma)).is_none() {
                        return Err(self.lines.problem("global.columns names no FORM column"));
                    }
                    if self.layout.as_ref().is_some_and(|before| before.format != layout.format) {
                        return Err(self
                            .lines
                            .problem("global.columns changes the format in the middle of the file"));
                    }
                    // `cat` puts a header straight after a last row that had no blank line.
                    let block = if has_rows { self.cut(start) } else { None };
                    self.layout = Some(Arc::new(layout));
                    if has_rows {
                        return Ok(block);
                    }
                }
                Line::Row(text) => {
                    has_rows = true;
                    if self.layout.is_none() {
                        self.layout =
                            Some(Arc::new(detect(text).map_err(|cause| self.lines.problem(cause))?));
                    }
                }
            }
        }
    }

    /// Takes the first `length` pending bytes as a block.
    fn cut(&mut self, length: usize) -> Option<Block> {
        let layout = self.layout.clone()?;
        let raw = self.pending[..length].to_owned();
        self.pending.drain(..length);
        let next_line = self.lines.number() + usize::from(self.pending.is_empty());
        Some(Block { raw, first_line: std::mem::replace(&mut self.pending_line, next_line), layout })
    }

    fn next_source(&mut self) -> Option<Result<Source, Problem>> {
        if self.finished {
            return None;
        }
        let block = self.next_block();
        // It goes first, since only the first few warnings are shown.
        self.problems.splice(..0, self.lines.take_warning());
        self.finished = !matches!(block, Ok(Some(_)));
        let block = match block {
            Ok(None) if self.sentences == 0 => {
                return Some(Err(Problem::in_file(&self.input, "the file has no sentences")));
            }
            other => other.transpose()?,
        };
        self.sentences += 1;
        Some(block.and_then(|block| {
            let known = self.problems.len();
            parse(block, self.lines.name(), &mut self.problems).ok_or_else(|| {
                let first =
                    self.problems[known..].iter().position(|problem| problem.severity == Severity::Error);
                self.problems.remove(known + first.unwrap_or(0))
            })
        }))
    }

    /// Takes lemmas and trees from the next sentence of the `.conllu`, if there is one.
    fn add_syntax(&mut self, source: &mut Source) -> Result<(), Problem> {
        if self.sentences == 1 && source.layout.format == Format::Parsemetsv {
            let beside = syntax_file(&self.input.path).map(|path| Self::open(&self.input.sibling(path)));
            self.syntax = beside.transpose()?.map(Box::new);
        }
        let Some(reader) = &mut self.syntax else { return Ok(()) };
        let mismatch = |cause: String| Problem::at(&self.input, source.line, cause);
        let syntax = reader
            .next_source()
            .ok_or_else(|| mismatch(format!("{} ends before this sentence", reader.input)))??;
        self.problems.append(&mut reader.problems);
        let (ours, theirs) = (source.entries.len(), syntax.entries.len());
        if ours != theirs {
            let place = format!("{}:{}", reader.input, syntax.line);
            return Err(mismatch(format!("the sentence has {ours} words here, but {theirs} at {place}")));
        }
        let spacing = std::mem::replace(&mut source.entries, syntax.entries);
        for (entry, own) in source.entries.iter_mut().zip(spacing) {
            entry.space_after &= own.space_after;
        }
        source.values = syntax.values;
        source.id = source.id.take().or(syntax.id);
        source.syntax = Some((syntax.raw, syntax.layout));
        Ok(())
    }

    fn leftover_syntax(&mut self) -> Option<Problem> {
        let mut reader = self.syntax.take()?;
        let cause = format!("{} ends before this sentence", self.input);
        Some(
            reader
                .next_source()?
                .map_or_else(|problem| problem, |extra| Problem::at(&reader.input, extra.line, cause)),
        )
    }
}

impl Iterator for Reader {
    type Item = Result<Sentence, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(source) = self.next_source() else { return self.leftover_syntax().map(Err) };
        let sentence =
            source.and_then(|mut source| self.add_syntax(&mut source).map(|()| Sentence::new(source)));
        if sentence.is_err() {
            // The two files are out of step from here on.
            self.syntax = None;
        }
        Some(sentence)
    }
}

fn detect(text: &str) -> Result<Layout, String> {
    let mut row = Row::default();
    row.split(text);
    Layout::detect(&row).ok_or_else(|| {
        let is_numbered = text.trim_start_matches([' ', '"']).starts_with(|c: char| c.is_ascii_digit());
        if row.len() == 1 && !is_numbered {
            return "found 1 column; expected a corpus with a word on each row, its columns separated by tabs \
                    (a parser such as UDPipe or Stanza turns plain text into CoNLL-U)"
                .into();
        }
        wrong_width(
            text,
            row.len(),
            "11 for cupt, 10 for CoNLL-U, 4 for parsemetsv, or 9 with an MWE tag for DiMSUM",
        )
    })
}

fn syntax_file(path: &Path) -> Option<PathBuf> {
    let plain = without_gz(path);
    let names = [plain.with_extension("conllu"), plain.with_extension("conllu.gz")];
    names.into_iter().find(|candidate| candidate != path && candidate.is_file())
}
