//! The sentence as wrapped text.

use ratatui::{layout::Rect, text::Span};

use super::Scene;
use crate::{
    corpus::Token,
    tui::{
        pen::{Pen, Target, row, split_columns},
        text::width,
    },
};

/// How many tokens with no space before them, such as `."`, move to the next line together with their word.
const MOST_JOINED: usize = 3;

struct Placed<'a> {
    token: Token<'a>,
    text: String,
    line: usize,
    column: usize,
}

pub struct RunningText<'a> {
    scene: &'a Scene<'a>,
    tokens: Vec<Placed<'a>>,
}

impl<'a> RunningText<'a> {
    pub fn new(scene: &'a Scene<'a>, columns: u16) -> Self {
        let unplaced = |token: Token<'a>| Placed { text: scene.token(&token), token, line: 0, column: 0 };
        let mut tokens: Vec<Placed<'a>> = scene.sentence.tokens().into_iter().map(unplaced).collect();
        let (mut line, mut column) = (0, 0);
        for at in 0..tokens.len() {
            let length = width(&tokens[at].text);
            let joined =
                tokens[at..].windows(2).take(MOST_JOINED).take_while(|pair| !pair[0].token.shows_space);
            if column > 0
                && column + length + joined.map(|pair| width(&pair[1].text)).sum::<usize>() > columns.into()
            {
                (line, column) = (line + 1, 0);
            }
            (tokens[at].line, tokens[at].column) = (line, column);
            column += length + usize::from(tokens[at].token.shows_space);
        }
        Self { scene, tokens }
    }

    pub fn lines(&self) -> usize {
        self.tokens.last().map_or(0, |last| last.line + 1)
    }

    /// If not all lines fit, it shows those around the word `near`.
    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, near: usize) {
        let room = usize::from(area.height);
        let wanted = self
            .tokens
            .iter()
            .find(|placed| placed.token.words.contains(&near))
            .map_or(0, |placed| placed.line);
        let first = wanted.saturating_sub(room / 2).min(self.lines().saturating_sub(room));
        pen.more(area, &(first..first + room), self.lines());
        for Placed { token, text, line, column } in
            self.tokens.iter().filter(|placed| (first..first + room).contains(&placed.line))
        {
            let word = self.scene.leading_word(token);
            let span = Span::styled(text, self.scene.style(word, pen.theme));
            pen.button(split_columns(row(area, line - first), *column).1, &[span], Target::Word(word));
        }
    }
}
