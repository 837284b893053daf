//! Saving, and quitting.

use std::path::{Path, PathBuf};

use super::{
    App,
    app::{Outcome, Reply, say},
    overlay::{Item, Picker, Prompt},
};
use crate::{
    corpus::{atomic, counted},
    review::SaveError,
};

/// A path as typed; a shell is not there to expand `~`.
fn typed_path(text: &str) -> Result<PathBuf, String> {
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        _ if text.is_empty() => Err("Type a file name.".into()),
        (Some(rest), Some(home)) => Ok(home.join(rest)),
        _ => Ok(text.into()),
    }
}

/// Asks for the name of a new file, and has `write` make it.
pub(super) fn ask_for_new_file(
    title: &str,
    suggestion: &str,
    write: impl Fn(&mut App, &Path) -> Result<(), String> + 'static,
) -> Outcome {
    let then = move |app: &mut App, text: &str| {
        let path = typed_path(text)?;
        if path.symlink_metadata().is_ok() {
            return Err(format!("{text} exists already; choose another name."));
        }
        write(app, &path)?;
        say(format!("Wrote {text}."))
    };
    Prompt::new(title, suggestion, then).ask()
}

impl App {
    pub(super) fn save(&mut self, then_quit: bool) -> Outcome {
        match self.workspace.session.document.save() {
            Ok(()) => self.saved(then_quit),
            Err(error) => self.save_as(Some(error), then_quit),
        }
    }

    fn saved(&mut self, then_quit: bool) -> Outcome {
        self.is_done = then_quit;
        say(format!("Saved {}.", self.workspace.session.document.path().unwrap_or(Path::new("")).display()))
    }

    /// `failure` is why a plain save did not work.
    pub(super) fn save_as(&mut self, failure: Option<SaveError>, then_quit: bool) -> Outcome {
        let document = &self.workspace.session.document;
        let name = PathBuf::from(document.name());
        let stem = name.file_prefix().unwrap_or_default().to_string_lossy();
        let suggestion = format!("{stem}-reviewed.{}", document.corpus().format().labelled().extension());
        let suggestion = document
            .path()
            .map(|path| path.with_file_name(&suggestion))
            .filter(|path| atomic::check_folder(path).is_ok())
            .unwrap_or(suggestion.into());
        let refusal = |error: SaveError| {
            format!("Not saved: {error}. Your edits are intact; save them under another name.")
        };
        let prompt = Prompt::new("Save as", &suggestion.to_string_lossy(), move |app, text| {
            app.workspace.session.document.save_as(&typed_path(text)?).map_err(refusal)?;
            app.saved(then_quit)
        });
        failure.map(refusal).into_iter().fold(prompt, Prompt::complaining).ask()
    }

    pub(super) fn quit(&mut self) -> Outcome {
        let document = &self.workspace.session.document;
        let (unsaved, is_journalled) = (document.unsaved().len(), document.journal_failure().is_none());
        if unsaved == 0 && is_journalled {
            self.is_done = true;
            return Ok(Reply::Quiet);
        }
        let keep = Item::new("keep", "quit; reopening restores the edits").keyed("k q");
        let items = [Item::new("save", "save and quit").keyed("s y")]
            .into_iter()
            .chain(is_journalled.then_some(keep));
        let items = items.chain([Item::new("discard", "quit and lose the edits").keyed("d n")]).collect();
        let then = |app: &mut App, answer: &str| {
            match answer {
                "save" => return app.save(true),
                "discard" => app.workspace.session.document.discard(),
                _ => {}
            }
            app.is_done = true;
            Ok(Reply::Quiet)
        };
        let title = if unsaved == 0 {
            "Your notes are not in the journal".to_owned()
        } else {
            format!("Save the unsaved edits to {}?", counted(unsaved, "sentence"))
        };
        Picker::new(title, items, then).by_keys().ask()
    }

    pub(super) fn save_model(&self) -> Outcome {
        let model =
            self.workspace.session.fold_models().ok_or_else(|| self.workspace.no_model())?.model().clone();
        let suggestion = format!("{}.model", model.kind());
        ask_for_new_file("Save the model as", &suggestion, move |_, path| {
            model.save(path).map_err(|problem| problem.to_string())
        })
    }
}
