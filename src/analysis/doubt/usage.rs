//! How the corpus and the training files label each expression type, and which words each category has.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{
    analysis::{
        pattern::{Patterns, is_connected, is_covered},
        tally::{Reading, Tally},
    },
    corpus::{Expression, Sentence},
};

/// One occurrence of a known type.
#[derive(Clone, Debug)]
pub struct Use {
    pattern: usize,
    pub words: Expression,
    pub reading: Reading,
}

/// The parts of speech in any order, and whether the words are one piece of the tree.
type Shape = (String, bool);

fn shape(sentence: &Sentence, words: &Expression) -> Shape {
    (sentence.words_of(words).map(|word| word.pos()).sorted().join("\t"), is_connected(sentence, words))
}

#[derive(Clone, Debug, Default)]
struct CategoryWords {
    expressions: i32,
    /// How many of them have a word with this part of speech.
    with_pos: BTreeMap<String, i32>,
}

/// A part of speech that a label lacks, though other labels of its category have it.
pub struct Lack<'a> {
    pub pos: &'a str,
    pub others_with: i32,
    pub others: i32,
}

/// Every question leaves out the sentence that it is about, so no label is its own evidence.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    patterns: Patterns,
    types: FxHashMap<usize, Tally>,
    shapes: FxHashMap<Shape, Tally>,
    categories: FxHashMap<String, CategoryWords>,
    /// What each sentence of the corpus was counted as.
    uses: Vec<Vec<Use>>,
}

impl Usage {
    pub fn new(sentences: &[Sentence], training: &[Sentence]) -> Self {
        let (mut usage, all) = (Self::default(), sentences.iter().chain(training).collect_vec());
        all.iter().for_each(|sentence| usage.learn(sentence));
        let mut uses: Vec<_> = all.par_iter().map(|sentence| usage.find(sentence)).collect();
        all.iter().zip(&uses).for_each(|(sentence, uses)| usage.count(sentence, uses, 1));
        uses.truncate(sentences.len());
        Self { uses, ..usage }
    }

    /// Call after the sentence's labels change. A new type's look-alikes in other sentences are not sought.
    pub fn update(&mut self, number: usize, sentence: &Sentence) {
        let before = std::mem::take(&mut self.uses[number]);
        self.count(sentence, &before, -1);
        self.learn(sentence);
        let uses = self.find(sentence);
        self.count(sentence, &uses, 1);
        self.uses[number] = uses;
    }

    fn learn(&mut self, sentence: &Sentence) {
        for expression in sentence.expressions() {
            self.patterns.learn(sentence, expression);
        }
    }

    fn find(&self, sentence: &Sentence) -> Vec<Use> {
        let labelled = sentence.expressions().iter().filter_map(|words| {
            let pattern = self.patterns.number(sentence, words)?;
            Some(Use { pattern, words: words.clone(), reading: Reading::Labelled })
        });
        let matches = if sentence.labels().is_complete() { self.patterns.find(sentence) } else { Vec::new() };
        let others = matches.into_iter().filter_map(|(pattern, words)| {
            let is_same = |known: &Expression| known.same_words(&words);
            let is_rejected = sentence.labels().not_expressions().iter().any(is_same);
            let reading = if is_covered(sentence, &words) && !is_rejected {
                Reading::Covered
            } else {
                Reading::Literal
            };
            (!sentence.expressions().iter().any(is_same)).then_some(Use { pattern, words, reading })
        });
        labelled.chain(others).collect()
    }

    fn count(&mut self, sentence: &Sentence, uses: &[Use], times: i32) {
        for found in uses {
            self.types.entry(found.pattern).or_default().count(&found.words, found.reading, times);
            if found.reading != Reading::Labelled {
                continue;
            }
            self.shapes.entry(shape(sentence, &found.words)).or_default().count(
                &found.words,
                found.reading,
                times,
            );
            let Some(category) = found.words.category() else { continue };
            let counts = self.categories.entry(category.to_owned()).or_default();
            counts.expressions += times;
            for pos in sentence.words_of(&found.words).map(|word| word.pos()).unique() {
                *counts.with_pos.entry(pos.to_owned()).or_default() += times;
            }
        }
    }

    pub fn uses(&self, number: usize) -> &[Use] {
        &self.uses[number]
    }

    /// How the type of these words is labelled in the other sentences.
    pub fn of_type(&self, number: usize, sentence: &Sentence, words: &Expression) -> Tally {
        let Some(pattern) = self.patterns.number(sentence, words) else { return Tally::default() };
        let mut tally = self.types.get(&pattern).cloned().unwrap_or_default();
        self.uses[number]
            .iter()
            .filter(|own| own.pattern == pattern)
            .for_each(|own| tally.count(&own.words, own.reading, -1));
        tally
    }

    /// The other labels that have the shape of this one.
    pub fn of_shape(&self, sentence: &Sentence, label: &Expression) -> Tally {
        let mut tally = self.shapes.get(&shape(sentence, label)).cloned().unwrap_or_default();
        tally.count(label, Reading::Labelled, -1);
        tally
    }

    /// The commonest part of speech of the label's category that none of its words has.
    pub fn lack(&self, sentence: &Sentence, label: &Expression) -> Option<Lack<'_>> {
        let counts = self.categories.get(label.category()?)?;
        let absent =
            counts.with_pos.iter().filter(|(pos, _)| sentence.words_of(label).all(|word| word.pos() != *pos));
        let (pos, &others_with) = absent.max_by_key(|(_, count)| **count)?;
        Some(Lack { pos, others_with, others: counts.expressions - 1 })
    }
}
