//! Entering the queue or the disputes, moving on in them, and going back to the whole list.

use crate::tui::{
    browse::{self, THE_LAST},
    context::Context,
    selection::Scope,
    view::{Outcome, Reply, say},
    view_name::ViewName,
};

pub fn is_shown(context: &Context) -> bool {
    *context.selection.list.scope() == Scope::Queue
}

pub fn toggle(context: &mut Context) -> Outcome {
    if is_shown(context) {
        return widen(context);
    }
    if context.session.system().is_none() && context.session.training().is_none() {
        return Err(context.no_model());
    }
    context.selection.list.set_scope(&context.session, Scope::Queue);
    Ok(Reply::Quiet)
}

/// Whether the list is one to work through, in which a verdict moves on.
pub fn moves_on(context: &Context) -> bool {
    matches!(context.selection.list.scope(), Scope::Queue | Scope::Disputes)
}

pub fn toggle_disputes(context: &mut Context) -> Outcome {
    let list = &mut context.selection.list;
    match (list.scope(), list.counts.disputed()) {
        (Scope::Disputes, _) => return widen(context),
        (_, 0) => return Err("Nothing is in dispute with the files given as --system.".into()),
        _ => list.set_scope(&context.session, Scope::Disputes),
    }
    Ok(Reply::Quiet)
}

/// Goes on to the next sentence that is not checked, and says `news`.
pub fn advance(Context { session, selection, .. }: &mut Context, news: &str) -> Outcome {
    let list = &mut selection.list;
    let ahead = list
        .rows()
        .iter()
        .skip(list.row() + 1)
        .position(|&number| !session.document().review(number).checked);
    let Some(ahead) = ahead else { return say(format!("{news} {THE_LAST}").trim_start()) };
    list.select(list.row() + 1 + ahead);
    if news.is_empty() { Ok(Reply::Quiet) } else { say(news) }
}

/// Drops the search or, if there is none, lists every sentence again.
pub fn widen(context: &mut Context) -> Outcome {
    let list = &mut context.selection.list;
    if !list.query_text().is_empty() {
        return browse::search(context, "");
    }
    let from = if let Scope::Picked { from, .. } = list.scope() { *from } else { ViewName::Review };
    list.set_scope(&context.session, Scope::All);
    context.show(from);
    Ok(Reply::Quiet)
}
