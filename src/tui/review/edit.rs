//! The commands that change the sentence in view. Each is one undo step.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{NOTHING_MARKED, Scope};
use crate::{
    analysis::Facts,
    corpus::{Expression, Labels, SUPERSENSES, counted},
    review::State,
    tui::{
        App,
        app::{Outcome, Reply, say},
        categories,
        command::Command,
        overlay::{Item, Picker, Prompt},
        widgets::candidates::spelled,
        workspace::Workspace,
    },
};

impl Workspace {
    /// `None` if the command is of another sort.
    pub(super) fn edit_sentence(&mut self, command: Command) -> Option<Outcome> {
        let action: fn(&mut Self, usize) -> Outcome = match command {
            Command::Accept => Self::accept,
            Command::Confirm => Self::confirm,
            Command::Take => |workspace, number| workspace.choose_side(number, true),
            Command::Reject => |workspace, number| workspace.choose_side(number, false),
            Command::TakeAll => |workspace, _| workspace.accept_listed(),
            Command::Add => Self::add,
            Command::Delete => Self::delete,
            Command::ToggleWord => Self::toggle_words,
            Command::Category => Self::recategorise,
            Command::Supersense => Self::change_sense,
            Command::Flag => Self::flag,
            Command::Note => Self::note,
            Command::Retag => Self::retag,
            Command::RejectAll | Command::CategoryAll => {
                |_, _| Err("That acts on the lines of the Expressions view; {expressions} opens it.".into())
            }
            _ => return None,
        };
        Some(match (self.review.sentence(), self.session.document.read_only()) {
            (None, _) => Err("There is no sentence in this list.".into()),
            (_, Some(reason)) if command != Command::Retag => {
                Err(format!("Read-only: {reason}. {{save-as}} makes a copy to edit."))
            }
            (Some(number), _) => action(self, number),
        })
    }

    /// As much of a system's labels as the corpus's format holds.
    fn held(&self, number: usize, labels: &Labels) -> Labels {
        self.session.document.corpus().format().fit(labels.clone(), self.session.sentences()[number].len())
    }

    fn quote(&self, number: usize, expression: &Expression) -> String {
        format!("“{}”", self.session.sentences()[number].spell(expression))
    }

    /// Makes an edit, and returns its name as a sentence to say.
    fn change(
        &mut self,
        number: usize,
        name: String,
        mut change: impl FnMut(&mut State),
    ) -> Result<String, String> {
        self.edit(&format!("{name} in sentence {}", number + 1), [number], |_, state| change(state))?;
        Ok(name + ".")
    }

    /// After a verdict on the whole sentence, the queue moves on.
    fn finish(&mut self, news: String) -> Outcome {
        if *self.review.list.scope() == Scope::Queue { self.advance(&news) } else { say(news) }
    }

    fn accept(&mut self, number: usize) -> Outcome {
        if self.review.has_marks() {
            return Err("Words are marked: {add} makes them an expression, and {back} unmarks them.".into());
        }
        let labels =
            self.held(number, self.review.labels_in_view(&self.session).ok_or_else(|| self.no_model())?);
        let (name, is_guess) = (
            format!("Accepted “{}”", spelled(&self.session.sentences()[number], &labels)),
            self.session.shows_own(),
        );
        let news = self.change(number, name, |state| {
            state.take(&labels, is_guess);
            state.confirm();
        })?;
        let kept = self.session.sentences()[number]
            .expressions()
            .iter()
            .any(|own| !labels.expressions().contains(own));
        self.finish(if kept { news + " Your category stays; {category} changes it." } else { news })
    }

    fn confirm(&mut self, number: usize) -> Outcome {
        let news = self.change(number, "Confirmed the labels".into(), State::confirm)?;
        self.finish(news)
    }

