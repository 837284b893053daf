//! What the person has decided about each expression type, which bears on its other occurrences at once.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::document::Document;
use crate::{
    analysis::{Patterns, Reading, Tally, is_covered},
    corpus::{Expression, Labels, Sentence},
};

/// What is put before the person in one sentence.
#[derive(Clone, Debug, Default)]
pub struct Suggestions {
    /// For an unfinished sentence, the system's answer as the decisions amend it.
    pub answer: Option<Labels>,
    /// Occurrences of types that the person mostly labels, which the system's answer lacks.
    pub learned: Vec<Expression>,
    /// The system's expressions that are left out of `answer`, since the person mostly rejects their type.
    pub dropped: Vec<Expression>,
}

/// Only the sentences that the person has edited or checked count, with whatever they rejected anywhere.
#[derive(Default)]
pub struct Decisions {
    /// Of the types that were labelled.
    patterns: Patterns,
    /// By lemma key.
    types: FxHashMap<String, Tally>,
    /// What each sentence was counted as.
    counted: FxHashMap<usize, Vec<(Expression, Reading)>>,
}

fn is_within(inner: &Expression, outer: &Expression) -> bool {
    outer.shared_words(inner) == inner.len()
}

impl Decisions {
    pub fn new(document: &Document) -> Self {
        let mut decisions = Self::default();
        (0..document.sentences().len()).for_each(|number| decisions.update(document, number));
        decisions
    }

    /// Call after the sentence's labels or review change.
    pub fn update(&mut self, document: &Document, number: usize) {
        let (sentence, review) = (&document.sentences()[number], document.review(number));
        let labelled = if review.edited || review.checked { sentence.expressions() } else { &[] };
        // A label that was kept against a system is listed as rejected too.
        let is_label = |words: &Expression| sentence.expressions().iter().any(|kept| kept.same_words(words));
        let rejected = review.rejected.iter().filter(|words| !is_label(words));
        let now = (labelled.iter().map(|words| (words.clone(), Reading::Labelled)))
            .chain(rejected.map(|words| (words.clone(), Reading::Literal)))
            .collect_vec();
        for (all, times) in [(&self.counted.remove(&number).unwrap_or_default(), -1), (&now, 1)] {
            for (words, reading) in all {
                self.types.entry(sentence.lemma_key(words)).or_default().count(words, *reading, times);
            }
        }
        for expression in labelled {
            self.patterns.learn(sentence, expression);
        }
        if !now.is_empty() {
            self.counted.insert(number, now);
        }
    }

    /// The decisions on the type of these words, in the other sentences.
    pub fn elsewhere(&self, number: usize, sentence: &Sentence, words: &Expression) -> Tally {
        let key = sentence.lemma_key(words);
        let mut tally = self.types.get(&key).cloned().unwrap_or_default();
        let own = self.counted.get(&number).into_iter().flatten();
        own.filter(|(own, _)| sentence.lemma_key(own) == key)
            .for_each(|(own, reading)| tally.count(own, *reading, -1));
        tally
    }

    /// Where a type is labelled as often as it is rejected, the system has the say.
    pub fn suggest(&self, document: &Document, number: usize, answer: Option<&Labels>) -> Suggestions {
        let (sentence, review) = (&document.sentences()[number], document.review(number));
        let is_finished = sentence.labels().is_complete();
        if is_finished && review.checked {
            return Suggestions::default();
        }
        let state = document.state(number);
        let as_decided = |words: &Expression| {
            let tally = self.elsewhere(number, sentence, words);
            let usual = tally.categories().next().map(|(category, _)| words.clone().with_category(category));
            (tally.labelled() - tally.literal, usual.unwrap_or_else(|| words.clone()))
        };
        let (mut kept, mut dropped, mut learned) = (Vec::new(), Vec::new(), Vec::new());
        for expression in answer.map_or(&[][..], Labels::expressions) {
            match as_decided(expression) {
                _ if is_finished => kept.push(expression.clone()),
                _ if state.rejects(expression) => {}
                (..0, _) if !is_covered(sentence, expression) => dropped.push(expression.clone()),
                (_, expression) => kept.push(expression),
            }
        }
        let found = self.patterns.find(sentence).into_iter().map(|(_, words)| as_decided(&words));
        for (_, words) in found.filter(|(lead, _)| *lead > 0).sorted_by_key(|(_, words)| Reverse(words.len()))
        {
            let is_known = kept.iter().chain(&learned).any(|known| is_within(&words, known));
            // One that the person has taken stays in the answer, or accepting the rest would delete it.
            let is_taken = !is_finished && sentence.expressions().iter().any(|own| own.same_words(&words));
            if !is_known && !state.rejects(&words) && (is_taken || !is_covered(sentence, &words)) {
                kept.retain(|known| !is_within(known, &words));
                learned.push(words);
            }
        }
        let answer = (!is_finished && (answer.is_some() || !learned.is_empty())).then(|| {
            let answer = answer.cloned().unwrap_or(Labels::complete(Vec::new()));
            answer.replaced([kept, learned.clone()].concat(), answer.is_complete())
        });
        Suggestions { answer, learned, dropped }
    }
}
