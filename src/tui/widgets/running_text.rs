//! The sentence as wrapped text.

use ratatui::{layout::Rect, text::Span};

use super::Scene;
use crate::tui::{
    pen::{Pen, Target, row, split_columns},
    text::width,
};

pub struct RunningText<'a> {
    scene: &'a Scene<'a>,
    /// Each word's line and column.
    places: Vec<(usize, usize)>,
}

impl<'a> RunningText<'a> {
    pub fn new(scene: &'a Scene<'a>, columns: u16) -> Self {
        let (mut line, mut column) = (0, 0);
        let place = |word: usize| {
            let length = width(&scene.form(word));
            // Punctuation goes to the next line only together with its word.
            let joined = (word + 1..scene.sentence.len())
                .take(3)
                .take_while(|&next| !scene.sentence.shows_space_after(next - 1));
            let whole = length + joined.map(|next| width(&scene.form(next))).sum::<usize>();
            if column > 0 && column + whole > columns.into() {
                (line, column) = (line + 1, 0);
            }
            let start = column;
            column += length + usize::from(scene.sentence.shows_space_after(word));
            (line, start)
        };
        Self { scene, places: (0..scene.sentence.len()).map(place).collect() }
    }

    pub fn lines(&self) -> usize {
        self.places.last().map_or(0, |(line, _)| line + 1)
    }

    /// If not all lines fit, it shows those around the word `near`.
    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, near: usize) {
        let room = usize::from(area.height);
        let wanted = self.places.get(near).map_or(0, |(line, _)| *line);
        let first = wanted.saturating_sub(room / 2).min(self.lines().saturating_sub(room));
        pen.more(area, &(first..first + room), self.lines());
        for (word, &(line, column)) in
            self.places.iter().enumerate().filter(|(_, (line, _))| (first..first + room).contains(line))
        {
            let span = Span::styled(self.scene.form(word), self.scene.style(word, pen.theme));
            pen.button(split_columns(row(area, line - first), column).1, &[span], Target::Word(word));
        }
    }
}
