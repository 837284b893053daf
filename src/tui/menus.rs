//! The command palette, and the choice of theme and keymap.

use super::{
    App,
    app::{Outcome, say},
    command::{Command, TABLE},
    keymap,
    overlay::{Item, Picker},
    theme,
};

impl App {
    pub(super) fn palette(&self) -> Outcome {
        let item = |entry: &super::command::Entry| {
            Item::new(entry.name, entry.description)
                .keyed(self.look.keymap.keys(entry.command).next().unwrap_or_default())
        };
        // Nobody opens the palette to move down a line, so those commands come last.
        let (moving, others): (Vec<_>, Vec<_>) =
            TABLE.iter().partition(|entry| matches!(entry.section, "Moving" | "Candidates"));
        let items = others.into_iter().chain(moving).map(item).collect();
        Picker::new("Commands", items, |app, name| app.run(Command::named(name).ok_or("No such command.")?))
            .ask()
    }

    pub(super) fn theme_menu(&self) -> Outcome {
        let about = ["for a dark terminal", "for a light terminal", "no colour"];
        let items =
            theme::BUILT_IN.iter().zip(about).map(|((name, _), about)| Item::new(*name, about)).collect();
        Picker::new("Theme", items, |app, name| {
            app.look.choose_theme(name).map_err(|problem| problem.to_string())?;
            say(format!("The theme is {name}."))
        })
        .ask()
    }

    pub(super) fn keymap_menu(&self) -> Outcome {
        let about = [
            "arrows and single letters",
            "adds w, b, g g, d d, Ctrl-d and more",
            "adds Ctrl-n, Ctrl-x Ctrl-s, Alt-x and more",
        ];
        let items =
            keymap::BUILT_IN.iter().zip(about).map(|((name, _), about)| Item::new(*name, about)).collect();
        Picker::new("Keymap", items, |app, name| {
            app.look.choose_keymap(name).map_err(|problem| problem.to_string())?;
            say(format!("The keymap is {name}; {{help}} lists its keys."))
        })
        .ask()
    }
}
