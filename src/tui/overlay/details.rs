//! The longer text that a picker can show about an item.

use ratatui::{layout::Rect, style::Style, text::Span};

use crate::tui::{
    pen::{Pen, Scroll},
    text::{clip, wrap},
};

#[derive(Clone)]
pub enum Detail {
    Heading(String),
    Text(String),
    /// Indented and faint, on one line.
    Example(String),
}

pub fn draw<'a>(pen: &mut Pen<'_>, area: Rect, details: impl Iterator<Item = &'a Detail>, scroll: &Scroll) {
    let (theme, columns) = (*pen.theme, usize::from(area.width).saturating_sub(2));
    let lines = details.flat_map(|detail| match detail {
        Detail::Heading(text) => wrap(&[Span::styled(text, theme.title)], columns),
        Detail::Text(text) => wrap(&[Span::styled(text, Style::new())], columns),
        Detail::Example(text) => {
            vec![vec![Span::styled(clip(&format!("   {text}"), columns).into_owned(), theme.faint)]]
        }
    });
    let lines: Vec<Vec<Span<'_>>> = lines.map(|line| [vec![Span::raw(" ")], line].concat()).collect();
    pen.scrolled(area, &lines, scroll);
}
