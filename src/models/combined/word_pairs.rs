//! Pairs of words that are neighbours, or a head and its dependent, and whether they are in one expression.
//!
//! A long expression is rare, but its pairs are not. They also show where it ends: the pair across its edge is weak.

use itertools::Itertools;

use super::{
    classifier::Classifier,
    hashed::{HashedSentence, Term},
    phrase::Phrase,
    resources::Prepared,
};
use crate::features::{Key, Sink};

/// The log-odds of a pair that is not there.
const NO_PAIR: f32 = -8.0;
const DISTANCES: [Key; 4] = [Key::of("1"), Key::of("2"), Key::of("3"), Key::of("more")];

/// A word with the one before it, or with its head if that is no neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WordPair {
    word: usize,
    other: usize,
}

impl WordPair {
    fn starting_from(hashed: &HashedSentence, word: usize) -> impl Iterator<Item = Self> {
        let head = hashed.tokens[word].parent.filter(|head| head.abs_diff(word) > 1);
        word.checked_sub(1).into_iter().chain(head).map(move |other| Self { word, other })
    }

    /// Each pair that has one of the words, once.
    fn touching<'a>(phrase: &'a Phrase) -> impl Iterator<Item = Self> + 'a {
        let hashed = phrase.hashed;
        phrase.words.iter().flat_map(move |&other| {
            let next = Some(other + 1).filter(|&next| next < hashed.tokens.len());
            let far = hashed.children(other).filter(move |child| child.abs_diff(other) > 1);
            let outside = next.into_iter().chain(far).filter(|&word| !phrase.has(word));
            Self::starting_from(hashed, other).chain(outside.map(move |word| Self { word, other }))
        })
    }

    /// The pairs to learn from, each with whether it is in one expression. Of those that are not, it takes one in
    /// `spacing`, from a start that varies with the sentence's length.
    pub fn examples<'a>(text: &'a Prepared, spacing: usize) -> impl Iterator<Item = (Self, bool)> + 'a {
        let length = text.hashed.tokens.len();
        let all = (0..length).flat_map(|word| Self::starting_from(&text.hashed, word));
        all.zip(length..).filter_map(move |(pair, number)| {
            let is_gold = text.gold().any(|gold| gold.contains(pair.word) && gold.contains(pair.other));
            (is_gold || number % spacing == 0).then_some((pair, is_gold))
        })
    }

    /// Model files depend on the names. No feature is ever shown, so none has a wording.
    pub fn features(self, hashed: &HashedSentence, sink: &mut impl Sink) {
        macro_rules! feature {
            ($name:literal $(, $key:expr)*) => { sink.node(const { Key::of($name) }$(.and($key))*, String::new) };
        }
        let (first, second) = (self.word.min(self.other), self.word.max(self.other));
        let (a, b) = (&hashed.tokens[first], &hashed.tokens[second]);
        let arc = match (a.parent == Some(second), b.parent == Some(first)) {
            (true, _) => const { Key::of(">") }.and(a.relation.key),
            (_, true) => const { Key::of("<") }.and(b.relation.key),
            _ => a.relation.key.and(b.relation.key),
        };
        let (classes, distance) =
            (a.pos.key.and(b.pos.key), DISTANCES[(second - first).min(DISTANCES.len()) - 1]);
        let (before, after) = (hashed.beside(first, -1), hashed.beside(second, 1));
        let (low, high) = if a.lemma.text < b.lemma.text { (a, b) } else { (b, a) };
        let xpos = |word: usize| hashed.sentence.word(word).xpos().key();
        feature!("");
        feature!("rd", arc, distance);
        feature!("pr", classes, arc);
        feature!("pd", classes, distance);
        feature!("ll", low.lemma.key, high.lemma.key);
        feature!("ff", a.form.key, b.form.key);
        feature!("lr", a.lemma.key, arc);
        feature!("rl", b.lemma.key, arc);
        feature!("xx", xpos(first), xpos(second));
        feature!("cc", a.case.key(), b.case.key());
        feature!("bl", before.lemma.key, classes);
        feature!("bp", before.pos.key, classes);
        feature!("al", after.lemma.key, classes);
        feature!("ap", after.pos.key, classes);
        for (word, other) in [(first, second), (second, first)] {
            let (token, partner) = (&hashed.tokens[word], hashed.tokens[other].pos.key);
            feature!("l", token.lemma.key);
            feature!("lp", token.lemma.key, partner);
            feature!(">p", token.lemma.suffix(3).unwrap_or("").key(), partner);
            if hashed.has_tree {
                feature!("hr", token.relation.key, arc);
                for child in hashed.children(word).filter(|&child| child != other) {
                    feature!("cr", token.pos.key, hashed.tokens[child].relation.key, arc);
                }
            }
        }
    }
}

/// The log-odds that a proposal's pairs are in one expression.
#[derive(Clone, Copy, Debug, Default)]
pub struct PairEvidence {
    /// Of the pairs within it.
    pub weakest: f32,
    pub mean: f32,
    pub strongest: f32,
    /// The strongest pair of one of its words with another word.
    pub across: f32,
}

/// Scores each pair of one sentence when it is first needed.
pub struct PairScores<'a> {
    regression: &'a Classifier,
    /// For each word, with the one before it and with its head.
    known: Vec<[Option<f32>; 2]>,
}

impl<'a> PairScores<'a> {
    pub fn new(regression: &'a Classifier, hashed: &HashedSentence) -> Self {
        Self { regression, known: vec![[None; 2]; hashed.tokens.len()] }
    }

    fn score(&mut self, hashed: &HashedSentence, pair: WordPair) -> f32 {
        *self.known[pair.word][usize::from(pair.other + 1 != pair.word)].get_or_insert_with(|| {
            let mut score = [0.0];
            pair.features(hashed, &mut self.regression.scoring(&mut score));
            score[0]
        })
    }

    pub fn evidence_on(&mut self, phrase: &Phrase) -> PairEvidence {
        let (mut within, mut across) = (smallvec::SmallVec::<[f32; 8]>::new(), NO_PAIR);
        for pair in WordPair::touching(phrase) {
            let score = self.score(phrase.hashed, pair);
            if phrase.has(pair.word) && phrase.has(pair.other) {
                within.push(score);
            } else {
                across = across.max(score);
            }
        }
        if within.is_empty() {
            within.push(NO_PAIR);
        }
        let (weakest, strongest) = within.iter().copied().minmax().into_option().unwrap_or_default();
        PairEvidence { weakest, mean: within.iter().sum::<f32>() / within.len() as f32, strongest, across }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::testing::english_sample;

    #[test]
    fn the_pairs_that_touch_some_words_are_those_of_the_sentence_that_have_one() {
        for sentence in &english_sample().sentences()[..40] {
            let hashed = HashedSentence::new(sentence);
            for words in (1..=3).flat_map(|size| (0..sentence.len()).combinations(size)) {
                let all = (0..sentence.len()).flat_map(|word| WordPair::starting_from(&hashed, word));
                let expected = all.filter(|pair| words.contains(&pair.word) || words.contains(&pair.other));
                let found = WordPair::touching(&Phrase::new(&hashed, &words)).sorted().collect_vec();
                assert_eq!(found, expected.sorted().collect_vec());
            }
        }
    }
}
