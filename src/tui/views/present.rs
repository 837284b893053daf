//! The presentation: the review's sentence, with its labels revealed step by step.

use ratatui::{layout::Rect, text::Span};

use super::stage::Stage;
use crate::{
    analysis::Facts,
    review::Session,
    tui::{
        app::{Outcome, Reply},
        command::Command,
        pen::Pen,
        review::ReviewView,
        widgets::{Layer, Scene, candidates::Candidates},
        workspace::{View, Workspace},
    },
};

const STEPS: [&str; 4] = ["the sentence", "the gold", "the candidates", "the answer"];
const GOLD: usize = 1;
const CANDIDATES: usize = 2;
const ANSWER: usize = 3;

/// How much of which sentence is shown.
#[derive(Default)]
pub struct Reveal {
    sentence: Option<usize>,
    step: usize,
}

impl Reveal {
    pub const HINTS: [(Command, &str); 5] = [
        (Command::Accept, "reveal"),
        (Command::Undo, "hide"),
        (Command::Next, "next sentence"),
        (Command::NextWord, "scroll"),
        (Command::Back, "back"),
    ];

    fn step(&self, review: &ReviewView) -> usize {
        if self.sentence == review.sentence() { self.step } else { 0 }
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, review: &ReviewView, session: &Session) {
        let Some(place) = review.place() else {
            let inside = pen.frame(area, "Presentation");
            pen.remark(inside, " No sentence is listed.");
            return;
        };
        let (sentence, step, theme) = (&session.sentences()[place.sentence], self.step(review), *pen.theme);
        let gold = Layer { name: "gold", labels: sentence.labels(), style: theme.gold };
        let rank = review.rank_in_view(session);
        let is_answer = session.prediction(place.sentence).is_some_and(|own| own.chosen == rank);
        let name = rank.filter(|_| !is_answer).map_or("answer".to_owned(), |rank| format!("#{}", rank + 1));
        let theirs =
            review.labels_in_view(session).map(|labels| Layer { name: &name, labels, style: theme.system });
        let layers = [
            Some(gold).filter(|_| step >= GOLD),
            theirs.filter(|_| step >= ANSWER || (step == CANDIDATES && !is_answer)),
        ];
        let candidates = review.candidates(session).filter(|_| step >= CANDIDATES).map(|own| match step {
            ANSWER => own,
            _ => Candidates { in_view: own.in_view.filter(|_| !is_answer), shows_answer: false, ..own },
        });
        let verdict = session
            .group(place.sentence)
            .filter(|_| step == ANSWER)
            .map(|group| format!("{}: {}.", group.name(), group.meaning()));
        let first = sentence.expressions().first().filter(|_| step >= GOLD && place.word == 0);
        Stage {
            title: format!(
                "Sentence {} · {} · step {} of {}: {}",
                place.sentence + 1,
                review.list.position(),
                step + 1,
                STEPS.len(),
                STEPS[step]
            ),
            scene: Scene {
                cursor: Some(place.word).filter(|&word| word > 0),
                ..Scene::still(sentence, layers.into_iter().flatten().collect())
            },
            near: first.map_or(place.word, |own| own.first().midpoint(own.last())),
            remarks: Vec::from_iter(verdict.map(|text| Span::styled(text, theme.accent))),
            candidates,
        }
        .draw(pen, area);
    }
}

impl Workspace {
    pub(in crate::tui) fn reveal_to(&mut self, step: usize) {
        self.reveal = Reveal { sentence: self.review.sentence(), step: step.min(ANSWER) };
    }

    pub(in crate::tui) fn run_in_presentation(&mut self, command: Command) -> Outcome {
        let step = self.reveal.step(&self.review);
        match command {
            Command::Accept | Command::Mark if step == ANSWER => return self.go_on(),
            Command::Accept | Command::Mark => self.reveal_to(step + 1),
            Command::Undo => self.reveal_to(step.saturating_sub(1)),
            Command::Back => return self.show(View::Review),
            _ => return self.browse(command),
        }
        Ok(Reply::Quiet)
    }
}
