//! Saving a document's labels, or giving them up.

use std::path::Path;

use super::{
    document::Document,
    file::SaveError,
    history::History,
    state::{Review, State},
};
use crate::corpus::{Corpus, Labels};

impl Document {
    /// Saves the files that have unsaved labels or, if none has, the one under the cursor. One that fails does
    /// not stop the others. Returns the number of each with its result.
    pub(super) fn save(&mut self) -> Vec<(usize, Result<(), SaveError>)> {
        let mut changed: Vec<usize> = self.unsaved.iter().map(|&number| self.file_number(number)).collect();
        changed.dedup();
        if changed.is_empty() {
            changed.push(self.file_number(self.cursor().sentence));
        }
        changed.into_iter().map(|at| (at, self.save_file(at))).collect()
    }

    fn save_file(&mut self, at: usize) -> Result<(), SaveError> {
        if let Some(path) = self.files[at].labels_beside() {
            return self.save_as(at, &path);
        }
        let corpus = self.labelled(at);
        self.files[at].save(corpus)?;
        self.mark_saved(at);
        Ok(())
    }

    /// Saves one file's sentences to a new file, which they then belong to. It never replaces one.
    pub(super) fn save_as(&mut self, at: usize, path: &Path) -> Result<(), SaveError> {
        let copy = self.files[at].write_copy(self.labelled(at), path)?;
        let mut original = self.files[at].switch_to(copy);
        self.mark_saved(at);
        if self.files[at].journal_failure.is_some() {
            return Ok(());
        }
        // The edits are in the new file now. The original keeps its own labels, with the notes and flags.
        let state = |number: usize| match original.corpus.sentences().get(number.wrapping_sub(original.first))
        {
            Some(sentence) => self.reverted(number, sentence.labels()),
            None => self.state(number),
        };
        let history = self.consistent(History { undone: Vec::new(), ..self.history.clone() }, state);
        let records = self.whole_journal(&original, &history, state);
        original.journal.as_mut().map(|journal| journal.rewrite(&records));
        Ok(())
    }

    fn labelled(&self, at: usize) -> Corpus {
        let unsaved = self.unsaved.range(self.files[at].sentences());
        self.files[at].labelled(unsaved.map(|&number| (number, self.state(number))))
    }

    fn mark_saved(&mut self, at: usize) {
        let sentences = self.files[at].sentences();
        self.unsaved.retain(|number| !sentences.contains(number));
        self.rewrite_journal(at);
    }

    /// A sentence's state with the labels put back. It is checked only if it was so when it last had them.
    fn reverted(&self, number: usize, labels: &Labels) -> State {
        let now = self.state(number);
        if now.labels == *labels {
            return now;
        }
        let changes = self.history.done.iter().rev().filter_map(|step| {
            step.changes
                .binary_search_by_key(&number, |change| change.sentence)
                .ok()
                .map(|at| &step.changes[at])
        });
        let then = changes.map(|change| &change.before).find(|state| state.labels == *labels);
        let Review { checked, edited, annotator, unsure, .. } =
            then.map(|state| state.review.clone()).unwrap_or_default();
        State { labels: labels.clone(), review: Review { checked, edited, annotator, unsure, ..now.review } }
    }

    /// Forgets the unsaved labels. Notes and flags stay.
    pub(super) fn discard(&mut self) {
        for number in self.unsaved.clone() {
            self.set_state(number, self.reverted(number, self.file_of(number).saved(number).labels()));
        }
        let history = History { undone: Vec::new(), ..std::mem::take(&mut self.history) };
        self.history = self.consistent(history, |number| self.state(number));
        self.tidy_journals();
    }
}
