//! The annotated expressions as bags of words, and where a sentence has them, in any order.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{
    hashed::{HashedSentence, Token},
    phrase::LONGEST,
    resources::Prepared,
};
use crate::features::{Key, Vocabulary};

/// The other words that may lie within a match whose words are far apart in the tree.
const WIDEST_GAP: usize = 6;
/// The arcs within which words are near: sisters, or a word and its head's head.
const NEAR_IN_TREE: usize = 2;
/// The occurrences of a word that are tried, on each side of a match's first word.
const NEAREST: usize = 3;
/// The partial matches that are kept, which bounds the work where words repeat.
const BEAM: usize = 4;

#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    Lemma,
    /// Finds derived forms, and expressions whose lemmas are wrong or missing.
    Stem,
}

impl Spelling {
    fn of(self, token: &Token) -> Key {
        match self {
            Self::Lemma => token.lemma.key,
            Self::Stem => Key::of(token.lemma.stem()),
        }
    }
}

#[derive(Debug)]
pub struct KnownExpressions {
    pub spelling: Spelling,
    pub words: Vocabulary,
    /// The word that a bag shares with the fewest others → the rest of each such bag.
    pub bags: BTreeMap<u32, Vec<Vec<u32>>>,
}

impl KnownExpressions {
    pub fn new(spelling: Spelling, sentences: &[&Prepared]) -> Self {
        let (mut words, mut all) = (Vocabulary::default(), Vec::new());
        for text in sentences {
            for expression in text.gold() {
                let keys = expression.words().iter().map(|&word| spelling.of(&text.hashed.tokens[word]));
                all.push(keys.map(|key| words.intern(key)).sorted().collect_vec());
            }
        }
        all.sort_unstable();
        all.dedup();
        let (uses, mut bags) = (all.iter().flatten().copied().counts(), BTreeMap::<u32, Vec<_>>::new());
        for mut bag in all {
            bag.sort_by_key(|word| uses[word]);
            bags.entry(bag[0]).or_default().push(bag[1..].to_vec());
        }
        Self { spelling, words, bags }
    }

    /// The words of each match, in order.
    pub fn matches(&self, hashed: &HashedSentence) -> Vec<Vec<usize>> {
        let numbered = hashed.tokens.iter().enumerate();
        let known = numbered.filter_map(|(at, token)| Some((self.words.get(self.spelling.of(token))?, at)));
        let places = Places(known.sorted_unstable().collect());
        let mut found = Vec::new();
        for &(word, start) in &places.0 {
            for rest in self.bags.get(&word).into_iter().flatten() {
                if rest.iter().all(|&word| places.near(word, start).next().is_some()) {
                    found.extend(places.complete(hashed, start, rest));
                }
            }
        }
        found
    }

    pub fn is_sound(&self) -> bool {
        self.bags.values().flatten().all(|rest| rest.len() < LONGEST)
    }
}

/// Each known word of a sentence with its position, sorted.
struct Places(Vec<(u32, usize)>);

fn gap(words: &[usize]) -> usize {
    words[words.len() - 1] - words[0] + 1 - words.len()
}

impl Places {
    fn near(&self, word: u32, start: usize) -> impl Iterator<Item = usize> + Clone {
        let middle = self.0.partition_point(|&place| place < (word, start));
        let around = &self.0[middle.saturating_sub(NEAREST)..self.0.len().min(middle + NEAREST)];
        around.iter().filter(move |place| place.0 == word).map(|place| place.1)
    }

    /// The tightest ways to add the words `rest` to the one at `start`.
    fn complete(&self, hashed: &HashedSentence, start: usize, rest: &[u32]) -> Vec<Vec<usize>> {
        let mut partial = vec![vec![start]];
        for &word in rest {
            let steps = partial.iter().cartesian_product(self.near(word, start));
            partial = steps
                .filter(|(words, next)| !words.contains(next))
                .map(|(words, next)| words.iter().copied().merge([next]).collect_vec())
                .sorted_by_cached_key(|words| (hashed.pieces(words), gap(words)))
                .take(BEAM)
                .collect();
        }
        let is_close =
            |words: &[usize]| words.iter().all(|&word| hashed.distance(word, start) <= NEAR_IN_TREE);
        partial.retain(|words| gap(words) <= WIDEST_GAP || hashed.pieces(words) <= 1 || is_close(words));
        partial
    }
}
