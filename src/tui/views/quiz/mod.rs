//! The quiz: a student labels the review's sentences with the gold hidden. The corpus is never changed.

use std::collections::BTreeMap;

use itertools::Itertools;
use ratatui::{layout::Rect, text::Span};

use crate::{
    analysis::{Difference, ErrorType, Facts, differences},
    corpus::{Expression, Labels, Sentence},
    tui::{
        browse, categories,
        command::Command,
        context::Context,
        pen::{Pen, Target},
        selection::NOTHING_MARKED,
        theme::Theme,
        view::{Hint, Outcome, Reply, Subject, View, ask_for, not_here},
        view_name::ViewName,
        widgets::{Layer, Scene, stage::Stage},
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Grade {
    Right,
    /// The words are right, but a category is wrong or missing.
    RightWords,
    Wrong,
}

#[derive(Clone, Default)]
struct Attempt {
    guess: Vec<Expression>,
    /// Set once the gold is shown.
    grade: Option<Grade>,
}

impl Attempt {
    fn add(&mut self, expression: Expression) {
        self.guess.retain(|known| !known.same_words(&expression));
        self.guess.push(expression);
    }
}

#[derive(Default)]
pub struct QuizView {
    attempts: BTreeMap<usize, Attempt>,
}

/// Leaving out a category that the gold has is an error too.
fn error(pair: &Difference<'_>) -> Option<ErrorType> {
    let has_category = |side: Option<&Expression>| side.and_then(Expression::category).is_some();
    pair.error()
        .or((has_category(pair.gold) && !has_category(pair.predicted)).then_some(ErrorType::WrongCategory))
}

fn grade(gold: &[Expression], guess: &[Expression]) -> Grade {
    match differences(gold, guess).iter().filter_map(error).min() {
        None => Grade::Right,
        Some(ErrorType::WrongCategory) => Grade::RightWords,
        Some(_) => Grade::Wrong,
    }
}

fn feedback(sentence: &Sentence, guess: &[Expression], theme: &Theme) -> Vec<Span<'static>> {
    let remark = |pair: Difference<'_>| {
        let expression = pair.gold.or(pair.predicted)?;
        let (words, category) =
            (sentence.spell(expression), expression.category().unwrap_or("an expression"));
        let (text, style) = match error(&pair) {
            None => (format!("✓ “{words}” is {category}. "), theme.good),
            Some(ErrorType::WrongCategory) => {
                (format!("~ “{words}” has the right words, but is {category}. "), theme.warning)
            }
            Some(ErrorType::WrongBoundary) => (format!("✗ Close: the words are “{words}”. "), theme.bad),
            Some(ErrorType::Missed) => (format!("✗ You missed “{words}” ({category}). "), theme.bad),
            Some(ErrorType::Spurious) => (format!("✗ “{words}” is no expression here. "), theme.bad),
        };
        Some(Span::styled(text, style))
    };
    let remarks = differences(sentence.expressions(), guess).into_iter().filter_map(remark).collect_vec();
    if remarks.is_empty() {
        vec![Span::styled("✓ There is no expression here.", theme.good)]
    } else {
        remarks
    }
}

impl QuizView {
    fn title(&self) -> String {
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
}

impl View for QuizView {
    fn run(&mut self, context: &mut Context, command: Command) -> Outcome {
        if command == Command::Back {
            if context.selection.take_marks().is_empty() {
                context.show(ViewName::Review);
            }
            return Ok(Reply::Quiet);
        }
        let browse =
            |context: &mut Context| browse::run(context, command).unwrap_or_else(|| not_here(command));
        let Some(place) = context.selection.place() else { return browse(context) };
        let (sentence, marked) = (&context.session.sentences()[place.sentence], context.selection.marked());
        let attempt = self.attempts.entry(place.sentence).or_default();
        match (command, attempt.grade) {
            (Command::Accept, Some(_)) => return browse::go_on(context),
            (Command::Accept, None) if !sentence.labels().is_complete() => {
                return Err("This sentence has no gold to compare with; {next} goes on.".into());
            }
            (Command::Accept, None) => {
                // Words left marked are a guess too, only without a category.
                marked.into_iter().for_each(|words| attempt.add(words));
                attempt.grade = Some(grade(sentence.expressions(), &attempt.guess));
                context.selection.take_marks();
            }
            (Command::Add | Command::Delete | Command::Mark, Some(_)) => {
                return Err("The gold is showing; {accept} goes on.".into());
            }
            (Command::Add, None) if !sentence.format().has_categories() => {
                attempt.add(marked.ok_or(NOTHING_MARKED)?);
                context.selection.take_marks();
            }
            (Command::Add, None) => {
                let words = marked.ok_or(NOTHING_MARKED)?;
                let picker = categories::plain_picker(&context.session, place.sentence, &words)?;
                return ask_for(picker, move |view: &mut Self, context, category| {
                    let guess = words.clone().with_category(categories::checked(category)?);
                    view.attempts.entry(place.sentence).or_default().add(guess);
                    context.selection.take_marks();
                    Ok(Reply::Quiet)
                });
            }
            (Command::Delete, None) => {
                let under = attempt.guess.iter().position(|guess| guess.contains(place.word));
                attempt.guess.remove(under.ok_or("None of your expressions is under the cursor.")?);
            }
            _ => return browse(context),
        }
        Ok(Reply::Quiet)
    }

    fn draw(&self, pen: &mut Pen<'_>, area: Rect, Context { session, selection, .. }: &Context) {
        let Some(place) = selection.place() else {
            let inside = pen.frame(area, &self.title());
            pen.remark(inside, " No sentence is listed.");
            return;
        };
        let sentence = &session.sentences()[place.sentence];
        let attempt = self.attempts.get(&place.sentence).cloned().unwrap_or_default();
        let remarks = match attempt.grade {
            Some(_) => feedback(sentence, &attempt.guess, pen.theme),
            None => pen.with_keys(
                "Mark each expression's words with {mark} and add it with {add}. There may be none. {accept} compares.",
                pen.theme.faint,
            ),
        };
        let yours = Layer { name: "you", labels: &Labels::complete(attempt.guess), style: pen.theme.system };
        let gold =
            attempt.grade.map(|_| Layer { name: "gold", labels: sentence.labels(), style: pen.theme.gold });
        let layers = [yours].into_iter().chain(gold).collect();
        Stage {
            title: format!(
                "{} · sentence {} · {}",
                self.title(),
                place.sentence + 1,
                selection.list.position()
            ),
            scene: Scene { sentence, layers, cursor: Some(place.word), marks: selection.marks() },
            near: place.word,
            remarks,
            candidates: None,
        }
        .draw(pen, area);
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![
            (Command::NextWord, "word"),
            (Command::Mark, "mark"),
            (Command::Add, "add"),
            (Command::Accept, "compare, next"),
            (Command::Delete, "delete"),
            (Command::Back, "leave"),
        ]
    }

    fn click(&mut self, context: &mut Context, target: Target, is_right: bool) -> Outcome {
        context.selection.click(&context.session, target, is_right).map(|()| Reply::Quiet)
    }

    fn subject<'a>(&'a self, context: &'a Context) -> Option<Subject<'a>> {
        browse::subject(context)
    }

    fn enter(&mut self, _: &Context) {
        *self = Self::default();
    }
}
