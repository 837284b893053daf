//! Which column holds what, and how a line splits into cells.

use std::{borrow::Cow, ops::Range, path::Path};

use super::dimsum;

/// A corpus file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CoNLL-U Plus with a `PARSEME:MWE` column.
    Cupt,
    /// CoNLL-U, or CoNLL-U Plus without that column.
    Conllu,
    /// The four columns of PARSEME 1.0.
    Parsemetsv,
    /// The nine columns of the DiMSUM shared task, with supersenses.
    Dimsum,
}

impl Format {
    /// The format that an output file's name asks for. Input is told by its content instead.
    pub(crate) fn named_by(path: &Path) -> Option<Self> {
        let path = without_gz(path);
        let is_named =
            |format: &Self| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(format.extension()));
        [Self::Cupt, Self::Conllu, Self::Parsemetsv, Self::Dimsum].into_iter().find(is_named)
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Cupt => "cupt",
            Self::Conllu => "conllu",
            Self::Parsemetsv => "parsemetsv",
            Self::Dimsum => "dimsum",
        }
    }

    /// The nearest format that has a place for labels.
    pub(crate) fn labelled(self) -> Self {
        if self == Self::Conllu { Self::Cupt } else { self }
    }
}

pub fn is_gz(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

pub(super) fn without_gz(path: &Path) -> Cow<'_, Path> {
    if is_gz(path) { path.with_extension("").into() } else { path.into() }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Id,
    Form,
    Lemma,
    Upos,
    Xpos,
    Feats,
    Head,
    Relation,
    // Column 8, DEPS, is only ever copied.
    Misc = 9,
    Mwe,
}

/// The names of the [`Column`]s, which are also the columns of a standard cupt file.
pub(super) const STANDARD: [&str; 11] =
    ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC", "PARSEME:MWE"];

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub format: Format,
    pub names: Vec<String>,
    positions: [Option<usize>; STANDARD.len()],
}

impl Layout {
    fn new<'a>(format: Format, names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: Vec<String> = names.into_iter().map(str::to_owned).collect();
        let positions =
            STANDARD.map(|wanted| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
        Self { format, names, positions }
    }

    pub fn standard(format: Format) -> Self {
        match format {
            Format::Cupt => Self::new(format, STANDARD),
            Format::Conllu => Self::new(format, STANDARD[..10].iter().copied()),
            Format::Parsemetsv => Self::new(format, ["ID", "FORM", "MISC", "PARSEME:MWE"]),
            Format::Dimsum => Self::new(format, dimsum::COLUMNS),
        }
    }

    /// The layout that a `# global.columns` comment declares.
    pub fn declared(names: &str) -> Self {
        let mut layout = Self::new(Format::Cupt, names.split_whitespace());
        if layout.position(Column::Mwe).is_none() {
            layout.format = Format::Conllu;
        }
        layout
    }

    /// The layout of a file with no header, from its first row.
    pub fn detect(row: &Row<'_>) -> Option<Self> {
        match row.len() {
            11 => Some(Self::standard(Format::Cupt)),
            10 => Some(Self::standard(Format::Conllu)),
            4 => Some(Self::standard(Format::Parsemetsv)),
            _ => {
                let (layout, mut wide) = (Self::standard(Format::Dimsum), Row::default());
                layout.split(&mut wide, row.line);
                dimsum::is_row(&wide).then_some(layout)
            }
        }
    }

