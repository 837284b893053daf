//! Cross-validation.

use std::{ops::Range, sync::Arc};

use rayon::prelude::*;

use super::{
    Model, NBEST, Prediction, Section, TrainError,
    kind::{AnyTagger, Learner, Tagger},
};
use crate::{
    corpus::{Expression, Sentence},
    learn::{Cancelled, Progress},
};

/// Contiguous parts of a corpus. Neighbouring sentences repeat each other's expressions, so shuffled
/// folds would flatter the model.
#[derive(Clone, Copy, Debug)]
pub struct Folds {
    sentences: usize,
    count: usize,
}

impl Folds {
    pub fn new(sentences: usize, wanted: usize) -> Self {
        Self { sentences, count: wanted.min(sentences).max(1) }
    }

    pub fn count(self) -> usize {
        self.count
    }

    pub fn of(self, sentence: usize) -> usize {
        sentence * self.count / self.sentences
    }

    /// The sentences of a fold; none for fold `count`, which so stands for training on everything.
    pub fn range(self, fold: usize) -> Range<usize> {
        let start = |fold: usize| (fold * self.sentences).div_ceil(self.count).min(self.sentences);
        start(fold)..start(fold + 1)
    }

    /// Runs `train` without each fold in turn and once without none, in parallel, and returns the last apart.
    /// `train` gets the sentences to leave out.
    pub fn each_and_whole<T: Send, E: Send>(
        self,
        progress: &Progress,
        train: impl Fn(Range<usize>, &Progress) -> Result<T, E> + Sync,
    ) -> Result<(Vec<T>, T), E> {
        let run = |fold: usize| train(self.range(fold), &progress.part(1.0 / (self.count + 1) as f64));
        let (each, whole) = rayon::join(
            || (0..self.count).into_par_iter().map(run).collect::<Result<_, _>>(),
            || run(self.count),
        );
        Ok((each?, whole?))
    }
}

pub struct Validated {
    /// For each fold, a tagger that never saw it.
    pub held_out: Vec<AnyTagger>,
    pub whole: AnyTagger,
}

pub fn without(sentences: &[Sentence], left_out: Range<usize>) -> Vec<Sentence> {
    [&sentences[..left_out.start], &sentences[left_out.end..]].concat()
}

pub fn train_each(
    learner: &(impl Learner + ?Sized),
    sentences: &[Sentence],
    folds: Folds,
    progress: &Progress,
) -> Result<Validated, TrainError> {
    let (held_out, whole) = folds.each_and_whole(progress, |left_out, progress| {
        learner.train(&without(sentences, left_out), progress).map(|(tagger, _)| tagger)
    })?;
    Ok(Validated { held_out, whole })
}

/// The models that judge one corpus: a single one, or one for each fold as well.
#[derive(Debug)]
pub struct FoldModels {
    model: Arc<Model>,
    held_out: Vec<AnyTagger>,
    /// For each sentence of the corpus, its fold if it was in one.
    fold_of: Vec<Option<usize>>,
}

impl FoldModels {
    pub(super) fn new(model: Arc<Model>, held_out: Vec<AnyTagger>, fold_of: Vec<Option<usize>>) -> Self {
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

    fn tagger(&self, number: usize) -> &dyn Tagger {
        self.fold(number).map_or(self.model.tagger(), |fold| self.held_out[fold].parts().1)
    }

    /// Whether the model that judges this sentence was trained on it.
    pub fn has_seen(&self, number: usize, sentence: &Sentence) -> bool {
        self.fold(number).is_none() && self.model.was_trained_on(sentence)
    }

    pub fn predict(&self, number: usize, sentence: &Sentence) -> Prediction {
        self.tagger(number).predict(sentence, NBEST)
    }

    pub fn explain(&self, number: usize, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        self.tagger(number).explain(sentence, expression)
    }

    pub fn predict_all(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<Vec<Prediction>, Cancelled> {
        progress.enter("tagging");
        let predict = |(number, sentence)| {
            progress.part(1.0 / sentences.len() as f64).check()?;
            Ok(self.predict(number, sentence))
        };
        sentences.par_iter().enumerate().map(predict).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folds_cover_every_sentence_once() {
        for sentences in 1..30 {
            let folds = Folds::new(sentences, 5);
            let covered: Vec<usize> = (0..=folds.count()).flat_map(|fold| folds.range(fold)).collect();
            assert_eq!(covered, (0..sentences).collect::<Vec<_>>());
            assert!((0..sentences).all(|sentence| folds.range(folds.of(sentence)).contains(&sentence)));
            assert!((0..folds.count()).all(|fold| !folds.range(fold).is_empty()));
        }
    }
}
