//! Reads corpora of multiword expressions, trains models on them, tags and scores.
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
//!
//! | To | Use |
//! |---|---|
//! | Train with options, or cross-validate | [`Trainer`] |
//! | Get an n-best list and probabilities | [`Model::tag_nbest`], which gives a [`Prediction`] |
//! | Write files | [`Corpus::write`], [`write_cupt`], [`write_predictions`], [`Model::save`] |
//!
//! The folder `examples` has two whole programs.
//!
//! The default feature, `cli`, builds the `mwelab` program and implements `clap::ValueEnum` for [`Kind`]. With
//! `default-features = false` the library has no terminal or command-line dependency.

#![warn(missing_docs)]
// Much of the lower folders serves only the program. The default build finds what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod analysis;
mod api;
#[cfg(feature = "cli")]
mod cli;
mod corpus;
mod features;
#[cfg(test)]
#[cfg(feature = "cli")]
mod fuzz;
mod learn;
mod models;
mod named;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod review;
mod score;
mod syntax;
#[cfg(feature = "cli")]
mod tui;

pub use api::{Candidate, Prediction, Proposal, Trainer, write_cupt, write_predictions};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;
pub use corpus::{Corpus, Expression, Format, Head, Labels, Problem, Sentence, Word};
pub use models::{Kind, Model, TrainError};
pub use score::{Counts, Scores};
