//! The list of model kinds, and what each must do.

use std::{fmt, str::FromStr};

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::{
    Prediction, Recipe, Section, Summary, TrainError,
    base::{Base, BaseLearner, Plain},
    combined::{Combined, CombinedLearner},
    deptree::TreeLearner,
    dictionary::{Dictionary, DictionaryLearner},
    folds::{self, Folds, Validated},
    lex::LexLearner,
    name_of,
    rerank::{RerankLearner, Reranked},
    seq::SeqLearner,
    supersense::{SupersenseLearner, SupersenseTagger},
    verbs::{Verbs, VerbsLearner},
};
use crate::{
    corpus::{Expression, Sentence},
    learn::Progress,
};

/// A kind of model. It displays and parses as its name on the command line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Kind {
    /// All the evidence, scored for each expression
    #[default]
    Combined,
    /// Chain CRF with a CRF++ template
    Crf,
    /// The CRF's top 10, reranked with evidence from a reference corpus
    CrfRerank,
    /// Chain CRF over lemmas and POS, with a search for its template
    CrfSeq,
    /// CRF over the dependency tree
    CrfTree,
    /// Chain CRF with valence, lexicon and association features
    CrfLex,
    /// Double-chain CRF for expressions and supersenses
    #[value(name = "2crf")]
    DoubleCrf,
    /// One chain over pairs of an expression tag and a supersense
    JointCrf,
    /// Averaged structured perceptron over the same pairs
    Perceptron,
    /// Multinomial logistic regression for each word, over the same pairs
    Mlr,
    /// Baseline: the expressions of the training data, looked up
    Dictionary,
    /// Baseline: every verb
    Verbs,
}

impl Kind {
    /// Whether `--rerank` applies: the kind's answer is one chain's or tree's best sequence.
    fn can_be_reranked(self) -> bool {
        matches!(self, Self::Crf | Self::CrfRerank | Self::CrfSeq | Self::CrfTree | Self::CrfLex)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&name_of(self))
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
    Plain(Base),
    Reranked(Reranked),
    Dictionary(Dictionary),
    Verbs(Verbs),
    Supersense(Box<SupersenseTagger>),
    Combined(Box<Combined>),
}

impl AnyTagger {
    pub fn parts(&self) -> (Kind, &dyn Tagger) {
        match self {
            Self::Plain(base) => base.parts(),
            Self::Reranked(tagger) => (tagger.kind(), tagger),
            Self::Dictionary(tagger) => (Kind::Dictionary, tagger),
            Self::Verbs(tagger) => (Kind::Verbs, tagger),
            Self::Combined(tagger) => (Kind::Combined, &**tagger),
            Self::Supersense(tagger) => (tagger.kind(), &**tagger),
        }
    }

    pub fn reads_trees(&self) -> bool {
        match self {
            Self::Plain(base) | Self::Reranked(Reranked { base, .. }) => base.reads_trees(),
            Self::Combined(_) => true,
            Self::Dictionary(_) | Self::Verbs(_) | Self::Supersense(_) => false,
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
        let unused = self.unused_flags();
        if !unused.is_empty() {
            progress.warn(format!("the {} model does not use {}", self.kind, unused.join(", ")));
        }
        Ok(match self.kind {
            Kind::Combined => Box::new(CombinedLearner::new(self, text, progress)?),
            _ if self.is_reranked() => Box::new(self.rerank_learner(text, progress)?),
            Kind::Crf | Kind::CrfRerank | Kind::CrfSeq | Kind::CrfTree | Kind::CrfLex => {
                Box::new(Plain(self.base_learner(text, progress)?))
            }
            Kind::DoubleCrf | Kind::JointCrf | Kind::Perceptron | Kind::Mlr => {
                Box::new(SupersenseLearner::new(self, progress)?)
            }
            Kind::Dictionary => Box::new(DictionaryLearner::new(self)?),
            Kind::Verbs => Box::new(VerbsLearner),
        })
    }

    pub(super) fn is_reranked(&self) -> bool {
        self.kind == Kind::CrfRerank || self.options.rerank.rerank && self.kind.can_be_reranked()
    }

    pub(super) fn rerank_learner(
        &self,
        text: &[Sentence],
        progress: &Progress,
    ) -> Result<RerankLearner, TrainError> {
        RerankLearner::new(self, self.base_learner(text, progress)?, text, progress)
    }

    /// The kind's chain or tree; `crf` unless it has another.
    fn base_learner(
        &self,
        text: &[Sentence],
        progress: &Progress,
    ) -> Result<Box<dyn BaseLearner>, TrainError> {
        Ok(match self.kind {
            Kind::CrfSeq => Box::new(SeqLearner::new(self, progress)?),
            Kind::CrfTree => Box::new(TreeLearner::new(self, progress)?),
            Kind::CrfLex => Box::new(LexLearner::new(self, text, progress)?),
            _ => Box::new(self.crf_learner()?),
        })
    }
}
