//! Writes sentences back, changing as little as it can.

use std::io::{self, Write};

use flate2::{Compression, write::GzEncoder};

use super::{Envelope, Format, Sentence, formats::Output};

enum Sink<W: Write> {
    Plain(W),
    Gzip(Box<GzEncoder<W>>),
}

/// Streams sentences into a file of one format.
pub struct Writer<W: Write> {
    sink: Sink<W>,
    envelope: Envelope,
    format: Format,
    output: Output,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, format: Format, envelope: Envelope) -> Self {
        let sink = match envelope.gzip {
            true => Sink::Gzip(Box::new(GzEncoder::new(out, Compression::default()))),
            false => Sink::Plain(out),
        };
        let text = if envelope.bom { "\u{feff}" } else { "" }.to_owned();
        Self { sink, envelope, format, output: Output { text, ..Output::default() } }
    }

    /// A streaming reader may learn its file's code page only after some sentences, all ASCII, are written.
    pub fn follow_encoding(&mut self, of: Envelope) {
        self.envelope.encoding = of.encoding;
    }

    pub fn write(&mut self, sentence: &Sentence) -> io::Result<()> {
        let (original, output) = (&sentence.data.original, &mut self.output);
        output.number += 1;
        let written = if sentence.format() != self.format {
            output.newline = if original.text.contains("\r\n") { "\r\n" } else { "\n" };
            self.format.module().write(sentence, output)
        } else if sentence.is_edited() {
            original.dialect.write_back(sentence, &mut output.text)
        } else {
            output.text.push_str(&original.text);
            Ok(())
        };
        let number = output.number;
        written.map_err(|fault| {
            io::Error::other(format!("sentence {number}, from line {}: {fault}", sentence.line()))
        })?;
        self.flush_text()
    }

    /// Ends the file with the text that followed the last sentence.
    pub fn finish(mut self, trailer: &str) -> io::Result<W> {
        self.output.text.push_str(trailer);
        self.flush_text()?;
        let mut out = match self.sink {
            Sink::Plain(out) => out,
            Sink::Gzip(encoder) => encoder.finish()?,
        };
        out.flush()?;
        Ok(out)
    }

    fn flush_text(&mut self) -> io::Result<()> {
        let bytes = self.envelope.encode(&self.output.text)?;
        match &mut self.sink {
            Sink::Plain(out) => out.write_all(&bytes)?,
            Sink::Gzip(encoder) => encoder.write_all(&bytes)?,
        }
        self.output.text.clear();
        Ok(())
    }
}
