//! `combined`: all the evidence, scored for each expression.
//!
//! A *candidate* here is a set of words that may be an expression. Three [`Experts`] find candidates and
//! give evidence on them: a chain CRF, a memory of what was annotated, and a logistic regression. The
//! [`Judge`] turns that evidence into a probability, and [`decide`] picks the answer.

mod catalogue;
mod categories;
mod classifier;
mod evidence;
mod experts;
mod explain;
mod finder;
mod judge;
mod measures;
mod memory;
mod options;
mod phrase;
mod phrase_features;
mod resources;
#[cfg(test)]
mod tests;
mod train;
mod usage;
mod view;
mod word_features;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use categories::Categories;
use experts::{Experts, SCHEME};
use judge::{Judge, NEGLIGIBLE};
pub use options::{CombinedOptions, Part};
pub use train::CombinedLearner;

use super::{Candidate, Prediction, Proposal, Section, decide, kind::Tagger};
use crate::corpus::{Expression, Labels, Sentence};

#[derive(Debug, Serialize, Deserialize)]
pub struct Combined {
    experts: Experts,
    judge: Judge,
    categories: Categories,
}

/// The probability that exactly these expressions are right, were the proposals independent.
fn score(expressions: &[Expression], proposals: &[Proposal]) -> f64 {
    let mut missing = expressions.len();
    let chance = |Proposal { expression, probability }: &Proposal| {
        let has_it = expressions.binary_search_by(|own| own.words().cmp(expression.words())).is_ok();
        missing -= usize::from(has_it);
        if has_it { *probability } else { 1.0 - probability }
    };
    let proposed: f64 = proposals.iter().map(chance).product();
    proposed * (NEGLIGIBLE / 2.0).powi(missing as i32)
}

impl Tagger for Combined {
    fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction {
        let text = self.experts.resources.prepare(sentence);
        let reading = self.experts.read(&text, nbest);
        let rows = self.experts.rows(&self.experts.shortlist(&text, &reading));

        // The sequences repeat each other's expressions.
        let mut categorised = FxHashMap::<Expression, Expression>::default();
        let mut categorise = |expression: Expression| {
            let entry = categorised.entry(expression);
            entry.or_insert_with_key(|plain| self.categories.categorise(&text, plain.clone())).clone()
        };
        let proposals = (self.judge.propose(&rows).into_iter())
            .map(|proposal| Proposal { expression: categorise(proposal.expression), ..proposal })
            .collect_vec();
        let candidates = reading.paths.into_iter().take(nbest).map(|path| {
            let labels =
                Labels::complete(SCHEME.decode(&path.labels).into_iter().map(&mut categorise).collect());
            let score = Some(score(labels.expressions(), &proposals));
            Candidate { tags: path.labels, labels, confidence: path.probability, score }
        });
        let prediction = Prediction {
            answer: decide(&proposals, self.judge.threshold),
            candidates: candidates.collect(),
            chosen: None,
            proposals,
            threshold: Some(self.judge.threshold),
            reranking: None,
            tag_names: SCHEME.tags().iter().map(|tag| tag.name().to_owned()).collect(),
            scheme: Some(SCHEME),
        };
        Prediction { chosen: prediction.rank_of(prediction.answer.expressions()), ..prediction }
    }

    fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        self.reasons(sentence, expression)
    }

    fn is_sound(&self) -> bool {
        self.experts.is_sound()
            && self.judge.is_sound(&self.experts.resources.options)
            && self.categories.is_sound()
    }
}
