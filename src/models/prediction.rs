//! What every model says of a sentence. Views and analyses know nothing else of a model.

use std::sync::Arc;

use itertools::Itertools;

use super::decide;
use crate::{
    corpus::{Expression, Labels},
    features::Scheme,
    learn::Label,
};

/// The candidates that are reranked and shown.
pub const NBEST: usize = 10;

/// One labelling of the whole sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    /// For each word, an index into [`Prediction::tag_names`].
    pub tags: Vec<Label>,
    pub labels: Labels,
    /// The probability of the sequence.
    pub confidence: f64,
    /// The reranker's score, if the model has one.
    pub score: Option<f64>,
}

/// An expression that the model considered, whether or not it is in the answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub expression: Expression,
    pub probability: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Prediction {
    pub answer: Labels,
    /// The most probable first. Empty where there is no n-best list. Shared, so that a whole corpus's
    /// predictions can be copied within a frame.
    pub candidates: Arc<[Candidate]>,
    /// The candidate that is the answer, if one is.
    pub chosen: Option<usize>,
    /// The most probable first.
    pub proposals: Vec<Proposal>,
    /// The probability at which the answer was cut from the proposals, if it was.
    pub threshold: Option<f64>,
    pub tag_names: Arc<[String]>,
    /// The scheme of the candidates' tags, which bounds what they can express.
    pub scheme: Option<Scheme>,
}

impl Prediction {
    /// An answer with no alternatives: another system's or annotator's, or a baseline's.
    pub fn certain(answer: Labels) -> Self {
        let certain = |expression: &Expression| Proposal { expression: expression.clone(), probability: 1.0 };
        Self { proposals: answer.expressions().iter().map(certain).collect(), answer, ..Self::default() }
    }

    /// Answers with one of the candidates. An expression's probability is that of the candidates with it.
    pub fn choosing(
        chosen: usize,
        candidates: Vec<Candidate>,
        tag_names: Arc<[String]>,
        scheme: Option<Scheme>,
    ) -> Self {
        let mut proposals: Vec<Proposal> = Vec::new();
        for candidate in &candidates {
            for expression in candidate.labels.expressions() {
                match proposals.iter_mut().find(|known| known.expression.same_words(expression)) {
                    Some(known) => known.probability = (known.probability + candidate.confidence).min(1.0),
                    None => proposals
                        .push(Proposal { expression: expression.clone(), probability: candidate.confidence }),
                }
            }
        }
        proposals.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        let answer =
            candidates.get(chosen).map_or_else(|| Labels::complete(Vec::new()), |one| one.labels.clone());
        Self {
            answer,
            chosen: (chosen < candidates.len()).then_some(chosen),
            candidates: candidates.into(),
            proposals,
            threshold: None,
            tag_names,
            scheme,
        }
    }

    /// Answers afresh, with the proposals that are at least this probable. `false` if the answer
    /// cannot have changed.
    pub fn cut_at(&mut self, threshold: f64) -> bool {
        let kept = |threshold| self.proposals.partition_point(|own| own.probability >= threshold);
        if self.threshold.replace(threshold).is_some_and(|before| kept(before) == kept(threshold)) {
            return false;
        }
        self.answer = self.answer.replaced(decide(&self.proposals, threshold).expressions().to_vec(), true);
        self.chosen = self.rank_of(self.answer.expressions());
        true
    }

    /// The same answer with at most this many candidates.
    pub fn limited_to(mut self, nbest: usize) -> Self {
        if self.candidates.len() > nbest {
            self.candidates = self.candidates[..nbest].into();
        }
        Self { chosen: self.chosen.filter(|&chosen| chosen < nbest), ..self }
    }

    /// The probability of an expression with these words; 0 if the model did not consider it.
    pub fn probability(&self, expression: &Expression) -> f64 {
        self.proposals
            .iter()
            .find(|own| own.expression.same_words(expression))
            .map_or(0.0, |own| own.probability)
    }

    /// The rank, from 0, of the first candidate with exactly these expressions.
    pub fn rank_of(&self, expressions: &[Expression]) -> Option<usize> {
        self.candidates
            .iter()
            .position(|candidate| Expression::same_sets(candidate.labels.expressions(), expressions))
    }

    pub fn tags_of(&self, candidate: &Candidate) -> Vec<&str> {
        candidate.tags.iter().map(|&tag| self.tag_names[usize::from(tag)].as_str()).collect_vec()
    }
}
