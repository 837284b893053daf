//! Says what a file is when it is in none of the formats.

use super::columns::{Preview, wrong_width};
use crate::corpus::{Lines, Problem};

/// `None` if the file has no row to judge by.
pub fn diagnose(lines: &mut Lines) -> Option<Problem> {
    let name = lines.name().to_owned();
    let preview = Preview::of(lines);
    let (line, row) = preview.rows.first()?;
    let is_numbered = row.line().trim_start_matches([' ', '"']).starts_with(|c: char| c.is_ascii_digit());
    let cause = if row.len() == 1 && !is_numbered {
        "found 1 column; expected a corpus with a word on each row, its columns separated by tabs \
         (a parser such as UDPipe or Stanza turns plain text into CoNLL-U)"
            .into()
    } else {
        wrong_width(
            row.line(),
            row.len(),
            "11 for cupt, 10 for CoNLL-U, 4 for parsemetsv, or 9 with an MWE tag for DiMSUM",
        )
    };
    Some(Problem::at(name, *line, cause))
}
