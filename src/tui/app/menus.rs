//! The choice of theme and keymap.

use super::state::App;
use crate::tui::{
    keymap,
    overlay::{Item, Picker},
    theme,
    view::{Outcome, say},
};

impl App {
    pub(super) fn theme_menu(&mut self) -> Outcome {
        let about = ["for a dark terminal", "for a light terminal", "no colour"];
        let items =
            theme::BUILT_IN.iter().zip(about).map(|((name, _), about)| Item::new(*name, about)).collect();
        self.ask(Picker::new("Theme", items), |app, name| {
            app.look.choose_theme(name).map_err(|problem| problem.to_string())?;
            say(format!("The theme is {name}."))
        })
    }

    pub(super) fn keymap_menu(&mut self) -> Outcome {
        let about = [
            "arrows and single letters",
            "adds w, b, g g, d d, Ctrl-d and more",
            "adds Ctrl-n, Ctrl-x Ctrl-s, Alt-x and more",
        ];
        let items =
            keymap::BUILT_IN.iter().zip(about).map(|((name, _), about)| Item::new(*name, about)).collect();
        self.ask(Picker::new("Keymap", items), |app, name| {
            app.look.choose_keymap(name).map_err(|problem| problem.to_string())?;
            say(format!("The keymap is {name}; {{help}} lists its keys."))
        })
    }
}