    fn accept_listed(&mut self) -> Outcome {
        let system = self.session.system().ok_or_else(|| self.no_model())?.clone();
        let listed = self
            .review
            .list
            .rows()
            .iter()
            .copied()
            .filter(|&number| !self.session.sentences()[number].labels().is_complete());
        let answers: BTreeMap<usize, Labels> =
            listed.map(|number| (number, self.held(number, &system.predictions[number].answer))).collect();
        let count = self.edit("Accepted the answers listed", answers.keys().copied(), |number, state| {
            if state.labels == Labels::default() && state.review.rejected.is_empty() {
                return state.take(&answers[&number], true);
            }
            // What a person has accepted or rejected here stands.
            for suggestion in answers[&number].expressions() {
                if !state.review.rejects(suggestion)
                    && state.labels.expressions().iter().all(|own| own.shared_words(suggestion) == 0)
                {
                    state.add(suggestion.clone());
                }
            }
            state.labels = state.labels.replaced(state.labels.expressions().to_vec(), true);
        })?;
        match count {
            0 => Err("Every sentence listed is annotated already, and a person's labels are never overwritten in bulk.".into()),
            _ => say(format!("Accepted the answer for {}; they are annotated, but not checked.", counted(count, "sentence"))),
        }
    }

    /// Settles the difference that has the focus, for the system's side or for the present labels.
    fn choose_side(&mut self, number: usize, takes: bool) -> Outcome {
        self.session.system().ok_or_else(|| self.no_model())?;
        let (view, session) = (&self.review, &self.session);
        let difference = view
            .focused(session)
            .filter(|own| own.error().is_some())
            .ok_or("The two sides agree here; {confirm} confirms the sentence.")?;
        let (gold, theirs) = (difference.gold.cloned(), difference.predicted.cloned());
        let Some(subject) = theirs.clone().or(gold.clone()) else { return say("") };
        let verb = match (takes, theirs.is_some()) {
            (true, true) => "Took",
            (true, false) => "Removed",
            (false, true) => "Rejected",
            (false, false) => "Kept",
        };
        // In the queue, settling the last difference settles a sentence that was annotated throughout.
        let is_last =
            view.differences(session).iter().all(|own| *own == difference || !view.is_open(session, own));
        let is_done = is_last && *view.list.scope() == Scope::Queue;
        let news = self.change(number, format!("{verb} {}", self.quote(number, &subject)), |state| {
            if takes {
                gold.iter().for_each(|own| state.remove(own));
                theirs.iter().for_each(|own| state.add(own.clone()));
            } else {
                state.reject(&subject);
            }
            state.review.checked |= is_done && state.labels.is_complete();
        })?;
        self.review.cursor.focus = None;
        if is_done { self.finish(news) } else { say(news) }
    }

    fn add(&mut self, number: usize) -> Outcome {
        let words = Expression::new(self.review.marks().iter().copied(), None).ok_or(NOTHING_MARKED)?;
        self.ask_category(number, words, "Added")
    }

    fn ask_category(&mut self, number: usize, expression: Expression, verb: &'static str) -> Outcome {
        if !self.session.document.corpus().format().has_categories() {
            let news =
                self.change(number, format!("Added {}", self.quote(number, &expression)), |state| {
                    state.add(expression.clone())
                })?;
            return self.edited(&expression, news);
        }
        let then = {
            let expression = expression.clone();
            move |app: &mut App, category: &str| {
                let (workspace, new) = (&mut app.workspace, expression.clone().with_category(category));
                let news = workspace.change(
                    number,
                    format!("{verb} {} as {category}", workspace.quote(number, &new)),
                    |state| state.add(new.clone()),
                )?;
                workspace.edited(&new, news)
            }
        };
        categories::picker(&self.session, number, &expression, then)
    }

    /// Drops the marks, and puts the focus on the expression that an edit left.
    fn edited(&mut self, expression: &Expression, news: String) -> Outcome {
        self.review.take_marks();
        self.review.cursor.focus =
            self.review.differences(&self.session).iter().position(|own| own.gold == Some(expression));
        say(news)
    }

    /// The labelled expression under the cursor, the focused one first; with `or_focused`, else the one in focus.
    fn target(&self, number: usize, or_focused: bool) -> Option<Expression> {
        let focused = self.review.focused(&self.session).and_then(|own| own.gold);
        let under = focused
            .into_iter()
            .chain(self.session.sentences()[number].expressions())
            .find(|own| own.contains(self.review.cursor.word));
        under.or(focused.filter(|_| or_focused)).cloned()
    }

