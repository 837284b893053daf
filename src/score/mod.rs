//! How well one labelling matches another.

mod agreement;
mod average;
mod counts;
mod dimsum;
mod diversity;
mod matching;
mod official;
mod seen;
mod significance;

pub(crate) use agreement::{Agreement, Confusion};
pub(crate) use average::{MacroAverage, Measures};
pub use counts::Counts;
pub(crate) use counts::ratio;
pub(crate) use dimsum::{DimsumScores, Measure, Share};
pub(crate) use diversity::{Diversity, found_types};
pub use matching::Scores;
pub(crate) use official::{Evaluation, Subset};
pub(crate) use seen::{Familiarity, Seen};
pub(crate) use significance::{bootstrap_intervals, holm_adjusted, randomisation_test};
