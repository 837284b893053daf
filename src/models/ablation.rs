//! Ablation: one model with each of its parts left out or changed in turn, on the same folds.

use clap::ValueEnum;

use super::{
    FoldModels, Kind, Options, Recipe, TrainError,
    combined::Part,
    name_of,
    rerank::{Observer, context_variants, feature_variants},
};
use crate::{corpus::Sentence, learn::Progress};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Study {
    /// The reranker's feature groups
    RerankFeatures,
    /// The reranker's context options
    RerankContexts,
    /// crf-lex's feature groups
    LexFeatures,
    /// The parts of the combined model
    CombinedParts,
}

impl Recipe {
    /// Gives `observe` each variant's predictions for `sentences`, all of which are fully annotated. The models
    /// train on `training` or, if that is empty, are cross-validated.
    pub fn ablate(
        &self,
        study: Study,
        (training, sentences): (&[Sentence], &[Sentence]),
        progress: &Progress,
        observe: &mut Observer<'_>,
    ) -> Result<(), TrainError> {
        let text = if training.is_empty() { sentences } else { training };
        let without = |name: String, change: &dyn Fn(&mut Options)| {
            let mut options = self.options.clone();
            change(&mut options);
            (format!("without {name}"), options)
        };
        let (kind, variants): (Kind, Vec<_>) = match study {
            Study::RerankFeatures | Study::RerankContexts => {
                let variants =
                    if study == Study::RerankFeatures { feature_variants } else { context_variants };
                let kind = if self.is_reranked() { self.kind } else { Kind::CrfRerank };
                let learner = Self { kind, ..self.clone() }.rerank_learner(text, &progress.part(0.0))?;
                let data =
                    (&self.training(text, progress)?.1[..], Some(sentences).filter(|_| !training.is_empty()));
                return learner.ablate(data, variants(&self.options.rerank), progress, observe);
            }
            Study::CombinedParts => {
                let parts = Part::value_variants().iter();
                (
                    Kind::Combined,
                    parts
                        .map(|&part| without(name_of(&part), &|own| own.combined.ablate.push(part)))
                        .collect(),
                )
            }
            Study::LexFeatures => {
                let groups = self.options.lex.groups().into_iter();
                (
                    Kind::CrfLex,
                    groups
                        .map(|group| without(name_of(&group), &|own| own.lex.without.push(group)))
                        .collect(),
                )
            }
        };
        let share = 1.0 / (variants.len() + 1) as f64;
        for (name, options) in [("as set".to_owned(), self.options.clone())].into_iter().chain(variants) {
            let (recipe, progress) = (Self { kind, options, ..self.clone() }, progress.part(share));
            let predictions = if training.is_empty() {
                recipe.cross_validate(sentences, &progress)?.1
            } else {
                FoldModels::of_one(recipe.train(training, &progress.part(0.9))?.0.into())
                    .predict_all(sentences, &progress.part(0.1))?
            };
            observe(name, predictions);
        }
        Ok(())
    }
}
