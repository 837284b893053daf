//! A plot of lines, in Braille dots. Each line has a glyph of its own at its points.

use itertools::Itertools;
use ratatui::{
    layout::Rect,
    style::{Color, Style},
    text::Span,
    widgets::{
        Widget,
        canvas::{Canvas, Line as Segment},
    },
};

use crate::{
    analysis::tables::Plot,
    tui::pen::{Pen, Target, row, split_columns, split_rows},
};

const GLYPHS: [&str; 3] = ["•", "+", "×"];
/// On the points of the row under the cursor.
const HERE: &str = "◆";
/// The width of the vertical axis with its numbers.
const AXIS: usize = 5;

/// `cursor` is the table's row.
pub fn draw(pen: &mut Pen<'_>, area: Rect, plot: &Plot, cursor: usize) {
    let (upper, lower) =
        split_rows(area.intersection(pen.buffer.area), usize::from(area.height).saturating_sub(2));
    let (axis, inside) = split_columns(upper, AXIS);
    let (columns, rows, theme) = (usize::from(inside.width), usize::from(inside.height), *pen.theme);
    if columns < 2 || rows < 2 {
        return;
    }
    for line in 0..rows {
        let label = [(0, "100%┤"), (rows - 1, "  0%┤")].into_iter().find(|&(at, _)| at == line);
        pen.write(row(axis, line), label.map_or("    │", |(_, label)| label), theme.faint);
    }
    pen.write(lower, &format!("    ╰{}", "─".repeat(columns)), theme.faint);
    let (under, end) = (split_columns(lower, AXIS).1, plot.x.end());
    pen.write(under, &format!("0 {} → ", plot.x.name()), theme.faint);
    let last_tick = plot.x.ticks().pop().map(|(_, label)| format!(" {label}"));
    pen.right(row(under, 0), &[Span::styled(last_tick.unwrap_or_default(), theme.faint)]);
    let keys = plot.lines.iter().zip(GLYPHS).enumerate().flat_map(|(series, (line, glyph))| {
        [Span::styled(format!("  {glyph}"), theme.series(series)), Span::raw(format!(" {}", line.name))]
    });
    let diagonal = plot.has_diagonal.then(|| Span::styled("  ⡠⠊ equal", theme.faint));
    let name = Span::styled(format!("↑ {}", plot.y), theme.faint);
    pen.spans(row(under, 1), &[name].into_iter().chain(keys).chain(diagonal).collect_vec());

    let colour = |style: Style| style.fg.unwrap_or(Color::Reset);
    let canvas = Canvas::default().x_bounds([0.0, end]).y_bounds([0.0, 1.0]).paint(|canvas| {
        if plot.has_diagonal {
            canvas.draw(&Segment::new(0.0, 0.0, end, 1.0, colour(theme.faint)));
        }
        for (series, line) in plot.lines.iter().enumerate() {
            for (from, to) in line.vertices.iter().tuple_windows() {
                canvas.draw(&Segment::new(from.x, from.y, to.x, to.y, colour(theme.series(series))));
            }
        }
    });
    canvas.render(inside, pen.buffer);

    // A cell has two dots across and four down.
    let cell =
        |share: f64, cells: usize, dots: usize| (share * (cells * dots - 1) as f64).round() as usize / dots;
    let points = plot.lines.iter().zip(GLYPHS).enumerate().rev().flat_map(|(series, (line, glyph))| {
        line.vertices.iter().map(move |vertex| (vertex, line.column, glyph, theme.series(series)))
    });
    for (vertex, column, glyph, style) in points.sorted_by_key(|(vertex, ..)| vertex.row == cursor) {
        let (x, y) = (cell(vertex.x / end, columns, 2), cell(1.0 - vertex.y, rows, 4));
        let mark =
            if vertex.row == cursor { Span::styled(HERE, theme.accent) } else { Span::styled(glyph, style) };
        pen.button(split_columns(row(inside, y), x).1, &[mark], Target::Cell(vertex.row, column));
    }
}
