//! A corpus under review: its edits, their history and their journal.

use std::{
    collections::BTreeSet,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Review, Snapshot, State,
    identity::Identities,
    journal::{Entry, Journal, Record, Unsaved},
    save::Home,
};
use crate::corpus::{Corpus, Input, Labels, Problem, Sentence};

/// Letters of a sentence that a journal entry quotes.
const QUOTED: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub sentence: usize,
    pub word: usize,
}

/// One action, however many sentences it touched. It holds their other states: the old while it is done,
/// the new while it is undone.
#[derive(Clone, Debug)]
pub struct Step {
    pub name: String,
    pub place: Place,
    pub(super) states: Vec<(usize, State)>,
}

impl Step {
    pub fn sentences(&self) -> impl Iterator<Item = usize> {
        self.states.iter().map(|(number, _)| *number)
    }
}

pub struct Document {
    pub(super) corpus: Corpus,
    /// The sentences as they were opened, and those that have been touched since.
    opened: Arc<[Sentence]>,
    touched: BTreeSet<usize>,
    pub(super) reviews: Vec<Review>,
    /// The labels in the file, and the sentences that now differ from them.
    pub(super) saved: Vec<Labels>,
    pub(super) unsaved: BTreeSet<usize>,
    pub(super) done: Vec<Step>,
    undone: Vec<Step>,
    revision: u64,
    pub(super) cursor: Place,
    pub(super) identities: Identities,
    /// `None` for a corpus that lives only in memory.
    pub(super) home: Option<Home>,
    pub(super) journal: Option<Journal>,
    /// Entries for sentences that the file no longer has. They stay in the journal, in case it gets them back.
    pub(super) orphans: Vec<Entry>,
    /// Why the latest edit is not in the journal.
    journal_failure: Option<Problem>,
    /// Why edits are refused.
    pub(super) read_only: Option<String>,
    pub(super) spare_folder: Option<PathBuf>,
}

impl Document {
    /// The largest file that can be opened.
    pub const MOST_BYTES: u64 = 2 << 30;

    pub fn in_memory(corpus: Corpus) -> Self {
        let sentences = corpus.sentences();
        Self {
            reviews: vec![Review::default(); sentences.len()],
            saved: sentences.iter().map(|sentence| sentence.labels().clone()).collect(),
            identities: Identities::new(sentences),
            opened: sentences.into(),
            touched: BTreeSet::new(),
            corpus,
            unsaved: BTreeSet::new(),
            done: Vec::new(),
            undone: Vec::new(),
            revision: 0,
            cursor: Place::default(),
            home: None,
            journal: None,
            orphans: Vec::new(),
            journal_failure: None,
            read_only: None,
            spare_folder: None,
        }
    }

    /// Opens a file and restores what its journal holds. Also returns what the user should be told of that.
    /// `spare_folder` takes the journal if the corpus's own folder cannot.
    pub fn open(input: &Input, spare_folder: Option<&Path>) -> Result<(Self, Vec<String>), Problem> {
        input.check_exists()?;
        // The lock comes first, so that nobody saves between our reading and our locking.
        let journal = Journal::claim(&input.path, spare_folder);
        let bytes = read_bytes(input)?;
        let home = Home::new(input.path.clone(), &bytes);
        let mut document = Self::in_memory(Corpus::from_bytes(input, bytes)?);
        (document.home, document.spare_folder) = (Some(home), spare_folder.map(Path::to_owned));
        let contents = journal.as_ref().map_err(|_| "another mwelab has this file open".to_owned());
        let news = match contents.and_then(|journal| journal.read().map_err(|problem| problem.to_string())) {
            Ok(contents) => {
                document.journal = journal.ok();
                document.recover(contents)
            }
            Err(reason) => vec![format!("Read-only: {}.", document.read_only.insert(reason))],
        };
        Ok((document, news))
    }

    pub fn corpus(&self) -> &Corpus {
        &self.corpus
    }

    pub fn sentences(&self) -> &[Sentence] {
        self.corpus.sentences()
    }

    pub fn snapshot(&self) -> Snapshot {
        let edited = self.touched.iter().map(|&number| (number, self.sentences()[number].clone()));
        Snapshot { opened: self.opened.clone(), edited: edited.collect() }
    }

    pub fn review(&self, number: usize) -> &Review {
        &self.reviews[number]
    }

    pub fn state(&self, number: usize) -> State {
        State { labels: self.sentences()[number].labels().clone(), review: self.reviews[number].clone() }
    }

    /// The sentences whose labels are not in the file yet.
    pub fn unsaved(&self) -> &BTreeSet<usize> {
        &self.unsaved
    }

