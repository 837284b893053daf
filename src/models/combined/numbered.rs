//! A corpus's features and proposals as numbers, worked out once for all its first stages.

use std::{ops::Range, sync::Arc};

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    counts::{TOKEN_KEYS, proposal_keys, token_keys},
    finders::Finders,
    options::CombinedOptions,
    phrase::Phrase,
    phrase_features::{context, whole, word},
    plan::Stages,
    resources::Prepared,
    word_features::WordFeatures,
    word_pairs::WordPair,
};
use crate::{
    features::{Key, Sink, Vocabulary},
    learn::{Cancelled, Progress, Rows},
};

/// Rows of features, with the key of each number.
pub struct Features {
    pub ids: Vec<u64>,
    pub rows: Rows,
}

/// A sink that makes one row for each word.
#[derive(Default)]
struct Numbering {
    vocabulary: Vocabulary,
    rows: Rows,
    /// Numbered together, the keys of a row wait for memory together.
    keys: Vec<Key>,
}

impl Sink for Numbering {
    #[inline]
    fn node(&mut self, key: Key, _: impl FnOnce() -> String) {
        self.keys.push(key);
    }

    fn edge(&mut self, _: Key) {}

    fn end_word(&mut self) {
        self.rows.push_row(self.keys.drain(..).map(|key| self.vocabulary.intern(key)));
    }
}

impl Numbering {
    fn finish(self) -> Features {
        Features { ids: self.vocabulary.ids(), rows: self.rows }
    }
}

pub struct Found {
    /// The stages whose finder proposes it.
    stages: Stages,
    pub is_gold: bool,
}

impl Found {
    pub fn is_proposed_by(&self, stage: usize) -> bool {
        self.stages & 1 << stage != 0
    }

    /// For a stage that learns from its sentence.
    pub fn is_example_for(&self, stage: usize) -> bool {
        self.is_gold || self.is_proposed_by(stage)
    }
}

pub struct Numbered {
    /// The CRF's, with a row for each word.
    pub words: Features,
    /// The regression's. A proposal has a row for the whole, one for each word, and one for its context.
    pub phrases: Features,
    /// The pair regression's, with a row for each of its examples.
    pub pairs: Features,
    pub is_pair_gold: Vec<bool>,
    pub count_keys: Arc<Vocabulary>,
    /// Each word's [`token_keys`], end to end.
    token_keys: Vec<u32>,
    /// Each proposal's [`proposal_keys`].
    pub proposal_keys: Rows,
    /// Sentence by sentence, and within one in the order of their words.
    pub proposals: Vec<Found>,
    members: Vec<usize>,
    /// Where each proposal starts in `members`, and then where the last one ends. Likewise for the next three.
    member_starts: Vec<usize>,
    proposal_starts: Vec<usize>,
    word_starts: Vec<usize>,
    pair_starts: Vec<usize>,
}

fn starts(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    [0].into_iter().chain(ends).collect()
}

fn find(text: &Prepared, finders: &Finders, options: &CombinedOptions) -> Vec<(Vec<usize>, Found)> {
    let mut all = finders.propose(text, options);
    all.extend(text.gold().map(|expression| (expression.words().to_vec(), 0)));
    all.sort_unstable();
    let distinct =
        all.into_iter().coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 | b.1)) } else { Err((a, b)) });
    let describe = |(words, stages): (Vec<usize>, Stages)| {
        let found = Found { stages, is_gold: text.is_gold(&words) };
        (words, found)
    };
    distinct.map(describe).collect()
}

