//! The commands that change the sentence in view: each finds what it acts on, and asks the session for the edit.

use itertools::Itertools;

use super::queue;
use crate::{
    analysis::Facts,
    corpus::{Expression, SUPERSENSES},
    review::{Place, Verdict},
    tui::{
        categories,
        command::Command,
        context::Context,
        overlay::{Item, Picker, Prompt},
        selection::{NOTHING_MARKED, Role},
        view::{Outcome, Reply, ask, say},
    },
};

/// `None` if the command is of another sort.
pub fn run(context: &mut Context, command: Command) -> Option<Outcome> {
    let action: fn(&mut Context, usize) -> Outcome = match command {
        Command::Accept => accept,
        Command::Confirm => {
            |context, number| context.session.confirm(number).and_then(|news| finish(context, news))
        }
        Command::Take => |context, number| settle(context, number, Verdict::Theirs),
        Command::Reject => |context, number| settle(context, number, Verdict::Mine),
        Command::TakeAll => accept_listed,
        Command::Add => {
            |context, number| add(context, number, context.selection.marked().ok_or(NOTHING_MARKED)?)
        }
        Command::Delete => delete,
        Command::ToggleWord => toggle_words,
        Command::Category => recategorise,
        Command::Supersense => change_sense,
        Command::Flag => |context, number| say(context.session.toggle_flag(number)?),
        Command::Note => note,
        Command::Unsure => toggle_unsure,
        Command::Retag => retag,
        Command::RejectAll | Command::CategoryAll => {
            |_, _| Err("That acts on the lines of the Expressions view; {expressions} opens it.".into())
        }
        _ => return None,
    };
    let Some(number) = context.selection.sentence() else {
        return Some(Err("There is no sentence in this list.".into()));
    };
    Some(match context.session.document().file_of(number).read_only() {
        Some(reason) if command != Command::Retag => {
            Err(format!("Read-only: {reason}. {{save-as}} makes a copy to edit."))
        }
        _ => action(context, number),
    })
}

/// After a verdict on the whole sentence, the queue moves on.
fn finish(context: &mut Context, news: String) -> Outcome {
    if queue::moves_on(context) { queue::advance(context, &news) } else { say(news) }
}

fn accept(context: &mut Context, number: usize) -> Outcome {
    if context.selection.has_marks() {
        return Err("Words are marked: {add} makes them an expression, and {back} unmarks them.".into());
    }
    let labels =
        context.selection.labels_in_view(&context.session).ok_or_else(|| context.no_model())?.clone();
    let news = context.session.accept(number, &labels)?;
    context.selection.focus_after_edit(None, false);
    finish(context, news)
}

fn accept_listed(context: &mut Context, _: usize) -> Outcome {
    context.session.system().ok_or_else(|| context.no_model())?;
    say(context.session.accept_unannotated(context.selection.list.rows())?)
}

/// Settles the next difference, for the system's side or for the present labels.
fn settle(context: &mut Context, number: usize, verdict: Verdict) -> Outcome {
    let items = context.selection.items(&context.session);
    let item = context.selection.to_settle(&items).map(|at| items[at]);
    if let Some(rejected) = item.filter(|item| item.role == Role::Rejected).and_then(|item| item.expression())
    {
        let words =
            Expression::new(rejected.words().iter().copied(), None).filter(|_| verdict == Verdict::Theirs);
        return add(context, number, words.ok_or("That is rejected already; {take} restores it.")?);
    }
    let theirs = context.selection.labels_in_view(&context.session).ok_or_else(|| context.no_model())?;
    let item = item.filter(|item| item.is_disputed || item.role == Role::Offered).ok_or(
        match theirs.is_complete() {
            true if items.iter().any(|item| item.is_disputed) => {
                "There is nothing to settle here; {next-expression} goes to another expression."
            }
            true => "The two sides agree here; {confirm} confirms the sentence.",
            false => "The other file has not annotated this, so it has no side to take.",
        },
    )?;
    // In the queue, settling the last difference settles a sentence that was annotated throughout.
    let is_last = queue::is_shown(context) && items.iter().all(|other| *other == item || !other.is_open);
    let (mine, theirs) = (item.sides.gold.cloned(), item.sides.predicted.cloned());
    let news = context.session.settle(number, (mine.as_ref(), theirs.as_ref()), verdict, is_last)?;
    // The file may have no place for the system's category.
    let labelled = context.session.sentences()[number].expressions().iter();
    let taken = labelled.filter(|new| theirs.as_ref().is_some_and(|theirs| theirs.same_words(new)));
    let taken =
        taken.find_or_first(|&new| Some(new) == theirs.as_ref()).filter(|_| verdict == Verdict::Theirs);
    context.selection.focus_after_edit(taken.cloned(), true);
    if is_last { finish(context, news) } else { say(news) }
}

