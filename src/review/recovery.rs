//! Reads a journal against its corpus file, which another program may have changed since.

use std::{cell::LazyCell, collections::BTreeMap};

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    history::{Change, History, Place, Step},
    identity::Identities,
    journal::{Contents, Cursor, Entry, Event, StoredStep, Unsaved},
    realign::Alignment,
    state::{Review, State},
};
use crate::corpus::{Format, Labels, Notes, Sentence, counted};

/// What a journal holds for a file as it now is.
#[derive(Default)]
pub struct Recovered {
    pub states: Vec<(usize, State)>,
    /// Not yet checked against `states`.
    pub history: History,
    pub cursor: Option<Place>,
    /// Entries for sentences that the file no longer has. They stay in the journal, in case it gets them back.
    pub orphans: Vec<Entry>,
    pub counts: Counts,
}

/// What the user should be told of, in one file or summed over several.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    restored: usize,
    reworded: usize,
    conflicts: usize,
    unchecked: usize,
    orphans: usize,
    damaged: usize,
    torn: bool,
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.restored += other.restored;
        self.reworded += other.reworded;
        self.conflicts += other.conflicts;
        self.unchecked += other.unchecked;
        self.orphans += other.orphans;
        self.damaged += other.damaged;
        self.torn |= other.torn;
    }
}

impl Counts {
    pub fn news(self) -> Vec<String> {
        let sentences =
            |count: usize, text: &str| (count > 0).then(|| text.replace("{}", &counted(count, "sentence")));
        let news = [
            sentences(self.restored, "Restored unsaved edits to {} from the journal."),
            self.torn.then(|| "The journal's last record was cut short, and is left out.".to_owned()),
            (self.damaged > 0).then(|| {
                format!(
                    "Skipped {} of the journal; a copy ends in .damaged.",
                    counted(self.damaged, "damaged line")
                )
            }),
            sentences(
                self.reworded,
                "Another program changed the words or the id of {}; your work has followed.",
            ),
            sentences(self.conflicts, "Another program relabelled {} that you had edited; see is:flagged."),
            sentences(
                self.unchecked,
                "Another program relabelled {} that you had checked, so the ✓ is gone.",
            ),
            sentences(self.orphans, "The journal keeps your work on {} no longer in this file."),
        ];
        news.into_iter().flatten().collect()
    }
}

/// Where an entry's sentence is now, and where its words are.
struct Found {
    sentence: usize,
    words: Alignment,
}

/// `sentences` are the file's, and the result numbers them from `first`.
pub fn recover(
    contents: Contents,
    sentences: &[Sentence],
    identities: &Identities,
    first: usize,
) -> Recovered {
    let counts = Counts { damaged: contents.damaged, torn: contents.torn, ..Counts::default() };
    let mut recovered = Recovered { counts, ..Recovered::default() };
    let cursor = contents.records.iter().rev().find_map(|record| record.cursor);
    let (mut entries, mut events) = (BTreeMap::new(), Vec::new());
    for (order, record) in contents.records.into_iter().enumerate() {
        entries.extend(record.entries.into_iter().map(|entry| (entry.key, (order, entry))));
        events.extend(record.event);
    }
    // The latest first, since two keys can name one sentence.
    let entries = entries.into_values().sorted_by_key(|(order, _)| std::cmp::Reverse(*order));
    let entries = entries.map(|(_, entry)| entry).collect_vec();
    let found = find(&entries, sentences, identities);

    for entry in entries {
        let has_work = entry.unsaved.is_some() || entry.review != Review::default();
        match found.get(&entry.key) {
            Some(Found { sentence, words }) => {
                recovered.counts.reworded +=
                    usize::from(has_work && identities.sentence(entry.key).is_none());
                let state = restore(&entry, words, &sentences[*sentence], &mut recovered.counts);
                recovered.states.push((first + sentence, state));
            }
            None if has_work && identities.sentence(entry.key).is_none() => recovered.orphans.push(entry),
            None => {}
        }
    }
    recovered.counts.orphans = recovered.orphans.len();

    let place = |(key, word): Cursor| {
        let (sentence, word) = match found.get(&key) {
            Some(found) => (found.sentence, found.words.word(word).unwrap_or(0)),
            None => (identities.sentence(key)?, word),
        };
        Some(Place { sentence: first + sentence, word: word.min(sentences[sentence].len() - 1) })
    };
    let step = |stored: StoredStep| {
        let changes = stored.changes.iter().filter_map(|change| {
            let Found { sentence, words } = found.get(&change.key)?;
            let (before, after) = (words.state(&change.before)?, words.state(&change.after)?);
            Some(Change { sentence: first + sentence, before, after })
        });
        let changes = changes.collect_vec();
        let place = place(stored.place).unwrap_or(Place { sentence: changes.first()?.sentence, word: 0 });
        Some(Step { serial: stored.serial, name: stored.name, place, changes })
    };
    let [done, undone] = replay(events).map(|steps| steps.into_iter().filter_map(step).collect());
    (recovered.history, recovered.cursor) = (History { done, undone }, cursor.and_then(place));
    recovered
}

/// The steps that are done, and those that are undone.
fn replay(events: Vec<Event>) -> [Vec<StoredStep>; 2] {
    let (mut done, mut undone) = (Vec::<StoredStep>::new(), Vec::new());
    for event in events {
        match event {
            Event::Did(step) => {
                undone.clear();
                done.push(step);
            }
            Event::Undid(serial) => undone.extend(done.pop_if(|step| step.serial == serial)),
            Event::Redid(serial) => done.extend(undone.pop_if(|step| step.serial == serial)),
        }
    }
    [done, undone]
}

