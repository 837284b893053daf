//! The MWE column of cupt and parsemetsv: `*`, `_`, or codes such as `1:VID;2`.

use std::{collections::BTreeMap, fmt::Write};

use super::{Expression, Format, Labels, limits, quoted};

#[derive(Default)]
struct Open {
    words: Vec<usize>,
    category: Option<String>,
    line: usize,
}

/// Gathers a sentence's cells into its labels.
#[derive(Default)]
pub(super) struct Decoder {
    open: BTreeMap<u32, Open>,
    unchecked: bool,
    /// Lines and causes.
    pub warnings: Vec<(usize, String)>,
}

impl Decoder {
    pub fn read(&mut self, cell: &str, word: usize, line: usize, format: Format) -> Result<(), String> {
        match cell {
            "*" => return Ok(()),
            "_" => {
                self.unchecked |= format != Format::Parsemetsv;
                return Ok(());
            }
            _ => {}
        }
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
                    if !open.words.is_empty() {
                        self.warnings.push((
                            line,
                            format!("the category of expression {number} is not on its first word"),
                        ));
                    }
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

    pub fn finish(&mut self) -> Labels {
        let mut expressions = Vec::new();
        for (number, open) in std::mem::take(&mut self.open) {
            if open.category.is_none() {
                self.warnings.push((open.line, format!("expression {number} has no category")));
            }
            expressions.extend(Expression::new(open.words, open.category));
        }
        Labels::default().replaced(expressions, !self.unchecked)
    }
}

fn parse_code(code: &str) -> Option<(u32, Option<&str>)> {
    let (number, category) = match code.split_once(':') {
        Some((_, "")) => return None,
        Some((number, category)) => (number, Some(category.trim())),
        None => (code, None),
    };
    Some((number.parse().ok().filter(|&number| number > 0)?, category))
}

/// The cell of a word outside every expression.
pub(super) fn blank_cell(labels: &Labels, format: Format) -> &'static str {
    if labels.is_complete() && format != Format::Parsemetsv { "*" } else { "_" }
}

/// Each word's codes; empty for a word outside every expression.
pub(super) fn encode(labels: &Labels, words: usize) -> Vec<String> {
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