    /// Splits a line into cells. Only in DiMSUM may the last ones be empty.
    pub fn split<'a>(&self, row: &mut Row<'a>, line: &'a str) {
        row.split(line);
        if self.format == Format::Dimsum {
            row.restore_empty_cells(self.names.len());
            row.all_quoted = row.is_quoted(dimsum::TAG);
        }
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.positions[column as usize]
    }

    /// A row's value in a column, or `_` if it has none.
    #[inline]
    pub fn value<'a>(&self, row: &Row<'a>, column: Column) -> Cow<'a, str> {
        let value = self.position(column).and_then(|position| row.value(position));
        value.filter(|value| !value.is_empty()).unwrap_or(Cow::Borrowed("_"))
    }

    pub fn row_kind(&self, row: &Row<'_>) -> Option<RowKind> {
        if self.position(Column::Id).is_none() {
            return Some(RowKind::Word(None));
        }
        let id = self.value(row, Column::Id);
        let pair = |separator: char| {
            let (from, to) = id.split_once(separator)?;
            from.parse::<usize>().ok().zip(to.parse::<usize>().ok())
        };
        match id.parse() {
            Ok(number) => Some(RowKind::Word(Some(number))),
            Err(_) => pair('-')
                .map(|(first, last)| RowKind::Range { first, last })
                .or(pair('.').map(|_| RowKind::EmptyNode)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RowKind {
    /// With its id, if the file has that column.
    Word(Option<usize>),
    Range {
        first: usize,
        last: usize,
    },
    EmptyNode,
}

/// One line of a corpus file.
pub(super) enum Line<'a> {
    Blank,
    /// The text after `#`.
    Comment(Cow<'a, str>),
    Row(&'a str),
}

impl<'a> Line<'a> {
    pub fn classify(line: &'a str, layout: Option<&Layout>) -> Self {
        // `cat` leaves byte-order marks in the middle of a file.
        let content = line.trim_start_matches(['\u{feff}', ' ']).trim_end_matches(['\r', '\n', ' ', '\t']);
        if content.bytes().all(|byte| matches!(byte, b'"' | b'\t')) && is_empty_row(content) {
            return Self::Blank;
        }
        if !content.starts_with('#') && !content.starts_with("\"#") {
            return Self::Row(line);
        }
        let content = without_empty_cells(content);
        // Where the first column is not the id, `#` may be a word.
        let is_word = layout.is_some_and(|layout| {
            let columns = layout.names.len();
            layout.position(Column::Id) != Some(0) && columns > 1 && content.split('\t').count() == columns
        });
        if is_word {
            return Self::Row(line);
        }
        Self::Comment(match unquoted(content) {
            Some(text) => Cow::Owned(text[1..].to_owned()),
            None => Cow::Borrowed(&content.trim_start_matches('"')[1..]),
        })
    }
}

/// Drops the quoted empty cells with which a spreadsheet pads a row.
fn without_empty_cells(mut content: &str) -> &str {
    // `trim_end_matches` would set up a substring search for every line.
    while let Some(shorter) = content.strip_suffix("\t\"\"") {
        content = shorter;
    }
    content
}

fn is_empty_row(content: &str) -> bool {
    content.split('\t').all(|cell| cell.is_empty() || cell == "\"\"")
}

/// The value of a `# key = value` comment. PARSEME 1.0 writes `# key: value`.
pub(super) fn comment_value<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    Some(comment.trim_start().strip_prefix(key)?.trim_start().strip_prefix(['=', ':'])?.trim())
}

/// The lines of a sentence's text, each with its own line end.
pub(super) fn split_lines(raw: &str) -> impl Iterator<Item = &str> {
    raw.split_inclusive(if raw.contains('\n') { '\n' } else { '\r' })
}

/// The cells of a row. One value serves for many rows, so that reading does not allocate for each.
#[derive(Default)]
pub(super) struct Row<'a> {
    line: &'a str,
    cells: Vec<Range<usize>>,
    /// Whether a spreadsheet quoted every text cell, and not only those that needed it.
    all_quoted: bool,
}

impl<'a> Row<'a> {
    pub fn split(&mut self, line: &'a str) {
        self.line = line;
        self.cells.clear();
        let content = without_empty_cells(line.trim_end_matches(['\r', '\n', ' ', '\t']));
        let mut start = content.len() - content.trim_start_matches('\u{feff}').len();
        let bytes = content.as_bytes();
        for cell in bytes[start..].split(|&byte| byte == b'\t') {
            let before = cell.iter().take_while(|&&byte| byte == b' ').count();
            let after = cell[before..].iter().rev().take_while(|&&byte| byte == b' ').count();
            self.cells.push(start + before..start + cell.len() - after);
            start += cell.len() + 1;
        }
        let is_quoted =
            |cell: &&Range<usize>| cell.len() > 2 && bytes[cell.start] == b'"' && bytes[cell.end - 1] == b'"';
        self.all_quoted = self.cells.iter().rev().take(2).filter(is_quoted).count() == 2;
    }

    /// Takes back the empty cells that `split` cut off the end, until there are `count`.
    fn restore_empty_cells(&mut self, count: usize) {
        let mut end = self.cells.last().map_or(0, |cell| cell.end);
        while self.cells.len() < count
            && let Some(tab) = self.line[end..].find('\t')
        {
            let start = end + tab + 1;
            end = start + if self.line[start..].starts_with("\"\"") { 2 } else { 0 };
            self.cells.push(start..end);
        }
    }

    pub fn is_quoted(&self, position: usize) -> bool {
        self.span(position).is_some_and(|span| unquoted(&self.line[span]).is_some())
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Where a cell's text lies in the line.
    pub fn span(&self, position: usize) -> Option<Range<usize>> {
        self.cells.get(position).cloned()
    }

    #[inline]
    pub fn value(&self, position: usize) -> Option<Cow<'a, str>> {
        let cell = &self.line[self.span(position)?];
        if !cell.starts_with('"') {
            return Some(Cow::Borrowed(cell));
        }
        // Quotes around a plain word belong to the word: a spreadsheet would have had no reason to add them.
        let value = unquoted(cell).filter(|value| self.all_quoted || value.contains(['"', ',', ';']));
        Some(value.map_or(Cow::Borrowed(cell), Cow::Owned))
    }

    /// A new value for a cell, quoted if the row's other cells are.
    pub fn dress<'v>(&self, value: &'v str) -> Cow<'v, str> {
        if self.all_quoted { format!("\"{value}\"").into() } else { value.into() }
    }
}

fn unquoted(cell: &str) -> Option<String> {
    let inner = cell.strip_prefix('"')?.strip_suffix('"')?;
    (!inner.replace("\"\"", "").contains('"')).then(|| inner.replace("\"\"", "\""))
}