    /// Goes up with every change of any sentence.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn cursor(&self) -> Place {
        self.cursor
    }

    pub fn read_only(&self) -> Option<&str> {
        self.read_only.as_deref()
    }

    pub fn journal_failure(&self) -> Option<&Problem> {
        self.journal_failure.as_ref()
    }

    pub fn spare_journal(&self) -> Option<&Path> {
        self.journal.as_ref()?.spare_in_use()
    }

    /// Changes some sentences as one step. `None` if that changes nothing; an error, and no change at all,
    /// if the file could not hold the result.
    pub fn edit(
        &mut self,
        name: impl Into<String>,
        numbers: impl IntoIterator<Item = usize>,
        mut change: impl FnMut(usize, &mut State),
    ) -> Result<Option<&Step>, String> {
        if let Some(reason) = &self.read_only {
            return Err(format!("Read-only: {reason}."));
        }
        let mut states = Vec::new();
        for number in numbers.into_iter().collect::<BTreeSet<_>>() {
            let (before, words) = (self.state(number), self.sentences()[number].len());
            let mut after = before.clone();
            change(number, &mut after);
            if after.labels != before.labels {
                self.corpus
                    .check(&after.labels, words)
                    .map_err(|cause| format!("Sentence {}: {cause}.", number + 1))?;
                after.labels = self.corpus.format().labelled().fit(after.labels, words);
            }
            // With a code on every word, the file has no cell left in which to say "unchecked".
            if (0..words).all(|word| after.labels.coded().iter().any(|own| own.contains(word))) {
                after.labels = after.labels.replaced(after.labels.expressions().to_vec(), true);
            }
            let confirmed_only =
                before.labels.expressions() == after.labels.expressions() && !before.labels.is_complete();
            after.review.edited |= after.labels != before.labels && !confirmed_only;
            states.extend((after != before).then_some((number, after)));
        }
        if states.is_empty() {
            return Ok(None);
        }
        let step = self.apply(Step { name: name.into(), place: self.cursor, states });
        self.undone.clear();
        Ok(Some(self.done.push_mut(step)))
    }

    pub fn undo(&mut self) -> Option<&Step> {
        let step = self.done.pop().map(|step| self.apply(step))?;
        Some(self.undone.push_mut(step))
    }

    pub fn redo(&mut self) -> Option<&Step> {
        let step = self.undone.pop().map(|step| self.apply(step))?;
        Some(self.done.push_mut(step))
    }

    /// Puts the step's states in place, journals them, and returns the step that reverses it.
    fn apply(&mut self, mut step: Step) -> Step {
        self.swap(&mut step);
        let record = Record {
            entries: step.sentences().map(|number| self.entry(number)).collect(),
            cursor: self.keyed_cursor(),
        };
        if !self.journal.as_mut().is_some_and(|journal| journal.append(&record)) {
            self.rewrite_journal();
        }
        step
    }

    pub(super) fn swap(&mut self, step: &mut Step) {
        for (number, state) in &mut step.states {
            let before = self.state(*number);
            let State { labels, review } = std::mem::replace(state, before);
            if labels == self.saved[*number] {
                self.unsaved.remove(number);
            } else {
                self.unsaved.insert(*number);
            }
            self.corpus.sentences_mut()[*number].set_labels(labels);
            self.touched.insert(*number);
            self.reviews[*number] = review;
        }
        self.cursor = step.place;
        self.revision += 1;
    }

    /// Notes where the user is, so that reopening can return there. Browsing alone starts no journal.
    pub fn move_to(&mut self, place: Place) {
        if std::mem::replace(&mut self.cursor, place).sentence != place.sentence {
            let record = Record { entries: Vec::new(), cursor: self.keyed_cursor() };
            self.journal.as_mut().map(|journal| journal.append(&record));
        }
    }

    /// Forgets the unsaved labels, and that they were checked. Notes and flags stay.
    pub fn discard(&mut self) {
        let reverted = |&number: &usize| {
            let review = Review { checked: false, edited: false, ..self.reviews[number].clone() };
            (number, State { labels: self.saved[number].clone(), review })
        };
        self.swap(&mut Step {
            name: String::new(),
            place: self.cursor,
            states: self.unsaved.iter().map(reverted).collect(),
        });
        self.rewrite_journal();
    }

    fn keyed_cursor(&self) -> Option<(u64, usize)> {
        Some((self.identities.key(self.cursor.sentence), self.cursor.word))
    }

    fn entry(&self, number: usize) -> Entry {
        let sentence = &self.sentences()[number];
        let unsaved = || Unsaved { from: self.saved[number].clone(), to: sentence.labels().clone() };
        Entry {
            key: self.identities.key(number),
            text: sentence.text().chars().take(QUOTED).collect(),
            unsaved: self.unsaved.contains(&number).then(unsaved),
            review: self.reviews[number].clone(),
        }
    }

    /// Writes the journal afresh, with only what still matters.
    pub fn rewrite_journal(&mut self) {
        let matters =
            |&number: &usize| self.unsaved.contains(&number) || self.reviews[number] != Review::default();
        let entries = (0..self.reviews.len()).filter(matters).map(|number| self.entry(number));
        let whole = Record {
            entries: self.orphans.iter().cloned().chain(entries).collect(),
            cursor: self.keyed_cursor(),
        };
        self.journal_failure = self.journal.as_mut().and_then(|journal| journal.rewrite(whole).err());
    }
}

pub(super) fn read_bytes(input: &Input) -> Result<Arc<[u8]>, Problem> {
    const MOST_BYTES: u64 = Document::MOST_BYTES;
    let too_large =
        || Problem::in_file(input, format!("larger than the limit of {} GiB for review", MOST_BYTES >> 30));
    let size = input.path.metadata().map_or(0, |metadata| metadata.len());
    let mut bytes =
        Vec::with_capacity(if size > MOST_BYTES { return Err(too_large()) } else { size as usize });
    input
        .open()?
        .take(MOST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Problem::io(input, "read", &error))?;
    if bytes.len() as u64 > MOST_BYTES { Err(too_large()) } else { Ok(bytes.into()) }
}
