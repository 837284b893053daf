//! What the training data has annotated, and how often it left the same thing unannotated.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{
    phrase::{Member, Phrase},
    resources::Prepared,
    view::Term,
};
use crate::features::{Key, Vocabulary};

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

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Tallies {
    keys: Vocabulary,
    counts: Vec<Tally>,
}

impl Tallies {
    pub fn get(&self, key: Key) -> Tally {
        self.keys.get(key).map(|at| self.counts[at as usize]).unwrap_or_default()
    }

    pub fn entry(&mut self, key: Key) -> &mut Tally {
        let at = self.keys.intern(key) as usize;
        self.counts.resize(self.keys.len(), Tally::default());
        &mut self.counts[at]
    }

    fn add(&mut self, key: Key, annotated: bool) {
        let tally = self.entry(key);
        tally.seen += 1;
        tally.annotated += u32::from(annotated);
    }

    pub fn is_sound(&self) -> bool {
        self.keys.len() == self.counts.len()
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
}

/// What is remembered of a candidate.
#[derive(Clone, Debug)]
pub struct Record {
    alike: [Tally; LIKENESSES],
    /// One for each word, in order.
    pub words: Vec<WordRecord>,
    main: usize,
}

impl Record {
    /// The verb, even where it depends on its noun as in "decisions taken"; with no verb, the head.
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

/// The keys of a word's `in_kind`, `partners` and `stem`.
fn word_keys(member: &Member, classes: Key) -> [Key; 3] {
    let lemma = &member.token.lemma;
    // With no partner to tell words apart, a stem needs a letter more.
    let stem = lemma.prefix(5).map_or(lemma.key, Key::of);
    [
        Key::of("k").and(lemma.key).and(classes),
        Key::of("p").and(lemma.key).and(classes),
        Key::of("t").and(stem),
    ]
}

impl Memory {
    pub fn add_words(&mut self, text: &Prepared) {
        let mut inside = vec![false; text.view.tokens.len()];
        text.gold().flat_map(|expression| expression.words()).for_each(|&word| inside[word] = true);
        text.view
            .tokens
            .iter()
            .zip(inside)
            .for_each(|(token, inside)| self.0.add(Key::of("w").and(token.lemma.key), inside));
    }

    pub fn add_candidate(&mut self, phrase: &Phrase, annotated: bool) {
        let (keys, classes) = (Likeness::keys(phrase), phrase.classes().key());
        let before = self.0.get(keys[Likeness::Lemmas as usize]);
        keys.into_iter().for_each(|key| self.0.add(key, annotated));
        for member in &phrase.members {
            let [in_kind, partners, stem] = word_keys(member, classes);
            self.0.add(in_kind, annotated);
            for key in [partners, stem] {
                let tally = self.0.entry(key);
                tally.seen += u32::from(before.seen == 0);
                tally.annotated += u32::from(annotated && before.annotated == 0);
            }
        }
    }

    pub fn recall(&self, phrase: &Phrase) -> Record {
        let classes = phrase.classes().key();
        let word = |member: &Member| {
            let [in_kind, partners, stem] = word_keys(member, classes).map(|key| self.0.get(key));
            WordRecord {
                anywhere: self.0.get(Key::of("w").and(member.token.lemma.key)),
                in_kind,
                partners,
                stem,
            }
        };
        let is_verb = |member: &Member| phrase.view.sentence.word(member.word).is_verb();
        Record {
            alike: Likeness::keys(phrase).map(|key| self.0.get(key)),
            words: phrase.members.iter().map(word).collect(),
            main: phrase.members.iter().position_min_by_key(|one| (!is_verb(one), one.link)).unwrap_or(0),
        }
    }

    pub fn is_sound(&self) -> bool {
        self.0.is_sound()
    }
}
