//! One session with its views.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{
    app::{Outcome, Reply, say},
    command::{Command, cycled},
    pen::{Pen, Target},
    review::ReviewView,
    views::{AnalysisView, ExpressionsView, Quiz, Reveal, Typed},
};
use crate::review::{Session, State, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Review,
    Expressions,
    Analysis,
    /// These two show the Review view's sentence in another way.
    Present,
    Quiz,
    Typed,
}

impl View {
    pub const MAIN: [(Self, &str, Command); 3] = [
        (Self::Review, "Review", Command::ReviewView),
        (Self::Expressions, "Expressions", Command::ExpressionsView),
        (Self::Analysis, "Analysis", Command::AnalysisView),
    ];
}

pub struct Workspace {
    pub session: Session,
    pub view: View,
    pub review: ReviewView,
    pub expressions: ExpressionsView,
    pub analysis: AnalysisView,
    pub reveal: Reveal,
    pub quiz: Quiz,
    pub typed: Typed,
}

pub fn not_here(command: Command) -> Outcome {
    Err(format!("`{}` does nothing in this view; {{review}} returns to the review.", command.entry().name))
}

impl Workspace {
    pub fn new(session: Session) -> Self {
        Self {
            review: ReviewView::new(&session),
            session,
            view: View::Review,
            expressions: ExpressionsView::default(),
            analysis: AnalysisView::default(),
            reveal: Reveal::default(),
            quiz: Quiz::default(),
            typed: Typed::default(),
        }
    }

    pub fn show(&mut self, view: View) -> Outcome {
        // A student's marks are no annotator's, nor the other way round.
        if [self.view, view].contains(&View::Quiz) {
            self.review.take_marks();
        }
        self.view = view;
        match view {
            View::Expressions => self.expressions.refresh(&self.session),
            View::Present => self.reveal = Reveal::default(),
            View::Quiz => self.quiz = Quiz::default(),
            View::Review | View::Analysis | View::Typed => {}
        }
        Ok(Reply::Quiet)
    }

    /// Brings the views up to date with the session, after anything has happened.
    pub fn settle(&mut self) {
        self.review.follow(&self.session);
        self.review.place().into_iter().for_each(|place| self.session.document.move_to(place));
        match self.view {
            View::Review => self.review.explain(&self.session),
            View::Analysis => self.analysis.refresh(&self.session),
            View::Expressions | View::Present | View::Quiz | View::Typed => {}
        }
    }

    /// What each sort of job has to say.
    pub fn poll(&mut self) -> [Outcome; 5] {
        [
            self.expressions.poll(),
            self.review.poll(),
            self.analysis.poll(),
            self.typed.poll(),
            self.poll_training(),
        ]
    }

    pub fn is_busy(&self) -> bool {
        self.session.training().is_some()
            || self.review.is_busy()
            || self.expressions.is_busy()
            || self.analysis.is_busy()
            || self.typed.is_busy()
    }

    pub fn run(&mut self, command: Command) -> Outcome {
        let main = View::MAIN.iter().position(|(view, ..)| *view == self.view);

        match command {
            Command::NextView => {
                self.show(View::MAIN[main.map_or(0, |at| cycled(at, View::MAIN.len(), true))].0)
            }
            Command::ReviewView => self.show(View::Review),
            Command::ExpressionsView => self.show(View::Expressions),
            Command::AnalysisView => self.show(View::Analysis),
            Command::Present | Command::Quiz => {
                let view = if command == Command::Present { View::Present } else { View::Quiz };
                if self.view == View::Expressions {
                    self.open_lines()?;
                }
                self.show(if self.view == view { View::Review } else { view })
            }
            Command::TypeSentence => self.ask_for_sentence(),
            Command::Queue | Command::Changes => {
                self.show(View::Review)?;
                self.run_in_review(command)
            }
            Command::Undo | Command::Redo if main.is_some() => self.travel(command == Command::Undo),
            Command::Retrain => self.retrain(None),
            Command::RetagAll => self.retag_all(),
            Command::Cancel => self.cancel(),
            Command::Ablate => self.ablation_menu(),
            Command::SwitchKind => self.kind_menu(),
            Command::RaiseThreshold => self.shift_threshold(1.0),
            Command::LowerThreshold => self.shift_threshold(-1.0),
            Command::NextSystem => self.next_system(),
            _ => match self.view {
                View::Review => self.run_in_review(command),
                View::Expressions => self.run_in_expressions(command),
                View::Analysis => self.run_in_analysis(command),
                View::Present => self.run_in_presentation(command),
                View::Quiz => self.run_in_quiz(command),
                View::Typed => self.run_in_typed(command),
            },
        }
    }

    pub fn click(&mut self, target: Target, is_right: bool) -> Outcome {
        match self.view {
            View::Review | View::Present | View::Quiz => self.review.click(&self.session, target, is_right),
            View::Expressions => self.click_in_expressions(target),
            View::Analysis => self.click_in_analysis(target),
            View::Typed => Ok(Reply::Quiet),
        }
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        match self.view {
            View::Review => self.review.draw(pen, area, &self.session),
            View::Expressions => self.expressions.draw(pen, area, &self.session),
            View::Analysis => self.analysis.draw(pen, area),
            View::Present => self.reveal.draw(pen, area, &self.review, &self.session),
            View::Quiz => self.quiz.draw(pen, area, &self.review, &self.session),
            View::Typed => self.typed.draw(pen, area),
        }
    }

    /// The commands for the hint bar, the most useful first.
    pub fn hints(&self) -> Vec<(Command, &'static str)> {
        match self.view {
            View::Review => self.review.hints(&self.session),
            View::Expressions => ExpressionsView::HINTS.into(),
            View::Analysis => AnalysisView::HINTS.into(),
            View::Present => Reveal::HINTS.into(),
            View::Quiz => Quiz::HINTS.into(),
            View::Typed => Typed::HINTS.into(),
        }
    }

    /// Changes sentences as one undo step called `name`. Returns how many changed.
    pub fn edit(
        &mut self,
        name: &str,
        numbers: impl IntoIterator<Item = usize>,
        change: impl FnMut(usize, &mut State),
    ) -> Result<usize, String> {
        let changed = self
            .session
            .document
            .edit(name, numbers, change)?
            .into_iter()
            .flat_map(Step::sentences)
            .collect_vec();
        self.rescore(&changed);
        Ok(changed.len())
    }

    fn rescore(&mut self, changed: &[usize]) {
        self.session.rescore(changed);
        changed.iter().for_each(|&number| self.review.list.tally.recount(&self.session, number));
    }

    fn travel(&mut self, back: bool) -> Outcome {
        let document = &mut self.session.document;
        let step = if back { document.undo() } else { document.redo() };
        let step = step.ok_or(if back { "Nothing to undo." } else { "Nothing to redo." })?;
        let (name, place, changed) = (step.name.clone(), step.place, step.sentences().collect_vec());
        self.rescore(&changed);
        if !(self.view == View::Expressions && self.expressions.return_to(place)) {
            self.view = View::Review;
            self.review.go_to(&self.session, place);
        }
        say(format!("{}: {name}.", if back { "Undone" } else { "Redone" }))
    }
}
