//! The dependency tree as arcs over the running text, with a row under it for each expression.

use itertools::Itertools;
use ratatui::{layout::Rect, style::Style, text::Span};

use super::{
    Scene, category,
    stroke::{DOWN, LEFT, RIGHT, UP, symbol},
};
use crate::{
    analysis::{TreeArc, arcs},
    corpus::{Expression, Head, Word},
    tui::{
        pen::{Pen, Target, below, row, split_columns},
        text::{clip, has_right_to_left, width},
    },
};

/// A longer word, such as an address, is cut so that it leaves room for its neighbours.
const WIDEST_WORD: usize = 24;
/// The columns for a relation where the sentence does not fit. Most of Universal Dependencies' names need no more.
const SHORT_RELATION: usize = 6;
/// From this width a column of names costs little, even if the sentence must scroll.
const WIDE_AREA: u16 = 100;

pub struct Arcs<'a> {
    scene: &'a Scene<'a>,
    arcs: Vec<TreeArc>,
    /// The first column of each word, then the end of the last. Each has a blank column after it.
    edges: Vec<usize>,
    /// The width of the names to the left of the expression rows.
    gutter: usize,
    /// What stands under each word.
    tags: fn(Word<'_>) -> [&str; 2],
}

impl<'a> Arcs<'a> {
    /// Relations are written in full if the sentence then still fits in `columns`.
    pub fn new(scene: &'a Scene<'a>, columns: u16) -> Self {
        let full = Self::spaced(scene, WIDEST_WORD);
        if full.width() <= columns.into() { full } else { Self::spaced(scene, SHORT_RELATION) }
    }

    fn spaced(scene: &'a Scene<'a>, widest_relation: usize) -> Self {
        let has_tree = scene.sentence.has_tree();
        let tags: fn(Word<'_>) -> [&str; 2] = if has_tree {
            |word| [word.pos(), word.relation()]
        } else {
            |word| [word.pos(), word.written_lemma()]
        };
        let room = |word: usize| {
            let [pos, other] = tags(scene.sentence.word(word)).map(width);
            let form = scene.form(word);
            // Two blanks let `Pen::hold_columns` keep a right-to-left word over its own tags.
            let apart = usize::from(has_right_to_left(&form));
            (width(&form) + apart)
                .max(pos)
                .max(if has_tree { other.min(widest_relation) } else { other + apart })
                .clamp(3, WIDEST_WORD)
                + 1
        };
        let ends = (0..scene.sentence.len()).scan(0, |end, word| {
            *end += room(word);
            Some(*end)
        });
        let mut arcs = Self {
            scene,
            arcs: arcs(scene.sentence),
            edges: [0].into_iter().chain(ends).collect(),
            gutter: 0,
            tags,
        };
        arcs.gutter = arcs.rows().map(|(name, ..)| width(&name) + 1).max().unwrap_or(0).min(WIDEST_WORD);
        arcs
    }

