//! What the command line calls a kind, a study or an option's value.

use clap::ValueEnum;

/// The name of a value on the command line.
pub fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|own| own.get_name().to_owned()).unwrap_or_default()
}

/// Its description in the help.
pub fn about(value: &impl ValueEnum) -> String {
    value.to_possible_value().and_then(|own| own.get_help().map(ToString::to_string)).unwrap_or_default()
}
