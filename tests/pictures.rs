//! Draws the pictures in `assets/` from the real binary's screen: `cargo test --release --test pictures`.

#[path = "common/pty.rs"]
#[allow(dead_code, reason = "shared with the end-to-end tests")]
mod pty;

use std::time::Duration;

use itertools::Itertools;
use maud::html;
use pty::Terminal;
use vt100::{Cell, Color};

const CELL: (usize, usize) = (9, 18);
const MARGIN: usize = 12;
const PAPER: &str = "#16181d";
const INK: &str = "#d8dce3";

/// The themes use only the colour cube and the greys of the 256-colour palette.
fn colour(colour: Color, default: &str) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [r, g, b] = match colour {
        Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        Color::Idx(index @ 16..) => [(index - 16) / 36, (index - 16) / 6 % 6, (index - 16) % 6].map(level),
        _ => return default.to_owned(),
    };
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn look(cell: &Cell) -> (String, String, [bool; 3]) {
    let (ink, paper) = (colour(cell.fgcolor(), INK), colour(cell.bgcolor(), PAPER));
    let (ink, paper) = if cell.inverse() { (paper, ink) } else { (ink, paper) };
    (ink, paper, [cell.bold(), cell.italic(), cell.underline()])
}

fn svg(screen: &vt100::Screen, (columns, rows): (u16, u16)) -> String {
    let (width, height) =
        (usize::from(columns) * CELL.0 + 2 * MARGIN, usize::from(rows) * CELL.1 + 2 * MARGIN);
    let mut runs = Vec::new();
    for row in 0..rows {
        let cells = (0..columns)
            .filter_map(|column| Some((MARGIN + usize::from(column) * CELL.0, screen.cell(row, column)?)));
        for (look, run) in &cells.chunk_by(|(_, cell)| look(cell)) {
            runs.push((MARGIN + usize::from(row) * CELL.1, look, run.collect_vec()));
        }
    }
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) } width=(width) height=(height)
            font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="15" {
            rect width="100%" height="100%" rx="8" fill=(PAPER) {}
            @for (y, (ink, paper, [bold, italic, underlined]), run) in &runs {
                @if paper != PAPER { rect x=(run[0].0) y=(y) width=(run.len() * CELL.0) height=(CELL.1) fill=(paper) {} }
                @if *underlined { rect x=(run[0].0) y=(y + CELL.1 - 2) width=(run.len() * CELL.0) height="1" fill=(ink) {} }
                // Each glyph has its own place, so the grid holds in any font. A list of places in one `x` would
                // be shorter, but librsvg reads only the first.
                @let inked = run.iter().filter(|(_, cell)| !cell.contents().trim().is_empty()).collect_vec();
                @if !inked.is_empty() {
                    text y=(y + 14) fill=(ink) font-weight=[bold.then_some("bold")] font-style=[italic.then_some("italic")] {
                        @for (x, cell) in inked { tspan x=(x) { (cell.contents()) } }
                    }
                }
            }
        }
    };
    picture.into_string() + "\n"
}

/// A name, a kind, a size, and keys each with the text to wait for.
type Scene = (&'static str, &'static str, (u16, u16), &'static [(&'static str, &'static str)]);

fn main() -> std::io::Result<()> {
    let scenes: [Scene; 5] = [
        ("annotator", "combined", (80, 20), &[("A#28\r", "28 · annotated")]),
        ("review", "combined", (116, 35), &[("/id:en-028\r", "[All 1]"), ("/\x15\r", "[All 374]")]),
        ("expressions", "combined", (116, 22), &[("V", "11 make decision"), ("jjjjjl", "look up ·")]),
        ("analysis", "crf-rerank", (116, 32), &[("VV", "share"), ("/score_against\r", "CRF confidence →")]),
        (
            "teaching",
            "combined",
            (100, 26),
            &[("Lgaps\r", "Gaps · 1/6"), ("..", "Gaps · 3/6"), ("", "5-fold")],
        ),
    ];
    for (name, kind, size, steps) in scenes {
        let home = tempfile::tempdir()?;
        let mut terminal = Terminal::run(
            &[env!("CARGO_BIN_EXE_mwelab"), "--kind", kind],
            &home.path().to_string_lossy(),
            size,
        );
        terminal.sees("GoldNotIn10");
        steps.iter().for_each(|(keys, text)| _ = terminal.keys(keys).sees(text));
        while terminal.read(Duration::from_millis(500)) {}
        std::fs::write(
            format!("{}/assets/{name}.svg", env!("CARGO_MANIFEST_DIR")),
            svg(terminal.parser.screen(), size),
        )?;
    }
    Ok(())
}
