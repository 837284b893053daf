//! What opens over a view and takes the keys until it closes: a list to pick from, a text to type, the help.

mod help;
mod picker;
mod prompt;

use std::rc::Rc;

use crossterm::event::KeyEvent;
pub use help::Help;
pub use picker::{Item, Picker};
pub use prompt::Prompt;
use ratatui::{
    layout::{Constraint, Rect},
    style::Style,
    widgets::{Clear, Widget},
};
use ratatui_textarea::{CursorMove, TextArea};

use super::{
    app::{App, Outcome},
    command::Command,
    pen::Pen,
};
use crate::corpus::text::printable;

/// What to do with the text that was picked or typed.
pub type Then = Rc<dyn Fn(&mut App, &str) -> Outcome>;

pub enum Overlay {
    Picker(Picker),
    Prompt(Prompt),
    Help(Help),
}

/// What a key did to an overlay.
pub enum Response {
    Stay,
    Close,
    /// Close, then run this on the text.
    Finish(Then, String),
    /// Run this on the text, and stay.
    Preview(Then, String),
}

impl Overlay {
    /// `command` is what the key would run in a view.
    pub fn key(&mut self, key: KeyEvent, command: Option<Command>) -> Response {
        match self {
            Self::Picker(picker) => picker.key(key, command),
            Self::Prompt(prompt) => prompt.key(key, command),
            Self::Help(help) => help.key(command),
        }
    }

    pub fn paste(&mut self, text: &str) -> Response {
        match self {
            Self::Picker(picker) => picker.paste(text),
            Self::Prompt(prompt) => prompt.paste(text),
            Self::Help(_) => Response::Stay,
        }
    }

    pub fn wheel(&mut self, command: Command) {
        match self {
            Self::Picker(picker) => picker.step(command),
            Self::Help(help) => drop(help.key(Some(command))),
            Self::Prompt(_) => {}
        }
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        pen.targets.clear();
        match self {
            Self::Picker(picker) => picker.draw(pen, area),
            Self::Prompt(prompt) => prompt.draw(pen, area),
            Self::Help(help) => help.draw(pen, area),
        }
    }
}

/// Clears and frames a box of at most this size, and returns its inside.
fn window(pen: &mut Pen<'_>, area: Rect, (columns, rows): (usize, usize), title: &str) -> Rect {
    let length = |size: usize| Constraint::Length(size.min(1000) as u16);
    let area = area.centered(length(columns), length(rows));
    clear(pen, area);
    pen.frame(area, title)
}

fn clear(pen: &mut Pen<'_>, area: Rect) {
    // A wide glyph just to the left would spill over the box's edge.
    for y in (area.top()..area.bottom()).filter(|_| area.x > 0) {
        pen.buffer
            .cell_mut((area.x - 1, y))
            .filter(|cell| super::text::width(cell.symbol()) > 1)
            .map(|cell| cell.set_symbol(" "));
    }
    Clear.render(area, pen.buffer);
}

/// Text for a text area, which would pass control characters on to the terminal. Tabs part CoNLL-U's cells.
fn harmless(text: &str) -> String {
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    lines
        .split_inclusive(['\n', '\t'])
        .flat_map(|piece| {
            let body = piece.trim_end_matches(['\n', '\t']);
            [printable(body).into_owned(), piece[body.len()..].to_owned()]
        })
        .collect()
}

fn text_area(text: &str) -> TextArea<'static> {
    let mut area = TextArea::new(harmless(text).split('\n').map(str::to_owned).collect());
    area.set_cursor_line_style(Style::new());
    area.move_cursor(CursorMove::Bottom);
    area.move_cursor(CursorMove::End);
    area
}

fn draw_text_area(pen: &mut Pen<'_>, input: &TextArea<'_>, area: Rect) {
    // Narrower than a wide glyph and the cursor, there is nothing to show.
    if area.width > 2 && area.height > 0 {
        input.render(area, pen.buffer);
    }
}

/// Whether a key closes an overlay that takes text: Esc, Ctrl-c, or a chord bound to `back`.
fn cancels(key: KeyEvent, command: Option<Command>) -> bool {
    use crossterm::event::{KeyCode, KeyModifiers};
    let chord = key.modifiers.contains(KeyModifiers::CONTROL);
    key.code == KeyCode::Esc || (chord && (key.code == KeyCode::Char('c') || command == Some(Command::Back)))
}
