//! `2crf`, `joint-crf`, `perceptron` and `mlr`: expressions and supersenses together (Hosseini et al. 2016).

mod explain;
mod options;
mod states;
#[cfg(test)]
mod tests;
mod train;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use options::SupersenseOptions;
pub use train::SupersenseLearner;

use self::states::States;
use super::{Candidate, Categoriser, Kind, Prediction, Section, kind::Tagger};
use crate::{
    corpus::{Expression, Labels, MweTag, Sentence},
    features::{Extractor, Key, Sink, Vocabulary, supersense::SupersenseFeatures},
    learn::{
        Label, Rows,
        factored::{Factored, Posterior},
    },
};

/// Model files store the position of a variant, so new ones go at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Method {
    DoubleCrf,
    JointCrf,
    Perceptron,
    Mlr,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SupersenseTagger {
    method: Method,
    features: Arc<SupersenseFeatures>,
    /// The features that passed the cut-off.
    vocabulary: Vocabulary,
    states: States,
    model: Factored,
    categoriser: Categoriser,
}

/// The features of some words that are in a vocabulary.
struct Known<'a> {
    vocabulary: &'a Vocabulary,
    rows: Rows,
}

impl Sink for Known<'_> {
    fn node(&mut self, key: Key, _: impl FnOnce() -> String) {
        self.vocabulary.get(key).into_iter().for_each(|feature| self.rows.push(feature));
    }

    fn edge(&mut self, _: Key) {}

    fn end_word(&mut self) {
        self.rows.end_row();
    }
}

impl SupersenseTagger {
    pub fn kind(&self) -> Kind {
        match self.method {
            Method::DoubleCrf => Kind::DoubleCrf,
            Method::JointCrf => Kind::JointCrf,
            Method::Perceptron => Kind::Perceptron,
            Method::Mlr => Kind::Mlr,
        }
    }

    fn rows(&self, sentence: &Sentence) -> Rows {
        let mut known = Known { vocabulary: &self.vocabulary, rows: Rows::default() };
        self.features.extract(sentence, &mut known);
        known.rows
    }

    /// `None` for the perceptron, whose scores are not probabilities.
    fn posterior(&self, rows: &Rows) -> Option<Posterior<'_>> {
        (self.method != Method::Perceptron).then(|| self.model.posterior(rows))
    }

    fn labels(&self, sentence: &Sentence, path: &[Label]) -> Labels {
        let states = || path.iter().map(|&label| self.states.get(label));
        let expressions = MweTag::decode(states().map(|state| state.tag));
        self.categoriser.label(sentence, expressions).with_senses(states().map(|state| state.sense_name()))
    }

    /// The probability of all the labellings that have exactly this expression, in a gap or not.
    fn probability(&self, posterior: &Posterior<'_>, expression: &Expression) -> f64 {
        let (first, after) = (expression.first(), expression.last() + 1);
        let at_level = |begin: MweTag, inside: MweTag| {
            posterior.marginal(first..after + 1, |word, label| match self.states.get(label).tag {
                tag if word == first => tag == begin,
                tag if expression.contains(word) => tag == inside,
                // A gap after the last word would lead to one more word.
                tag if word == after => tag != inside && (inside.is_in_gap() || !tag.is_in_gap()),
                tag => tag.is_in_gap() && !inside.is_in_gap(),
            })
        };
        (at_level(MweTag::Begin, MweTag::Inside) + at_level(MweTag::GapBegin, MweTag::GapInside)).min(1.0)
    }
}

impl Tagger for SupersenseTagger {
    fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction {
        let rows = self.rows(sentence);
        let Some(posterior) = self.posterior(&rows) else {
            return Prediction::certain(self.labels(sentence, &self.model.decode(&rows)));
        };
        let candidates = posterior.best(nbest).into_iter().map(|path| Candidate {
            labels: self.labels(sentence, &path.labels),
            tags: path.labels,
            confidence: path.probability,
            score: None,
        });
        let mut prediction = Prediction::choosing(0, candidates.collect(), self.states.names(), None);
        // The supersenses spread the probability so thinly that a few candidates hold little of an expression's.
        for proposal in &mut prediction.proposals {
            proposal.probability = self.probability(&posterior, &proposal.expression);
        }
        prediction.proposals.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        prediction
    }

    fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        explain::sections(self, sentence, expression)
    }

    fn is_sound(&self) -> bool {
        self.states.is_sound() && self.model.fits(&self.states.shape(self.method), self.vocabulary.len())
    }
}
