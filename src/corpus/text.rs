//! Text made fit to compare and to show.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The text with its accents composed, so that both spellings of a word are one word.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// The text with a placeholder for each character that could command a terminal or reorder a line.
pub fn printable(text: &str) -> Cow<'_, str> {
    let placeholder = |c: char| match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some('\u{fffd}'),
        _ => None,
    };
    if text.chars().all(|c| placeholder(c).is_none()) {
        return text.into();
    }
    text.chars().map(|c| placeholder(c).unwrap_or(c)).collect()
}
