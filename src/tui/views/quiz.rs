//! The quiz: a student labels the review's sentences with the gold hidden. The corpus is never changed.

use std::collections::BTreeMap;

use itertools::Itertools;
use ratatui::{layout::Rect, text::Span};

use super::stage::Stage;
use crate::{
    analysis::{ErrorType, Facts, differences},
    corpus::{Expression, Labels, Sentence},
    review::{Session, State},
    tui::{
        App,
        app::{Outcome, Reply},
        categories,
        command::Command,
        pen::Pen,
        review::{NOTHING_MARKED, ReviewView},
        theme::Theme,
        widgets::{Layer, Scene},
        workspace::{View, Workspace},
    },
};

#[derive(Clone, Default)]
struct Attempt {
    guess: State,
    /// Once the gold is shown, whether the guess had the right words.
    was_right: Option<bool>,
}

#[derive(Default)]
pub struct Quiz {
    attempts: BTreeMap<usize, Attempt>,
}

fn feedback(sentence: &Sentence, guess: &Labels, theme: &Theme) -> Vec<Span<'static>> {
    let remarks =
        differences(sentence.expressions(), guess.expressions()).into_iter().filter_map(|difference| {
            let own = difference.gold.or(difference.predicted)?;
            let (words, category) = (sentence.spell(own), own.category().unwrap_or("an expression"));
            Some(match difference.error() {
                None => Span::styled(format!("✓ “{words}” is {category}. "), theme.good),
                Some(ErrorType::WrongCategory) => Span::styled(
                    format!("~ “{words}” has the right words, but is {category}. "),
                    theme.warning,
                ),
                Some(ErrorType::WrongBoundary) => {
                    Span::styled(format!("✗ Close: the words are “{words}”. "), theme.bad)
                }
                Some(ErrorType::Missed) => {
                    Span::styled(format!("✗ You missed “{words}” ({category}). "), theme.bad)
                }
                Some(ErrorType::Spurious) => {
                    Span::styled(format!("✗ “{words}” is no expression here. "), theme.bad)
                }
            })
        });
    Some(remarks.collect_vec())
        .filter(|remarks| !remarks.is_empty())
        .unwrap_or(vec![Span::styled("✓ There is no expression here.", theme.good)])
}

impl Quiz {
    pub const HINTS: [(Command, &str); 6] = [
        (Command::NextWord, "word"),
        (Command::Mark, "mark"),
        (Command::Add, "add"),
        (Command::Accept, "compare, next"),
        (Command::Delete, "delete"),
        (Command::Back, "leave"),
    ];

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, review: &ReviewView, session: &Session) {
        let results = self.attempts.values().filter_map(|attempt| attempt.was_right).collect_vec();
        let title = match results.iter().filter(|&&right| right).count() {
            _ if results.is_empty() => "Quiz".to_owned(),
            right => format!("Quiz · {right} of {} right", results.len()),
        };
        let Some(place) = review.place() else {
            let inside = pen.frame(area, &title);
            pen.remark(inside, " No sentence is listed.");
            return;
        };
        let (sentence, attempt) = (
            &session.sentences()[place.sentence],
            self.attempts.get(&place.sentence).cloned().unwrap_or_default(),
        );
        let yours = Layer { name: "you", labels: &attempt.guess.labels, style: pen.theme.system };
        let gold = attempt.was_right.map(|_| Layer {
            name: "gold",
            labels: sentence.labels(),
            style: pen.theme.gold,
        });
        let remarks = match attempt.was_right {
            Some(_) => feedback(sentence, &attempt.guess.labels, pen.theme),
            None => pen.with_keys("Mark each expression's words with {mark} and add it with {add}. There may be none. {accept} compares.", pen.theme.faint),
        };
        let scene = Scene {
            sentence,
            layers: [yours].into_iter().chain(gold).collect(),
            cursor: Some(place.word),
            marks: review.marks(),
        };
        Stage {
            title: format!("{title} · sentence {} · {}", place.sentence + 1, review.list.position()),
            scene,
            near: place.word,
            remarks,
            candidates: None,
        }
        .draw(pen, area);
    }
}

impl Workspace {
    pub(in crate::tui) fn run_in_quiz(&mut self, command: Command) -> Outcome {
        if command == Command::Back {
            return if self.review.take_marks().is_empty() {
                self.show(View::Review)
            } else {
                Ok(Reply::Quiet)
            };
        }
        let Some(place) = self.review.place() else { return self.browse(command) };
        let (sentence, attempt) = (
            &self.session.sentences()[place.sentence],
            self.quiz.attempts.entry(place.sentence).or_default(),
        );
        let marked = Expression::new(self.review.marks().iter().copied(), None);
        match (command, attempt.was_right) {
            (Command::Accept, Some(_)) => return self.go_on(),
            (Command::Accept, None) if !sentence.labels().is_complete() => {
                return Err("This sentence has no gold to compare with; {next} goes on.".into());
            }
            (Command::Accept, None) => {
                // Words left marked are a guess too, only without a category.
                marked.into_iter().for_each(|words| attempt.guess.add(words));
                self.review.take_marks();
                attempt.was_right =
                    Some(Expression::same_sets(attempt.guess.labels.expressions(), sentence.expressions()));
            }
            (Command::Add | Command::Delete | Command::Mark, Some(_)) => {
                return Err("The gold is showing; {accept} goes on.".into());
            }
            (Command::Add, None) if !sentence.format().has_categories() => {
                attempt.guess.add(marked.ok_or(NOTHING_MARKED)?);
                self.review.take_marks();
            }
            (Command::Add, None) => {
                let words = marked.ok_or(NOTHING_MARKED)?;
                return categories::plain_picker(
                    &self.session,
                    place.sentence,
                    &words.clone(),
                    move |app: &mut App, category| {
                        app.workspace
                            .quiz
                            .attempts
                            .entry(place.sentence)
                            .or_default()
                            .guess
                            .add(words.clone().with_category(category));
                        app.workspace.review.take_marks();
                        Ok(Reply::Quiet)
                    },
                );
            }
            (Command::Delete, None) => {
                let under =
                    attempt.guess.labels.expressions().iter().find(|own| own.contains(place.word)).cloned();
                attempt.guess.remove(&under.ok_or("None of your expressions is under the cursor.")?);
            }
            _ => return self.browse(command),
        }
        Ok(Reply::Quiet)
    }
}
