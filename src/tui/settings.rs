//! The user's own files: settings, key overrides, themes, and where they live.

use std::{fs, path::PathBuf};

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::{
    keymap::{self, Keymap},
    theme::{self, Theme},
    toml_file::{TomlFile, VERSION, built_in, read},
};
use crate::corpus::{Problem, atomic, quoted};

/// Either may be missing, as with no home folder; mwelab then remembers nothing.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    pub config: Option<PathBuf>,
    pub state: Option<PathBuf>,
}

impl Folders {
    pub fn of_user() -> Self {
        let Some(folders) = directories::ProjectDirs::from("", "", "mwelab") else { return Self::default() };
        Self {
            config: Some(folders.config_dir().into()),
            state: Some(folders.state_dir().unwrap_or(folders.data_local_dir()).into()),
        }
    }

    /// Whether mwelab has not run before. Asking makes it so no longer.
    pub fn is_first_start(&self) -> bool {
        let mark = |state: &PathBuf| {
            fs::create_dir_all(state).and_then(|()| fs::File::create_new(state.join("started")))
        };
        self.state.as_ref().map(mark).is_none_or(|made| {
            made.err().is_none_or(|error| error.kind() != std::io::ErrorKind::AlreadyExists)
        })
    }

    fn file(&self, name: &str) -> Option<PathBuf> {
        Some(self.config.as_ref()?.join(name))
    }

    /// Notepad adds `.txt` to the name, and Explorer hides that it did.
    fn existing(&self, name: &str) -> Option<PathBuf> {
        [name, &format!("{name}.txt")]
            .into_iter()
            .filter_map(|name| self.file(name))
            .find(|path| path.exists())
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    version: Option<u32>,
    theme: Option<String>,
    keymap: Option<String>,
}

impl Settings {
    fn parse(file: &TomlFile<'_>, folders: &Folders) -> Result<Self, Problem> {
        #[derive(Deserialize)]
        struct Places {
            theme: Option<Spanned<String>>,
            keymap: Option<Spanned<String>>,
        }
        let (settings, places): (Self, Places) = (file.parse()?, file.parse()?);
        for (name, files) in [(places.theme, theme::BUILT_IN), (places.keymap, keymap::BUILT_IN)] {
            let Some(name) = name.filter(|name| built_in(&files, name.get_ref()).is_none()) else { continue };
            locate(folders, name.get_ref(), &files).map_err(|problem| {
                file.problem(name.span(), format!("{}: {}", quoted(name.get_ref()), problem.cause))
            })?;
        }
        Ok(settings)
    }
}

/// The theme and the keys in use.
pub struct Look {
    pub theme: Theme,
    pub keymap: Keymap,
    pub folders: Folders,
    settings: Settings,
}

impl Look {
    /// `theme` and `keymap` are names or files, and go before the settings.
    pub fn load(folders: Folders, theme: Option<&str>, keymap: Option<&str>) -> Result<Self, Problem> {
        let stored =
            folders.existing("settings.toml").map(|path| read(&path, |file| Settings::parse(file, &folders)));
        let settings = stored.transpose()?.unwrap_or_default();
        // NO_COLOR sets the default; a theme that the user chose outranks it (no-color.org).
        let no_colour =
            std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()).then_some("plain");
        // Many terminals give their colours as `foreground;background`, where 7 and 15 are white.
        let is_light = std::env::var("COLORFGBG")
            .is_ok_and(|colours| colours.ends_with(";15") || colours.ends_with(";7"));
        let usual = if is_light { "light" } else { "dark" };
        let theme = load_theme(&folders, theme.or(settings.theme.as_deref()).or(no_colour).unwrap_or(usual))?;
        let chosen = settings.keymap.as_deref().unwrap_or("default");
        let keymap = load_keymap(&folders, keymap.unwrap_or(chosen), chosen)?;
        Ok(Self { theme, keymap, folders, settings })
    }

    pub fn choose_theme(&mut self, name: &str) -> Result<(), Problem> {
        self.theme = load_theme(&self.folders, name)?;
        self.settings.theme = Some(name.to_owned());
        self.store()
    }

    pub fn choose_keymap(&mut self, name: &str) -> Result<(), Problem> {
        self.keymap = load_keymap(&self.folders, name, name)?;
        self.settings.keymap = Some(name.to_owned());
        self.store()
    }

    fn store(&self) -> Result<(), Problem> {
        let Some(path) = self.folders.file("settings.toml") else { return Ok(()) };
        let _ = self.folders.config.as_ref().map(fs::create_dir_all);
        let text = toml::to_string(&Settings { version: Some(VERSION), ..self.settings.clone() });
        atomic::write(&path, |out| out.write_all(text.map_err(std::io::Error::other)?.as_bytes()))
    }
}

/// A file named in place of one of `files`: where the name says, or else in the configuration folder.
fn locate(folders: &Folders, name: &str, files: &[(&str, &str); 3]) -> Result<PathBuf, Problem> {
    let found = [Some(name.into()), folders.file(name)]
        .into_iter()
        .flatten()
        .find(|path: &PathBuf| path.exists() && !path.is_dir());
    let [first, second, third] = files.map(|(name, _)| name);
    found.ok_or_else(|| Problem::in_file(name, format!("no such file, and not {first}, {second} or {third}")))
}

fn load_theme(folders: &Folders, name: &str) -> Result<Theme, Problem> {
    match Theme::built_in(name) {
        Some(theme) => Ok(theme),
        None => read(&locate(folders, name, &theme::BUILT_IN)?, |file| file.parse()),
    }
}

/// A built-in keymap takes the overrides in the user's `keymap.toml`; a named file stands in for that, over
/// the keymap that was `chosen`.
fn load_keymap(folders: &Folders, name: &str, chosen: &str) -> Result<Keymap, Problem> {
    let (base, overrides) = match Keymap::built_in(name) {
        Some(keymap) => (Some(keymap), folders.existing("keymap.toml")),
        None => (Keymap::built_in(chosen), Some(locate(folders, name, &keymap::BUILT_IN)?)),
    };
    let base = base.or_else(|| Keymap::built_in("default")).unwrap_or_default();
    match overrides {
        Some(path) => read(&path, |file| base.with(file)),
        None => Ok(base),
    }
}
