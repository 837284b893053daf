//! How well one labelling matches another.

mod agreement;
mod counts;
mod dimsum;
mod matching;
mod official;
mod seen;
mod significance;

pub(crate) use agreement::{Agreement, Confusion};
pub use counts::Counts;
pub(crate) use counts::ratio;
pub(crate) use dimsum::{DimsumScores, Measure, Share};
pub use matching::Scores;
pub(crate) use official::{Evaluation, Subset};
pub(crate) use seen::{Familiarity, Seen};
pub(crate) use significance::{bootstrap_intervals, randomisation_test};
