//! The Review view: a list of sentences, and one of them with its labels, tree and candidates.

mod detail;
mod draw;
mod edit;
mod find;
mod list;
mod sightings;
mod tally;
mod why;

use std::collections::BTreeSet;

pub use list::{List, Scope};
use why::Why;

use super::{
    app::{Outcome, Reply},
    command::{Command, cycled},
    pen::{Scroll, Target},
    workspace::{Workspace, not_here},
};
use crate::{
    analysis::{Difference, Facts, differences},
    corpus::{Expression, Labels},
    review::{Place, Session},
};

/// An expression that is not in the answer is still offered from this probability up.
const WORTH_A_LOOK: f64 = 0.15;
const MOST_OFFERED: usize = 3;

pub const NOTHING_MARKED: &str = "Mark the expression's words with {mark} first.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Tree,
    Arcs,
    Why,
}

/// Where the user is within the sentence. It starts afresh with each sentence.
#[derive(Default)]
struct Cursor {
    sentence: Option<usize>,
    word: usize,
    marks: BTreeSet<usize>,
    /// The candidate in view; `None` is the system's answer.
    candidate: Option<usize>,
    /// Which of the sentence's differences has the focus; `None` is the first that is still open.
    focus: Option<usize>,
    /// Whether the tree keeps the word in view, as it does until the user scrolls it.
    scrolled: bool,
    scroll: Scroll,
}

pub struct ReviewView {
    pub list: List,
    cursor: Cursor,
    pub pane: Pane,
    why: Why,
}

impl ReviewView {
    pub fn new(session: &Session) -> Self {
        let mut view = Self {
            list: List::new(session),
            cursor: Cursor::default(),
            pane: Pane::Tree,
            why: Why::default(),
        };
        view.go_to(session, session.document.cursor());
        view
    }

    pub fn sentence(&self) -> Option<usize> {
        self.list.current()
    }

    pub fn place(&self) -> Option<Place> {
        Some(Place { sentence: self.sentence()?, word: self.cursor.word })
    }

    pub fn marks(&self) -> &BTreeSet<usize> {
        &self.cursor.marks
    }

    pub fn has_marks(&self) -> bool {
        !self.cursor.marks.is_empty()
    }

    pub fn take_marks(&mut self) -> BTreeSet<usize> {
        std::mem::take(&mut self.cursor.marks)
    }

    /// Catches up with new predictions, and with a move to another sentence.
    pub fn follow(&mut self, session: &Session) {
        if self.list.follow(session) {
            (self.cursor.candidate, self.cursor.focus) = (None, None);
        }
        if self.cursor.sentence != self.sentence() {
            self.cursor = Cursor { sentence: self.sentence(), ..Cursor::default() };
        }
    }

    /// Shows a place, widening the list if it must.
    pub fn go_to(&mut self, session: &Session, place: Place) {
        self.list.reveal(session, place.sentence);
        self.follow(session);
        self.point_at(session, place.word);
        // A cursor on the first word was most likely never moved.
        self.cursor.focus.take_if(|_| place.word == 0);
    }

    /// The rank of the candidate in view; `None` for an answer that is no candidate.
    pub fn rank_in_view(&self, session: &Session) -> Option<usize> {
        self.cursor.candidate.or(session.prediction(self.sentence()?)?.chosen)
    }

