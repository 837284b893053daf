//! Restores a journal onto a corpus, which another program may have changed since.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{
    Document, Place, State, Step,
    journal::{Contents, Entry, Unsaved},
};
use crate::corpus::{Format, Labels, Sentence, counted};

impl Document {
    /// Returns what the user should be told.
    pub(super) fn recover(&mut self, contents: Contents) -> Vec<String> {
        let cursor = contents.records.iter().rev().find_map(|record| record.cursor);
        let (mut found, mut orphans) = (BTreeMap::new(), BTreeMap::new());
        let is_empty = contents.records.is_empty();
        for entry in contents.records.into_iter().flat_map(|record| record.entries) {
            match self
                .identities
                .sentence(entry.key)
                .filter(|&number| fits(&entry, &self.sentences()[number]))
            {
                Some(number) => found.insert(number, entry),
                None => orphans.insert(entry.key, entry),
            };
        }
        self.orphans = orphans
            .into_values()
            .filter(|entry| entry.unsaved.is_some() || entry.review != Default::default())
            .collect();

        let (mut states, mut conflicts) = (Vec::new(), 0);
        for (number, Entry { unsaved, mut review, .. }) in found {
            let on_disk = &self.saved[number];
            match unsaved.filter(|unsaved| unsaved.to != *on_disk) {
                Some(Unsaved { from, to }) if reads_as(&from, on_disk, self.corpus.format()) => {
                    states.push((number, State { labels: to, review: review.clone() }));
                    (review.checked, review.edited) = (false, false);
                }
                Some(Unsaved { to, .. }) => {
                    // Neither side may win silently: the file's labels stay, and the note keeps ours.
                    let sentence = &self.sentences()[number];
                    let spelled = to
                        .expressions()
                        .iter()
                        .map(|own| format!("{} ({})", sentence.spell(own), own.category().unwrap_or("?")));
                    let senses =
                        to.senses().map(|(word, sense)| format!("{} ({sense})", sentence.word(word).form()));
                    let ours =
                        Some(spelled.chain(senses).format("; ").to_string()).filter(|text| !text.is_empty());
                    let note = format!(
                        "Another program changed these labels. Your unsaved ones were: {}.",
                        ours.as_deref().unwrap_or("none")
                    );
                    review.note = [review.note.as_str(), &note].join("\n").trim_start().to_owned();
                    (review.flagged, review.checked, conflicts) = (true, false, conflicts + 1);
                }
                None => {}
            }
            self.reviews[number] = review;
        }
        let place =
            cursor.and_then(|(key, word)| self.identities.sentence(key).map(|sentence| (sentence, word)));
        self.cursor = place.map_or(Place::default(), |(sentence, word)| Place {
            sentence,
            word: word.min(self.sentences()[sentence].len() - 1),
        });

        let restored = states.len();
        if restored > 0 {
            let mut step =
                Step { name: "Restored the edits in the journal".into(), place: self.cursor, states };
            self.swap(&mut step);
            self.done.push(step);
        }
        if !is_empty {
            self.rewrite_journal();
        }
        let news = [
            (
                restored > 0,
                format!("Restored unsaved edits to {} from the journal.", counted(restored, "sentence")),
            ),
            (contents.torn, "The journal's last record was cut short, and is left out.".to_owned()),
            (
                contents.damaged > 0,
                format!(
                    "Skipped {} of the journal; a copy ends in .damaged.",
                    counted(contents.damaged, "damaged line")
                ),
            ),
            (
                conflicts > 0,
                format!(
                    "Another program relabelled {} that you had edited; see is:flagged.",
                    counted(conflicts, "sentence")
                ),
            ),
            (
                !self.orphans.is_empty(),
                format!(
                    "The journal keeps your work on {} no longer in this file.",
                    counted(self.orphans.len(), "sentence")
                ),
            ),
        ];
        news.into_iter().filter_map(|(holds, line)| holds.then_some(line)).collect()
    }
}

/// Whether labels that were saved are those now in the file. A file cannot always say that a sentence is
/// unchecked: DiMSUM has no mark for it, and in cupt a code may take the place of the last `_`.
fn reads_as(saved: &Labels, on_disk: &Labels, format: Format) -> bool {
    let is_unsure = format == Format::Dimsum || !saved.is_complete() && !saved.coded().is_empty();
    let complete = if is_unsure { on_disk.is_complete() } else { saved.is_complete() };
    saved.replaced(saved.expressions().to_vec(), complete) == *on_disk
}

fn fits(entry: &Entry, sentence: &Sentence) -> bool {
    entry.unsaved.as_ref().is_none_or(|unsaved| unsaved.to.fit(sentence.len()))
        && entry.review.rejected.iter().all(|rejected| rejected.last() < sentence.len())
}
