//! What the training data has annotated, and how often it left the same thing unannotated.

use rustc_hash::FxHashMap;

use super::{
    hashed::{Term, Token},
    phrase::{Member, Phrase},
    resources::Prepared,
};
use crate::features::Key;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Frequency {
    pub annotated: u32,
    /// One occurrence in the corpus can be several proposals, which differ in a repeated word.
    pub seen: u32,
}

/// The rate of something that was never seen: most proposals are not annotated.
const PRIOR_RATE: f32 = 0.1;

impl Frequency {
    /// The share that was annotated, with additive smoothing: one more occurrence, at [`PRIOR_RATE`].
    pub fn rate(self) -> f32 {
        ((self.annotated as f32 + PRIOR_RATE) / (self.seen as f32 + 1.0)).min(1.0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct FrequencyTable(pub FxHashMap<u64, Frequency>);

impl FrequencyTable {
    pub fn get(&self, key: Key) -> Frequency {
        self.0.get(&key.id()).copied().unwrap_or_default()
    }

    pub fn entry(&mut self, key: Key) -> &mut Frequency {
        self.0.entry(key.id()).or_default()
    }

    fn add(&mut self, key: Key, annotated: bool) {
        let frequency = self.entry(key);
        frequency.seen += 1;
        frequency.annotated += u32::from(annotated);
    }

    /// Counts a type of proposal once when it is first seen, and once when it is first annotated.
    fn add_type(&mut self, key: Key, before: Frequency, annotated: bool) {
        let news = Frequency {
            seen: (before.seen == 0).into(),
            annotated: (annotated && before.annotated == 0).into(),
        };
        if news != Frequency::default() {
            let frequency = self.entry(key);
            frequency.seen += news.seen;
            frequency.annotated += news.annotated;
        }
    }
}

const LIKENESSES: usize = 8;

/// The ways in which two proposals can be alike.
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

/// The counts of one word of a proposal.
#[derive(Clone, Copy, Debug, Default)]
pub struct WordCounts {
    /// Its lemma, and how often that was inside an expression.
    pub anywhere: Frequency,
    /// Proposals with this lemma and the same parts of speech.
    pub in_kind: Frequency,
    /// The same, counting each set of lemmas once: how freely the word makes new expressions.
    pub partners: Frequency,
    /// The same for every lemma that starts like it, among any parts of speech.
    pub stem: Frequency,
    /// As `partners`, in this very shape.
    pub in_shape: Frequency,
    /// As `partners`, for every lemma that ends like it.
    pub ending: Frequency,
    /// Words that start like it, with the verbs counted as annotated: a sign of a noun made from a verb.
    pub verbs: Frequency,
    /// The times that its lemma had this relation to its head.
    pub in_relation: u32,
    pub letters: usize,
}

/// The counts of a proposal.
#[derive(Clone, Debug)]
pub struct ProposalCounts {
    alike: [Frequency; LIKENESSES],
    /// One for each word, in order.
    pub words: Vec<WordCounts>,
    main: usize,
    /// Proposals of its shape, counting each set of lemmas once: the chance of a new one, which a few
    /// frequent expressions do not inflate.
    pub shape_types: Frequency,
    /// The same for its parts of speech.
    pub class_types: Frequency,
}

impl ProposalCounts {
    /// See [`Phrase::main`].
    pub fn main(&self) -> &WordCounts {
        &self.words[self.main]
    }

    /// The words but the main one, unless there are no others.
    pub fn others(&self) -> impl Iterator<Item = &WordCounts> {
        let numbered = self.words.iter().enumerate();
        numbered.filter(|&(at, _)| at != self.main || self.words.len() == 1).map(|(_, word)| word)
    }

    pub fn of(&self, likeness: Likeness) -> Frequency {
        self.alike[likeness as usize]
    }
}

#[derive(Debug, Default)]
pub struct AnnotationCounts(pub FrequencyTable);

/// The keys of a word's `anywhere`, `verbs` and `in_relation`.
fn token_keys(Token { lemma, relation, .. }: &Token) -> [Key; 3] {
    [
        Key::of("w").and(lemma.key),
        Key::of("v").and(Key::of(lemma.stem())),
        Key::of("r").and(lemma.key).and(relation.key),
    ]
}

/// The letters in the stem of a single word. With no partner to tell words apart, it needs one more than usual.
const LONE_STEM: usize = 5;

/// The keys of a word's `in_kind`, `partners`, `stem`, `in_shape` and `ending`.
fn word_keys(member: &Member, shape: Key, classes: Key) -> [Key; 5] {
    let lemma = &member.token.lemma;
    let stem = lemma.prefix(LONE_STEM).map_or(lemma.key, Key::of);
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

impl AnnotationCounts {
    pub fn add_words(&mut self, text: &Prepared) {
        let mut inside = vec![false; text.hashed.tokens.len()];
        text.gold().flat_map(|expression| expression.words()).for_each(|&word| inside[word] = true);
        for (word, token) in text.hashed.tokens.iter().enumerate() {
            let [anywhere, verbs, in_relation] = token_keys(token);
            self.0.add(anywhere, inside[word]);
            self.0.add(verbs, text.hashed.sentence.word(word).is_verb());
            self.0.entry(in_relation).seen += 1;
        }
    }

    pub fn add_proposal(&mut self, phrase: &Phrase, annotated: bool) {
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

    pub fn look_up(&self, phrase: &Phrase) -> ProposalCounts {
        let (shape, classes, get) = (phrase.shape().key(), phrase.classes().key(), |key| self.0.get(key));
        let word = |member: &Member| {
            let [anywhere, verbs, Frequency { seen: in_relation, .. }] = token_keys(member.token).map(get);
            let [in_kind, partners, stem, in_shape, ending] = word_keys(member, shape, classes).map(get);
            let letters = member.token.lemma.letters();
            WordCounts { anywhere, in_kind, partners, stem, in_shape, ending, verbs, in_relation, letters }
        };
        let [shape_types, class_types] = type_keys(shape, classes).map(get);
        ProposalCounts {
            alike: Likeness::keys(phrase).map(get),
            words: phrase.members.iter().map(word).collect(),
            main: phrase.words.partition_point(|&word| word < phrase.main.word),
            shape_types,
            class_types,
        }
    }
}
