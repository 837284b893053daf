//! A table's chart as SVG.

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use crate::analysis::{
    Group,
    tables::{Chart, Point, Table},
};

/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
pub const COLOURS: [&str; 6] = ["#0072b2", "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#56b4e9"];
// Sizes are in pixels.
/// The longest bar. It fits beside a table of six columns.
const BAR: f64 = 300.0;
/// As high as a row of the table in `report.css`, so that each bar stands beside its figures.
const ROW: usize = 24;
/// The side of the scatter plot.
const PLOT: f64 = 320.0;
/// Room for an axis's numbers and its name.
const MARGIN: f64 = 46.0;
/// The width of an average letter in a label. An SVG file cannot measure its text.
const LETTER: f64 = 7.0;
/// The letters of a label that get room; a longer one would push its bar off the page.
const LONGEST_LABEL: usize = 40;

pub fn chart(table: &Table) -> Markup {
    match &table.chart {
        Chart::None => html! {},
        Chart::Scatter { x, y, points } => scatter(&table.title, (x, y), points),
        Chart::Stacked(columns) => {
            html! { (bars(table)) (legend(table.columns[columns.clone()].iter().map(String::as_str))) }
        }
        Chart::Bars(_) | Chart::LogBars(_) => bars(table),
    }
}

fn legend<'a>(names: impl Iterator<Item = &'a str>) -> Markup {
    html! {
        p.legend { @for (name, colour) in names.zip(COLOURS.iter().cycle()) { span { b style={ "color:" (colour) } { "■ " } (name) } " " } }
    }
}

fn bars(table: &Table) -> Markup {
    let longest = table.rows.iter().map(|row| row.label.width()).max().unwrap_or(0);
    let left = 10.0 + LETTER * longest.min(LONGEST_LABEL) as f64;
    html! {
        svg role="img" aria-label=(table.title) width=(left + BAR + 60.0) height=(ROW * table.rows.len()) {
            @for (row, top) in table.rows.iter().zip((0..).step_by(ROW)) {
                @let parts = table.bar(row);
                text x=(left - 8.0) y=(top + 16) text-anchor="end" { (row.label) }
                @for (at, (&(column, length), colour)) in parts.iter().zip(COLOURS.iter().cycle()).enumerate() {
                    @let start = left + BAR * parts[..at].iter().map(|part| part.1).sum::<f64>();
                    rect x=(format!("{start:.1}")) y=(top + 3) width=(format!("{:.1}", BAR * length)) height=(ROW - 6) fill=(colour) {
                        title { (table.columns[column]) ": " (row.cells[column].value) }
                    }
                    @if parts.len() == 1 { text x=(format!("{:.1}", start + BAR * length + 6.0)) y=(top + 16) { (row.cells[column].value) } }
                }
            }
        }
    }
}

fn scatter(title: &str, (x, y): (&str, &str), points: &[Point]) -> Markup {
    let groups = &Group::all(true)[..4];
    let place =
        |x: f64, y: f64| ((MARGIN + PLOT * x).round() as u32, (10.0 + PLOT * (1.0 - y)).round() as u32);
    html! {
        svg role="img" aria-label=(title) width=(PLOT + MARGIN + 14.0) height=(PLOT + MARGIN + 6.0) {
            @for tick in [0.0, 0.25, 0.5, 0.75, 1.0] {
                @let ((across, up), (left, bottom), (right, top)) = (place(tick, tick), place(0.0, 0.0), place(1.0, 1.0));
                path.grid d={ "M" (left) " " (up) "H" (right) "M" (across) " " (top) "V" (bottom) } {}
                text x=(across) y=(bottom + 16) text-anchor="middle" { (tick) }
                text x=(left - 6) y=(up + 4) text-anchor="end" { (tick) }
            }
            text x=(MARGIN + PLOT / 2.0) y=(PLOT + MARGIN) text-anchor="middle" { (x) }
            text transform={ "translate(10 " (PLOT / 2.0) ") rotate(-90)" } text-anchor="middle" { (y) }
            @for (group, colour) in groups.iter().zip(COLOURS) {
                // Points on one pixel are drawn once, which bounds the file's size.
                @let pixels: std::collections::BTreeSet<_> = points.iter().filter(|p| p.group == *group).map(|p| place(p.x, p.y)).collect();
                g fill=(colour) fill-opacity="0.6" { @for (x, y) in pixels { circle cx=(x) cy=(y) r="2.5" {} } }
            }
        }
        (legend(groups.iter().map(|group| group.name())))
    }
}
