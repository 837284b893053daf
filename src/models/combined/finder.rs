//! Finds the proposals that a lexicon lists, or that have the words or the shape of an annotated expression.

use itertools::Itertools;

use super::{
    counts::{Frequency, FrequencyTable},
    known::KnownExpressions,
    options::{CombinedOptions, Part},
    resources::Prepared,
};

/// A shape that is annotated less often than this needs a word with which it reaches this rate.
const LEAST_RATE: f32 = 0.01;

pub fn is_promising(Frequency { annotated, seen }: Frequency) -> bool {
    annotated > 0 && annotated as f32 >= LEAST_RATE * seen as f32
}

#[derive(Debug)]
pub struct ProposalFinder {
    pub known: [KnownExpressions; 2],
    /// Each annotated shape of a subtree or a run, alone and with each of its lemmas. Models of formats 1 and 2
    /// have `seen` only for the shapes alone, so any annotated lemma is promising to them.
    pub shapes: FrequencyTable,
}

impl ProposalFinder {
    /// The words of each proposal. Some may be repeated.
    pub fn propose(&self, text: &Prepared, options: &CombinedOptions) -> Vec<Vec<usize>> {
        let mut found = text.listed().map(<[usize]>::to_vec).collect_vec();
        if options.uses(Part::Memory) {
            found.extend(self.known.iter().flat_map(|known| known.matches(&text.hashed)));
        }
        if options.uses(Part::Shapes) {
            let annotated = |shape| Some(self.shapes.get(shape)).filter(|frequency| frequency.annotated > 0);
            text.for_each_shape(annotated, |words, shape, frequency| {
                let is_anchor = |&word: &usize| {
                    is_promising(self.shapes.get(text.hashed.tokens[word].lemma.key.and(shape)))
                };
                if is_promising(frequency) || words.iter().any(is_anchor) {
                    found.push(words.to_vec());
                }
            });
        }
        found
    }

    pub fn is_sound(&self) -> bool {
        self.known.iter().all(KnownExpressions::is_sound)
    }
}
