//! What the training data has annotated, and how often it left the same thing unannotated.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{
    phrase::{Member, Phrase},
    resources::Prepared,
    view::{Term, Token},
};
use crate::features::Key;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub annotated: u32,
    pub seen: u32,
}

impl Tally {
    /// The share that was annotated, as if there had been one more occurrence, of little promise.
    pub fn rate(self) -> f32 {
        ((self.annotated as f32 + 0.1) / (self.seen as f32 + 1.0)).min(1.0)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "StoredTallies", into = "StoredTallies")]
pub struct Tallies(FxHashMap<u64, Tally>);

/// The keys, and the tally of each.
#[derive(Serialize, Deserialize)]
struct StoredTallies(Vec<[u8; 8]>, Vec<Tally>);

impl TryFrom<StoredTallies> for Tallies {
    type Error = &'static str;

    fn try_from(StoredTallies(keys, counts): StoredTallies) -> Result<Self, Self::Error> {
        let lengths = [keys.len(), counts.len()];
        let tallies = Self(keys.into_iter().map(u64::from_le_bytes).zip(counts).collect());
        (lengths == [tallies.0.len(); 2]).then_some(tallies).ok_or("the tallies do not match their keys")
    }
}

impl From<Tallies> for StoredTallies {
    fn from(Tallies(tallies): Tallies) -> Self {
        let sorted = tallies.into_iter().sorted_unstable_by_key(|&(key, _)| key);
        let (keys, counts) = sorted.map(|(key, tally)| (key.to_le_bytes(), tally)).unzip();
        Self(keys, counts)
    }
}

impl Tallies {
    pub fn get(&self, key: Key) -> Tally {
        self.0.get(&key.id()).copied().unwrap_or_default()
    }

    pub fn entry(&mut self, key: Key) -> &mut Tally {
        self.0.entry(key.id()).or_default()
    }

    fn add(&mut self, key: Key, annotated: bool) {
        let tally = self.entry(key);
        tally.seen += 1;
        tally.annotated += u32::from(annotated);
    }

    /// Counts a type of candidate once when it is first seen, and once when it is first annotated.
    fn add_type(&mut self, key: Key, before: Tally, annotated: bool) {
        let news =
            Tally { seen: (before.seen == 0).into(), annotated: (annotated && before.annotated == 0).into() };
        if news != Tally::default() {
            let tally = self.entry(key);
            tally.seen += news.seen;
            tally.annotated += news.annotated;
        }
    }
}

const LIKENESSES: usize = 8;

/// The ways in which two candidates can be alike.
#[derive(Clone, Copy)]
pub enum Likeness {
    Lemmas,
    LemmasAndShape,
    /// And both have a gap, or neither.
    LemmasInOrder,
    Forms,
    Compound,
    Shape,
    Stems,
    Endings,
}

impl Likeness {
    const ALL: [Self; LIKENESSES] = [
        Self::Lemmas,
        Self::LemmasAndShape,
        Self::LemmasInOrder,
        Self::Forms,
        Self::Compound,
        Self::Shape,
        Self::Stems,
        Self::Endings,
    ];

    /// A key for each of [`Self::ALL`].
    fn keys(phrase: &Phrase) -> [Key; LIKENESSES] {
        let (lemmas, shape) = (phrase.lemmas().key(), phrase.shape().key());
        let spacing = if phrase.gap() == 0 { "o" } else { "g" };
        Self::ALL.map(|likeness| match likeness {
            Self::Lemmas => Key::of("l").and(lemmas),
            Self::LemmasAndShape => Key::of("b").and(lemmas).and(shape),
            Self::LemmasInOrder => Key::of(spacing).and(phrase.sequence()),
            Self::Forms => Key::of("f").and(phrase.forms().key()),
            Self::Compound => Key::of("c").and(phrase.compound()),
            Self::Stems => Key::of("<").and(phrase.stems()),
            Self::Endings => Key::of(">").and(phrase.endings()),
            Self::Shape => Key::of("s").and(shape),
        })
    }
}

/// What is remembered of one word of a candidate.
#[derive(Clone, Copy, Debug, Default)]
pub struct WordRecord {
    /// Its lemma, and how often that was inside an expression.
    pub anywhere: Tally,
    /// Candidates with this lemma and the same parts of speech.
    pub in_kind: Tally,
    /// The same, counting each set of lemmas once: how freely the word makes new expressions.
    pub partners: Tally,
    /// The same for every lemma that starts like it, among any parts of speech.
    pub stem: Tally,
    /// As `partners`, in this very shape.
    pub in_shape: Tally,
    /// As `partners`, for every lemma that ends like it.
    pub ending: Tally,
    /// Words that start like it, with the verbs counted as annotated: a sign of a noun made from a verb.
    pub verbs: Tally,
    /// The times that its lemma had this relation to its head.
    pub in_relation: u32,
    pub letters: usize,
}

