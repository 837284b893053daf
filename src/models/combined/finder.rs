//! Finds the proposals that a lexicon lists, or that have the words or the shape of an annotated expression.

use itertools::Itertools;

use super::{
    counts::{Frequency, FrequencyTable},
    hashed::Term,
    known::{KnownExpressions, Spelling},
    options::{CombinedOptions, Part},
    phrase::Phrase,
    resources::Prepared,
};
use crate::features::Key;

/// A shape that is annotated less often than this needs a word that was annotated in it.
const LEAST_SHAPE_RATE: f32 = 0.01;

#[derive(Debug)]
pub struct ProposalFinder {
    pub known: [KnownExpressions; 2],
    /// Each annotated shape, alone and with each of its lemmas; `seen` counts only the shapes alone.
    pub shapes: FrequencyTable,
}

impl ProposalFinder {
    pub fn new(sentences: &[&Prepared]) -> Self {
        let mut shapes = FrequencyTable::default();
        for text in sentences {
            for expression in text.gold() {
                let phrase = Phrase::new(&text.hashed, expression.words());
                let shape = phrase.shape().key();
                let with_lemmas = phrase.members.iter().map(|member| member.token.lemma.key.and(shape));
                with_lemmas.chain([shape]).for_each(|key| shapes.entry(key).annotated += 1);
            }
        }
        for (_, shape) in sentences.iter().flat_map(|text| text.subtrees()) {
            if shapes.get(shape).annotated > 0 {
                shapes.entry(shape).seen += 1;
            }
        }
        let known =
            [Spelling::Lemma, Spelling::Stem].map(|spelling| KnownExpressions::new(spelling, sentences));
        Self { known, shapes }
    }

    /// The words of each proposal. Some may be repeated.
    pub fn propose(&self, text: &Prepared, options: &CombinedOptions) -> Vec<Vec<usize>> {
        let mut found = text.listed().map(<[usize]>::to_vec).collect_vec();
        if options.uses(Part::Memory) {
            found.extend(self.known.iter().flat_map(|known| known.matches(&text.hashed)));
        }
        if options.uses(Part::Shapes) {
            let promising = |&(words, shape): &(&[u32], Key)| {
                let Frequency { annotated, seen } = self.shapes.get(shape);
                let is_anchor = |&word: &u32| {
                    self.shapes.get(text.hashed.tokens[word as usize].lemma.key.and(shape)).annotated > 0
                };
                annotated > 0
                    && (annotated as f32 >= LEAST_SHAPE_RATE * seen as f32 || words.iter().any(is_anchor))
            };
            let subtrees = text.subtrees().filter(promising);
            found.extend(subtrees.map(|(words, _)| words.iter().map(|&word| word as usize).collect()));
        }
        found
    }

    pub fn is_sound(&self) -> bool {
        self.known.iter().all(KnownExpressions::is_sound)
    }
}
