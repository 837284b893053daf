//! The shape that every analysis has.

use std::{fmt, ops::Range};

use itertools::Itertools;

use crate::{analysis::Group, score::Counts};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Count(usize),
    /// A fraction, shown as a percentage.
    Share(f64),
    Number(f64),
    None,
}

impl Value {
    /// F; nothing if neither side has anything to count.
    pub fn f(counts: Counts) -> Self {
        if counts.predicted + counts.gold == 0 { Self::None } else { Self::Share(counts.f1()) }
    }

    pub fn magnitude(self) -> f64 {
        match self {
            Self::Count(count) => count as f64,
            Self::Share(value) | Self::Number(value) => value,
            Self::None => 0.0,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Count(count) => count.to_string(),
            Self::Share(share) => format!("{:.1}%", 100.0 * share),
            Self::Number(number) if number.abs() < 0.01 && *number != 0.0 => format!("{number:.4}"),
            Self::Number(number) => format!("{number:.3}"),
            Self::None => "–".to_owned(),
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub value: Value,
    /// The sentence of each thing counted, so a sentence may repeat. Empty for a derived figure.
    pub items: Vec<usize>,
}

impl Cell {
    /// Counts the items, so the figure and its sentences cannot disagree.
    pub fn count(items: impl IntoIterator<Item = usize>) -> Self {
        let items = items.into_iter().collect_vec();
        Self { value: Value::Count(items.len()), items }
    }

    /// `part` of `whole`; nothing if there is no whole.
    pub fn share(part: usize, whole: usize) -> Self {
        if whole == 0 { Value::None } else { Value::Share(part as f64 / whole as f64) }.into()
    }

    /// Precision, recall and F.
    pub fn measures(counts: Counts) -> [Self; 3] {
        [
            Self::share(counts.correct, counts.predicted),
            Self::share(counts.correct, counts.gold),
            Value::f(counts).into(),
        ]
    }
}

impl From<Value> for Cell {
    fn from(value: Value) -> Self {
        Self { value, items: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub label: String,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn new(label: impl Into<String>, cells: impl IntoIterator<Item = Cell>) -> Self {
        Self { label: label.into(), cells: cells.into_iter().collect() }
    }

    /// The sentences behind a cell, in order; behind a derived figure are those of the whole row.
    pub fn sentences(&self, column: usize) -> Vec<usize> {
        let counted = self.cells.get(column).filter(|cell| matches!(cell.value, Value::Count(_)));
        counted
            .map_or(&self.cells[..], std::slice::from_ref)
            .iter()
            .flat_map(|cell| &cell.items)
            .copied()
            .sorted()
            .dedup()
            .collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub group: Group,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Chart {
    None,
    /// A bar for each row, from this column.
    Bars(usize),
    /// The same, for counts that span orders of magnitude.
    LogBars(usize),
    /// A bar for each row, shared out among these columns.
    Stacked(Range<usize>),
    /// Points in the unit square. The table's cells are a grid over it, the top row highest.
    Scatter {
        x: &'static str,
        y: &'static str,
        points: Vec<Point>,
    },
}

/// What a table's counts count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Sentences,
    Expressions,
    /// Each row's label says.
    Mixed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// Its key in JSON and CSV.
    pub id: String,
    pub title: String,
    /// How to read it.
    pub note: String,
    pub unit: Unit,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    pub chart: Chart,
}

impl Table {
    pub fn new(id: impl Into<String>, title: impl Into<String>, unit: Unit) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            note: String::new(),
            unit,
            columns: Vec::new(),
            rows: Vec::new(),
            chart: Chart::None,
        }
    }

    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    pub fn columns<S: Into<String>>(self, columns: impl IntoIterator<Item = S>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    pub fn rows(self, rows: impl IntoIterator<Item = Row>) -> Self {
        Self { rows: rows.into_iter().collect(), ..self }
    }

    pub fn chart(self, chart: Chart) -> Self {
        Self { chart, ..self }
    }

    /// Sorts items into a grid by row and column, and adds a column of totals.
    pub fn crossed<R: Into<String>, C: Into<String>>(
        self,
        rows: impl IntoIterator<Item = R>,
        columns: impl IntoIterator<Item = C>,
        items: impl IntoIterator<Item = (usize, usize, usize)>,
    ) -> Self {
        let (labels, table) = (
            rows.into_iter().collect_vec(),
            self.columns(columns.into_iter().map(Into::into).chain(["total".to_owned()])),
        );
        let total = table.columns.len() - 1;
        let mut grid = vec![vec![Vec::new(); total + 1]; labels.len()];
        for (row, column, sentence) in items {
            grid[row][column].push(sentence);
            grid[row][total].push(sentence);
        }
        let rows = labels
            .into_iter()
            .zip(grid)
            .map(|(label, cells)| Row::new(label, cells.into_iter().map(Cell::count)));
        table.rows(rows).chart(Chart::Stacked(0..total))
    }

    /// The parts of a row's bar, each with its column and its length in 0..=1.
    pub fn bar(&self, row: &Row) -> Vec<(usize, f64)> {
        let value = |row: &Row, column: usize| row.cells[column].value.magnitude().max(0.0);
        let longest = |column: usize| match row.cells[column].value {
            Value::Share(_) => 1.0,
            _ => self.rows.iter().map(|row| value(row, column)).fold(f64::MIN_POSITIVE, f64::max),
        };
        match &self.chart {
            &Chart::Bars(column) => vec![(column, value(row, column) / longest(column))],
            &Chart::LogBars(column) => vec![(column, value(row, column).ln_1p() / longest(column).ln_1p())],
            Chart::Stacked(columns) => {
                let total = columns.clone().map(|column| value(row, column)).sum::<f64>().max(1.0);
                columns.clone().map(|column| (column, value(row, column) / total)).collect()
            }
            Chart::None | Chart::Scatter { .. } => Vec::new(),
        }
    }
}
