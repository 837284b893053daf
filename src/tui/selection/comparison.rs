//! A sentence's labels against a system's, expression by expression.

use crate::{
    analysis::{Difference, Facts, differences},
    corpus::{Expression, Labels},
    review::Session,
};

/// An expression that is not in the answer is still offered from this probability up.
const WORTH_A_LOOK: f64 = 0.15;
/// More would push the tree off a small screen.
const MOST_OFFERED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// One side has it, or both do.
    Compared,
    /// Neither side has it, but the model thought it likely.
    Offered,
    /// Neither side has it, and a person turned it down.
    Rejected,
}

/// One expression under the sentence, with its counterpart if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item<'a> {
    pub sides: Difference<'a>,
    pub role: Role,
    /// Whether the two sides differ on it. A side that has not annotated the sentence has no opinion.
    pub is_disputed: bool,
    /// Whether a person turned the system's side down.
    pub is_turned_down: bool,
    /// Whether it is disputed, and the user has not yet taken a side.
    pub is_open: bool,
}

impl<'a> Item<'a> {
    /// The labelled expression, or else the other one.
    pub fn expression(&self) -> Option<&'a Expression> {
        self.sides.gold.or(self.sides.predicted)
    }

    pub fn has_word(&self, word: usize) -> bool {
        self.sides.gold.into_iter().chain(self.sides.predicted).any(|side| side.contains(word))
    }
}

/// The labels against `theirs`; then, if `offers`, the likeliest expressions that neither side has; then the
/// rejected ones.
pub fn items<'a>(
    session: &'a Session,
    number: usize,
    theirs: Option<&'a Labels>,
    offers: bool,
) -> Vec<Item<'a>> {
    let (labels, review) = (session.sentences()[number].labels(), session.document().review(number));
    let (gold, predicted) = (labels.expressions(), theirs.map_or(&[][..], Labels::expressions));
    let rejected = || labels.not_expressions().iter().chain(&review.rejected);
    let item = |sides: Difference<'a>, role: Role| {
        let has_opinion = sides.predicted.is_some() || theirs.is_some_and(Labels::is_complete);
        let is_disputed = role == Role::Compared && has_opinion && sides.error().is_some();
        let subject = sides.predicted.or(sides.gold);
        let is_turned_down = subject.is_some_and(|subject| rejected().any(|words| words.same_words(subject)));
        Item {
            sides,
            role,
            is_disputed,
            is_turned_down,
            is_open: is_disputed && !is_turned_down && !review.checked,
        }
    };
    let alone = |expression| Difference { gold: None, predicted: Some(expression) };
    let mut items: Vec<Item<'a>> =
        differences(gold, predicted).into_iter().map(|sides| item(sides, Role::Compared)).collect();

    let proposals = session
        .prediction(number)
        .filter(|_| offers)
        .into_iter()
        .flat_map(|prediction| &prediction.proposals);
    let likely = proposals
        .take_while(|proposal| proposal.probability >= WORTH_A_LOOK)
        .map(|proposal| &proposal.expression);
    // A piece of an expression that both sides have is no real alternative to it.
    let rules_out = |known: &Expression, other: &Expression| {
        known.same_words(other)
            || (known.shared_words(other) == other.len() && gold.contains(known) && predicted.contains(known))
    };
    let others = likely.filter(|other| !gold.iter().chain(predicted).any(|known| rules_out(known, other)));
    items.extend(others.take(MOST_OFFERED).map(|other| item(alone(other), Role::Offered)));

    for words in rejected() {
        let mut listed =
            items.iter().flat_map(|item| item.sides.gold.into_iter().chain(item.sides.predicted));
        if !listed.any(|known| known.same_words(words)) {
            items.push(item(alone(words), Role::Rejected));
        }
    }
    items
}
