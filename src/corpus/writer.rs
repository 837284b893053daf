//! Writes sentences back, changing as little as it can.

use std::io::{self, Write};

use flate2::{Compression, write::GzEncoder};

use super::{
    Format, Sentence, codes, convert, dimsum,
    layout::{Column, Line, Row, RowKind, split_lines},
    text::Envelope,
};

enum Sink<W: Write> {
    Plain(W),
    Gzip(Box<GzEncoder<W>>),
}

/// Streams sentences into a file of one format.
pub struct Writer<W: Write> {
    sink: Sink<W>,
    envelope: Envelope,
    format: Format,
    written: usize,
    text: String,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, format: Format, envelope: Envelope) -> Self {
        let sink = match envelope.gzip {
            true => Sink::Gzip(Box::new(GzEncoder::new(out, Compression::default()))),
            false => Sink::Plain(out),
        };
        let text = if envelope.bom { "\u{feff}" } else { "" }.to_owned();
        Self { sink, envelope, format, written: 0, text }
    }

    /// A streaming reader may learn its file's code page only after some sentences, all ASCII, are written.
    pub fn follow_encoding(&mut self, of: Envelope) {
        self.envelope.encoding = of.encoding;
    }

    pub fn write(&mut self, sentence: &Sentence) -> io::Result<()> {
        self.written += 1;
        if self.format == Format::Dimsum {
            dimsum::write(sentence, self.written, &mut self.text).map_err(io::Error::other)?;
        } else if sentence.source.layout.format == self.format {
            relabel(sentence, &mut self.text);
        } else {
            convert::write(sentence, self.format, self.written, &mut self.text);
        }
        self.flush_text()
    }

    /// Ends the file with the text that followed the last sentence.
    pub fn finish(mut self, trailer: &str) -> io::Result<W> {
        self.text.push_str(trailer);
        self.flush_text()?;
        let mut out = match self.sink {
            Sink::Plain(out) => out,
            Sink::Gzip(encoder) => encoder.finish()?,
        };
        out.flush()?;
        Ok(out)
    }

    fn flush_text(&mut self) -> io::Result<()> {
        let bytes = self.envelope.encode(&self.text)?;
        match &mut self.sink {
            Sink::Plain(out) => out.write_all(&bytes)?,
            Sink::Gzip(encoder) => encoder.write_all(&bytes)?,
        }
        self.text.clear();
        Ok(())
    }
}

/// Appends the sentence's own lines, with its present labels in the MWE cells.
fn relabel(sentence: &Sentence, out: &mut String) {
    let (source, labels) = (&sentence.source, sentence.labels());
    let layout = &source.layout;
    let Some(column) = layout.position(Column::Mwe).filter(|_| *labels != source.stored) else {
        return out.push_str(&source.raw);
    };
    let blank = codes::blank_cell(labels, layout.format);
    let mut cells = codes::encode(labels, sentence.len()).into_iter();
    let mut row = Row::default();
    for text in split_lines(&source.raw) {
        let Line::Row(_) = Line::classify(text, Some(layout)) else {
            out.push_str(text);
            continue;
        };
        row.split(text);
        let code = match layout.row_kind(&row) {
            Some(RowKind::Word(_)) => cells.next().filter(|code| !code.is_empty()),
            _ => None,
        };
        // In a partly checked sentence, a word that was checked stays so.
        let checked = !source.stored.is_complete() && layout.value(&row, Column::Mwe) == "*";
        let span = row.span(column).unwrap_or_default();
        out.push_str(&text[..span.start]);
        out.push_str(&row.dress(code.as_deref().unwrap_or(if checked { "*" } else { blank })));
        out.push_str(&text[span.end..]);
    }
}
