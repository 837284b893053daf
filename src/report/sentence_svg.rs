//! A sentence with its tree and expressions, as an SVG file.

use itertools::Itertools;
use maud::html;
use unicode_width::UnicodeWidthStr;

use super::{Layer, chart::COLOURS};
use crate::{
    analysis::arcs,
    corpus::{Head, Sentence, text::printable},
};

// Sizes are in pixels.
/// The width of an average letter in a word. An SVG file cannot measure its text.
const LETTER: usize = 9;
/// From one level of arcs to the next, with room for a relation between them.
const LEVEL: usize = 26;
/// From one expression's row to the next.
const ROW: usize = 26;

/// XML has no way to write these two, even escaped.
fn xml_text(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

pub fn sentence_svg(sentence: &Sentence, layers: &[Layer<'_>]) -> String {
    let rows = layers.iter().zip(COLOURS).flat_map(|((name, labels), colour)| {
        labels.expressions().iter().map(move |expression| (name, expression, colour))
    });
    let rows = rows
        .map(|(name, expression, colour)| {
            (format!("{name} {}", expression.category().unwrap_or_default()), expression, colour)
        })
        .collect_vec();
    let mut right = 16 + rows.iter().map(|(label, ..)| 8 * label.width()).max().unwrap_or(0);
    let spans = sentence.words().map(|word| {
        let left = right;
        right += LETTER
            * word.form().width().max(word.pos().width()).max(word.relation().width() * 3 / 4).max(3)
            + 16;
        (left, right)
    });
    let spans = spans.collect_vec();
    let middle = |word: usize| spans[word].0.midpoint(spans[word].1);
    let arcs = arcs(sentence);
    let base = 30 + LEVEL * arcs.iter().map(|arc| arc.level).max().unwrap_or(0);
    let (width, height) = (right + 12, base + 52 + ROW * rows.len());
    let arrow = |x: usize| html! { path d={ "M" (x) " " (base) "l-3.5 -7h7z" } fill="#555" {} };
    let relation = |x: usize, y: usize, word: usize| {
        html! { text x=(x) y=(y) font-size="11" fill="#555" stroke="#fff" stroke-width="4" paint-order="stroke" { (xml_text(sentence.word(word).relation())) } }
    };
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) } font-family="sans-serif" text-anchor="middle" {
            rect width="100%" height="100%" fill="#fff" {}
            @for arc in &arcs {
                // Higher arcs leave nearer the middle of their head, so that they do not cross lower ones.
                @let (to, top, offset) = (middle(arc.dependent), base - LEVEL * arc.level, 14usize.saturating_sub(2 * arc.level).max(5));
                @let (from, turn) = if arc.head < arc.dependent { (middle(arc.head) + offset, 8) } else { (middle(arc.head) - offset, -8) };
                path d={ "M" (from) " " (base) "V" (top + 8) "q0 -8 " (turn) " -8H" (to.saturating_add_signed(-turn)) "q" (turn) " 0 " (turn) " 8V" (base - 5) } fill="none" stroke="#888" {}
                (arrow(to))
            }
            @for arc in &arcs { (relation(middle(arc.head).midpoint(middle(arc.dependent)), base - LEVEL * arc.level - 3, arc.dependent)) }
            @for (at, word) in sentence.words().enumerate() {
                @if word.head() == Head::Root {
                    path d={ "M" (middle(at)) " 18V" (base - 5) } stroke="#888" {}
                    (arrow(middle(at))) (relation(middle(at), 14, at))
                }
                @let marked = rows.iter().any(|(_, expression, _)| expression.contains(at));
                text x=(middle(at)) y=(base + 18) font-size="16" font-weight=[marked.then_some("bold")] { (xml_text(word.form())) }
                text x=(middle(at)) y=(base + 35) font-size="11" fill="#555" { (xml_text(word.pos())) }
            }
            @for ((label, expression, colour), y) in rows.iter().zip((base + 56..).step_by(ROW)) {
                text x="8" y=(y + 4) font-size="13" text-anchor="start" fill=(colour) { (xml_text(label)) }
                path d={ "M" (middle(expression.first())) " " (y) "H" (middle(expression.last())) } stroke=(colour) stroke-dasharray="2 4" {}
                @for &word in expression.words() { rect x=(spans[word].0 + 6) y=(y - 4) width=(spans[word].1 - spans[word].0 - 12) height="8" rx="4" fill=(colour) {} }
            }
        }
    };
    picture.into_string() + "\n"
}