impl Numbered {
    pub fn new(
        texts: &[Prepared],
        finders: &Finders,
        options: &CombinedOptions,
        pair_spacing: usize,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let of_words = || {
            let mut sink = Numbering::default();
            for text in texts {
                progress.check()?;
                WordFeatures::of_hashed(&text.hashed, &mut sink);
            }
            Ok(sink.finish())
        };
        let of_pairs = || {
            let (mut sink, mut gold, mut starts) = (Numbering::default(), Vec::new(), vec![0]);
            for text in texts {
                progress.check()?;
                for (pair, is_gold) in WordPair::examples(text, pair_spacing) {
                    pair.features(&text.hashed, &mut sink);
                    sink.end_word();
                    gold.push(is_gold);
                }
                starts.push(gold.len());
            }
            Ok((sink.finish(), gold, starts))
        };
        let of_proposals = || {
            let found: Vec<_> = texts.par_iter().map(|text| find(text, finders, options)).collect();
            let each_phrase = |visit: &mut dyn FnMut(&Prepared, &Phrase)| {
                for (number, (text, found)) in texts.iter().zip(&found).enumerate() {
                    progress.reach(number as f64 / texts.len() as f64)?;
                    found.iter().for_each(|(words, _)| visit(text, &Phrase::new(&text.hashed, words)));
                }
                Ok(())
            };
            let of_regression = || {
                let mut sink = Numbering::default();
                each_phrase(&mut |text, phrase| {
                    whole(text, phrase, &mut sink);
                    sink.end_word();
                    for member in &phrase.members {
                        word(phrase, member, &mut sink);
                        sink.end_word();
                    }
                    context(phrase, &mut sink);
                    sink.end_word();
                })?;
                Ok(sink.finish())
            };
            let of_counts = || {
                let (mut sink, tokens) =
                    (Numbering::default(), texts.iter().flat_map(|text| &text.hashed.tokens));
                let tokens = tokens.flat_map(token_keys).map(|key| sink.vocabulary.intern(key)).collect_vec();
                each_phrase(&mut |_, phrase| {
                    proposal_keys(phrase).for_each(|key| sink.keys.push(key));
                    sink.end_word();
                })?;
                Ok((sink, tokens))
            };
            let (phrases, counts) = rayon::join(of_regression, of_counts);
            Ok((phrases?, counts?, found))
        };
        let (proposals, (words, pairs)) = rayon::join(of_proposals, || rayon::join(of_words, of_pairs));
        let (pairs, is_pair_gold, pair_starts) = pairs?;
        let (phrases, (counts, token_keys), found) = proposals?;
        let members = || found.iter().flatten().map(|(words, _)| words);
        Ok(Self {
            words: words?,
            phrases,
            pairs,
            is_pair_gold,
            pair_starts,
            count_keys: Arc::new(counts.vocabulary),
            token_keys,
            proposal_keys: counts.rows,
            members: members().flatten().copied().collect(),
            member_starts: starts(members().map(Vec::len)),
            proposal_starts: starts(found.iter().map(Vec::len)),
            word_starts: starts(texts.iter().map(|text| text.hashed.tokens.len())),
            proposals: found.into_iter().flatten().map(|(_, found)| found).collect(),
        })
    }

    /// A sentence's rows in `words`.
    pub fn words_of(&self, sentence: usize) -> Range<usize> {
        self.word_starts[sentence]..self.word_starts[sentence + 1]
    }

    /// A sentence's rows in `pairs`.
    pub fn pairs_of(&self, sentence: usize) -> Range<usize> {
        self.pair_starts[sentence]..self.pair_starts[sentence + 1]
    }

    pub fn token_keys(&self, sentence: usize) -> &[u32] {
        let Range { start, end } = self.words_of(sentence);
        &self.token_keys[TOKEN_KEYS * start..TOKEN_KEYS * end]
    }

    pub fn proposals_of(&self, sentence: usize) -> Range<usize> {
        self.proposal_starts[sentence]..self.proposal_starts[sentence + 1]
    }

    pub fn members(&self, proposal: usize) -> &[usize] {
        &self.members[self.member_starts[proposal]..self.member_starts[proposal + 1]]
    }

    /// A proposal's rows in `phrases`.
    pub fn rows_of(&self, proposal: usize) -> Range<usize> {
        let start = |proposal: usize| self.member_starts[proposal] + 2 * proposal;
        start(proposal)..start(proposal + 1)
    }

    /// The proposal of a sentence that has these words.
    pub fn proposal(&self, sentence: usize, words: &[usize]) -> Option<usize> {
        let Range { mut start, mut end } = self.proposals_of(sentence);
        while start < end {
            let middle = start.midpoint(end);
            match self.members(middle).cmp(words) {
                std::cmp::Ordering::Less => start = middle + 1,
                std::cmp::Ordering::Greater => end = middle,
                std::cmp::Ordering::Equal => return Some(middle),
            }
        }
        None
    }
}
