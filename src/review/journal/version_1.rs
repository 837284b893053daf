//! Version 1 of the journal, which has no undo history.

use rustc_hash::FxHashMap;

use super::record::{Event, Record, StoredChange, StoredStep};
use crate::{
    corpus::Labels,
    review::state::{Review, State},
};

/// Makes a step of each record, from what it changes against the records before it.
pub fn add_steps(records: &mut [Record]) {
    // Until a sentence has unsaved labels, the journal does not say what its labels are.
    let mut in_file: FxHashMap<u64, Labels> = FxHashMap::default();
    let mut latest: FxHashMap<u64, (Option<Labels>, Review)> = FxHashMap::default();
    for (record, serial) in records.iter_mut().zip(1..) {
        let mut changes = Vec::new();
        for entry in &record.entries {
            in_file.extend(entry.unsaved.as_ref().map(|unsaved| (entry.key, unsaved.from.clone())));
            let labels = entry.unsaved.as_ref().map(|unsaved| unsaved.to.clone());
            let earlier = latest.insert(entry.key, (labels.clone(), entry.review.clone()));
            let Some(saved) = in_file.get(&entry.key) else { continue };
            let earlier =
                earlier.unwrap_or((None, Review { checked: false, edited: false, ..entry.review.clone() }));
            let [before, after] = [earlier, (labels, entry.review.clone())]
                .map(|(labels, review)| State { labels: labels.unwrap_or_else(|| saved.clone()), review });
            changes.push(StoredChange { key: entry.key, before, after });
        }
        if let Some(first) = changes.first() {
            let place = record.cursor.unwrap_or((first.key, 0));
            record.event =
                Some(Event::Did(StoredStep { serial, name: "An earlier edit".into(), place, changes }));
        }
    }
}
