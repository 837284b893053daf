//! The Why pane: the model's reasons for the expression in focus, and where else that expression occurs.

use ratatui::{layout::Rect, text::Span};

use super::{
    Pane, ReviewView,
    sightings::{Sighting, offer, sightings},
};
use crate::{
    analysis::Facts,
    corpus::Expression,
    models::{Reason, Section},
    review::{Job, Session},
    tui::{
        app::{Outcome, Reply},
        pen::Pen,
        text::{bar, wrap},
    },
};

#[derive(Default)]
pub struct Why {
    /// The sentence, the words and the generation of the predictions that were last asked about.
    question: Option<(usize, Expression, u64)>,
    job: Option<Job<Vec<Section>>>,
    answer: Vec<Section>,
    search: Option<Job<(String, Vec<Sighting>)>>,
}

fn tally(sightings: &[Sighting], has_training: bool) -> Section {
    let line = |name: &str, in_corpus: bool| {
        let own = sightings.iter().filter(|own| own.place.is_some() == in_corpus);
        Reason::fact(format!(
            "{name}: seen {}×, annotated {}×",
            own.clone().count(),
            own.filter(|own| own.category.is_some()).count()
        ))
    };
    let lines = has_training
        .then(|| line("In training", false))
        .into_iter()
        .chain([line("Elsewhere in this corpus", true)]);
    Section::new("These lemmas together", lines.collect())
}

impl ReviewView {
    /// The marked words, or else the expression in focus.
    fn subject(&self, session: &Session) -> Option<(usize, Expression)> {
        let focused = || {
            self.focused(session)
                .and_then(|own| {
                    own.gold.filter(|gold| gold.contains(self.cursor.word)).or(own.predicted).or(own.gold)
                })
                .cloned()
        };
        Some((self.sentence()?, Expression::new(self.marks().iter().copied(), None).or_else(focused)?))
    }

    /// Asks the model, in the background, if the pane is open on a new question.
    pub fn explain(&mut self, session: &Session) {
        let question = self
            .subject(session)
            .filter(|_| self.pane == Pane::Why)
            .map(|(number, words)| (number, words, session.generation()));
        if question == self.why.question {
            return;
        }
        self.why.answer.clear();
        self.why.job = question.clone().map(|(number, expression, _)| {
            let (snapshot, training) = (session.document.snapshot(), session.source().training.clone());
            let fold_models = session.fold_models().filter(|_| session.shows_own()).cloned();
            session.job(move |_| {
                let corpus = snapshot.sentences();
                let reasons = fold_models
                    .map(|fold_models| fold_models.explain(number, &corpus[number], &expression))
                    .unwrap_or_default();
                Ok([
                    vec![tally(&sightings(&corpus, &training, number, &expression), !training.is_empty())],
                    reasons,
                ]
                .concat())
            })
        });
        self.why.question = question;
    }

    pub(super) fn find_occurrences(&mut self, session: &Session) -> Outcome {
        let (number, expression) =
            self.subject(session).ok_or("Mark some words, or go to an expression with {next-expression}.")?;
        let (snapshot, training) = (session.document.snapshot(), session.source().training.clone());
        let search = move |_: &_| {
            let corpus = snapshot.sentences();
            Ok((corpus[number].spell(&expression), sightings(&corpus, &training, number, &expression)))
        };
        self.why.search = Some(session.job(search));
        Ok(Reply::Quiet)
    }

    pub fn is_busy(&self) -> bool {
        self.why.job.is_some() || self.why.search.is_some()
    }

    pub fn poll(&mut self) -> Outcome {
        if let Some((answer, _)) = Job::finish(&mut self.why.job) {
            self.why.answer = answer?;
        }
        let Some((found, _)) = Job::finish(&mut self.why.search) else { return Ok(Reply::Quiet) };
        found.and_then(|(name, sightings)| offer(&name, sightings))
    }

    pub(super) fn draw_why(&self, pen: &mut Pen<'_>, area: Rect, session: &Session) {
        let Some((number, expression, _)) = &self.why.question else {
            let area = pen.divider(area, "Why");
            pen.remark(area, " Mark any words with {mark} to ask about them.");
            return;
        };
        let probability = session
            .prediction(*number)
            .filter(|_| session.shows_own())
            .map(|own| format!(" · {:.2}", own.probability(expression)));
        let title = format!(
            "Why “{}”{}",
            session.sentences()[*number].spell(expression),
            probability.unwrap_or_default()
        );
        let area = pen.divider(area, &title).inner(ratatui::layout::Margin::new(1, 0));
        let (theme, mut lines) = (*pen.theme, Vec::new());
        for section in self.why.answer.iter().filter(|section| !section.reasons.is_empty()) {
            lines.extend(wrap(&[Span::styled(&section.title, theme.title)], area.width.into()));
            let strongest = section
                .reasons
                .iter()
                .filter_map(|reason| reason.weight)
                .fold(f64::MIN_POSITIVE, |top, weight| weight.abs().max(top));
            for reason in &section.reasons {
                let (lead, style) = match reason.weight {
                    Some(weight) => (
                        format!("{weight:+.2} {} ", bar(weight.abs() / strongest, 3)),
                        if weight > 0.0 { theme.good } else { theme.bad },
                    ),
                    None => ("· ".to_owned(), theme.faint),
                };
                let indent = lead.chars().count();
                for (at, line) in
                    wrap(&[Span::raw(&reason.text)], usize::from(area.width).saturating_sub(indent))
                        .into_iter()
                        .enumerate()
                {
                    lines.push(
                        [Span::styled(if at == 0 { lead.clone() } else { " ".repeat(indent) }, style)]
                            .into_iter()
                            .chain(line)
                            .collect(),
                    );
                }
            }
        }
        pen.scrolled(area, &lines, &self.cursor.scroll);
    }
}
