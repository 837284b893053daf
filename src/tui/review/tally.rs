//! The counts in the tabs and in the queue's title, kept as edits happen so that a frame need not count.

use crate::{
    analysis::{Facts, Group},
    review::Session,
};

/// How one sentence was counted.
#[derive(Clone, Copy, Default)]
struct Entry {
    is_listed: bool,
    group: Option<Group>,
    is_checked: bool,
}

#[derive(Default)]
pub struct Tally {
    entries: Vec<Entry>,
    /// Of the sentences listed.
    groups: [usize; 8],
    /// Of the whole corpus.
    checked: usize,
}

impl Tally {
    pub fn new(session: &Session, listed: &[usize]) -> Self {
        let count = session.sentences().len();
        let mut tally = Self { entries: vec![Entry::default(); count], ..Self::default() };
        listed.iter().for_each(|&number| tally.entries[number].is_listed = true);
        (0..count).for_each(|number| tally.recount(session, number));
        tally
    }

    /// Call after the sentence's labels, review or prediction change.
    pub fn recount(&mut self, session: &Session, number: usize) {
        let entry = &mut self.entries[number];
        let group = session.group(number).filter(|_| entry.is_listed);
        let is_checked = session.document.review(number).checked;
        entry.group.into_iter().for_each(|old| self.groups[old as usize] -= 1);
        group.into_iter().for_each(|new| self.groups[new as usize] += 1);
        self.checked = self.checked + usize::from(is_checked) - usize::from(entry.is_checked);
        (entry.group, entry.is_checked) = (group, is_checked);
    }

    pub fn of(&self, group: Group) -> usize {
        self.groups[group as usize]
    }

    pub fn checked(&self) -> usize {
        self.checked
    }
}
