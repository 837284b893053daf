//! How much a sentence deserves a second look.

use crate::{
    corpus::{Expression, Labels},
    models::Prediction,
};

/// What a disputed category counts for, against a disputed expression. It is less, because the words are right.
const CATEGORY_WEIGHT: f64 = 0.3;
/// At this probability and below, the model sees no case for an expression. The logarithm needs such a floor.
const LEAST_PROBABILITY: f64 = 1e-3;

/// In 0..=1. For an annotated sentence, how firmly a model that never saw it disputes one of its labels;
/// for any other, how unsure the model is.
pub fn doubt(labels: &Labels, prediction: &Prediction) -> f64 {
    let labelled =
        |expression: &Expression| labels.expressions().iter().any(|gold| gold.same_words(expression));
    let others = prediction.proposals.iter().filter(|proposal| !labelled(&proposal.expression));
    if !labels.is_complete() {
        return others
            .map(|proposal| proposal.probability.min(1.0 - proposal.probability))
            .fold(0.0, f64::max);
    }
    let disputed = labels.expressions().iter().map(|gold| {
        let probability = prediction.probability(gold);
        let recategorised = prediction
            .answer
            .expressions()
            .iter()
            .any(|theirs| theirs.same_words(gold) && theirs != gold && gold.category().is_some());
        doubt_in_label(probability).max(if recategorised { CATEGORY_WEIGHT * probability } else { 0.0 })
    });
    disputed.chain(others.map(|proposal| proposal.probability)).fold(0.0, f64::max)
}

/// The doubt in a labelled expression to which the model gives this probability. Most that it finds
/// unlikely are only new to it, so doubt grows with the logarithm: full only when it sees no case at all.
fn doubt_in_label(probability: f64) -> f64 {
    probability.max(LEAST_PROBABILITY).ln() / LEAST_PROBABILITY.ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{corpus::testing::expression, models::Proposal};

    fn doubt_at(labels: &Labels, probability: f64) -> f64 {
        let proposals = vec![Proposal { expression: expression(&[0, 1], "VID"), probability }];
        doubt(labels, &Prediction { proposals, ..Prediction::default() })
    }

    #[test]
    fn disagreement_ranks_annotated_sentences_and_uncertainty_the_rest() {
        let (with, without) =
            (Labels::complete(vec![expression(&[0, 1], "VID")]), Labels::complete(Vec::new()));
        assert!(doubt_at(&with, 0.001) > doubt_at(&with, 0.3) && doubt_at(&with, 0.3) > doubt_at(&with, 0.9));
        assert!(doubt_at(&without, 0.9) > doubt_at(&without, 0.3));
        let blind = Labels::default();
        assert!(doubt_at(&blind, 0.5) > doubt_at(&blind, 0.9).max(doubt_at(&blind, 0.1)));
    }
}
