//! The help screen: every command with its keys, and what the symbols mean.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Span};

use super::window::{Response, window};
use crate::{
    analysis::Group,
    tui::{
        command::{Command, TABLE},
        pen::{Pen, Scroll},
        text::{pad, wrap},
    },
};

const SYMBOLS: [(&str, &str); 12] = [
    ("✓ ✎", "Checked by you; edited"),
    ("⚑ ¶ ~", "Flagged; has a note; has an expression marked as unsure"),
    ("?", "Not fully annotated: never a negative example, and not scored"),
    ("T", "The model was trained on it, so it is not scored"),
    ("▌ ›", "The expression in focus; the next one to take or reject, if that is another"),
    ("?2 ≠1", "Of a type: its unlabelled look-alikes; its places with another category"),
    ("●1 ┊", "A word of expression 1; a word in its gap"),
    ("╰─┈─╯ VID?", "An expression, dotted under its gap; with a question mark, a suggestion"),
    ("‹word›", "A marked word"),
    ("du[de le]", "A contraction with its words, while the cursor or a mark is on one"),
    ("◆ ★", "The candidate that was chosen; the one that matches the gold"),
    ("Mouse", "Click to select; click a word again, or right-click it, to mark it"),
];

#[derive(Default)]
pub struct Help {
    scroll: Scroll,
}

impl Help {
    pub(super) fn key(&mut self, command: Option<Command>) -> Response {
        self.scroll.shift(match command {
            Some(Command::Next | Command::ScrollDown) => 1,
            Some(Command::Previous | Command::ScrollUp) => -1,
            Some(Command::PageDown | Command::Mark) => 15,
            Some(Command::PageUp) => -15,
            Some(Command::First) => -1000,
            Some(Command::Last) => 1000,
            _ => return Response::Cancel,
        });
        Response::Stay
    }

    pub(super) fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        const KEYS: usize = 18;
        let inside = window(pen, area, (100, usize::MAX), "Help");
        pen.footer(inside, "{next} {previous} scroll  {back} close");
        // The ten candidate commands make one line, and so do the nine that take a side.
        let commands = TABLE
            .iter()
            .filter(|entry| entry.command.candidate().or(entry.command.side()).is_none_or(|rank| rank == 0))
            .map(|entry| match entry.command {
                Command::Candidate1 => {
                    let keys = format!(
                        "{} … {}",
                        pen.keymap.key(Command::Candidate1),
                        pen.keymap.key(Command::Candidate10)
                    );
                    (entry.section, keys, "Look at that candidate")
                }
                Command::TakeSide1 => {
                    let keys = format!(
                        "{} … {}",
                        pen.keymap.key(Command::TakeSide1),
                        pen.keymap.key(Command::TakeSide9)
                    );
                    (entry.section, keys, "Take the labels of that annotator; the digit alone looks at them")
                }
                command => {
                    let keys =
                        Some(pen.keymap.keys(command).take(2).join("  ")).filter(|keys| !keys.is_empty());
                    (entry.section, keys.unwrap_or_else(|| pen.keymap.key(command)), entry.description)
                }
            });
        let groups = Group::all(true)
            .iter()
            .chain(Group::tabs(false))
            .map(|group| ("Groups", group.name().to_owned(), group.meaning()));
        let rows = commands
            .chain(groups)
            .chain(SYMBOLS.map(|(symbol, meaning)| ("Symbols", symbol.to_owned(), meaning)));
        let mut lines = Vec::new();
        for (section, rows) in &rows.chunk_by(|(section, ..)| *section) {
            lines.push(vec![Span::styled(format!(" {section}"), pen.theme.title)]);
            for (_, keys, text) in rows {
                for (at, line) in wrap(&[Span::raw(text)], usize::from(inside.width).saturating_sub(KEYS + 3))
                    .into_iter()
                    .enumerate()
                {
                    let keys = Span::styled(
                        format!("  {}", pad(if at == 0 { &keys } else { "" }, KEYS)),
                        pen.theme.accent,
                    );
                    lines.push([keys].into_iter().chain(line).collect());
                }
            }
            lines.push(Vec::new());
        }
        pen.scrolled(inside, &lines, &self.scroll);
    }
}
