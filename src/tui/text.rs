//! Fitting text into columns, by the width of its graphemes.

use std::borrow::Cow;

use ratatui::text::Span;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::corpus::text::printable;

/// The columns that the text takes once drawn. A terminal cell holds a grapheme, so ligatures do not count.
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        printable(text).graphemes(true).map(UnicodeWidthStr::width).sum()
    }
}

/// Whether a terminal that reorders text would turn some of this round.
pub fn has_right_to_left(text: &str) -> bool {
    text.contains(|c| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}'))
}

pub fn spans_width(spans: &[Span<'_>]) -> usize {
    spans.iter().map(|span| width(&span.content)).sum()
}

/// The bytes of the leading graphemes that fit.
fn fitting<'a>(graphemes: impl Iterator<Item = &'a str>, columns: usize) -> usize {
    let mut used = 0;
    let fits = graphemes.take_while(|grapheme| {
        used += width(grapheme);
        used <= columns
    });
    fits.map(str::len).sum()
}

/// The text cut to fit, ending in `…` if it was.
pub fn clip(text: &str, columns: usize) -> Cow<'_, str> {
    match columns {
        _ if fitting(text.graphemes(true), columns) == text.len() => text.into(),
        0 => "".into(),
        _ => format!("{}…", &text[..fitting(text.graphemes(true), columns - 1)]).into(),
    }
}

/// The end of the text, right-aligned in exactly this many columns.
pub fn tail(text: &str, columns: usize) -> String {
    let end = |columns: usize| &text[text.len() - fitting(text.graphemes(true).rev(), columns)..];
    let kept = if end(columns) == text || columns == 0 {
        end(columns).to_owned()
    } else {
        format!("…{}", end(columns - 1))
    };
    " ".repeat(columns.saturating_sub(width(&kept))) + &kept
}

/// The text in exactly this many columns.
pub fn pad(text: &str, columns: usize) -> String {
    let clipped = clip(text, columns);
    format!("{clipped}{}", " ".repeat(columns.saturating_sub(width(&clipped))))
}

/// Breaks styled text into lines at spaces and newlines, and within a word that no line could hold.
pub fn wrap(spans: &[Span<'_>], columns: usize) -> Vec<Vec<Span<'static>>> {
    let (columns, mut lines, mut line, mut used) = (columns.max(2), Vec::new(), Vec::new(), 0);
    for span in spans {
        for piece in span.content.split_inclusive([' ', '\n']) {
            let mut word = piece.trim_end_matches('\n');
            while used + width(word.trim_end()) > columns {
                if used == 0 {
                    let first = word.graphemes(true).next().map_or(0, str::len);
                    let (head, rest) = word.split_at(fitting(word.graphemes(true), columns).max(first));
                    line.push(Span::styled(head.to_owned(), span.style));
                    word = rest;
                }
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            let shown = if used + width(word) > columns { word.trim_end() } else { word };
            line.push(Span::styled(shown.to_owned(), span.style));
            used += width(word);
            if piece.ends_with('\n') {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

/// A bar that is `fraction` of `columns` long, in eighths of a cell, padded to them all.
pub fn bar(fraction: f64, columns: usize) -> String {
    let eighths = (fraction.clamp(0.0, 1.0) * (8 * columns) as f64).round() as usize;
    pad(&("█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]), columns)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::corpus::testing::seeded;

    #[test]
    fn wide_glyphs_and_accents_are_never_split() {
        assert_eq!(
            (clip("日本語", 4), pad("e\u{301}te\u{301}", 4), tail("日本語", 4)),
            ("日…".into(), "e\u{301}te\u{301} ".into(), " …語".into())
        );
        assert_eq!(bar(0.5, 3), "█▌ ");
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn text_fits_and_nothing_is_lost(text in "[a 日ל\u{301}\n\x1b]{0,30}", columns in 2..9usize) {
            prop_assert_eq!((width(&pad(&text, columns)), width(&tail(&text, columns))), (columns, columns));
            let lines = wrap(&[Span::raw(&text)], columns);
            prop_assert!(lines.iter().all(|line| spans_width(line) <= columns));
            let kept: String = lines.iter().flatten().map(|span| &*span.content).collect();
            prop_assert_eq!(kept.replace(' ', ""), text.replace([' ', '\n'], ""));
        }
    }
}
