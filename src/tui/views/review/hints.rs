//! What the hint bar offers in the Review view.

use crate::{
    analysis::Facts,
    tui::{
        command::Command,
        context::Context,
        remembered,
        selection::{Role, Scope},
        view::{Hint, Notice},
    },
};

/// The warning that accepting the labels in view would delete some of the sentence's own.
pub fn deletion(Context { session, selection, .. }: &Context) -> Option<Notice> {
    let number = selection.sentence()?;
    let deleted = session.deleted_by(number, selection.labels_in_view(session)?);
    let text = format!("deletes {}", session.quote_all(number, &deleted));
    (!deleted.is_empty()).then_some(Notice { command: Command::Accept, text, is_warning: true })
}

pub fn hints(Context { session, selection, layout, .. }: &Context) -> Vec<Hint> {
    use Command::*;
    if selection.has_marks() {
        return vec![
            (Mark, "mark word"),
            (Add, "add"),
            (ToggleWord, "add to or drop from the expression"),
            (Back, "unmark"),
        ];
    }
    let items = selection.items(session);
    let next = selection.to_settle(&items).map(|at| items[at]);
    let is_open = next.is_some_and(|item| item.is_open);
    let is_only_mine = next.is_some_and(|item| item.sides.predicted.is_none());
    let (has_system, scope) = (session.system().is_some(), selection.list.scope());
    let (is_queue, is_disputes) = (*scope == Scope::Queue, *scope == Scope::Disputes);
    let is_going_through = matches!(scope, Scope::Occurrences { .. });
    let is_offered = (is_queue || is_going_through)
        && next.is_some_and(|item| matches!(item.role, Role::Offered | Role::Dropped));
    let has_sides = selection.sentence().is_some_and(|number| !session.sides(number).is_empty());
    let is_unfinished =
        selection.sentence().is_some_and(|number| !session.sentences()[number].labels().is_complete());
    let is_annotating = *layout == remembered::Layout::Annotator;
    let hints = [
        (TakeSide1, "take side 1", has_sides),
        (Candidate2, "look at 2", has_sides),
        (
            Accept,
            "accept",
            !is_going_through && selection.labels_in_view(session).is_some_and(|labels| !labels.is_blank()),
        ),
        (Confirm, "keep mine", is_queue || is_disputes && !has_sides),
        (Confirm, "done as it is", is_disputes && has_sides),
        (
            Confirm,
            "done",
            !is_queue && !is_disputes && !is_going_through && (is_unfinished || is_annotating || !has_system),
        ),
        (Take, if is_only_mine { "delete" } else { "take" }, is_open || is_offered),
        (Take, "restore", next.is_some_and(|item| item.role == Role::Rejected)),
        (Reject, if is_only_mine { "keep" } else { "reject" }, is_open || is_offered),
        (KeepBoth, "both", is_open && next.is_some_and(|item| item.overlap().is_some())),
        (Skip, "skip", is_queue || is_disputes || is_going_through),
        (Why, "why", is_queue),
        (Back, "leave", is_queue || is_going_through),
        (Layout, "annotate", is_unfinished && !is_annotating && !has_sides),
        (Mark, "mark", !is_annotating),
        (Add, "add", true),
        (Save, "save", !session.document().unsaved().is_empty()),
        (Jump, "go to word", is_annotating),
        (Disputes, "disputes", !is_disputes && selection.list.counts.disputed() > 0),
        (NextGroup, "group", has_system && !is_annotating),
        (Layout, "layout", is_annotating),
        (Search, "search", true),
        (Queue, "queue", has_system && !is_queue),
        (Why, "why", has_system && !is_queue),
        (Undo, "undo", true),
        (NextView, "view", true),
        (Quit, "quit", true),
    ];
    hints.into_iter().filter_map(|(command, label, applies)| applies.then_some((command, label))).collect()
}
