//! The list of model kinds, and what each must do.

use std::{fmt, str::FromStr};

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::{
    Prediction, Recipe, Section, Summary, TrainError,
    combined::{Combined, CombinedLearner},
    crf::Crf,
    folds::{self, Folds, Validated},
    rerank::{RerankLearner, Reranked},
};
use crate::{
    corpus::{Expression, Sentence},
    learn::Progress,
};

/// A kind of model. It displays and parses as its name on the command line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Kind {
    /// Chain CRF with a CRF++ template
    Crf,
    /// The CRF's top 10, reranked with evidence from a reference corpus
    CrfRerank,
    /// All the evidence, scored for each expression
    #[default]
    Combined,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        <Self as ValueEnum>::from_str(name, true)
    }
}

/// A trained model of some kind.
pub trait Tagger: Sync {
    /// The answer, with up to `nbest` candidates, which is at least 1. The answer does not depend on
    /// `nbest`, nor on the sentence's own labels.
    fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction;

    /// The evidence for and against these words being an expression.
    fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section>;

    /// Whether a tagger read from a file is consistent, so that running it cannot panic.
    fn is_sound(&self) -> bool;
}

/// A kind with its options and resources, ready to train. It sees only fully annotated sentences.
pub trait Learner: Sync {
    fn train(&self, sentences: &[Sentence], progress: &Progress) -> Result<(AnyTagger, Summary), TrainError>;

    /// A tagger without each fold, and one for all the sentences.
    fn cross_validate(
        &self,
        sentences: &[Sentence],
        folds: Folds,
        progress: &Progress,
    ) -> Result<Validated, TrainError> {
        folds::train_each(self, sentences, folds, progress)
    }
}

/// Model files store the position of a variant, so new ones go at the end.
#[derive(Debug, Serialize, Deserialize)]
pub enum AnyTagger {
    Crf(Crf),
    CrfRerank(Reranked),
    Combined(Box<Combined>),
}

impl AnyTagger {
    pub fn parts(&self) -> (Kind, &dyn Tagger) {
        match self {
            Self::Crf(tagger) => (Kind::Crf, tagger),
            Self::CrfRerank(tagger) => (Kind::CrfRerank, tagger),
            Self::Combined(tagger) => (Kind::Combined, &**tagger),
        }
    }
}

impl Recipe {
    /// Loads what the kind needs. `text` is all the sentences at hand; their labels must not be used here.
    pub(super) fn learner(
        &self,
        text: &[Sentence],
        progress: &Progress,
    ) -> Result<Box<dyn Learner>, TrainError> {
        Ok(match self.kind {
            Kind::Crf => Box::new(self.crf_learner()?),
            Kind::CrfRerank => Box::new(RerankLearner::new(self, text, progress)?),
            Kind::Combined => Box::new(CombinedLearner::new(self, text, progress)?),
        })
    }
}
