//! Each kind of model behind one interface.
//!
//! A [`Recipe`] is a [`Kind`] with its options. It makes a `Learner`, which has loaded the resources and
//! trains a `Tagger` on any sentences. A [`Model`] is a tagger that knows what it was trained on, and
//! [`FoldModels`] are the models of a cross-validation. All of them answer with a [`Prediction`].
//!
//! The families of models know the interface and `common`, and only `rerank` knows another family. `options`,
//! `model`, `recipe` and `file` know every family, so a new one is a folder and a line in each of those.

// The interface.
mod decide;
mod explanation;
mod kind;
mod learner;
mod prediction;
mod tagger;

// The families.
pub(crate) mod baselines;
pub(crate) mod combined;
mod common;
pub(crate) mod crf;
pub(crate) mod rerank;
pub(crate) mod supersense;

// Any model.
mod ablation;
mod cache;
mod file;
mod memory;
mod model;
mod options;
mod recipe;
#[cfg(test)]
mod tests;
mod validation;

pub(crate) use ablation::Study;
pub(crate) use cache::Cache;
pub(crate) use common::{Categoriser, Scope};
pub(crate) use decide::{Proposal, ProposalSource, decide};
pub(crate) use explanation::{Reason, Section};
pub use kind::Kind;
pub(crate) use learner::Summary;
pub use learner::TrainError;
pub use model::Model;
pub(crate) use options::Options;
pub(crate) use prediction::{Candidate, NBEST, Prediction};
pub(crate) use recipe::Recipe;
pub(crate) use validation::{FoldModels, Reusable};
