//! Each kind of model behind one interface.
//!
//! A [`Recipe`] is a [`Kind`] with its options. It makes a `Learner`, which has loaded the resources and
//! trains a `Tagger` on any sentences. A [`Model`] is a tagger that knows what it was trained on, and a
//! [`FoldModels`] is the models of a cross-validation. All of them answer with a [`Prediction`].

mod ablation;
mod base;
mod categories;
mod chain;
mod combined;
mod crf;
mod decide;
mod deptree;
mod dictionary;
mod explanation;
#[cfg(test)]
mod explanation_tests;
mod file;
mod folds;
mod kind;
mod layers;
mod lex;
mod model;
mod names;
#[cfg(test)]
mod option_tests;
mod options;
mod prediction;
mod recipe;
mod rerank;
mod scope;
mod seq;
mod supersense;
#[cfg(test)]
mod tests;
mod tree;
mod verbs;

pub(crate) use ablation::Study;
pub(crate) use categories::Categoriser;
pub(crate) use decide::decide;
pub(crate) use explanation::{Reason, Section};
pub(crate) use folds::FoldModels;
pub use kind::Kind;
pub use model::Model;
pub(crate) use names::{about, name_of};
pub(crate) use options::{Options, fraction};
pub(crate) use prediction::{Candidate, NBEST, Prediction, Proposal};
pub use recipe::TrainError;
pub(crate) use recipe::{Recipe, Summary};
