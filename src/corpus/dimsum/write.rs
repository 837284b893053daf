//! From labels to DiMSUM's cells.

use std::fmt::Write;

use super::{PARENT, SENSE, STRENGTH, TAG, Tagging, tags::parents};
use crate::corpus::{
    Format, Sentence,
    layout::{Line, Row, split_lines},
    text::printable,
};

/// Appends the `number`th sentence of a file, counted from 1, or says which label the format cannot hold.
pub fn write(sentence: &Sentence, number: usize, out: &mut String) -> Result<(), String> {
    let (source, own) = (&sentence.source, sentence.format() == Format::Dimsum);
    if own && *sentence.labels() == source.stored {
        out.push_str(&source.raw);
        return Ok(());
    }
    let tagging = Tagging::new(sentence.labels(), sentence.len());
    if let Some(fault) = tagging.faults.first() {
        return Err(format!("sentence {number}, from line {}: {fault}", sentence.line()));
    }
    let parents = parents(sentence.labels(), sentence.len());
    let cells = tagging.tags.iter().zip(parents).zip(&tagging.senses).map(|((tag, parent), sense)| Cells {
        tag: tag.name(),
        parent: parent.to_string(),
        sense: sense.unwrap_or_default(),
    });
    if own {
        relabel(sentence, cells, out);
    } else {
        convert(sentence, number, cells, out);
    }
    Ok(())
}

/// The labels of one word.
struct Cells<'a> {
    tag: &'a str,
    parent: String,
    sense: &'a str,
}

fn relabel<'a>(sentence: &Sentence, mut cells: impl Iterator<Item = Cells<'a>>, out: &mut String) {
    let (layout, mut row) = (&sentence.source.layout, Row::default());
    for text in split_lines(&sentence.source.raw) {
        let mut copied = 0;
        if let Line::Row(_) = Line::classify(text, Some(layout))
            && let Some(Cells { tag, parent, sense }) = cells.next()
        {
            layout.split(&mut row, text);
            // A spreadsheet may quote text but not numbers or empty cells, so each follows a cell of its sort.
            let like_sense = if sense.is_empty() { STRENGTH } else { TAG };
            for (position, value, like) in
                [(TAG, tag, TAG), (PARENT, &parent, PARENT), (SENSE, sense, like_sense)]
            {
                let Some(span) = row.span(position) else { continue };
                let quote = if row.is_quoted(like) { "\"" } else { "" };
                out.extend([&text[copied..span.start], quote, value, quote]);
                copied = span.end;
            }
        }
        out.push_str(&text[copied..]);
    }
}

fn convert<'a>(sentence: &Sentence, number: usize, cells: impl Iterator<Item = Cells<'a>>, out: &mut String) {
    let newline = if sentence.source.raw.contains("\r\n") { "\r\n" } else { "\n" };
    // An id comes from a comment, which may hold a tab.
    let name = sentence.id().filter(|id| !id.is_empty()).map_or(number.to_string().into(), printable);
    for ((word, Cells { tag, parent, sense }), id) in sentence.words().zip(cells).zip(1..) {
        let (form, lemma, pos) = (word.form(), word.lemma().to_lowercase(), word.pos());
        let _ = write!(out, "{id}\t{form}\t{lemma}\t{pos}\t{tag}\t{parent}\t\t{sense}\t{name}{newline}");
    }
    out.push_str(newline);
}
