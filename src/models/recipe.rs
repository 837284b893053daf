//! How to train a model: its kind, options and resources.

use std::{path::PathBuf, sync::Arc};

use encoding_rs::Encoding;
use serde::Serialize;

use super::{FoldModels, Kind, Model, Options, Prediction, crf::CrfLearner, folds::Folds};
use crate::{
    corpus::{Corpus, Input, Problem, Sentence},
    features::{Template, lexicon::Lexicon, reference::Index},
    learn::{Cancelled, Progress, chain::Settings},
};

/// The share of a job that loading resources is taken to be.
const LOADING: f64 = 0.05;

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

#[derive(Clone, Debug, Default)]
pub struct Recipe {
    pub kind: Kind,
    pub options: Options,
    /// See [`Input::legacy`].
    pub legacy: Option<&'static Encoding>,
    /// A folder in which to keep the indexes of reference corpora.
    pub cache: Option<PathBuf>,
}

/// The fully annotated sentences, with their numbers: the others are no negative examples.
fn annotated(sentences: &[Sentence]) -> Result<(Vec<usize>, Vec<Sentence>), TrainError> {
    let complete = sentences.iter().enumerate().filter(|(_, sentence)| sentence.labels().is_complete());
    let (numbers, complete): (Vec<usize>, Vec<Sentence>) =
        complete.map(|(number, sentence)| (number, sentence.clone())).unzip();
    if complete.iter().all(|sentence| sentence.expressions().is_empty()) {
        return Err(TrainError::NoExpressions);
    }
    Ok((numbers, complete))
}

impl Recipe {
    pub fn train(&self, sentences: &[Sentence], progress: &Progress) -> Result<(Model, Summary), TrainError> {
        let (_, training) = self.training(sentences, progress)?;
        let learner = self.learner(sentences, &progress.part(LOADING))?;
        let (tagger, summary) = learner.train(&training, &progress.part(1.0 - LOADING))?;
        Ok((Model::new(tagger, &training), summary))
    }

    /// Judges each sentence by a model that never saw it.
    pub fn cross_validate(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<(FoldModels, Vec<Prediction>), TrainError> {
        let (numbers, training) = self.training(sentences, progress)?;
        if training.len() < 2 {
            return Err(TrainError::Unsuitable(
                "cross-validation needs at least two annotated sentences".into(),
            ));
        }
        let learner = self.learner(sentences, &progress.part(LOADING))?;
        let folds = Folds::new(training.len(), self.options.folds.into());
        let validated = learner.cross_validate(&training, folds, &progress.part(0.9 - LOADING))?;
        let mut fold_of = vec![None; sentences.len()];
        numbers.iter().enumerate().for_each(|(at, &number)| fold_of[number] = Some(folds.of(at)));
        let fold_models =
            FoldModels::new(Arc::new(Model::new(validated.whole, &training)), validated.held_out, fold_of);
        let predictions = fold_models.predict_all(sentences, &progress.part(0.1))?;
        Ok((fold_models, predictions))
    }

    /// The sentences to learn from, with their numbers, and with only the expressions in scope.
    pub(super) fn training(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<(Vec<usize>, Vec<Sentence>), TrainError> {
        let (numbers, mut training) = annotated(sentences)?;
        self.options.scope.check(&training, progress)?;
        training.iter_mut().for_each(|sentence| self.options.scope.narrow(sentence));
        Ok((numbers, training))
    }

    /// The annotated sentences of the dev file, if one was named, with only the expressions in scope.
    pub(super) fn dev(&self, progress: &Progress) -> Result<Option<Vec<Sentence>>, Problem> {
        let Some(input) = self.options.dev.as_ref().map(|path| self.input(path)) else { return Ok(None) };
        let corpus = Corpus::load(&input)?;
        if let [first, rest @ ..] = corpus.warnings() {
            let more = if rest.is_empty() { String::new() } else { format!(" (and {} more)", rest.len()) };
            progress.warn(format!("{first}{more}"));
        }
        let mut sentences = corpus.into_sentences();
        sentences.iter_mut().for_each(|sentence| self.options.scope.narrow(sentence));
        let (_, dev) = annotated(&sentences).map_err(|_| {
            Problem::in_file(&input, "no fully annotated sentence has an expression to compare templates on")
        })?;
        Ok(Some(dev))
    }

    pub(super) fn input(&self, path: &std::path::Path) -> Input {
        Input { path: path.to_owned(), legacy: self.legacy }
    }

    /// The CRF's settings, with the kind's own C unless the user gave one.
    pub(super) fn settings(&self, default_c: f32) -> Settings {
        Settings::with_c(self.options.cost.unwrap_or(default_c))
    }

    pub(super) fn crf_learner(&self) -> Result<CrfLearner, Problem> {
        Ok(CrfLearner {
            template: Template::load(&self.input(&self.options.template))?,
            settings: self.settings(1.0),
        })
    }

    /// The reference corpus, if one was named, lemmatised as `text` is.
    pub fn reference(&self, text: &[Sentence], progress: &Progress) -> Result<Option<Index>, TrainError> {
        let Some(path) = &self.options.reference else { return Ok(None) };
        progress.enter("indexing the reference corpus");
        let index = Index::read_cached(&self.input(path), text, self.cache.as_deref(), progress)?;
        progress.check()?;
        Ok(Some(index))
    }

    /// The reference corpus, or else `text` itself.
    pub(super) fn reference_or_text(
        &self,
        text: &[Sentence],
        progress: &Progress,
    ) -> Result<Index, TrainError> {
        Ok(self.reference(text, progress)?.unwrap_or_else(|| Index::of_sentences(text)))
    }

    pub(super) fn lexicons(&self) -> Result<Vec<Lexicon>, Problem> {
        self.options.lexicon.iter().map(|path| Lexicon::load(&self.input(path))).collect()
    }

    /// The files that training will open, so that a wrong name is caught before any work.
    pub fn check_files(&self) -> Result<(), Problem> {
        self.crf_learner()?;
        let Options { reference, lexicon, dev, lex, supersense, .. } = &self.options;
        let mut paths =
            reference.iter().chain(lexicon).chain(dev).chain(&lex.valence).chain(supersense.files());
        paths.try_for_each(|path| self.input(path).check_exists())
    }
}