/// What is remembered of a candidate.
#[derive(Clone, Debug)]
pub struct Record {
    alike: [Tally; LIKENESSES],
    /// One for each word, in order.
    pub words: Vec<WordRecord>,
    main: usize,
    /// Candidates of its shape, counting each set of lemmas once: the chance of a new one, which a few
    /// frequent expressions do not inflate.
    pub shape_types: Tally,
    /// The same for its parts of speech.
    pub class_types: Tally,
}

impl Record {
    /// See [`Phrase::main`].
    pub fn main(&self) -> &WordRecord {
        &self.words[self.main]
    }

    /// The words but the main one, unless there are no others.
    pub fn others(&self) -> impl Iterator<Item = &WordRecord> {
        let numbered = self.words.iter().enumerate();
        numbered.filter(|&(at, _)| at != self.main || self.words.len() == 1).map(|(_, word)| word)
    }

    pub fn of(&self, likeness: Likeness) -> Tally {
        self.alike[likeness as usize]
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Memory(Tallies);

/// The keys of a word's `anywhere`, `verbs` and `in_relation`.
fn token_keys(Token { lemma, relation, .. }: &Token) -> [Key; 3] {
    [
        Key::of("w").and(lemma.key),
        Key::of("v").and(Key::of(lemma.stem())),
        Key::of("r").and(lemma.key).and(relation.key),
    ]
}

/// The keys of a word's `in_kind`, `partners`, `stem`, `in_shape` and `ending`.
fn word_keys(member: &Member, shape: Key, classes: Key) -> [Key; 5] {
    let lemma = &member.token.lemma;
    // With no partner to tell words apart, a stem needs a letter more.
    let stem = lemma.prefix(5).map_or(lemma.key, Key::of);
    [
        Key::of("k").and(lemma.key).and(classes),
        Key::of("p").and(lemma.key).and(classes),
        Key::of("t").and(stem),
        Key::of("h").and(lemma.key).and(shape),
        Key::of("e").and(Key::of(lemma.ending())).and(classes),
    ]
}

/// The keys of `shape_types` and `class_types`.
fn type_keys(shape: Key, classes: Key) -> [Key; 2] {
    [Key::of("S").and(shape), Key::of("C").and(classes)]
}

impl Memory {
    pub fn add_words(&mut self, text: &Prepared) {
        let mut inside = vec![false; text.view.tokens.len()];
        text.gold().flat_map(|expression| expression.words()).for_each(|&word| inside[word] = true);
        for (word, token) in text.view.tokens.iter().enumerate() {
            let [anywhere, verbs, in_relation] = token_keys(token);
            self.0.add(anywhere, inside[word]);
            self.0.add(verbs, text.view.sentence.word(word).is_verb());
            self.0.entry(in_relation).seen += 1;
        }
    }

    pub fn add_candidate(&mut self, phrase: &Phrase, annotated: bool) {
        let (keys, shape, classes) = (Likeness::keys(phrase), phrase.shape().key(), phrase.classes().key());
        let [lemmas, shaped] =
            [Likeness::Lemmas, Likeness::LemmasAndShape].map(|likeness| self.0.get(keys[likeness as usize]));
        keys.into_iter().for_each(|key| self.0.add(key, annotated));
        type_keys(shape, classes).into_iter().for_each(|key| self.0.add_type(key, shaped, annotated));
        for member in &phrase.members {
            let [in_kind, partners, stem, in_shape, ending] = word_keys(member, shape, classes);
            self.0.add(in_kind, annotated);
            for (key, before) in [(partners, lemmas), (stem, lemmas), (in_shape, shaped), (ending, shaped)] {
                self.0.add_type(key, before, annotated);
            }
        }
    }

    pub fn recall(&self, phrase: &Phrase) -> Record {
        let (shape, classes, get) = (phrase.shape().key(), phrase.classes().key(), |key| self.0.get(key));
        let word = |member: &Member| {
            let [anywhere, verbs, Tally { seen: in_relation, .. }] = token_keys(member.token).map(get);
            let [in_kind, partners, stem, in_shape, ending] = word_keys(member, shape, classes).map(get);
            let letters = member.token.lemma.letters();
            WordRecord { anywhere, in_kind, partners, stem, in_shape, ending, verbs, in_relation, letters }
        };
        let [shape_types, class_types] = type_keys(shape, classes).map(get);
        Record {
            alike: Likeness::keys(phrase).map(get),
            words: phrase.members.iter().map(word).collect(),
            main: phrase.words.partition_point(|&word| word < phrase.main.word),
            shape_types,
            class_types,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_tallies_need_one_key_each() {
        let reads = |keys: &[u8], counts: usize| {
            let keys = keys.iter().map(|&key| [key; 8]).collect();
            Tallies::try_from(StoredTallies(keys, vec![Tally::default(); counts])).is_ok()
        };
        assert_eq!(
            [reads(&[1, 2], 2), reads(&[1, 2], 1), reads(&[1], 2), reads(&[1, 1], 2)],
            [true, false, false, false]
        );
    }
}
