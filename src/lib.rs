//! Reads corpora of verbal multiword expressions, trains models on them, tags and scores.
//!
//! ```
//! use mwelab::{Corpus, Kind, Model, Scores};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let corpus = Corpus::read("sample-corpora/en.cupt")?;
//! let (test, training) = corpus.sentences().split_at(70);
//! let model = Model::train(Kind::default(), training)?;
//!
//! let mut scores = Scores::default();
//! for sentence in test {
//!     scores += Scores::of(sentence.labels().expressions(), model.tag(sentence).expressions());
//! }
//! assert!(scores.mwe.f1() > 0.4);
//! # Ok(())
//! # }
//! ```

#![warn(missing_docs)]

mod analysis;
mod cli;
mod corpus;
mod features;
#[cfg(test)]
mod fuzz;
mod learn;
mod models;
mod report;
mod review;
mod score;
mod tui;

#[doc(hidden)]
pub use cli::main;
pub use corpus::{Corpus, Expression, Format, Head, Labels, Problem, Sentence, Word};
pub use models::{Kind, Model, TrainError};
pub use score::{Counts, Scores};
