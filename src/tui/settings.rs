//! The user's own files: settings, key overrides, themes, and where they live.

use std::{
    fs,
    ops::Range,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{keymap::Keymap, theme::Theme};
use crate::corpus::{Input, Problem, atomic};

/// Of every TOML format here. A file with no version has this one.
const VERSION: u32 = 1;

/// A TOML text that knows its name, so that errors give file and line.
pub struct TomlFile<'a> {
    name: &'a str,
    text: &'a str,
}

impl<'a> TomlFile<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text }
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Into<String>) -> Problem {
        Problem::at(
            self.name,
            self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1,
            cause,
        )
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<u32>,
        }
        let failed = |error: toml::de::Error| self.problem(error.span().unwrap_or_default(), error.message());
        match toml::from_str::<Versioned>(self.text).map_err(failed)?.version {
            Some(version) if version > VERSION => Err(Problem::in_file(
                self.name,
                format!("it has format version {version}, newer than {VERSION}; upgrade mwelab"),
            )),
            _ => toml::from_str(self.text).map_err(failed),
        }
    }
}

fn read<T>(path: &Path, parse: impl FnOnce(&TomlFile<'_>) -> Result<T, Problem>) -> Result<T, Problem> {
    parse(&TomlFile::new(&path.to_string_lossy(), &Input::new(path).small_text()?))
}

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
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    version: Option<u32>,
    theme: Option<String>,
    keymap: Option<String>,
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
        let stored = folders
            .file("settings.toml")
            .filter(|path| path.exists())
            .map(|path| read(&path, |file| file.parse()));
        let settings: Settings = stored.transpose()?.unwrap_or_default();
        let no_colour =
            std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()).then_some("plain");
        // Many terminals give their colours as `foreground;background`, where 7 and 15 are white.
        let is_light = std::env::var("COLORFGBG")
            .is_ok_and(|colours| colours.ends_with(";15") || colours.ends_with(";7"));
        let theme = load_theme(theme.or(no_colour).or(settings.theme.as_deref()).unwrap_or(if is_light {
            "light"
        } else {
            "dark"
        }))?;
        let keymap = load_keymap(&folders, keymap.or(settings.keymap.as_deref()).unwrap_or("default"))?;
        Ok(Self { theme, keymap, folders, settings })
    }

    pub fn choose_theme(&mut self, name: &str) -> Result<(), Problem> {
        self.theme = load_theme(name)?;
        self.settings.theme = Some(name.to_owned());
        self.store()
    }

    pub fn choose_keymap(&mut self, name: &str) -> Result<(), Problem> {
        self.keymap = load_keymap(&self.folders, name)?;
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

fn custom<T>(
    name: &str,
    names: &str,
    parse: impl FnOnce(&TomlFile<'_>) -> Result<T, Problem>,
) -> Result<T, Problem> {
    if Path::new(name).exists() {
        read(name.as_ref(), parse)
    } else {
        Err(Problem::in_file(name, format!("no such file, and not {names}")))
    }
}

fn load_theme(name: &str) -> Result<Theme, Problem> {
    Theme::built_in(name).map_or_else(|| custom(name, "dark, light or plain", |file| file.parse()), Ok)
}

/// A built-in keymap takes the overrides in the user's `keymap.toml`; a named file stands in for that.
fn load_keymap(folders: &Folders, name: &str) -> Result<Keymap, Problem> {
    match (Keymap::built_in(name), folders.file("keymap.toml").filter(|path| path.exists())) {
        (Some(keymap), Some(overrides)) => read(&overrides, |file| keymap.with(file)),
        (Some(keymap), None) => Ok(keymap),
        (None, _) => custom(name, "default, vim or emacs", |file| {
            Keymap::built_in("default").unwrap_or_default().with(file)
        }),
    }
}
