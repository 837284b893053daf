//! Starting a session's trainings, and taking in their results.

use std::sync::{Arc, mpsc};

use super::Session;
use crate::{
    analysis::{Facts, Source, SystemOutput, Usage},
    learn::Progress,
    models::{Kind, TrainError},
    review::{
        job::Job,
        results::{Earlier, Finished, Freshness, ModelResults, Training},
        system::System,
    },
};

/// What a finished training has to say.
pub struct Outcome {
    pub result: Result<(), String>,
    pub warnings: Vec<String>,
    /// The F of the model that this one replaced.
    pub before: Option<f64>,
}

impl Session {
    /// Whether the corpus is all that there is to learn from, so that the model is trained as it grows.
    fn starts_from_nothing(&self) -> bool {
        self.source.wanted && self.source.training.is_empty() && !self.uses_loaded_model()
    }

    /// Call after an edit.
    pub(in crate::review) fn train_if_due(&mut self) {
        let is_idle = self.training.is_none() && self.waiting.is_none();
        if self.starts_from_nothing() && is_idle && self.schedule.is_due(self.finished()) {
            self.start(Source { model: None, ..self.source.clone() }, Vec::new());
            self.is_unasked = true;
        }
    }

    pub(super) fn take_unasked_model(&mut self) {
        let Some(new) = self.waiting.take() else { return };
        self.replace_quietly(new);
        self.edited_meanwhile.clear();
    }

    /// For results that nobody asked for, or that complete those in view.
    fn replace_quietly(&mut self, mut new: ModelResults) {
        if let Some(threshold) = self.ours.as_ref().and_then(|old| old.system.threshold()) {
            new.system.cut_at(threshold, self.document.sentences());
        }
        self.replace_model(new);
        let garbage = self.previous.take();
        rayon::spawn(move || drop(garbage));
    }

    /// The sentences `reviewed` join the source's training files, if it has any.
    pub(super) fn start(&mut self, source: Source, reviewed: Vec<usize>) {
        let (snapshot, waker, (sender, interim)) = (self.document.snapshot(), self.waker(), mpsc::channel());
        let earlier = match self.ours {
            Some(_) => Earlier::Shown(self.fold_models().and_then(|models| models.reusable())),
            None => Earlier::Nothing,
        };
        self.schedule.note_training(self.finished());
        self.run_model(move |progress| {
            let (sentences, known) = (snapshot.sentences(), source.training.clone());
            let source = source.corrected(reviewed.iter().map(|&number| &sentences[number]));
            let show = |results| sender.send(results).into_iter().for_each(|()| waker());
            let training = Training { source, sentences: &sentences, known: &known, show: &show };
            training.run(earlier, progress).map_err(|error| match error {
                TrainError::NoExpressions if known.is_empty() => {
                    "nothing to learn from yet; one is trained as you finish sentences".to_owned()
                }
                error => error.to_string(),
            })
        });
        self.interim = Some(interim);
    }

    fn run_model(&mut self, work: impl FnOnce(&Progress) -> Result<Finished, String> + Send + 'static) {
        (self.training, self.interim) = (Some(self.job(work)), None);
        (self.is_unasked, self.waiting) = (false, None);
    }

    /// Whether a retraining would take the place of the model given with `--model`.
    pub fn uses_loaded_model(&self) -> bool {
        self.ours.as_ref().map_or(self.source.model.is_some(), |ours| ours.is_loaded)
    }

    /// Trains afresh: on the training files with the sentences reviewed here or, with no such files, by
    /// cross-validation on the corpus as it now is. It replaces a training under way.
    pub fn retrain(&mut self, kind: Option<Kind>) {
        self.source.recipe.kind = kind.unwrap_or(self.source.recipe.kind);
        let reviewed = (0..self.sentences().len()).filter(|&number| {
            let review = self.document.review(number);
            review.checked || review.edited
        });
        self.start(Source { model: None, ..self.source.clone() }, reviewed.collect());
    }

