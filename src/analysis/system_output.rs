//! One system's predictions for a corpus.

use super::{Group, json_predictions, nbest_file};
use crate::{
    corpus::{Corpus, Input, Problem, Sentence, check_same_words, unanswered},
    models::{FoldModels, Prediction},
    score::Scores,
};

/// Who made the predictions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// One of our models.
    Model,
    /// A file. A sentence that it leaves unannotated is scored as having no expression.
    System,
    /// A file. A sentence that it leaves unannotated is not scored.
    Annotator,
}

#[derive(Clone, Debug)]
pub struct SystemOutput {
    pub origin: Origin,
    /// Such as `crf-rerank, 5-fold`, or a file's name.
    pub name: String,
    /// One for each sentence.
    pub predictions: Vec<Prediction>,
    /// For each sentence, whether the model was trained on it. Such a sentence is not scored.
    pub trained_on: Vec<bool>,
}

impl SystemOutput {
    pub fn by_models(fold_models: &FoldModels, sentences: &[Sentence], predictions: Vec<Prediction>) -> Self {
        let name = match fold_models.folds() {
            0 => fold_models.model().kind().to_string(),
            folds => format!("{}, {folds}-fold", fold_models.model().kind()),
        };
        let trained_on = fold_models.seen(sentences);
        Self { origin: Origin::Model, name, predictions, trained_on }
    }

    /// Another system's or annotator's labels for the same text.
    pub fn from_file(gold: &Corpus, system: &Corpus) -> Result<Self, Problem> {
        check_same_words(gold, system)?;
        let predictions = json_predictions::of(system.sentences());
        Ok(Self::loaded(system.name(), predictions))
    }

    /// Reads a labelled corpus, or the n-best lists of `crf_test -n 10`. Also returns the warnings.
    /// `origin` is what a file that is partly annotated is taken for.
    pub fn load(gold: &Corpus, input: &Input, origin: Origin) -> Result<(Self, Vec<Problem>), Problem> {
        let mut lines = input.lines()?.guessing();
        if nbest_file::is_nbest_file(&lines) {
            let output = Self::loaded(&input.to_string(), nbest_file::read(&mut lines, gold)?);
            return Ok((output, Vec::from_iter(lines.take_warning())));
        }
        let system = Corpus::from_lines(input, lines)?;
        // Some systems write `_` for "no expression", and so never have a word that is checked and has none.
        let has_checked_word = |sentence: &Sentence| {
            sentence.labels().is_complete()
                && (0..sentence.len())
                    .any(|word| sentence.expressions().iter().all(|expression| !expression.contains(word)))
        };
        let origin = if system.sentences().iter().any(has_checked_word) { origin } else { Origin::System };
        let unanswered = unanswered(gold, &system).filter(|_| origin == Origin::System);
        let warnings = unanswered.into_iter().chain(system.warnings().iter().cloned());
        Ok((Self { origin, ..Self::from_file(gold, &system)? }, warnings.collect()))
    }

    fn loaded(path: &str, predictions: Vec<Prediction>) -> Self {
        let name = std::path::Path::new(path).file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self { origin: Origin::System, name, trained_on: vec![false; predictions.len()], predictions }
    }

    pub fn has_nbest(&self) -> bool {
        self.predictions.first().is_some_and(|prediction| !prediction.candidates.is_empty())
    }

    /// Whether an annotator has not finished the sentence.
    pub fn skips(&self, number: usize) -> bool {
        self.origin == Origin::Annotator && !self.predictions[number].answer.is_complete()
    }

    /// The prediction for a sentence, if it can fairly be compared with the gold.
    pub fn scored(&self, number: usize, sentence: &Sentence) -> Option<&Prediction> {
        (sentence.labels().is_complete() && !self.trained_on[number] && !self.skips(number))
            .then(|| &self.predictions[number])
    }

    /// Every sentence that is scored, with its number and its prediction.
    pub fn pairs<'a>(
        &'a self,
        sentences: &'a [Sentence],
    ) -> impl Iterator<Item = (usize, &'a Sentence, &'a Prediction)> + Clone {
        sentences
            .iter()
            .enumerate()
            .filter_map(|(number, sentence)| Some((number, sentence, self.scored(number, sentence)?)))
    }

    pub fn group(&self, number: usize, sentence: &Sentence) -> Option<Group> {
        Group::of(sentence.labels(), self.scored(number, sentence)?)
    }

    pub fn scores(&self, sentences: &[Sentence]) -> Scores {
        self.pairs(sentences)
            .map(|(_, sentence, prediction)| {
                Scores::of(sentence.expressions(), prediction.answer.expressions())
            })
            .sum()
    }
}
