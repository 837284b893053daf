//! From expressions with probabilities to one labelling.

use super::Proposal;
use crate::corpus::{Expression, Labels};

/// The least probability at which an expression may share a word with a likelier one.
const OVERLAP: f64 = 0.5;

/// Takes the proposals, likeliest first, down to `threshold`, skipping those that one already taken rules out.
pub fn decide(proposals: &[Proposal], threshold: f64) -> Labels {
    let mut chosen: Vec<Expression> = Vec::new();
    for Proposal { expression, probability } in
        proposals.iter().take_while(|one| one.probability >= threshold)
    {
        let allows = |taken: &Expression| match taken.shared_words(expression) {
            0 => true,
            shared => shared < expression.len() && *probability > OVERLAP,
        };
        if chosen.iter().all(allows) {
            chosen.push(expression.clone());
        }
    }
    Labels::complete(chosen)
}