    pub fn labels_in_view<'a>(&self, session: &'a Session) -> Option<&'a Labels> {
        let prediction = session.prediction(self.sentence()?)?;
        Some(
            self.cursor
                .candidate
                .and_then(|rank| prediction.candidates.get(rank))
                .map_or(&prediction.answer, |own| &own.labels),
        )
    }

    /// The labels against the candidate in view, then the likeliest expressions that neither has.
    fn differences<'a>(&self, session: &'a Session) -> Vec<Difference<'a>> {
        let Some(number) = self.sentence() else { return Vec::new() };
        let (gold, theirs) = (
            session.sentences()[number].expressions(),
            self.labels_in_view(session).map_or(&[][..], Labels::expressions),
        );
        let proposals = session
            .prediction(number)
            .filter(|_| self.cursor.candidate.is_none())
            .into_iter()
            .flat_map(|own| &own.proposals);
        let likely = proposals.take_while(|own| own.probability >= WORTH_A_LOOK).map(|own| &own.expression);
        // A piece of an expression that both sides have is no real alternative to it.
        let rules_out = |known: &Expression, own: &Expression| {
            known.same_words(own)
                || (known.shared_words(own) == own.len() && gold.contains(known) && theirs.contains(known))
        };
        let others = likely
            .filter(|own| !gold.iter().chain(theirs).any(|known| rules_out(known, own)))
            .take(MOST_OFFERED);
        differences(gold, theirs)
            .into_iter()
            .chain(others.map(|own| Difference { gold: None, predicted: Some(own) }))
            .collect()
    }

    /// Whether the two sides differ here, and the user has not yet taken one.
    fn is_open(&self, session: &Session, difference: &Difference<'_>) -> bool {
        let review = self.sentence().map(|number| session.document.review(number));
        let is_settled = review.is_some_and(|review| {
            review.checked || difference.predicted.or(difference.gold).is_some_and(|own| review.rejects(own))
        });
        difference.error().is_some()
            && session.system().is_some()
            && !is_settled
            && !self.is_offered(session, difference)
    }

    /// Whether it is one of the expressions that neither side has.
    fn is_offered(&self, session: &Session, difference: &Difference<'_>) -> bool {
        difference
            .predicted
            .zip(self.labels_in_view(session))
            .is_some_and(|(own, view)| !view.expressions().contains(own))
    }

    fn focus(&self, session: &Session, differences: &[Difference<'_>]) -> usize {
        let first_open = || differences.iter().position(|own| self.is_open(session, own));
        self.cursor.focus.filter(|&focus| focus < differences.len()).or_else(first_open).unwrap_or(0)
    }

    fn focused<'a>(&self, session: &'a Session) -> Option<Difference<'a>> {
        let differences = self.differences(session);
        differences.get(self.focus(session, &differences)).copied()
    }

    /// Moves to a word. The focus follows to an expression that has it, and otherwise stays.
    fn point_at(&mut self, session: &Session, word: usize) {
        let Some(number) = self.sentence() else { return };
        (self.cursor.word, self.cursor.scrolled) = (word.min(session.sentences()[number].len() - 1), false);
        let differences = self.differences(session);
        let has_word = |own: &Difference<'_>| {
            own.gold.into_iter().chain(own.predicted).any(|side| side.contains(self.cursor.word))
        };
        if !differences.get(self.focus(session, &differences)).is_some_and(has_word) {
            self.cursor.focus = differences.iter().position(has_word).or(self.cursor.focus);
        }
    }

    fn focus_on(&mut self, session: &Session, focus: usize) {
        if let Some(expression) =
            self.differences(session).get(focus).and_then(|own| own.gold.or(own.predicted))
        {
            (self.cursor.focus, self.cursor.word, self.cursor.scrolled) =
                (Some(focus), expression.first(), false);
        }
    }

    fn toggle_mark(&mut self) {
        if !self.cursor.marks.remove(&self.cursor.word) && self.sentence().is_some() {
            self.cursor.marks.insert(self.cursor.word);
        }
    }

    fn look_at(&mut self, session: &Session, rank: usize) -> Outcome {
        let count = self
            .sentence()
            .and_then(|number| session.prediction(number))
            .map_or(0, |own| own.candidates.len());
        if rank >= count {
            return Err(format!(
                "There is no candidate {}{}.",
                rank + 1,
                if session.training().is_some() && count == 0 { " yet" } else { "" }
            ));
        }
        (self.cursor.candidate, self.cursor.focus) = (Some(rank), None);
        Ok(Reply::Quiet)
    }

    /// Carries out a command that only moves or marks; `None` for any other.
    pub fn navigate(&mut self, session: &Session, command: Command) -> Option<Outcome> {
        match command {
            Command::NextWord => self.point_at(session, self.cursor.word + 1),
            Command::PreviousWord => self.point_at(session, self.cursor.word.saturating_sub(1)),
            Command::NextGroup | Command::PreviousGroup => {
                self.list.next_tab(session, command == Command::NextGroup)
            }
            Command::Mark => self.toggle_mark(),
            Command::Answer => (self.cursor.candidate, self.cursor.focus) = (None, None),
            _ if self.list.step(command) => {}
            _ => return command.candidate().map(|rank| self.look_at(session, rank)),
        }
        Some(Ok(Reply::Quiet))
    }

    pub fn click(&mut self, session: &Session, target: Target, is_right: bool) -> Outcome {
        match target {
            Target::Tab(tab) => self.list.set_tab(session, tab),
            Target::Row(row) => self.list.select(row),
            Target::Candidate(rank) => return self.look_at(session, rank),
            Target::Difference(focus) => self.focus_on(session, focus),
            Target::Word(word) => {
                let (is_again, scrolled) = (self.cursor.word == word, self.cursor.scrolled);
                self.point_at(session, word);
                // The tree must not move from under the pointer.
                self.cursor.scrolled = scrolled || self.pane == Pane::Tree;
                if is_again || is_right {
                    self.toggle_mark();
                }
            }
            _ => {}
        }
        Ok(Reply::Quiet)
    }

    pub fn hints(&self, session: &Session) -> Vec<(Command, &'static str)> {
        use Command::*;
        if self.has_marks() {
            return vec![
                (Mark, "mark word"),
                (Add, "add"),
                (ToggleWord, "add to or drop from the expression"),
                (Back, "unmark"),
            ];
        }
        let is_open = self.focused(session).is_some_and(|own| self.is_open(session, &own));
        let (has_system, is_queue) = (session.system().is_some(), *self.list.scope() == Scope::Queue);
        let is_unsaved = !session.document.unsaved().is_empty();
        let hints = [
            (Accept, "accept", has_system),
            (Confirm, "keep mine", is_queue),
            (Skip, "skip", is_queue),
            (Take, "take", is_open),
            (Reject, "reject", is_open),
            (Why, "why", is_queue),
            (Back, "leave", is_queue),
            (Mark, "mark", true),
            (Add, "add", true),
            (Confirm, "confirm", !has_system && !is_queue),
            (Save, "save", is_unsaved),
            (NextGroup, "group", has_system),
            (Search, "search", true),
            (Queue, "queue", has_system && !is_queue),
            (Why, "why", has_system && !is_queue),
            (Undo, "undo", true),
            (NextView, "view", true),
            (Quit, "quit", true),
        ];
        hints
            .into_iter()
            .filter_map(|(command, label, applies)| applies.then_some((command, label)))
            .collect()
    }
}

