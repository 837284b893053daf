//! The sentence in view: its text, its labels against the system's, and its tree.

use itertools::Itertools;
use ratatui::{
    layout::{Margin, Rect},
    style::Style,
    text::Span,
};

use super::{Pane, ReviewView, Scope};
use crate::{
    analysis::{Difference, ErrorType, Facts, Group},
    corpus::{Expression, Labels},
    review::Session,
    tui::{
        command::Command,
        pen::{Pen, Target, row, split_rows},
        text::{pad, spans_width, width, wrap},
        theme::Theme,
        widgets::{
            Layer, Scene, arcs::Arcs, candidates::spelled, category, running_text::RunningText, tree::Tree,
        },
    },
};

/// One line between the text and the tree.
struct Line {
    /// The difference that it belongs to.
    difference: Option<usize>,
    side: Span<'static>,
    category: String,
    words: Span<'static>,
    verdict: Span<'static>,
}

impl Line {
    fn remark(side: Span<'static>, words: Span<'static>) -> Self {
        Self { difference: None, side, category: String::new(), words, verdict: Span::raw("") }
    }
}

/// A group's meaning, for a narrow screen.
fn gist(group: Group) -> &'static str {
    match group {
        Group::RightRight => "CRF right, answer right",
        Group::WrongRight => "CRF wrong, answer right",
        Group::RightWrong => "CRF right, answer wrong",
        Group::WrongWrong => "CRF wrong, answer wrong",
        Group::GoldNotIn10 => "all ten are wrong",
        Group::Right => "the two sides agree",
        Group::Wrong => "the two sides differ",
    }
}

impl ReviewView {
    /// The fullest title that fits.
    pub(super) fn detail_title(&self, session: &Session, columns: usize) -> String {
        let Some(number) = self.sentence() else { return String::new() };
        let (sentence, prediction) = (&session.sentences()[number], session.prediction(number));
        let scheme = prediction.and_then(|own| own.scheme);
        let status = match (session.group(number), prediction) {
            (Some(group), Some(own)) if group.is_rescued(sentence.labels(), own) => {
                "GoldNotIn10, rescued: the answer is right".to_owned()
            }
            (Some(Group::GoldNotIn10), _)
                if scheme.is_some_and(|own| !own.can_express(sentence.expressions(), sentence.len())) =>
            {
                "GoldNotIn10: no tag sequence can express it".to_owned()
            }
            (Some(group), _) => format!("{}: {}", group.name(), group.meaning()),
            _ if !sentence.labels().is_complete() && sentence.expressions().is_empty() => {
                "unannotated".to_owned()
            }
            _ if !sentence.labels().is_complete() => "partly annotated".to_owned(),
            (None, Some(_)) => "trained on, so not scored".to_owned(),
            (None, None) => sentence.id().unwrap_or("annotated").to_owned(),
        };
        let doubt = session
            .doubt(number)
            .filter(|_| *self.list.scope() == Scope::Queue)
            .map(|doubt| format!("doubt {doubt:.2} · "));
        let titled =
            |status: &str| format!("{} · {}{status}", number + 1, doubt.as_deref().unwrap_or_default());
        let shorter = session.group(number).map(|group| {
            let is_rescued = prediction.is_some_and(|own| group.is_rescued(sentence.labels(), own));
            [
                format!("{}: {}", group.name(), if is_rescued { "rescued" } else { gist(group) }),
                group.name().to_owned(),
            ]
        });
        let titles = [status].into_iter().chain(shorter.into_iter().flatten()).map(|status| titled(&status));
        titles.find_or_last(|title| width(title) <= columns).unwrap_or_default()
    }

    /// What to call the sentence's own labels and the system's.
    fn side_names(&self, session: &Session, labels: &Labels) -> (&'static str, String) {
        match (labels.is_complete(), self.cursor.candidate) {
            (true, Some(rank)) => ("gold", format!("#{}", rank + 1)),
            (false, Some(rank)) => ("accepted", format!("#{}", rank + 1)),
            (true, None) if !session.shows_own() && session.system().is_some_and(|own| !own.has_nbest()) => {
                ("gold", "other".into())
            }
            (true, None) => ("gold", "system".into()),
            (false, None) => ("accepted", "suggested".into()),
        }
    }

