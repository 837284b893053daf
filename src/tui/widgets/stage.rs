//! One sentence across the whole screen, for a class to look at.

use ratatui::{
    layout::{Margin, Rect},
    text::Span,
};

use super::{Scene, arcs::Arcs, candidates::Candidates, running_text::RunningText};
use crate::tui::{
    command::Command,
    pen::{Pen, Target, below, split_columns, split_rows},
    text::wrap,
};

/// Candidates keep at least this many rows, and take what else the arcs leave.
const LEAST_CANDIDATES: usize = 4;

pub struct Stage<'a> {
    pub title: String,
    pub scene: Scene<'a>,
    /// The word to keep in view.
    pub near: usize,
    /// A line under the sentence.
    pub remarks: Vec<Span<'static>>,
    pub candidates: Option<Candidates<'a>>,
}

impl Stage<'_> {
    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        let inside = pen.frame(area, &self.title);
        pen.target(inside, Target::Wheel(Command::PreviousWord, Command::NextWord));
        let columns = inside.width.saturating_sub(2);
        let arcs = Arcs::new(&self.scene, columns);
        // If the arcs scroll, the sentence is also shown whole.
        let text = RunningText::new(&self.scene, columns);
        let text_rows =
            if arcs.width() > columns.into() { text.lines().min(usize::from(inside.height) / 4) } else { 0 };
        let remark_rows = wrap(&self.remarks, columns.into()).len();
        let spare = usize::from(inside.height).saturating_sub(text_rows + arcs.height() + remark_rows);
        let list_rows = self
            .candidates
            .as_ref()
            .map_or(0, |candidates| (candidates.height() + 1).min(spare.max(LEAST_CANDIDATES)));

        let (upper, lower) = split_rows(inside, usize::from(inside.height).saturating_sub(list_rows));
        let (top, rest) = split_rows(upper.inner(Margin::new(1, 0)), text_rows);
        text.draw(pen, top, self.near);
        let (picture, remarks) = split_rows(rest, usize::from(rest.height).saturating_sub(remark_rows));
        // A third of the way down, where it stays put while rows are revealed beneath it.
        let free = usize::from(picture.height).saturating_sub(arcs.height());
        let picture = below(picture, free.min(usize::from(inside.height).saturating_sub(22) / 3 + 1));
        arcs.draw(
            pen,
            split_columns(picture, usize::from(columns).saturating_sub(arcs.width()) / 2).1,
            self.near,
        );
        pen.paragraph(remarks, &self.remarks);
        if let Some(candidates) = &self.candidates {
            let area = pen.divider(lower, &candidates.title(lower.width));
            candidates.draw(pen, area);
        }
    }
}
