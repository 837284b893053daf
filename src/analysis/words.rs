//! Fuzzy search over the words of a corpus.
//!
//! A term is matched against the vocabulary and not against sentences: there are far fewer words to try,
//! and nearly any long sentence would hold a term's letters somewhere, in order.

use fuzzy_matcher::{FuzzyMatcher, skim::SkimMatcherV2};
use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::{corpus::Sentence, learn::Rows};

/// Shorter terms match only the start of a word.
const FUZZY_FROM: usize = 4;
/// Letters that a fuzzy term may leave out.
const MOST_SKIPPED: usize = 2;

/// Lower case without accents, so that a plain keyboard finds any word.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.to_lowercase().nfd().filter(|&c| !is_combining_mark(c)).collect()
}

/// One bit for each letter, to rule most words out at once.
fn letters(text: &str) -> u64 {
    text.chars().fold(0, |set, c| set | 1 << (u32::from(c) % 64))
}

pub struct WordIndex {
    /// Each distinct form or lemma, folded, with its letters.
    words: Vec<(String, u64)>,
    /// Word → the sentences that have it as a form or a lemma.
    anywhere: Rows,
    as_lemma: Rows,
    sentences: usize,
}

impl WordIndex {
    pub fn new(sentences: &[Sentence]) -> Self {
        let (mut numbers, mut words) = (FxHashMap::<&str, u32>::default(), Vec::new());
        let (mut anywhere, mut as_lemma) = (Rows::default(), Rows::default());
        for sentence in sentences {
            for word in sentence.words() {
                let [form, lemma] = [word.form(), word.lemma()].map(|text| {
                    *numbers.entry(text).or_insert_with(|| {
                        let text = folded(text);
                        let letters = letters(&text);
                        words.push((text, letters));
                        words.len() as u32 - 1
                    })
                });
                as_lemma.push(lemma);
                anywhere.push(lemma);
                if form != lemma {
                    anywhere.push(form);
                }
            }
            as_lemma.end_row();
            anywhere.end_row();
        }
        Self {
            anywhere: anywhere.transposed(words.len()),
            as_lemma: as_lemma.transposed(words.len()),
            words,
            sentences: sentences.len(),
        }
    }

    fn spread(&self, postings: &Rows, term: &str, quality: impl Fn(&str) -> u8) -> Vec<u8> {
        let (mut best, needed) = (vec![0; self.sentences], letters(term));
        for ((word, letters), sentences) in self.words.iter().zip(postings.iter()) {
            let quality = if letters & needed == needed { quality(word) } else { 0 };
            for &sentence in if quality > 0 { sentences } else { &[] } {
                best[sentence as usize] = quality.max(best[sentence as usize]);
            }
        }
        best
    }

    /// For each sentence, how well its best word matches the folded `term`; 0 if none does.
    pub fn search(&self, term: &str) -> Vec<u8> {
        let (matcher, length) = (SkimMatcherV2::default(), term.chars().count());
        let is_close = |word: &str| {
            let found = matcher.fuzzy_indices(word, term);
            found.is_some_and(|(_, at)| at[at.len() - 1] - at[0] < length + MOST_SKIPPED)
        };
        self.spread(&self.anywhere, term, |word| match word {
            _ if word == term => 4,
            _ if word.starts_with(term) => 3,
            _ if length < FUZZY_FROM => 0,
            _ if word.contains(term) => 2,
            _ => is_close(word).into(),
        })
    }

    /// For each sentence, 1 if it has this folded lemma.
    pub fn with_lemma(&self, lemma: &str) -> Vec<u8> {
        self.spread(&self.as_lemma, lemma, |word| (word == lemma).into())
    }
}