    fn rows(&self) -> impl Iterator<Item = (String, Option<&'a Expression>, Style)> {
        self.scene.layers.iter().flat_map(|layer| {
            let named = |expression: Option<&'a Expression>| {
                let category =
                    expression.map_or("none", |expression| category(self.scene.sentence, expression));
                (format!("{} {category}", layer.name), expression, layer.style)
            };
            let expressions = layer.labels.expressions();
            expressions
                .iter()
                .map(Some)
                .chain(expressions.is_empty().then_some(None))
                .map(named)
                .collect_vec()
        })
    }

    fn levels(&self) -> usize {
        let highest = self.arcs.iter().map(|arc| arc.level).max().unwrap_or(0);
        if self.scene.sentence.has_tree() { highest + 1 } else { 0 }
    }

    pub fn height(&self) -> usize {
        self.levels() + 3 + self.rows().count()
    }

    pub fn width(&self) -> usize {
        self.gutter + self.edges[self.edges.len() - 1]
    }

    fn middle(&self, word: usize) -> usize {
        (self.edges[word] + self.edges[word + 1] - 2) / 2
    }

    /// If the sentence is too wide, it shows the part around the word `near`.
    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect, near: usize) {
        // Where room is short, each name stands beside its own line and not in a column.
        let has_gutter = self.width() <= area.width.into() || area.width >= WIDE_AREA;
        let (names, body) = split_columns(area, if has_gutter { self.gutter } else { 0 });
        let (room, total) = (usize::from(body.width), self.edges[self.edges.len() - 1]);
        let left = self.middle(near).saturating_sub(room / 2).min(total.saturating_sub(room));
        let levels =
            self.levels().min(usize::from(area.height).saturating_sub(self.height() - self.levels()));
        self.draw_arcs(pen, body, left, levels);

        let (words, theme) = (below(body, levels), *pen.theme);
        let visible = (0..self.scene.sentence.len())
            .filter(|&word| self.edges[word] >= left && self.edges[word] < left + room);
        for word in visible {
            let (start, size) = (self.edges[word] - left, self.edges[word + 1] - self.edges[word] - 1);
            let [pos, other] = (self.tags)(self.scene.sentence.word(word))
                .map(|tag| if tag == "_" { "" } else { tag }.to_owned());
            let lines = [
                (self.scene.form(word), self.scene.style(word, &theme)),
                (pos, theme.faint),
                (other, theme.faint),
            ];
            for (line, (text, style)) in lines.into_iter().enumerate() {
                let text = clip(&text, size);
                let at = split_columns(row(words, line), start + (size - width(&text)) / 2).1;
                pen.button(at, &[Span::styled(text, style)], Target::Word(word));
            }
            for (line, (_, expression, style)) in self.rows().enumerate() {
                let Some(expression) =
                    expression.filter(|expression| (expression.first()..=expression.last()).contains(&word))
                else {
                    continue;
                };
                let link = if word == expression.last() {
                    ""
                } else if expression.contains(word) && expression.contains(word + 1) {
                    "━"
                } else {
                    "┄"
                };
                let stroke = if expression.contains(word) { "━" } else { "┄" }.repeat(size) + link;
                pen.put(words, (start, 3 + line), &stroke, style);
            }
        }
        for (line, (name, expression, style)) in self.rows().enumerate() {
            let ends = expression.map(|expression| {
                [expression.first(), expression.last() + 1].map(|word| self.edges[word].saturating_sub(left))
            });
            let ([start, end], size) = (ends.unwrap_or_default(), width(&name) + 1);
            match has_gutter {
                true => drop(pen.write(row(names, levels + 3 + line), &name, style)),
                false if start >= size => {
                    pen.put(words, (start.min(room).saturating_sub(size), 3 + line), &name, style)
                }
                false => {
                    pen.put(words, (end.min(room.saturating_sub(size)), 3 + line), &format!("{name} "), style)
                }
            }
        }
        if left > 0 {
            pen.put(words, (0, 1), "‹", theme.accent);
        }
        if left + room + 1 < total {
            pen.put(words, (room.saturating_sub(1), 1), "›", theme.accent);
        }
    }

    /// The last of the `levels` rows has the arrowheads. Arcs too high for the rest share the top one.
    fn draw_arcs(&self, pen: &mut Pen<'_>, area: Rect, left: usize, levels: usize) {
        let (Some(tips), room) = (levels.checked_sub(1), usize::from(area.width)) else { return };
        let mut grid = vec![vec![0u8; room]; levels];
        let mut draw = |y: usize, x: usize, strokes: u8| {
            x.checked_sub(left)
                .and_then(|x| grid[y].get_mut(x))
                .into_iter()
                .for_each(|cell| *cell |= strokes);
        };
        let mut heads = Vec::new();
        for arc in &self.arcs {
            let (to, top) = (self.middle(arc.dependent), tips.saturating_sub(arc.level));
            let from = if arc.head < arc.dependent {
                self.middle(arc.head) + 1
            } else {
                self.middle(arc.head).saturating_sub(1)
            };
            let (start, end) = (from.min(to), from.max(to));
            (start.max(left)..end.min(left + room)).for_each(|x| draw(top, x, RIGHT));
            ((start + 1).max(left)..=end.min(left + room)).for_each(|x| draw(top, x, LEFT));
            for x in [from, to] {
                draw(top, x, DOWN);
                (top + 1..levels).for_each(|y| draw(y, x, UP | DOWN));
            }
            heads.push(to);
        }
        for root in self.scene.sentence.words().positions(|word| word.head() == Head::Root) {
            (0..levels).for_each(|y| draw(y, self.middle(root), UP | DOWN));
            heads.push(self.middle(root));
        }
        for (y, cells) in grid.iter().enumerate() {
            pen.write(
                row(area, y),
                &cells.iter().map(|&cell| symbol(cell)).collect::<String>(),
                pen.theme.faint,
            );
        }
        for x in heads.into_iter().filter_map(|x| x.checked_sub(left)) {
            pen.put(area, (x, tips), "▼", pen.theme.faint);
        }
    }
}
