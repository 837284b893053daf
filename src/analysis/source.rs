//! Where our own predictions for a corpus come from.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::SystemOutput;
use crate::{
    corpus::Sentence,
    features::reference::Index,
    learn::Progress,
    models::{FoldModels, Model, Recipe, TrainError},
};

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub recipe: Recipe,
    /// The sentences of the training files; none means cross-validation.
    pub training: Arc<[Sentence]>,
    /// What a loaded system or model was trained on, if the user has named it. Nothing is trained on it.
    pub seen: Arc<[Sentence]>,
    /// A model from a file, which takes the place of training.
    pub model: Option<Arc<Model>>,
    /// Whether to predict at all, unasked.
    pub wanted: bool,
    /// Whether the user must see no prediction and no suggestion, even if they ask.
    pub is_blind: bool,
    /// Made on first use and shared by all clones, since no edit changes a lemma.
    pub reference: Arc<Mutex<Option<Arc<Reference>>>>,
}

/// The corpus in which the reranker looks expressions up.
#[derive(Debug)]
pub struct Reference {
    pub name: &'static str,
    pub index: Index,
}

impl Source {
    /// The training data that makes an expression seen; empty if none is known.
    pub fn known_training(&self) -> &Arc<[Sentence]> {
        if self.seen.is_empty() { &self.training } else { &self.seen }
    }

    /// `sentences` must be the same text at every call.
    pub fn reference(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<Arc<Reference>, TrainError> {
        let mut kept = self.reference.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(reference) = &*kept {
            return Ok(reference.clone());
        }
        let (name, text) = match &**self.known_training() {
            [] => ("this corpus", sentences),
            training => ("the training data", training),
        };
        let named = self.recipe.reference(text, progress)?.map(|index| ("the reference corpus", index));
        let (name, index) = named.unwrap_or_else(|| (name, Index::of_sentences(text)));
        Ok(kept.insert(Arc::new(Reference { name, index })).clone())
    }

    /// With these sentences added to the training files, in place of any with the same words. Without training
    /// files nothing changes, since cross-validation sees them anyway.
    pub fn corrected<'a>(self, reviewed: impl Iterator<Item = &'a Sentence> + Clone) -> Self {
        if self.training.is_empty() {
            return self;
        }
        let replaced: FxHashSet<u64> = reviewed.clone().map(Sentence::words_hash).collect();
        let rest = self.training.iter().filter(|sentence| !replaced.contains(&sentence.words_hash()));
        Self { training: rest.cloned().chain(reviewed.cloned()).collect(), ..self }
    }

    pub fn predict(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<(FoldModels, SystemOutput), TrainError> {
        let (fold_models, predictions) = if self.model.is_none() && self.training.is_empty() {
            self.recipe.cross_validate(sentences, progress)?
        } else {
            let fold_models = FoldModels::of_one(match &self.model {
                Some(model) => model.clone(),
                None => Arc::new(self.recipe.train(&self.training, &progress.part(0.85))?.0),
            });
            let predictions = fold_models
                .predict_all(sentences, &progress.part(if self.model.is_some() { 1.0 } else { 0.15 }))?;
            (fold_models, predictions)
        };
        let output = SystemOutput::by_models(&fold_models, sentences, predictions);
        Ok((fold_models, output))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::testing::corpus;

    #[test]
    fn a_correction_replaces_the_same_words_under_another_id() {
        let source = Source { training: corpus(&["a b", "gave up"]).sentences().into(), ..Source::default() };
        let training = source.corrected(corpus(&["gave/1:VPC up/1"]).sentences().iter()).training;
        assert_eq!(training.iter().map(|sentence| sentence.expressions().len()).collect::<Vec<_>>(), [0, 1]);
    }

    #[test]
    fn the_reference_corpus_is_read_once_for_all_clones() {
        let (file, mut source) = (tempfile::NamedTempFile::new().unwrap(), Source::default());
        std::fs::write(&file, "They gave up.").unwrap();
        source.recipe.options.reference = Some(file.path().to_owned());
        let gold = corpus(&["give up"]);
        let reference = || source.clone().reference(gold.sentences(), &Progress::default()).unwrap();
        let first = reference();
        file.close().unwrap();
        assert!(Arc::ptr_eq(&first, &reference()));
    }
}
