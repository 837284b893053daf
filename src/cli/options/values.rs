//! How the value of a flag is read.

use clap::{ValueEnum, builder::PossibleValue};

use crate::{
    features::{
        Scheme, TagOrder,
        lexical::{LexGroup, Preset},
        reference::Similarity,
    },
    learn::tree::Selection,
    models::{
        Kind, Study,
        combined::Part,
        crf::{CategoryMode, Columns},
        rerank::{FeatureGroup, Statistic},
    },
    named::Named,
};

macro_rules! value_enums {
    ($($enum:ty),+) => {$(
        impl ValueEnum for $enum {
            fn value_variants<'a>() -> &'a [Self] {
                Self::ALL
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                let value = PossibleValue::new(self.name());
                Some(if self.about().is_empty() { value } else { value.help(self.about()) })
            }
        }
    )+};
}

value_enums!(
    CategoryMode,
    Columns,
    FeatureGroup,
    Kind,
    LexGroup,
    Part,
    Preset,
    Scheme,
    Selection,
    Similarity,
    Statistic,
    Study,
    TagOrder
);

/// Reads a regularisation constant.
pub fn positive(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (1e-6..=1e6).contains(value))
        .ok_or("expected a number from 0.000001 to 1000000")
}

/// Reads a probability.
pub fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (0.0..=1.0).contains(value)).ok_or("expected a number from 0 to 1")
}
