//! The Why pane: the model's reasons for the expression in focus, and where else that expression occurs.

use itertools::Itertools;
use ratatui::{layout::Rect, text::Span};

use super::{Pane, ReviewView};
use crate::{
    analysis::{Facts, Pattern},
    corpus::{Expression, Sentence},
    models::{Reason, Section},
    review::{Job, Place, Session},
    tui::{
        app::{Outcome, Reply, say},
        overlay::{Item, Picker},
        pen::{Pen, row},
        text::{bar, wrap},
    },
};

const MOST_LISTED: usize = 500;
/// Words shown on each side of an occurrence.
const CONTEXT: usize = 5;

/// Another sentence with the same lemmas.
struct Sighting {
    /// Its place in the corpus; `None` in a training file.
    place: Option<Place>,
    /// Its category, if it is annotated there.
    category: Option<String>,
    excerpt: String,
    text: String,
}

#[derive(Default)]
pub struct Why {
    /// The sentence, the words and the generation of the predictions that were last asked about.
    question: Option<(usize, Expression, u64)>,
    job: Option<Job<Vec<Section>>>,
    answer: Vec<Section>,
    search: Option<Job<(String, Vec<Sighting>)>>,
}

fn sightings(
    corpus: &[Sentence],
    training: &[Sentence],
    number: usize,
    expression: &Expression,
) -> Vec<Sighting> {
    let (key, mut pattern) = (corpus[number].lemma_key(expression), Pattern::default());
    pattern.learn(&corpus[number], expression);
    let here =
        corpus.iter().enumerate().filter(|&(at, _)| at != number).map(|(at, sentence)| (Some(at), sentence));
    let mut found = Vec::new();
    for (at, sentence) in training.iter().map(|sentence| (None, sentence)).chain(here) {
        let annotated =
            sentence.expressions().iter().filter(|own| sentence.lemma_key(own) == key).collect_vec();
        let others = pattern
            .find(sentence)
            .into_iter()
            .filter(|own| annotated.iter().all(|known| known.shared_words(own) == 0))
            .collect_vec();
        for (own, is_annotated) in
            annotated.iter().map(|&own| (own, true)).chain(others.iter().map(|own| (own, false)))
        {
            let words = own.first().saturating_sub(CONTEXT)..sentence.len().min(own.last() + 1 + CONTEXT);
            let form = |word: usize| {
                if own.contains(word) {
                    format!("‹{}›", sentence.word(word).form())
                } else {
                    sentence.word(word).form().to_owned()
                }
            };
            found.push(Sighting {
                place: at.map(|sentence| Place { sentence, word: own.first() }),
                category: is_annotated.then(|| own.category().unwrap_or("annotated").to_owned()),
                excerpt: words.map(form).join(" "),
                text: sentence.text(),
            });
        }
    }
    found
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
            let (corpus, training) = (session.snapshot(), session.source().training.clone());
            let jury = session.jury().filter(|_| session.shows_own()).cloned();
            session.job(move |_| {
                let reasons =
                    jury.map(|jury| jury.explain(number, &corpus[number], &expression)).unwrap_or_default();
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
        let (corpus, training) = (session.snapshot(), session.source().training.clone());
        let search = move |_: &_| {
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
        let (name, sightings) = found?;
        if sightings.is_empty() {
            return say(format!("No other sentence has “{name}”."));
        }
        let item = |own: &Sighting| {
            let label = own.place.map_or("training".to_owned(), |place| (place.sentence + 1).to_string());
            Item::new(label, &own.excerpt)
                .explained(&own.text)
                .keyed(own.category.as_deref().unwrap_or("not annotated"))
        };
        let (title, items) = (
            format!("“{name}” elsewhere: {}", sightings.len()),
            sightings.iter().take(MOST_LISTED).map(item).collect(),
        );
        Picker::new(title, items, move |app, label| {
            let place = sightings
                .iter()
                .filter_map(|own| own.place)
                .find(|place| (place.sentence + 1).to_string() == label);
            app.desk.review.go_to(
                &app.desk.session,
                place.ok_or("That sentence is in a training file, and not in this corpus.")?,
            );
            Ok(Reply::Quiet)
        })
        .ask()
    }

    pub(super) fn draw_why(&self, pen: &mut Pen<'_>, area: Rect, session: &Session) {
        let Some((number, expression, _)) = &self.why.question else {
            let area = pen.divider(area, "Why");
            pen.remark(area, " Mark any words with {mark} to ask about them.");
            return;
        };
        let probability =
            session.prediction(*number).map(|own| format!(" · {:.2}", own.probability(expression)));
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
        for (at, line) in lines[self.cursor.scroll.window(lines.len(), area.height)].iter().enumerate() {
            pen.spans(row(area, at), line);
        }
    }
}
