//! The Review view: a list of sentences, and one of them with its labels, tree and candidates.

mod detail;
mod draw;
mod edit;
mod labels;
mod occurrences;
mod queue;
mod sides;
mod why;

pub use detail::Pane;
use ratatui::layout::Rect;
use why::Why;

use crate::tui::{
    browse,
    command::Command,
    context::Context,
    pen::{Pen, Target},
    selection::{Role, Scope},
    training,
    view::{Hint, Outcome, Reply, Subject, View, not_here, say},
};

/// Rows that one key scrolls the tree.
const SCROLL_STEP: isize = 3;

#[derive(Default)]
pub struct ReviewView {
    pub pane: Pane,
    why: Why,
}

impl View for ReviewView {
    fn run(&mut self, context: &mut Context, command: Command) -> Outcome {
        let Context { session, selection, .. } = context;
        if let Some(side) = command.side() {
            return edit::take_side(context, side);
        }
        // Annotators have no candidates, so a digit looks at an annotator.
        if let Some((at, number)) =
            command.candidate().zip(selection.sentence()).filter(|_| selection.candidates(session).is_none())
            && let Some(system) = session.sides(number).get(at).map(|side| side.system)
        {
            session.show(system);
            return Ok(Reply::Quiet);
        }
        match command {
            Command::NextExpression => selection.next_expression(session, true),
            Command::PreviousExpression => selection.next_expression(session, false),
            Command::ScrollDown => selection.scroll_by(SCROLL_STEP),
            Command::ScrollUp => selection.scroll_by(-SCROLL_STEP),
            Command::Arcs | Command::Why => {
                let pane = if command == Command::Arcs { Pane::Arcs } else { Pane::Why };
                self.pane = if self.pane == pane { Pane::Tree } else { pane };
                selection.reset_scroll();
            }
            Command::Back if selection.has_marks() => drop(selection.take_marks()),
            Command::Back if selection.candidate().is_some() => selection.show_answer(),
            Command::Back if self.pane == Pane::Why => self.pane = Pane::Tree,
            Command::Back => return queue::widen(context),
            Command::Queue => return queue::toggle(context),
            Command::Disputes => return queue::toggle_disputes(context),
            Command::Skip => return queue::advance(context, ""),
            Command::Changes => {
                let changed = training::changed_answers(session);
                return say(context.list_sentences("Changed answers".into(), changed)?);
            }
            Command::Occurrences => return self.why.find_occurrences(context),
            _ => {
                return browse::run(context, command)
                    .or_else(|| edit::run(context, command))
                    .unwrap_or_else(|| not_here(command));
            }
        }
        Ok(Reply::Quiet)
    }

    fn draw(&self, pen: &mut Pen<'_>, area: Rect, context: &Context) {
        draw::review(pen, area, context, (self.pane, &self.why));
    }

    fn hints(&self, Context { session, selection, .. }: &Context) -> Vec<Hint> {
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
        let (has_system, is_queue) = (session.system().is_some(), *selection.list.scope() == Scope::Queue);
        let is_disputes = *selection.list.scope() == Scope::Disputes;
        let has_sides = selection.sentence().is_some_and(|number| !session.sides(number).is_empty());
        let hints = [
            (TakeSide1, "take side 1", has_sides),
            (Candidate2, "look at 2", has_sides),
            (Accept, "accept", selection.labels_in_view(session).is_some_and(|labels| !labels.is_blank())),
            (Confirm, "keep mine", is_queue || is_disputes && !has_sides),
            (Confirm, "done as it is", is_disputes && has_sides),
            (Skip, "skip", is_queue || is_disputes),
            (Take, "take", is_open),
            (Take, "restore", next.is_some_and(|item| item.role == Role::Rejected)),
            (Reject, "reject", is_open),
            (Why, "why", is_queue),
            (Back, "leave", is_queue),
            (Mark, "mark", true),
            (Add, "add", true),
            (Confirm, "confirm", !has_system && !is_queue),
            (Save, "save", !session.document().unsaved().is_empty()),
            (Disputes, "disputes", !is_disputes && selection.list.counts.disputed() > 0),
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

    fn click(&mut self, context: &mut Context, target: Target, is_right: bool) -> Outcome {
        context.selection.click(&context.session, target, is_right).map(|()| Reply::Quiet)
    }

    fn subject<'a>(&'a self, context: &'a Context) -> Option<Subject<'a>> {
        browse::subject(context)
    }

    fn refresh(&mut self, context: &Context) {
        self.why.explain(context, self.pane == Pane::Why);
    }

    fn poll(&mut self) -> Outcome {
        self.why.poll()
    }

    fn is_busy(&self) -> bool {
        self.why.is_busy()
    }
}
