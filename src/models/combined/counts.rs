//! What the training data has annotated, and how often it left the same thing unannotated.

use std::{array::from_fn, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    hashed::{Term, Token},
    phrase::{Member, Phrase},
    resources::Prepared,
};
use crate::features::{Key, Vocabulary};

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

    fn add(&mut self, annotated: bool) {
        self.seen += 1;
        self.annotated += u32::from(annotated);
    }

    /// Counts a type of proposal once when it is first seen, and once when it is first annotated.
    fn add_type(&mut self, before: Self, annotated: bool) {
        self.seen += u32::from(before.seen == 0);
        self.annotated += u32::from(annotated && before.annotated == 0);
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
}

const LIKENESSES: usize = 8;
pub const TOKEN_KEYS: usize = 3;
const WORD_KEYS: usize = 5;
const TYPE_KEYS: usize = 2;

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

#[derive(Debug)]
pub struct AnnotationCounts {
    /// Shared by the first stages of one job, so it may have keys that this one never counted.
    pub keys: Arc<Vocabulary>,
    /// One for each key.
    pub frequencies: Vec<Frequency>,
}

/// The keys of a word's `anywhere`, `verbs` and `in_relation`.
pub fn token_keys(Token { lemma, relation, .. }: &Token) -> [Key; TOKEN_KEYS] {
    [
        Key::of("w").and(lemma.key),
        Key::of("v").and(Key::of(lemma.stem())),
        Key::of("r").and(lemma.key).and(relation.key),
    ]
}

/// The letters in the stem of a single word. With no partner to tell words apart, it needs one more than usual.
const LONE_STEM: usize = 5;

/// The keys of a word's `in_kind`, `partners`, `stem`, `in_shape` and `ending`.
fn word_keys(member: &Member, shape: Key, classes: Key) -> [Key; WORD_KEYS] {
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
fn type_keys(shape: Key, classes: Key) -> [Key; TYPE_KEYS] {
    [Key::of("S").and(shape), Key::of("C").and(classes)]
}

/// The keys under which a proposal is counted: its likenesses, its types, and those of each word.
pub fn proposal_keys<'a>(phrase: &'a Phrase) -> impl Iterator<Item = Key> + 'a {
    let (shape, classes) = (phrase.shape().key(), phrase.classes().key());
    let words = phrase.members.iter().flat_map(move |member| word_keys(member, shape, classes));
    Likeness::keys(phrase).into_iter().chain(type_keys(shape, classes)).chain(words)
}

impl AnnotationCounts {
    pub fn new(keys: Arc<Vocabulary>) -> Self {
        Self { frequencies: vec![Frequency::default(); keys.len()], keys }
    }

    /// `keys` are the numbers of each word's [`token_keys`].
    pub fn add_words(&mut self, text: &Prepared, keys: &[u32]) {
        for (word, &[anywhere, verbs, in_relation]) in keys.as_chunks().0.iter().enumerate() {
            self.frequencies[anywhere as usize].add(text.gold().any(|expression| expression.contains(word)));
            self.frequencies[verbs as usize].add(text.hashed.tokens[word].is_verb);
            self.frequencies[in_relation as usize].add(false);
        }
    }

    /// `keys` are the numbers of its [`proposal_keys`].
    pub fn add_proposal(&mut self, keys: &[u32], annotated: bool) {
        let (all, (alike, rest)) = (&mut self.frequencies, keys.split_at(LIKENESSES));
        let (types, words) = rest.split_at(TYPE_KEYS);
        let [lemmas, shaped] = [Likeness::Lemmas, Likeness::LemmasAndShape]
            .map(|likeness| all[alike[likeness as usize] as usize]);
        alike.iter().for_each(|&key| all[key as usize].add(annotated));
        types.iter().for_each(|&key| all[key as usize].add_type(shaped, annotated));
        for &[in_kind, partners, stem, in_shape, ending] in words.as_chunks().0 {
            all[in_kind as usize].add(annotated);
            for (key, before) in [(partners, lemmas), (stem, lemmas), (in_shape, shaped), (ending, shaped)] {
                all[key as usize].add_type(before, annotated);
            }
        }
    }

    pub fn look_up(&self, phrase: &Phrase) -> ProposalCounts {
        let get = |key| self.keys.get(key).map(|at| self.frequencies[at as usize]).unwrap_or_default();
        ProposalCounts::new(phrase, proposal_keys(phrase).map(get), |member| {
            token_keys(member.token).map(get)
        })
    }

    /// The same from numbered keys: the proposal's own, and those of its sentence's words.
    pub fn look_up_numbered(&self, phrase: &Phrase, own: &[u32], words: &[u32]) -> ProposalCounts {
        let get = |key: u32| self.frequencies[key as usize];
        ProposalCounts::new(phrase, own.iter().copied().map(get), |member| {
            words.as_chunks().0[member.word].map(get)
        })
    }

    pub fn is_sound(&self) -> bool {
        self.keys.len() == self.frequencies.len()
    }
}

impl ProposalCounts {
    /// `own` has a frequency for each of the [`proposal_keys`].
    fn new(
        phrase: &Phrase,
        mut own: impl Iterator<Item = Frequency>,
        of_token: impl Fn(&Member) -> [Frequency; TOKEN_KEYS],
    ) -> Self {
        let mut next = |_| own.next().unwrap_or_default();
        let (alike, [shape_types, class_types]) = (from_fn(&mut next), from_fn(&mut next));
        let word = |member: &Member| {
            let [anywhere, verbs, Frequency { seen: in_relation, .. }] = of_token(member);
            let [in_kind, partners, stem, in_shape, ending] = from_fn(&mut next);
            let letters = member.token.lemma.letters();
            WordCounts { anywhere, in_kind, partners, stem, in_shape, ending, verbs, in_relation, letters }
        };
        let main = phrase.words.partition_point(|&word| word < phrase.main.word);
        Self { alike, words: phrase.members.iter().map(word).collect(), main, shape_types, class_types }
    }
}
