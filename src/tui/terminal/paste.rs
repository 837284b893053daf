//! Tells pasted text from typing on Windows, whose console gives both as keys.

use std::{io, time::Duration};

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use itertools::Itertools;

/// No person types two keys this close together, and a held key repeats every 30 ms.
const PAUSE: Duration = Duration::from_millis(8);
/// Two keys struck together can arrive at once; three do not.
const LEAST_PASTED: usize = 3;

/// Waits for the next input.
pub fn read() -> io::Result<Vec<Event>> {
    let mut events = vec![event::read()?];
    if !cfg!(windows) {
        return Ok(events);
    }
    while matches!(events[0], Event::Key(_)) && event::poll(PAUSE)? {
        events.push(event::read()?);
    }
    Ok(as_paste(&events).map_or(events, |text| vec![Event::Paste(text)]))
}

/// The text of keys that came with no pause between them, if they are a paste.
fn as_paste(events: &[Event]) -> Option<String> {
    let presses =
        events.iter().filter_map(Event::as_key_event).filter(|key| key.kind != KeyEventKind::Release);
    let letters = presses.map(|key| match key.code {
        // Ctrl with Alt is AltGr; either alone makes a command.
        KeyCode::Char(_)
            if key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT) =>
        {
            None
        }
        KeyCode::Char(letter) => Some(letter),
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    });
    let text: String = letters.collect::<Option<_>>()?;
    // Over a slow connection a held key comes in bursts too.
    (text.chars().count() >= LEAST_PASTED && !text.chars().all_equal()).then_some(text)
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyEvent;

    use super::*;
    use crate::tui::keymap::parse_key;

    #[test]
    fn a_burst_of_letters_is_a_paste_and_commands_are_not() {
        let pasted = |keys: &str| {
            let keys = keys.split(' ').map(|key| parse_key(key).unwrap());
            let both = keys.flat_map(|key| [key, KeyEvent { kind: KeyEventKind::Release, ..key }]);
            as_paste(&both.map(Event::Key).collect_vec())
        };
        assert_eq!(pasted("a enter x tab ctrl-alt-@").as_deref(), Some("a\nx\t@"));
        assert_eq!(["j k", "j j j j", "a b ctrl-s", "a b down"].map(pasted), [None, None, None, None]);
    }
}
