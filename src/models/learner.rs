//! What every kind must do to be trained.

use serde::Serialize;

use crate::{
    corpus::{Problem, Sentence},
    learn::{Cancelled, Folds, Progress, without},
};

/// Why a model could not be trained.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// No fully annotated sentence has an expression.
    #[error("the training data has no expression in a fully annotated sentence")]
    NoExpressions,
    /// The data lacks something that this kind needs.
    #[error("{0}")]
    Unsuitable(String),
    /// The model would have more than this many weights.
    #[error("the model would pass the limit of {0} weights; use fewer features or less data")]
    TooManyFeatures(usize),
    /// A template, lexicon or other resource cannot be read.
    #[error(transparent)]
    Resource(#[from] Problem),
    /// Training was stopped.
    #[error("training was cancelled")]
    Cancelled,
}

impl From<Cancelled> for TrainError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// What training found.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Summary {
    /// The negative log-likelihood plus the penalty, at the optimum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<usize>,
    /// Lines for the user, such as the ranking of a search.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

pub struct Validated<T> {
    /// For each fold, a tagger that never saw it.
    pub held_out: Vec<T>,
    pub whole: T,
}

/// A kind with its options and resources, ready to train. It sees only fully annotated sentences.
pub trait Learner: Sync {
    type Tagger: Send;

    fn train(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<(Self::Tagger, Summary), TrainError>;

    /// A tagger without each fold, and one for all the sentences.
    fn cross_validate(
        &self,
        sentences: &[Sentence],
        folds: &Folds,
        progress: &Progress,
    ) -> Result<Validated<Self::Tagger>, TrainError> {
        train_each(self, sentences, folds, progress)
    }
}

/// Cross-validation with no work shared between the folds.
pub fn train_each<L: Learner + ?Sized>(
    learner: &L,
    sentences: &[Sentence],
    folds: &Folds,
    progress: &Progress,
) -> Result<Validated<L::Tagger>, TrainError> {
    let (held_out, whole) = folds.each_and_whole(progress, |left_out, progress| {
        learner.train(&without(sentences, left_out), progress).map(|(tagger, _)| tagger)
    })?;
    Ok(Validated { held_out, whole })
}
