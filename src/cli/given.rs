//! The model options that the user typed, as against those left at their defaults.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, CommandFactory, FromArgMatches, parser::ValueSource};

use super::options::ModelFlags;

/// Flatten it before the [`ModelFlags`], which take their values out of the matches.
#[derive(Default)]
pub struct Given {
    /// Without the dashes.
    pub names: Vec<String>,
    pub files: Vec<PathBuf>,
}

impl FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Self::default();
        for option in ModelFlags::command().get_arguments() {
            let id = option.get_id().as_str();
            if matches.value_source(id) == Some(ValueSource::CommandLine) {
                given.names.extend(option.get_long().map(str::to_owned));
                given
                    .files
                    .extend(matches.try_get_many::<PathBuf>(id).into_iter().flatten().flatten().cloned());
            }
        }
        Ok(given)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl Args for Given {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
