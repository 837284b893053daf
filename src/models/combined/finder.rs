//! Finds the candidates that a lexicon lists, or that have the words or the shape of an annotated expression.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{
    catalogue::{Catalogue, Spelling},
    memory::{Tallies, Tally},
    options::{CombinedOptions, Part},
    phrase::Phrase,
    resources::Prepared,
    view::Term,
};
use crate::features::Key;

/// A shape that is annotated less often than this needs a word that was annotated in it.
const LEAST_SHAPE_RATE: f32 = 0.01;

#[derive(Debug, Serialize, Deserialize)]
pub struct Finder {
    catalogues: [Catalogue; 2],
    /// Each annotated shape, alone and with each of its lemmas; `seen` counts only the shapes alone.
    shapes: Tallies,
}

impl Finder {
    pub fn new(sentences: &[&Prepared]) -> Self {
        let mut shapes = Tallies::default();
        for text in sentences {
            for expression in text.gold() {
                let phrase = Phrase::new(&text.view, expression.words());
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
        let catalogues =
            [Spelling::Lemma, Spelling::Stem].map(|spelling| Catalogue::new(spelling, sentences));
        Self { catalogues, shapes }
    }

    /// The words of each candidate. Some may be repeated.
    pub fn candidates(&self, text: &Prepared, options: &CombinedOptions) -> Vec<Vec<usize>> {
        let mut found = text.listed().map(<[usize]>::to_vec).collect_vec();
        if options.uses(Part::Memory) {
            found.extend(self.catalogues.iter().flat_map(|catalogue| catalogue.matches(&text.view)));
        }
        if options.uses(Part::Shapes) {
            let promising = |&(words, shape): &(&[u32], Key)| {
                let Tally { annotated, seen } = self.shapes.get(shape);
                let is_anchor = |&word: &u32| {
                    self.shapes.get(text.view.tokens[word as usize].lemma.key.and(shape)).annotated > 0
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
        self.catalogues.iter().all(Catalogue::is_sound)
    }
}
