//! The start of a file, from which its format is told.

use super::{Line, Row};
use crate::corpus::{
    Lines,
    table::{Columns, comment_value},
};

pub struct Preview<'a> {
    /// The columns that a comment before the first row declares.
    pub header: Option<Columns>,
    /// The first lines that are neither blank nor comments, each after its number.
    pub rows: Vec<(usize, Row<'a>)>,
}

impl<'a> Preview<'a> {
    pub fn of(lines: &'a mut Lines) -> Self {
        let mut preview = Self { header: None, rows: Vec::new() };
        for (text, number) in lines.look_ahead().zip(1..) {
            match Line::classify(text, preview.header.as_ref()) {
                Line::Comment(comment) if preview.rows.is_empty() => {
                    preview.header = declared_columns(&comment).or(preview.header);
                }
                Line::Row(text) => preview.rows.push((number, Row::of(text))),
                _ => {}
            }
        }
        preview
    }

    /// The first row of a file with no header.
    pub fn first_row(&self) -> Option<&Row<'a>> {
        self.rows.first().filter(|_| self.header.is_none()).map(|(_, row)| row)
    }

    /// The number of columns in a file with no header.
    pub fn width(&self) -> Option<usize> {
        self.first_row().map(Row::len)
    }
}

/// The columns of a `# global.columns` comment.
pub fn declared_columns(comment: &str) -> Option<Columns> {
    Some(Columns::new(comment_value(comment, "global.columns")?.split_whitespace()))
}
