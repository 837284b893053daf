//! The model's reasons for each expression that it considered in a typed sentence.

use itertools::Itertools;
use ratatui::layout::{Margin, Rect};

use super::reason_lines::reason_lines;
use crate::{
    corpus::{Expression, Sentence},
    models::{Model, Prediction, Section},
    tui::pen::{Pen, Scroll},
};

/// Explaining takes a pass over the sentence for each expression.
const MOST_EXPLAINED: usize = 20;

struct Explained {
    expression: Expression,
    title: String,
    /// Whether it is in the answer.
    is_chosen: bool,
    sections: Vec<Section>,
}

pub struct Reasons {
    /// Those of the answer, then the other proposals, then those of the other candidates.
    explained: Vec<Explained>,
    shown: usize,
    scroll: Scroll,
}

impl Reasons {
    pub fn new(sentence: &Sentence, prediction: &Prediction, model: &Model) -> Self {
        let answer = prediction.answer.expressions();
        let proposed = prediction.proposals.iter().map(|proposal| &proposal.expression);
        let listed = prediction.candidates.iter().flat_map(|candidate| candidate.labels.expressions());
        let expressions =
            answer.iter().chain(proposed).chain(listed).unique_by(|expression| expression.words());
        let explain = |(at, expression): (usize, &Expression)| Explained {
            expression: expression.clone(),
            title: format!(
                "Why {}“{}” · {:.2}",
                if at < answer.len() { "" } else { "not " },
                sentence.spell(expression),
                prediction.probability(expression)
            ),
            is_chosen: at < answer.len(),
            sections: model.explain(sentence, expression),
        };
        let explained = expressions.take(MOST_EXPLAINED).enumerate().map(explain).collect();
        Self { explained, shown: 0, scroll: Scroll::default() }
    }

    /// Shows the reasons for these words, or else the first.
    pub fn show(&mut self, expression: Option<&Expression>) {
        let is_it =
            |explained: &Explained| expression.is_some_and(|wanted| wanted.same_words(&explained.expression));
        (self.shown, self.scroll) = (self.explained.iter().position(is_it).unwrap_or(0), Scroll::default());
    }

    pub fn show_next(&mut self) {
        (self.shown, self.scroll) = ((self.shown + 1) % self.explained.len().max(1), Scroll::default());
    }

    pub fn scroll(&self, pages: isize) {
        const ROWS: isize = 3;
        self.scroll.shift(ROWS * pages);
    }

    /// The strongest reason on the side that the model took, in one line.
    pub fn summary(&self) -> String {
        let Some(Explained { title, is_chosen, sections, .. }) = self.explained.get(self.shown) else {
            return String::new();
        };
        let reasons = || sections.iter().flat_map(|section| &section.reasons);
        let strongest =
            reasons().find(|reason| reason.weight.is_some_and(|weight| (weight > 0.0) == *is_chosen));
        strongest.or(reasons().next()).map_or(title.clone(), |reason| format!("{title}: {}", reason.text))
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        let Some(Explained { title, sections, .. }) = self.explained.get(self.shown) else {
            let inside = pen.frame(area, "Why");
            pen.remark(inside, " The model considered no expression here.");
            return;
        };
        let inside = pen.frame(area, title).inner(Margin::new(1, 0));
        pen.scrolled(inside, &reason_lines(sections, inside.width.into(), pen.theme), &self.scroll);
    }
}