fn add(context: &mut Context, number: usize, words: Expression) -> Outcome {
    let add = move |context: &mut Context, expression: Expression| {
        let news = context.session.add(number, &expression)?;
        context.selection.take_marks();
        context.selection.focus_after_edit(Some(expression), false);
        say(news)
    };
    if !context.session.sentences()[number].format().has_categories() {
        return add(context, words);
    }
    ask(categories::picker(&context.session, number, &words)?, move |context, category| {
        add(context, words.clone().with_category(categories::checked(category)?))
    })
}

/// The labelled expression under the cursor, the one in focus first.
fn under_cursor(Context { session, selection, .. }: &Context, number: usize) -> Option<Expression> {
    let focused = selection.focused(session).and_then(|item| item.sides.gold);
    let mut labelled = focused.into_iter().chain(session.sentences()[number].expressions());
    labelled.find(|expression| expression.contains(selection.word())).cloned()
}

fn in_focus(context: &Context) -> Option<Expression> {
    context.selection.focused(&context.session)?.sides.gold.cloned()
}

fn delete(context: &mut Context, number: usize) -> Outcome {
    let target = under_cursor(context, number)
        .ok_or("There is no labelled expression under the cursor; {next-expression} goes to one.")?;
    context.selection.focus_after_edit(None, false);
    say(context.session.delete(number, &target)?)
}

fn recategorise(context: &mut Context, number: usize) -> Outcome {
    if context.session.sentences()[number].format().has_senses() {
        return change_sense(context, number);
    }
    // The expression in focus is the one that the screen points at, wherever the cursor is.
    let old = in_focus(context).or_else(|| under_cursor(context, number));
    let old = old.ok_or("There is no labelled expression here; {add} or {take} makes one.")?;
    ask(categories::picker(&context.session, number, &old)?, move |context, category| {
        let news = context.session.recategorise(number, &old, categories::checked(category)?)?;
        let is_held = context.selection.is_held();
        context.selection.focus_after_edit(Some(old.clone().with_category(category)), is_held);
        say(news)
    })
}

fn toggle_words(context: &mut Context, number: usize) -> Outcome {
    let old = in_focus(context).or_else(|| under_cursor(context, number));
    let old = old.ok_or("No labelled expression has the focus; {next-expression} goes to one.")?;
    let Context { session, selection, .. } = context;
    let toggled = if selection.has_marks() { selection.marks().clone() } else { [selection.word()].into() };
    let (news, new) = session.toggle_words(number, &old, &toggled)?;
    selection.take_marks();
    selection.focus_after_edit(Some(new), selection.is_held());
    say(news)
}

fn toggle_unsure(context: &mut Context, number: usize) -> Outcome {
    let target = in_focus(context).or_else(|| under_cursor(context, number));
    say(context.session.toggle_unsure(
        number,
        &target.ok_or("No labelled expression has the focus; {next-expression} goes to one.")?,
    )?)
}

pub fn take_side(context: &mut Context, side: usize) -> Outcome {
    let number = context.selection.sentence().ok_or("There is no sentence in this list.")?;
    let news = context.session.take_side(number, side)?;
    context.selection.focus_after_edit(None, false);
    if context.session.sentences()[number].labels().is_complete() { finish(context, news) } else { say(news) }
}

fn change_sense(context: &mut Context, number: usize) -> Outcome {
    const NONE: &str = "none";
    let sentence = &context.session.sentences()[number];
    if !sentence.format().has_senses() {
        return Err("Only a DiMSUM file can hold supersenses.".into());
    }
    let word =
        under_cursor(context, number).map_or(context.selection.word(), |expression| expression.first());
    let now = sentence.labels().sense(word);
    let suggested = context.selection.labels_in_view(&context.session).and_then(|labels| labels.sense(word));
    let fitting = SUPERSENSES
        .into_iter()
        .sorted_by_key(|sense| sense.starts_with("v.") != sentence.word(word).is_verb());
    let item = |sense: &str| {
        let whose =
            [(now, "now"), (suggested, "the system's")].into_iter().find(|(known, _)| *known == Some(sense));
        Item::new(sense, whose.map_or("", |(_, name)| name))
    };
    let items = suggested.into_iter().chain(now).chain([NONE]).chain(fitting).unique().map(item).collect();
    ask(
        Picker::new(format!("Supersense of “{}”", sentence.word(word).form()), items),
        move |context, sense| {
            say(context
                .session
                .set_sense(Place { sentence: number, word }, (sense != NONE).then_some(sense))?)
        },
    )
}

fn note(context: &mut Context, number: usize) -> Outcome {
    let old = context.session.document().review(number).note.clone();
    ask(Prompt::new(format!("Note on sentence {}", number + 1), &old).boxed(true), move |context, text| {
        if text == old { Ok(Reply::Quiet) } else { say(context.session.set_note(number, text)?) }
    })
}

fn retag(context: &mut Context, number: usize) -> Outcome {
    let changed = context.session.retag(number).ok_or_else(|| context.no_model())?;
    context.selection.show_answer();
    let name = context.session.system().map_or("", |system| &system.name);
    let result = match changed {
        true => "the answer changed; your labels did not",
        false => "the same answer. {retrain} retrains on your corrections",
    };
    say(format!("Retagged with {name}: {result}."))
}