    /// Predicts every sentence again with the current model, at its own threshold, or takes the threshold off the
    /// loaded system in view. `false` if there is neither.
    pub fn retag_all(&mut self) -> bool {
        if self.loaded.get_mut(self.showing).is_some_and(|system| system.uncut(self.document.sentences())) {
            self.generation += 1;
            return true;
        }
        let (Some(fold_models), snapshot) = (self.fold_models().cloned(), self.document.snapshot()) else {
            return false;
        };
        let (is_loaded, training) = (self.uses_loaded_model(), self.source.training.clone());
        self.run_model(move |progress| {
            let sentences = snapshot.sentences();
            let predictions =
                fold_models.predict_all(&sentences, progress).map_err(|cancelled| cancelled.to_string())?;
            let results = ModelResults {
                is_loaded,
                system: System::new(
                    SystemOutput::by_models(&fold_models, &sentences, predictions),
                    &sentences,
                    Usage::new(&sentences, &training),
                ),
                fold_models: Some(fold_models),
                freshness: Freshness::Current,
            };
            Ok(Finished::Results(results.into(), None))
        });
        true
    }

    /// Whether there was a training to cancel.
    pub fn cancel(&mut self) -> bool {
        self.interim = None;
        self.training.take().is_some()
    }

    /// Takes in what a training has to show so far. Only predictions change, never labels.
    fn take_interim(&mut self) {
        let Some(results) = self.interim.as_ref().and_then(|interim| interim.try_iter().last()) else {
            return;
        };
        self.is_unasked |= results.freshness == Freshness::Older;
        self.replace_quietly(results);
    }

    /// Whether the sentence that the user is at would keep its answer.
    fn leaves_answer(&self, new: &ModelResults) -> bool {
        let number = self.document.cursor().sentence;
        self.prediction(number).is_some_and(|old| old.answer == new.system.output.predictions[number].answer)
    }

    /// Takes in a training's results, and says how it went if it has ended.
    pub fn poll(&mut self) -> Option<Outcome> {
        let ended = Job::finish(&mut self.training);
        self.take_interim();
        let (result, warnings) = ended?;
        let new = match result {
            Ok(Finished::Results(new, cache)) => {
                cache.into_iter().for_each(|cache| self.cache_writer.write(cache, &new));
                *new
            }
            Ok(Finished::Models(models)) => {
                self.ours.as_mut()?.fold_models = Some(models);
                self.edited_meanwhile.clear();
                self.generation += 1;
                return Some(Outcome { result: Ok(()), warnings, before: None });
            }
            // Too few labels to train on are no news: the next training will have more.
            Err(_) if self.is_unasked && self.freshness() != Freshness::Older => return None,
            Err(cause) => return Some(Outcome { result: Err(cause), warnings, before: None }),
        };
        if self.is_unasked {
            let is_due = self.freshness() == Freshness::Older && self.leaves_answer(&new);
            self.waiting = Some(new);
            if is_due {
                self.take_unasked_model();
            }
            return None;
        }
        let mut before = None;
        if self.ours.as_ref().is_some_and(|ours| ours.fold_models.is_none()) {
            self.replace_quietly(new);
        } else {
            before =
                self.ours.as_ref().filter(|_| self.shows_model()).map(|_| self.agreement().expressions.f1());
            self.replace_model(new);
        }
        self.edited_meanwhile.clear();
        Some(Outcome { result: Ok(()), warnings, before })
    }

    fn replace_model(&mut self, mut new: ModelResults) {
        for &number in &self.edited_meanwhile {
            new.system.relabel(number, &self.document.sentences()[number]);
        }
        self.generation += 1;
        let was_retrained = !new.is_loaded;
        let Some(ModelResults { is_loaded, fold_models, mut system, .. }) = self.ours.replace(new) else {
            return;
        };
        let stays = is_loaded && was_retrained;
        Arc::make_mut(&mut system.output).name.insert_str(0, if stays { "loaded " } else { "earlier " });
        // Freeing a large corpus's predictions takes several frames.
        let garbage = (fold_models, self.previous.replace(system.output.clone()));
        rayon::spawn(move || drop(garbage));
        // The loaded model may know far more than its successor, so its answers can still be shown.
        if stays {
            self.showing += usize::from(self.shows_model());
            self.loaded.push(system);
        }
    }
}
