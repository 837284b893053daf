//! PARSEME's codes: `*`, `_`, or numbers and categories such as `1:VID;2`.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
};

use super::{
    builder::{Builder, Place, UNLABELED},
    columns::{Convention, Decoder, Row, rewrite_rows},
};
use crate::corpus::{
    Expression, Labels, Sentence, limits, quoted,
    table::{Column, Columns},
};

#[derive(Default)]
struct Open {
    words: BTreeSet<usize>,
    category: Option<String>,
    line: usize,
    /// The line of a category that is not on the first word.
    late_category: Option<usize>,
}

/// Gathers a sentence's codes into its expressions.
#[derive(Default)]
pub struct Codes {
    open: BTreeMap<u32, Open>,
}

impl Codes {
    pub fn read(
        &mut self,
        cell: &str,
        place: &Place,
        line: usize,
        builder: &mut Builder<'_>,
    ) -> Result<(), String> {
        let shown = quoted(cell);
        match place {
            Place::Word(_) => {}
            Place::Range(_) if are_codes(cell) => {
                builder.warn(
                    line,
                    format!(
                        "the MWE code {shown} is not on a word, but on a range, and stands for its words"
                    ),
                );
            }
            _ => {
                builder.warn(line, format!("the MWE code {shown} is not on a word, and is ignored"));
                return Ok(());
            }
        }
        for code in cell.split(';') {
            let (number, category) = parse_code(code)
                .ok_or_else(|| format!("bad MWE code {shown}; expected *, _ or codes such as 1:VID;2"))?;
            let open = self.open.entry(number).or_insert_with(|| Open { line, ..Open::default() });
            match (category, &open.category) {
                (Some(new), Some(old)) if new != old => {
                    let (old, new) = (quoted(old), quoted(new));
                    builder.warn(
                        line,
                        format!(
                            "expression {number} has two categories, {old} and {new}; it keeps the first"
                        ),
                    );
                }
                (Some(new), None) => {
                    open.late_category = (!open.words.is_empty()).then_some(line);
                    open.category = Some(new.to_owned());
                }
                _ => {}
            }
            open.words.extend(place.words());
            check_count(self.open.len())?;
        }
        Ok(())
    }

    pub fn finish(&mut self, builder: &mut Builder<'_>) -> Vec<Expression> {
        let mut expressions = Vec::new();
        for (number, open) in std::mem::take(&mut self.open) {
            if let Some(line) = open.late_category {
                builder.warn(line, format!("the category of expression {number} is not on its first word"));
            }
            if open.category.is_none() {
                builder.warn(open.line, format!("expression {number} has no category"));
            }
            // A range may reach past the last word.
            expressions.extend(Expression::new(open.words.range(..builder.len()).copied(), open.category));
        }
        expressions
    }
}

pub fn check_count(expressions: usize) -> Result<(), String> {
    match expressions > limits::SENTENCE_EXPRESSIONS {
        true => {
            Err(format!("more than the limit of {} expressions in a sentence", limits::SENTENCE_EXPRESSIONS))
        }
        false => Ok(()),
    }
}

fn parse_code(code: &str) -> Option<(u32, Option<&str>)> {
    let (number, category) = code.split_once(':').unwrap_or((code, ""));
    let category = Some(category.trim()).filter(|category| !category.is_empty());
    Some((number.trim().parse().ok().filter(|&number| number > 0)?, category))
}

pub fn are_codes(cell: &str) -> bool {
    cell.split(';').all(|code| parse_code(code).is_some())
}

pub fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "*" | "_" | UNLABELED)
}

/// Reads a column of codes.
pub struct CodeColumn {
    position: usize,
    codes: Codes,
    /// Whether `_` means that a word has not been checked, so that an empty cell is in doubt.
    marks_unannotated: bool,
    unchecked: bool,
}

impl CodeColumn {
    pub fn new(columns: &Columns, marks_unannotated: bool) -> Self {
        let position = columns.position(Column::Mwe).unwrap_or(columns.len());
        Self { position, codes: Codes::default(), marks_unannotated, unchecked: false }
    }

    pub fn is_unchecked(&self) -> bool {
        self.unchecked
    }
}

impl Decoder for CodeColumn {
    fn read(
        &mut self,
        row: &Row<'_>,
        place: Place,
        line: usize,
        builder: &mut Builder<'_>,
    ) -> Result<(), String> {
        let matters = self.marks_unannotated && matches!(place, Place::Word(_));
        match &*row.text(self.position) {
            "" if matters => builder.warn(line, "the MWE cell is empty, and is read as *"),
            "*" | "" => {}
            "_" | UNLABELED => self.unchecked |= matters,
            cell => self.codes.read(cell, &place, line, builder)?,
        }
        Ok(())
    }

    fn finish(&mut self, builder: &mut Builder<'_>) -> Result<Labels, String> {
        Ok(Labels::default().replaced(self.codes.finish(builder), !self.unchecked))
    }
}

/// Appends the sentence's original lines with its present codes. For a row that has none, `blank` gives the
/// new cell from the old.
pub fn write_back(
    convention: &dyn Convention,
    sentence: &Sentence,
    columns: &Columns,
    out: &mut String,
    blank: impl Fn(&str) -> &str,
) {
    let codes = encode(&sentence.labels().coded(), sentence.len());
    let position = columns.position(Column::Mwe).unwrap_or(columns.len());
    rewrite_rows(convention, sentence, columns, out, |row, word, out| {
        let old = row.text(position);
        let new = word.map(|word| &*codes[word]).filter(|code| !code.is_empty()).unwrap_or(blank(&old));
        row.write_with((new != old).then(|| (position, row.dress(new))), out);
    });
}

/// Each word's codes; empty for a word outside every expression.
pub fn encode(expressions: &[&Expression], words: usize) -> Vec<String> {
    let mut cells = vec![String::new(); words];
    for (expression, number) in expressions.iter().zip(1..) {
        for &word in expression.words() {
            let cell = &mut cells[word];
            let separator = if cell.is_empty() { "" } else { ";" };
            let _ = write!(cell, "{separator}{number}");
            if let Some(category) = expression.category().filter(|_| word == expression.first()) {
                let _ = write!(cell, ":{category}");
            }
        }
    }
    cells
}