/// Finds each entry's sentence by its key; failing that by its words, if they are and were its alone; and
/// failing that by its id, if most of the words are still there. No sentence gets two entries.
fn find(entries: &[Entry], sentences: &[Sentence], identities: &Identities) -> FxHashMap<u64, Found> {
    let by_id = LazyCell::new(|| {
        let numbered = sentences.iter().enumerate();
        numbered.filter_map(|(number, sentence)| Some((sentence.id()?, number))).into_group_map()
    });
    let whole = |sentence: usize| Found { sentence, words: Alignment::unchanged(sentences[sentence].len()) };
    let by_key = |entry: &Entry| identities.sentence(entry.key).map(whole);
    let by_words = |entry: &Entry| identities.with_words(&entry.words).filter(|_| !entry.has_twin).map(whole);
    let corrected = |entry: &Entry| {
        let &[sentence] = &by_id.get(entry.id.as_deref()?)?[..] else { return None };
        let new = sentences[sentence].words().map(|word| word.form()).collect_vec();
        Some(Found { sentence, words: Alignment::between(&entry.words.split('\t').collect_vec(), &new)? })
    };
    let (mut found, mut taken) = (FxHashMap::default(), FxHashSet::default());
    let mut left = entries.iter().collect_vec();
    for way in [&by_key as &dyn Fn(&Entry) -> Option<Found>, &by_words, &corrected] {
        left.retain(|entry| {
            let Some(place) = way(entry) else { return !entry.words.is_empty() };
            found.extend(taken.insert(place.sentence).then_some((entry.key, place)));
            false
        });
    }
    found
}

fn restore(entry: &Entry, words: &Alignment, sentence: &Sentence, counts: &mut Counts) -> State {
    let mut state = State { labels: sentence.labels().clone(), review: words.review(&entry.review) };
    let saved_notes = entry.saved_notes.clone().unwrap_or_default();
    state
        .review
        .follow(Notes { unsure: words.expressions(&saved_notes.unsure), ..saved_notes }, sentence.notes());
    let is_in_file = |labels: &Labels| {
        words.labels(labels).is_some_and(|labels| reads_as(&labels, sentence.labels(), sentence.format()))
    };
    match (&entry.unsaved, &entry.saved) {
        (Some(Unsaved { from, to }), _) => match words.labels(to) {
            Some(labels) if labels == state.labels => {}
            Some(labels) if is_in_file(from) => {
                (state.labels, counts.restored) = (labels, counts.restored + 1)
            }
            // The crash came after the save, and before the journal heard of it.
            Some(_) if is_in_file(to) => {}
            _ => {
                // Neither side may win silently: the file's labels stay, and the note keeps ours.
                let note = format!(
                    "Another program changed these labels. Your unsaved ones were: {}.",
                    spell(to, entry, sentence)
                );
                state.review.note = [state.review.note.as_str(), &note].join("\n").trim_start().to_owned();
                (state.review.flagged, state.review.checked) = (true, false);
                counts.conflicts += 1;
            }
        },
        (None, Some(saved)) if !is_in_file(saved) => {
            counts.unchecked += usize::from(state.review.checked);
            (state.review.checked, state.review.edited) = (false, false);
        }
        (None, _) => {}
    }
    state
}

/// An entry's labels, in the words that the sentence had then.
fn spell(labels: &Labels, entry: &Entry, sentence: &Sentence) -> String {
    let forms = match entry.words.is_empty() {
        true => sentence.words().map(|word| word.form()).collect_vec(),
        false => entry.words.split('\t').collect(),
    };
    let form = |word: usize| forms.get(word).copied().unwrap_or("?");
    let expressions = labels.expressions().iter().map(|expression| {
        let words = expression.words().iter().map(|&word| form(word)).join(" ");
        format!("{words} ({})", expression.category().unwrap_or("?"))
    });
    let senses = labels.senses().map(|(word, sense)| format!("{} ({sense})", form(word)));
    Some(expressions.chain(senses).join("; ")).filter(|text| !text.is_empty()).unwrap_or("none".into())
}

/// Whether labels that were saved are those now in the file. A file cannot always say that a sentence is
/// unchecked: some formats have no mark for it, and in cupt a code may take the place of the last `_`.
pub fn reads_as(saved: &Labels, in_file: &Labels, format: Format) -> bool {
    let is_unsure =
        !format.labelled().marks_unannotated() || !saved.is_complete() && !saved.coded().is_empty();
    let complete = if is_unsure { in_file.is_complete() } else { saved.is_complete() };
    saved.replaced(saved.expressions().to_vec(), complete) == *in_file
}

/// Gives back "not annotated" to the sentences that were saved so in a format with no mark for it. They
/// would otherwise become examples of having no expression.
pub fn restore_unannotated(contents: &Contents, sentences: &mut [Sentence], identities: &Identities) {
    if !contents.records.iter().any(|record| record.has_unmarked) {
        return;
    }
    let entries = contents.records.iter().flat_map(|record| &record.entries);
    let saved: FxHashMap<usize, &Labels> = entries
        .filter_map(|entry| {
            Some((
                identities.sentence(entry.key)?,
                entry.saved.as_ref().or(entry.unsaved.as_ref().map(|unsaved| &unsaved.from))?,
            ))
        })
        .collect();
    let blank = Labels::default();
    for (number, sentence) in sentences.iter_mut().enumerate() {
        let labels = saved.get(&number).copied().unwrap_or(&blank);
        if labels.fit(sentence.len()) && reads_as(labels, sentence.labels(), sentence.format()) {
            sentence.set_labels(labels.clone());
        }
    }
}
