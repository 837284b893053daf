//! The MWE column of cupt and parsemetsv: `*`, `_`, or codes such as `1:VID;2`.

use std::{collections::BTreeMap, fmt::Write};

use super::{
    builder::{Builder, Place},
    columns::{Convention, Decoder, Row, rewrite_rows},
};
use crate::corpus::{
    Expression, Labels, Sentence, limits, quoted,
    table::{Column, Columns},
};

#[derive(Default)]
struct Open {
    words: Vec<usize>,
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
        place: Place,
        line: usize,
        builder: &mut Builder<'_>,
    ) -> Result<(), String> {
        let Place::Word(word) = place else {
            builder.warn(line, format!("the MWE code {} is not on a word, and is ignored", quoted(cell)));
            return Ok(());
        };
        for code in cell.split(';') {
            let (number, category) = parse_code(code.trim()).ok_or_else(|| {
                format!("bad MWE code {}; expected *, _ or codes such as 1:VID;2", quoted(cell))
            })?;
            let open = self.open.entry(number).or_insert_with(|| Open { line, ..Open::default() });
            match (category, &open.category) {
                (Some(new), Some(old)) if new != old => {
                    let (old, new) = (quoted(old), quoted(new));
                    return Err(format!(
                        "expression {number} has two categories, {old} and {new}; expected one"
                    ));
                }
                (Some(new), None) => {
                    open.late_category = (!open.words.is_empty()).then_some(line);
                    open.category = Some(new.to_owned());
                }
                _ => {}
            }
            open.words.push(word);
            if self.open.len() > limits::SENTENCE_EXPRESSIONS {
                return Err(format!(
                    "more than the limit of {} expressions in a sentence",
                    limits::SENTENCE_EXPRESSIONS
                ));
            }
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
            expressions.extend(Expression::new(open.words, open.category));
        }
        expressions
    }
}

/// Reads a column of codes.
pub struct CodeColumn<'a> {
    columns: &'a Columns,
    codes: Codes,
    /// Whether `_` means that a word has not been checked.
    marks_unannotated: bool,
    unchecked: bool,
}

impl<'a> CodeColumn<'a> {
    pub fn new(columns: &'a Columns, marks_unannotated: bool) -> Self {
        Self { columns, codes: Codes::default(), marks_unannotated, unchecked: false }
    }
}

impl Decoder for CodeColumn<'_> {
    fn read(
        &mut self,
        row: &Row<'_>,
        place: Place,
        line: usize,
        builder: &mut Builder<'_>,
    ) -> Result<(), String> {
        match &*self.columns.value(row, Column::Mwe) {
            "*" => {}
            "_" => self.unchecked |= self.marks_unannotated && matches!(place, Place::Word(_)),
            cell => self.codes.read(cell, place, line, builder)?,
        }
        Ok(())
    }

    fn finish(&mut self, builder: &mut Builder<'_>) -> Result<Labels, String> {
        Ok(Labels::default().replaced(self.codes.finish(builder), !self.unchecked))
    }
}

/// Appends the sentence's original lines with its present codes, and `blank` on the rows that have none.
pub fn write_back(
    convention: &dyn Convention,
    sentence: &Sentence,
    columns: &Columns,
    blank: &str,
    out: &mut String,
) {
    let codes = encode(sentence.labels(), sentence.len());
    rewrite_rows(convention, sentence, columns, out, |row, word, out| {
        let code = word.map(|word| &*codes[word]).filter(|code| !code.is_empty());
        // In a partly checked sentence, a word that was checked stays so.
        let checked = !sentence.data.stored.is_complete() && columns.value(row, Column::Mwe) == "*";
        let cell = row.dress(code.unwrap_or(if checked { "*" } else { blank }));
        row.write_with(columns.position(Column::Mwe).map(|position| (position, cell)), out);
    });
}

fn parse_code(code: &str) -> Option<(u32, Option<&str>)> {
    let (number, category) = match code.split_once(':') {
        Some((_, "")) => return None,
        Some((number, category)) => (number, Some(category.trim())),
        None => (code, None),
    };
    Some((number.parse().ok().filter(|&number| number > 0)?, category))
}

/// Each word's codes; empty for a word outside every expression.
pub fn encode(labels: &Labels, words: usize) -> Vec<String> {
    let mut cells = vec![String::new(); words];
    for (expression, number) in labels.coded().into_iter().zip(1..) {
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
