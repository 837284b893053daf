//! The top 10: each sequence with its confidence, its score and its expressions.

use itertools::Itertools;
use ratatui::{layout::Rect, style::Style, text::Span};

use crate::{
    corpus::{Labels, Sentence},
    models::Prediction,
    tui::{
        command::Command,
        pen::{Pen, Target, row},
        text::bar,
    },
};

/// From this width the marks are words, and below it symbols.
const ROOMY: u16 = 64;

pub struct Candidates<'a> {
    pub sentence: &'a Sentence,
    pub prediction: &'a Prediction,
    /// The candidate that is right, if that is known and may be shown.
    pub gold: Option<usize>,
    /// The candidate under the cursor; `Some(None)` is an answer that is no candidate.
    pub in_view: Option<Option<usize>>,
    pub shows_answer: bool,
}

pub fn spelled(sentence: &Sentence, labels: &Labels) -> String {
    match labels.expressions() {
        [] => "no expression".to_owned(),
        expressions => expressions.iter().map(|own| sentence.spell(own)).join(" + "),
    }
}

impl Candidates<'_> {
    fn has_extra_row(&self) -> bool {
        self.shows_answer && self.prediction.chosen.is_none()
    }

    pub fn height(&self) -> usize {
        self.prediction.candidates.len() + usize::from(self.has_extra_row())
    }

    fn has_scores(&self) -> bool {
        self.shows_answer && self.prediction.candidates.iter().any(|candidate| candidate.score.is_some())
    }

    pub fn title(&self, columns: u16) -> String {
        let names = match (columns >= ROOMY, self.has_scores()) {
            (true, true) => "CRF confidence · reranker score",
            (false, true) => "confidence · score",
            (_, false) => "CRF confidence",
        };
        format!("Top 10 · {names}")
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        let (roomy, room) = (area.width >= ROOMY, usize::from(area.height));
        // The answer comes first where it is no candidate, so that it never scrolls away.
        let extra = self.has_extra_row().then_some(None);
        let ranks = extra.into_iter().chain((0..self.prediction.candidates.len()).map(Some)).collect_vec();
        let cursor = ranks.iter().position(|&rank| Some(rank) == self.in_view).unwrap_or(0);
        let first = (cursor + 1).saturating_sub(room);
        pen.more(area, &(first..first + room), ranks.len());
        for (line, &rank) in ranks.iter().skip(first).take(room).enumerate() {
            let area = row(area, line);
            self.draw_row(pen, area, rank, roomy);
            pen.target(area, rank.map_or(Target::Command(Command::Answer), Target::Candidate));
        }
        if !roomy && self.shows_answer {
            pen.footer(area, if self.gold.is_some() { "◆ chosen  ★ gold" } else { "◆ chosen" });
        }
    }

    fn draw_row(&self, pen: &mut Pen<'_>, area: Rect, rank: Option<usize>, roomy: bool) {
        let theme = *pen.theme;
        let (here, bar_width) = (self.in_view == Some(rank), if roomy { 10 } else { 3 });
        let candidate = rank.map(|rank| &self.prediction.candidates[rank]);
        let chosen = self.shows_answer && rank == self.prediction.chosen;
        let gold = rank.is_some() && rank == self.gold;
        if here {
            pen.style(area, theme.selected);
        }
        let mut spans = vec![Span::raw(format!(
            "{}{:>2} ",
            if here { "▶" } else { " " },
            rank.map_or("=".to_owned(), |rank| (rank + 1).to_string())
        ))];
        match candidate {
            Some(own) => spans.extend([
                Span::styled(bar(own.confidence, bar_width), theme.system),
                Span::raw(format!(" {:.3} ", own.confidence)),
            ]),
            None => spans.push(Span::styled(format!("{:1$}", "answer", bar_width + 7), theme.faint)),
        }
        if self.has_scores() {
            let score =
                candidate.and_then(|own| own.score).map_or(String::new(), |score| format!("{score:.2}"));
            spans.push(Span::raw(format!("{score:>0$} ", if roomy { 5 } else { 4 })));
        }
        let mut rest = area;
        if roomy {
            let words =
                [(chosen, " chosen", theme.system), (gold, " gold", theme.gold), (true, " ", theme.faint)];
            rest = pen.right(
                area,
                &words
                    .into_iter()
                    .filter(|word| word.0)
                    .map(|(_, text, style)| Span::styled(text, style))
                    .collect_vec(),
            );
        } else {
            spans.extend([
                Span::styled(if chosen { "◆" } else { " " }, theme.system),
                Span::styled(if gold { "★" } else { " " }, theme.gold),
            ]);
        }
        let labels = candidate.map_or(&self.prediction.answer, |own| &own.labels);
        let style = if labels.expressions().is_empty() { theme.faint } else { Style::new() };
        spans.push(Span::styled(format!(" {}", spelled(self.sentence, labels)), style));
        // Different tags can spell the same expressions, as when one opens with I, or supersenses differ.
        let twin =
            rank.and_then(|rank| self.prediction.rank_of(labels.expressions()).filter(|&first| first < rank));
        if let Some(first) = twin {
            let earlier = &self.prediction.candidates[first].labels;
            let senses = (0..self.sentence.len()).filter(|&word| labels.sense(word) != earlier.sense(word));
            let senses = senses
                .map(|word| {
                    format!("{} {}", self.sentence.word(word).form(), labels.sense(word).unwrap_or("none"))
                })
                .join(", ");
            let text = match (senses.is_empty(), roomy) {
                (true, false) => format!(" same as {}", first + 1),
                (true, true) => format!(" same as {}, from other tags", first + 1),
                (false, _) => format!(" as {}, but {senses}", first + 1),
            };
            spans.pop();
            spans.push(Span::styled(text, theme.faint));
        }
        pen.spans(rest, &spans);
    }
}
