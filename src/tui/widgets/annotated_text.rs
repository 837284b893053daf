//! Running text with its expressions drawn under it, or with labels over its words.

use std::ops::Range;

use itertools::Itertools;
use ratatui::{layout::Rect, style::Style};

use super::running_text::{Placed, RunningText};
use crate::{
    corpus::Expression,
    tui::{
        pen::{Pen, row},
        text::width,
    },
};

pub struct Bracket<'a> {
    pub words: &'a Expression,
    pub name: String,
    pub style: Style,
}

/// The part of a bracket that is under one line.
struct Piece {
    strokes: (usize, String),
    name: (usize, String),
    /// All that it covers.
    columns: Range<usize>,
    style: Style,
}

impl Piece {
    /// `None` if the line has none of its words.
    fn new(
        text: &RunningText<'_>,
        line: usize,
        Bracket { words, name, style }: &Bracket<'_>,
    ) -> Option<Self> {
        let spread = |columns: &[Range<usize>]| {
            Some(columns.iter().map(|own| own.start).min()?..columns.iter().map(|own| own.end).max()?)
        };
        let tokens = text.on_line(line);
        let members =
            tokens.iter().filter(|placed| placed.token.is_in(words)).map(Placed::columns).collect_vec();
        let (own, whole) = (spread(&members)?, spread(&tokens.iter().map(Placed::columns).collect_vec())?);
        let mut goes_on = [text.line_of(words.first()) < line, text.line_of(words.last()) > line];
        if text.runs_right_to_left {
            goes_on.reverse();
        }
        let start = if goes_on[0] { whole.start } else { own.start };
        let end = if goes_on[1] { whole.end } else { own.end }.min(text.columns).max(start + 1);
        let is_under_word = |column: usize| members.iter().any(|member| member.contains(&column));
        let stroke = |column: usize| match (column == start && !goes_on[0], column + 1 == end && !goes_on[1])
        {
            (true, true) => '┴',
            (true, false) => '╰',
            (false, true) => '╯',
            _ if is_under_word(column)
                || is_under_word(column + 1) && is_under_word(column.wrapping_sub(1)) =>
            {
                '─'
            }
            _ => '┈',
        };
        let name = if name.is_empty() { String::new() } else { format!(" {name} ") };
        let at = match width(&name) {
            length if length + 2 <= end - start => start + (end - start - length) / 2,
            length if end + length <= text.columns + 1 => end,
            length => start.saturating_sub(length),
        };
        let columns = start.min(at)..end.max(at + width(&name));
        Some(Self {
            strokes: (start, (start..end).map(stroke).collect()),
            name: (at, name),
            columns,
            style: *style,
        })
    }
}

enum Row {
    Labels(usize),
    Words(usize),
    Brackets(Vec<Piece>),
}

pub struct AnnotatedText<'a> {
    text: RunningText<'a>,
    rows: Vec<Row>,
    /// For each word.
    labels: Vec<(String, Style)>,
}

impl<'a> AnnotatedText<'a> {
    /// Each line has a row under it, so that a first bracket moves nothing.
    pub fn with_brackets(text: RunningText<'a>, brackets: &[Bracket<'_>]) -> Self {
        let mut rows = vec![Row::Brackets(Vec::new())];
        for line in 0..text.lines() {
            let mut lanes: Vec<Vec<Piece>> = vec![Vec::new()];
            for piece in brackets.iter().filter_map(|bracket| Piece::new(&text, line, bracket)) {
                let is_clear = |other: &Piece| {
                    other.columns.end <= piece.columns.start || piece.columns.end <= other.columns.start
                };
                match lanes.iter_mut().find(|lane| lane.iter().all(is_clear)) {
                    Some(lane) => lane.push(piece),
                    None => lanes.push(vec![piece]),
                }
            }
            rows.extend([Row::Words(line)].into_iter().chain(lanes.into_iter().map(Row::Brackets)));
        }
        Self { text, rows, labels: Vec::new() }
    }

    pub fn with_labels(text: RunningText<'a>, labels: Vec<(String, Style)>) -> Self {
        let lines = (0..text.lines()).flat_map(|line| [Row::Labels(line), Row::Words(line)]);
        Self { rows: lines.chain([Row::Brackets(Vec::new())]).collect(), text, labels }
    }

    /// Without its empty rows, if it is higher than this.
    pub fn within(mut self, rows: usize) -> Self {
        if self.height() > rows {
            self.rows.retain(|row| !matches!(row, Row::Brackets(pieces) if pieces.is_empty()));
        }
        self
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// If not all rows fit, it shows those around the word `near`.
    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, near: usize) {
        let (room, line) = (usize::from(area.height), self.text.line_of(near));
        let wanted =
            self.rows.iter().position(|row| matches!(row, Row::Words(own) if *own == line)).unwrap_or(0);
        let first = wanted.saturating_sub(room / 2).min(self.height().saturating_sub(room));
        pen.more(area, &(first..first + room), self.height());
        for (at, content) in self.rows.iter().skip(first).take(room).enumerate() {
            match content {
                Row::Words(line) => self.text.draw_line(pen, row(area, at), *line, None),
                Row::Labels(line) => {
                    for placed in self.text.on_line(*line) {
                        let ((label, style), columns) =
                            (&self.labels[placed.token.words.start], placed.columns());
                        let from_right = columns.end.saturating_sub(label.len());
                        let column = if self.text.runs_right_to_left { from_right } else { columns.start };
                        pen.put(area, (column, at), label, *style);
                    }
                }
                Row::Brackets(pieces) => {
                    for Piece { strokes, name, style, .. } in pieces {
                        pen.put(area, (strokes.0, at), &strokes.1, *style);
                        pen.put(area, (name.0, at), &name.1, *style);
                    }
                }
            }
        }
    }
}
