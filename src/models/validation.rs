//! Cross-validation: each sentence is predicted by a model that never saw it.

use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{
    Model, NBEST, Prediction, Recipe, Section, TrainError, learner::Validated, model::AnyTagger,
    recipe::LOADING,
};
use crate::{
    corpus::{Expression, Sentence},
    learn::{Cancelled, Folds, Progress},
};

/// The share of a cross-validation that tagging is taken to be.
const TAGGING: f64 = 0.1;

/// The sentences to learn from, in the order of their folds.
pub(super) struct Folded {
    pub sentences: Vec<Sentence>,
    /// Each one's number in the corpus.
    pub numbers: Vec<usize>,
    pub folds: Folds,
}

impl Recipe {
    pub(super) fn folded(&self, sentences: &[Sentence], progress: &Progress) -> Result<Folded, TrainError> {
        let (numbers, training) = self.training(sentences, progress)?;
        if training.len() < 2 {
            return Err(TrainError::Unsuitable(
                "cross-validation needs at least two annotated sentences".into(),
            ));
        }
        let wanted = self.options.folds.into();
        let (folds, order) =
            Folds::keeping_repeats_together(training.iter().map(Sentence::words_hash), wanted)
                .unwrap_or_else(|| {
                    progress
                .warn("too few different sentences for the folds; a sentence may be predicted from its copy");
                    (Folds::new(training.len(), wanted), (0..training.len()).collect())
                });
        let (numbers, sentences) = order.iter().map(|&at| (numbers[at], training[at].clone())).unzip();
        Ok(Folded { sentences, numbers, folds })
    }

    pub fn cross_validate(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<(FoldModels, Vec<Prediction>), TrainError> {
        let Folded { sentences: training, numbers, folds } = self.folded(sentences, progress)?;
        let learner = self.learner(sentences, &progress.part(LOADING))?;
        let Validated { held_out, whole } =
            learner.cross_validate(&training, &folds, &progress.part(1.0 - TAGGING - LOADING))?;
        let mut fold_of = vec![None; sentences.len()];
        numbers.iter().enumerate().for_each(|(at, &number)| fold_of[number] = Some(folds.of(at)));
        let fold_models = FoldModels::new(Arc::new(Model::new(whole, &training)), held_out, fold_of);
        let predictions = fold_models.predict_all(sentences, &progress.part(TAGGING))?;
        Ok((fold_models, predictions))
    }
}

/// The models that predict one corpus: a single one, or one for each fold as well.
#[derive(Debug)]
pub struct FoldModels {
    model: Arc<Model>,
    held_out: Vec<AnyTagger>,
    /// For each sentence of the corpus, its fold if it was in one.
    fold_of: Vec<Option<usize>>,
}

impl FoldModels {
    fn new(model: Arc<Model>, held_out: Vec<AnyTagger>, fold_of: Vec<Option<usize>>) -> Self {
        Self { model, held_out, fold_of }
    }

    pub fn of_one(model: Arc<Model>) -> Self {
        Self::new(model, Vec::new(), Vec::new())
    }

    /// The model that was trained on everything.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// 0 without cross-validation.
    pub fn folds(&self) -> usize {
        self.held_out.len()
    }

    fn fold(&self, number: usize) -> Option<usize> {
        self.fold_of.get(number).copied().flatten()
    }

    /// For each sentence of the corpus, whether the model that predicts it was trained on its words.
    pub fn seen(&self, sentences: &[Sentence]) -> Vec<bool> {
        let unfolded = || {
            sentences
                .iter()
                .enumerate()
                .map(|(number, sentence)| self.fold(number).is_none().then_some(sentence))
        };
        // A model from format 1 may know only one of several copies, by its id.
        let known = unfolded().flatten().filter(|sentence| self.model.was_trained_on(sentence));
        let known: FxHashSet<u64> = known.map(Sentence::words_hash).collect();
        unfolded()
            .map(|sentence| sentence.is_some_and(|sentence| known.contains(&sentence.words_hash())))
            .collect_vec()
    }

    pub fn predict(&self, number: usize, sentence: &Sentence) -> Prediction {
        match self.fold(number) {
            Some(fold) => self.model.predict_with(&self.held_out[fold], sentence, NBEST),
            None => self.model.predict(sentence, NBEST),
        }
    }

    pub fn explain(&self, number: usize, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        match self.fold(number) {
            Some(fold) => self.held_out[fold].parts().1.explain(sentence, expression),
            None => self.model.explain(sentence, expression),
        }
    }

    pub fn predict_all(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<Vec<Prediction>, Cancelled> {
        progress.enter("tagging");
        // Folds learn from these very sentences, so they are trained for whatever those lack.
        self.model
            .warning_for(sentences)
            .filter(|_| self.held_out.is_empty())
            .into_iter()
            .for_each(|text| progress.warn(text));
        let predict = |(number, sentence)| {
            progress.part(1.0 / sentences.len() as f64).check()?;
            Ok(self.predict(number, sentence))
        };
        sentences.par_iter().enumerate().map(predict).collect()
    }
}
