//! Why a line is not a row.

/// Why a row with this many cells cannot be read.
pub fn wrong_width(text: &str, found: usize, expected: &str) -> String {
    let hint = match found {
        1 if text.trim().contains(' ') => " (separated by tabs, not spaces)",
        1 if text.contains([',', ';']) => " (separated by tabs, not commas or semicolons)",
        _ => "",
    };
    format!("found {found} column{}; expected {expected}{hint}", if found == 1 { "" } else { "s" })
}