impl Workspace {
    pub(super) fn run_in_review(&mut self, command: Command) -> Outcome {
        if let Some(outcome) = self.review.navigate(&self.session, command) {
            return outcome;
        }
        let (view, session) = (&mut self.review, &self.session);
        match command {
            Command::NextExpression | Command::PreviousExpression => {
                let differences = view.differences(session);
                let focus = view.focus(session, &differences);
                // The first press goes to the expression that has the focus already.
                let is_there = differences
                    .get(focus)
                    .and_then(|own| own.gold.or(own.predicted))
                    .is_some_and(|own| own.contains(view.cursor.word));
                view.focus_on(
                    session,
                    if is_there {
                        cycled(focus, differences.len(), command == Command::NextExpression)
                    } else {
                        focus
                    },
                );
            }
            Command::ScrollDown | Command::ScrollUp => {
                view.cursor.scrolled = true;
                view.cursor.scroll.shift(if command == Command::ScrollDown { 3 } else { -3 });
            }
            Command::Arcs | Command::Why => {
                let pane = if command == Command::Arcs { Pane::Arcs } else { Pane::Why };
                view.pane = if view.pane == pane { Pane::Tree } else { pane };
                (view.cursor.scroll, view.cursor.scrolled) = Default::default();
            }
            Command::Back if view.has_marks() => view.cursor.marks.clear(),
            Command::Back if view.cursor.candidate.is_some() => view.cursor.candidate = None,
            Command::Back if view.pane == Pane::Why => view.pane = Pane::Tree,
            _ => {
                return self
                    .find(command)
                    .or_else(|| self.edit_sentence(command))
                    .unwrap_or_else(|| not_here(command));
            }
        }
        Ok(Reply::Quiet)
    }
}
