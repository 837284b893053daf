//! The end of a quiz: each sentence with a mistake, on the screen and as text to keep.

use std::collections::BTreeMap;

use itertools::Itertools;
use ratatui::{
    layout::{Margin, Rect},
    text::Span,
};

use super::attempt::{Attempt, Grade};
use crate::{
    corpus::{Expression, Sentence},
    tui::{
        command::Command,
        pen::{Pen, Scroll, Target},
        text::wrap,
    },
};

const NO_MISTAKES: &str = "There were no mistakes.";

pub struct Review<'a> {
    /// By the sentence's number.
    pub attempts: &'a BTreeMap<usize, Attempt>,
    pub sentences: &'a [Sentence],
}

fn your_answer(sentence: &Sentence, attempt: &Attempt) -> String {
    let named = |guess: &Expression| {
        format!(
            "“{}”{}",
            sentence.spell(guess),
            guess.category().map(|name| format!(" ({name})")).unwrap_or_default()
        )
    };
    let guesses = attempt.guess.iter().sorted().map(named).join(", ");
    format!("Your answer: {}.", if guesses.is_empty() { "no expression" } else { &guesses })
}

impl Review<'_> {
    /// With the score so far.
    pub fn title(&self) -> String {
        let grades = self.attempts.values().filter_map(|attempt| attempt.grade).collect_vec();
        let count = |wanted: Grade| grades.iter().filter(|&&grade| grade == wanted).count();
        match (grades.len(), count(Grade::Right), count(Grade::RightWords)) {
            (0, ..) => "Quiz".to_owned(),
            (all, right, 0) => format!("Quiz · {right} of {all} right"),
            (all, right, words) => {
                format!("Quiz · {right} of {all} right, {words} with only the words right")
            }
        }
    }

    /// Each with its number from 1.
    fn mistakes(&self) -> impl Iterator<Item = (usize, &Sentence, &Attempt)> {
        let mistakes = self.attempts.iter().filter(|(_, attempt)| attempt.is_mistake());
        mistakes.map(|(&number, attempt)| (number + 1, &self.sentences[number], attempt))
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, scroll: &Scroll) {
        let inside = pen.frame(area, &format!("{} · your mistakes", self.title())).inner(Margin::new(1, 0));
        pen.target(inside, Target::Wheel(Command::Previous, Command::Next));
        let mut lines = Vec::new();
        for (number, sentence, attempt) in self.mistakes() {
            let heading = [Span::styled(format!("{number}  "), pen.theme.title), Span::raw(sentence.text())];
            lines.extend(wrap(&heading, inside.width.into()));
            let answer = Span::styled(your_answer(sentence, attempt), pen.theme.faint);
            let remarks = attempt.remarks(sentence).iter().map(|remark| remark.span(pen.theme)).collect_vec();
            for paragraph in [answer].into_iter().chain(remarks) {
                let wrapped = wrap(&[paragraph], usize::from(inside.width).saturating_sub(2));
                lines.extend(wrapped.into_iter().map(|line| [vec![Span::raw("  ")], line].concat()));
            }
            lines.push(Vec::new());
        }
        if lines.pop().is_none() {
            lines.push(vec![Span::styled(NO_MISTAKES, pen.theme.good)]);
        }
        pen.scrolled(inside, &lines, scroll);
    }

    /// Markdown that reads well as plain text too. `escape` makes the corpus's words safe in it.
    pub fn text(&self, escape: fn(&str) -> String) -> String {
        let show = |(number, sentence, attempt): (usize, &Sentence, &Attempt)| {
            let remarks = attempt.remarks(sentence).into_iter().map(|remark| remark.text);
            let items = [your_answer(sentence, attempt)].into_iter().chain(remarks);
            let items = items.map(|item| format!("- {}\n", escape(&item))).join("");
            format!("## Sentence {number}\n\n{}\n\n{items}", escape(&sentence.text()))
        };
        let mistakes = self.mistakes().map(show).join("\n");
        format!(
            "# {}\n\n{}",
            self.title(),
            if mistakes.is_empty() { format!("{NO_MISTAKES}\n") } else { mistakes }
        )
    }
}