    fn delete(&mut self, number: usize) -> Outcome {
        let target = self
            .target(number, false)
            .ok_or("There is no labelled expression under the cursor; {next-expression} goes to one.")?;
        self.review.cursor.focus = None;
        say(self.change(number, format!("Deleted {}", self.quote(number, &target)), |state| {
            state.remove(&target)
        })?)
    }

    fn recategorise(&mut self, number: usize) -> Outcome {
        if self.session.document.corpus().format().has_senses() {
            return self.change_sense(number);
        }
        let target = self
            .target(number, true)
            .ok_or("There is no labelled expression here; {add} or {take} makes one.")?;
        self.ask_category(number, target, "Labelled")
    }

    fn toggle_words(&mut self, number: usize) -> Outcome {
        let old = self
            .review
            .focused(&self.session)
            .and_then(|own| own.gold)
            .cloned()
            .or_else(|| self.target(number, false));
        let old = old.ok_or("No labelled expression has the focus; {next-expression} goes to one.")?;
        let toggled = if self.review.has_marks() {
            self.review.marks().clone()
        } else {
            [self.review.cursor.word].into()
        };
        let words =
            toggled.symmetric_difference(&old.words().iter().copied().collect()).copied().collect_vec();
        let new = Expression::new(words, old.category().map(str::to_owned))
            .ok_or("That would leave no word; {delete} deletes the expression.")?;
        let news = self.change(
            number,
            format!("Changed {} to {}", self.quote(number, &old), self.quote(number, &new)),
            |state| {
                state.remove(&old);
                state.add(new.clone());
            },
        )?;
        self.edited(&new, news)
    }

    fn change_sense(&mut self, number: usize) -> Outcome {
        const NONE: &str = "none";
        if !self.session.document.corpus().format().has_senses() {
            return Err("Only a DiMSUM file can hold supersenses.".into());
        }
        let word = self.target(number, false).map_or(self.review.cursor.word, |own| own.first());
        let sentence = &self.session.sentences()[number];
        let (now, suggested) = (
            sentence.labels().sense(word),
            self.review.labels_in_view(&self.session).and_then(|own| own.sense(word)),
        );
        let fitting = SUPERSENSES
            .into_iter()
            .sorted_by_key(|sense| sense.starts_with("v.") != sentence.word(word).is_verb());
        let item = |sense: &str| {
            Item::new(
                sense,
                if now == Some(sense) {
                    "now"
                } else if suggested == Some(sense) {
                    "the system's"
                } else {
                    ""
                },
            )
        };
        let items =
            suggested.into_iter().chain(now).chain([NONE]).chain(fitting).unique().map(item).collect();
        let form = sentence.word(word).form().to_owned();
        Picker::new(format!("Supersense of “{form}”"), items, move |app, sense| {
            let change = |state: &mut State| {
                state.labels = state.labels.with_sense(word, (sense != NONE).then(|| sense.to_owned()))
            };
            say(app.workspace.change(number, format!("Gave “{form}” the supersense {sense}"), change)?)
        })
        .ask()
    }

    fn flag(&mut self, number: usize) -> Outcome {
        let name =
            if self.session.document.review(number).flagged { "Took the flag off" } else { "Set a flag" };
        say(self.change(number, name.into(), |state| state.review.flagged ^= true)?)
    }

    fn note(&mut self, number: usize) -> Outcome {
        let then = move |app: &mut App, text: &str| match app.workspace.session.document.review(number).note
            == text
        {
            true => Ok(Reply::Quiet),
            false => say(app
                .workspace
                .change(number, "Wrote the note".into(), |state| text.clone_into(&mut state.review.note))?),
        };
        Prompt::new(
            format!("Note on sentence {}", number + 1),
            &self.session.document.review(number).note,
            then,
        )
        .boxed(true)
        .ask()
    }

    fn retag(&mut self, number: usize) -> Outcome {
        let changed = self.session.retag(number).ok_or_else(|| self.no_model())?;
        self.review.list.tally.recount(&self.session, number);
        (self.review.cursor.candidate, self.review.cursor.focus) = (None, None);
        let name = self.session.system().map_or("", |system| &system.name);
        let result = if changed {
            "the answer changed; your labels did not"
        } else {
            "the same answer. {retrain} retrains on your corrections"
        };
        say(format!("Retagged with {name}: {result}."))
    }
}
