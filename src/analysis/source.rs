//! Where our own predictions for a corpus come from.

use std::sync::Arc;

use super::Judged;
use crate::{
    corpus::Sentence,
    features::reference::Index,
    learn::Progress,
    models::{Jury, Model, Recipe, TrainError},
};

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub recipe: Recipe,
    /// The sentences of the training files; none means cross-validation.
    pub training: Arc<[Sentence]>,
    /// A model from a file, which takes the place of training.
    pub model: Option<Arc<Model>>,
    /// Whether to predict at all, unasked.
    pub wanted: bool,
}

impl Source {
    /// The corpus in which the reranker looks expressions up, and what to call it.
    pub fn reference(
        &self,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<(&'static str, Index), TrainError> {
        let (name, text) = if self.training.is_empty() {
            ("this corpus", sentences)
        } else {
            ("the training data", &*self.training)
        };
        let named = self.recipe.reference(text, progress)?.map(|index| ("the reference corpus", index));
        Ok(named.unwrap_or_else(|| (name, Index::of_sentences(text))))
    }

    pub fn judge(&self, sentences: &[Sentence], progress: &Progress) -> Result<(Jury, Judged), TrainError> {
        let (jury, predictions) = if self.model.is_none() && self.training.is_empty() {
            self.recipe.cross_validate(sentences, progress)?
        } else {
            let jury = Jury::of_one(match &self.model {
                Some(model) => model.clone(),
                None => Arc::new(self.recipe.train(&self.training, &progress.part(0.85))?.0),
            });
            let predictions =
                jury.predict_all(sentences, &progress.part(if self.model.is_some() { 1.0 } else { 0.15 }))?;
            (jury, predictions)
        };
        let judged = Judged::by_jury(&jury, sentences, predictions);
        Ok((jury, judged))
    }
}