    fn verdict(
        &self,
        session: &Session,
        number: usize,
        difference: &Difference<'_>,
        theme: &Theme,
    ) -> Span<'static> {
        let subject = difference.predicted.or(difference.gold);
        let prediction = session.prediction(number);
        let probability = prediction
            .zip(subject)
            .filter(|_| session.shows_own())
            .map(|(own, words)| format!(" {:.2}", own.probability(words)));

        let (text, style) = match (difference.error(), session.shows_own()) {
            _ if prediction.is_none() => ("", theme.faint),
            (None, _) => ("✓", theme.good),
            _ if subject.is_some_and(|own| session.document.review(number).rejects(own)) => {
                (if difference.predicted.is_some() { "rejected" } else { "kept" }, theme.faint)
            }
            _ if self.is_offered(session, difference)
                || !session.sentences()[number].labels().is_complete() =>
            {
                ("", theme.faint)
            }
            (Some(error), true) => (error.name(), theme.bad),
            (Some(ErrorType::Missed | ErrorType::Spurious), false) => ("one side only", theme.bad),
            (Some(ErrorType::WrongBoundary), false) => ("different span", theme.bad),
            (Some(ErrorType::WrongCategory), false) => ("different category", theme.bad),
        };
        Span::styled(format!(" {text}{}", probability.unwrap_or_default()), style)
    }

    fn lines(
        &self,
        session: &Session,
        number: usize,
        differences: &[Difference<'_>],
        theme: &Theme,
    ) -> Vec<Line> {
        let (sentence, theirs) = (&session.sentences()[number], self.labels_in_view(session));
        let (own_name, their_name) = self.side_names(session, sentence.labels());
        let none = |name: &str, style: Style| {
            Line::remark(Span::styled(name.to_owned(), style), Span::styled("no expression", theme.faint))
        };
        let mut lines = Vec::from_iter(
            (sentence.expressions().is_empty() && sentence.labels().is_complete())
                .then(|| none(own_name, theme.gold)),
        );
        let mut offered = Vec::new();
        for (at, difference) in differences.iter().enumerate() {
            let line = |name: &str, style: Style, own: &Expression| Line {
                difference: Some(at),
                side: Span::styled(name.to_owned(), style),
                category: category(sentence, own).to_owned(),
                words: Span::styled(sentence.spell(own), style),
                verdict: Span::raw(""),
            };

            let (target, name, style) = if self.is_offered(session, difference) {
                (&mut offered, "perhaps", theme.faint)
            } else {
                (&mut lines, &*their_name, theme.system)
            };
            target.extend(difference.gold.map(|own| line(own_name, theme.gold, own)));
            target.extend(difference.predicted.map(|own| line(name, style, own)));
            target
                .last_mut()
                .into_iter()
                .for_each(|last| last.verdict = self.verdict(session, number, difference, theme));
        }
        lines.extend(
            theirs.filter(|labels| labels.expressions().is_empty()).map(|_| none(&their_name, theme.system)),
        );
        lines.append(&mut offered);
        let earlier = session
            .earlier_answer(number)
            .map(|before| spelled(sentence, &Labels::complete(before.to_vec())));
        lines.extend(earlier.map(|words| {
            Line::remark(Span::styled("earlier", theme.faint), Span::styled(words, theme.faint))
        }));
        lines
    }

    /// Returns the rows below.
    fn draw_labels(
        &self,
        pen: &mut Pen<'_>,
        area: Rect,
        session: &Session,
        number: usize,
        most_rows: usize,
    ) -> Rect {
        let differences = self.differences(session);
        let (lines, focus) =
            (self.lines(session, number, &differences, pen.theme), Some(self.focus(session, &differences)));
        let sides = lines.iter().map(|line| width(&line.side.content)).max().unwrap_or(0) + 1;
        let categories = lines.iter().map(|line| width(&line.category)).max().unwrap_or(0).min(14) + 1;
        let mut rows: Vec<(&Line, Vec<Span<'_>>, bool)> = Vec::new();
        for line in &lines {
            let mut spans = vec![Span::styled(pad(&line.side.content, sides), line.side.style)];
            spans.extend((!line.category.is_empty()).then(|| Span::raw(pad(&line.category, categories))));
            spans.push(line.words.clone());
            // The words matter more than a long verdict, which goes on a row of its own rather than cut them.
            let verdict = width(&line.verdict.content);
            let fits = verdict <= " ✓ 0.00".chars().count()
                || spans_width(&spans) + verdict + 2 <= area.width.into();
            rows.push((line, spans, fits));
            rows.extend((!fits && !line.verdict.content.is_empty()).then(|| (line, Vec::new(), true)));
        }
        let (area, rest) = split_rows(area, rows.len().min(most_rows));
        let last_focused = rows.iter().rposition(|(line, ..)| line.difference == focus).unwrap_or(0);
        let first = (last_focused + 1).saturating_sub(most_rows);
        let shown = first..rows.len().min(first + most_rows);
        pen.more(area, &shown, rows.len());
        for (at, (line, spans, has_verdict)) in rows[shown].iter().enumerate() {
            let mut area =
                pen.write(row(area, at), if line.difference == focus { "▌" } else { " " }, pen.theme.accent);
            line.difference
                .into_iter()
                .for_each(|difference| pen.target(area, Target::Difference(difference)));
            if *has_verdict {
                area = pen.right(area, &[line.verdict.clone(), Span::raw(" ")]);
            }
            pen.spans(area, spans);
        }
        rest
    }

    pub(super) fn draw_detail(&self, pen: &mut Pen<'_>, area: Rect, session: &Session) {
        let Some(number) = self.sentence() else { return };
        let (sentence, theme, rows) = (&session.sentences()[number], *pen.theme, usize::from(area.height));
        let unranked = if session.shows_own() { "sys" } else { "other" };
        let their_name =
            self.rank_in_view(session).map_or(unranked.to_owned(), |rank| format!("#{}", rank + 1));
        let own = Layer {
            name: if sentence.labels().is_complete() { "gold" } else { "own" },
            labels: sentence.labels(),
            style: theme.gold,
        };
        let theirs = self.labels_in_view(session).map(|labels| Layer {
            name: &their_name,
            labels,
            style: theme.system,
        });
        let scene = Scene {
            sentence,
            layers: [own].into_iter().chain(theirs).collect(),
            cursor: Some(self.cursor.word),
            marks: self.marks(),
        };
        // Until the user moves, the view is on the expression in focus, which is what they came to see.
        let focused = self
            .focused(session)
            .and_then(|own| own.gold.or(own.predicted))
            .filter(|_| self.cursor.word == 0 && !self.has_marks());
        let near = focused.map_or(self.cursor.word, Expression::first);

        let text = RunningText::new(&scene, area.width.saturating_sub(2));
        let (top, rest) = split_rows(area, text.lines().min((rows / 3).max(1)));
        text.draw(pen, top.inner(Margin::new(1, 0)), near);
        let mut rest = self.draw_labels(pen, rest, session, number, (rows / 3).max(2));
        let note = &session.document.review(number).note;
        for line in wrap(
            &[Span::styled(format!("¶ {note}"), theme.accent)],
            usize::from(area.width).saturating_sub(2),
        )
        .iter()
        .take(2)
        .filter(|_| !note.is_empty())
        {
            let (here, below) = split_rows(rest, 1);
            pen.spans(here.inner(Margin::new(1, 0)), line);
            rest = below;
        }

        pen.target(rest, Target::Wheel(Command::ScrollUp, Command::ScrollDown));
        let title = if sentence.has_tree() { "Tree" } else { "Words" };
        match self.pane {
            Pane::Why => self.draw_why(pen, rest, session),
            Pane::Arcs => {
                let area = pen.divider(rest, title).inner(Margin::new(1, 0));
                pen.target(area, Target::Wheel(Command::PreviousWord, Command::NextWord));
                Arcs::new(&scene, area.width).draw(pen, area, near);
            }
            Pane::Tree => {
                let area = pen.divider(rest, title);
                let (tree, scroll) = (Tree::new(&scene, area.width.into()), &self.cursor.scroll);
                if let Some(own) = focused.filter(|_| !self.cursor.scrolled) {
                    scroll.follow(own.last(), sentence.len(), area.height);
                }
                let words = if self.cursor.scrolled {
                    scroll.window(sentence.len(), area.height)
                } else {
                    scroll.follow(near, sentence.len(), area.height)
                };
                if !rest.is_empty() {
                    tree.draw_heading(pen, area);
                }
                pen.more(area, &words, sentence.len());
                tree.draw(pen, area, words);
            }
        }
    }
}
