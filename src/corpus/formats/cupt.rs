//! cupt: CoNLL-U Plus with PARSEME's column of codes.

use itertools::Itertools;

use super::{
    codes::{self, CodeColumn},
    columns::{ColumnReader, Convention, Decoder, Preview},
    interface::{Description, FileFormat, Output, SentenceReader},
};
use crate::corpus::{
    Format, Input, Labels, Lines, Sentence,
    table::{Column, Columns, STANDARD, comment_value},
};

#[derive(Debug)]
pub struct Cupt;

/// The cell of a word outside every expression.
fn blank(labels: &Labels) -> &'static str {
    if labels.is_complete() { "*" } else { "_" }
}

impl FileFormat for Cupt {
    fn description(&self) -> &'static Description {
        &Description {
            format: Format::Cupt,
            extensions: &["cupt"],
            has_categories: true,
            has_senses: false,
            marks_unannotated: true,
        }
    }

    fn detect(&self, lines: &mut Lines) -> bool {
        let preview = Preview::of(lines);
        preview.width() == Some(STANDARD.len())
            || preview.header.is_some_and(|header| header.position(Column::Mwe).is_some())
    }

    fn open(&self, _: &Input, lines: Lines) -> Box<dyn SentenceReader> {
        Box::new(ColumnReader::new(lines, Self, Columns::new(STANDARD)))
    }

    fn write(&self, sentence: &Sentence, output: &mut Output) -> Result<(), String> {
        let table = sentence.table();
        let columns = table.columns.including(Column::Mwe);
        if output.number == 1 || table.comment("global.columns").is_some() {
            output.comment(&format!(" global.columns = {}", columns.names().join(" ")));
        }
        // PARSEME's validator wants an id and a text on every sentence.
        if table.comment("source_sent_id").is_none() {
            let id = sentence.id().map_or(output.number.to_string(), str::to_owned);
            output.comment(&format!(" source_sent_id = . . {id}"));
        }
        if let Some(id) = sentence
            .id()
            .filter(|_| sentence.format() == Format::Dimsum && table.comment("sent_id").is_none())
        {
            output.comment(&format!(" sent_id = {id}"));
        }
        for comment in
            table.comments.iter().filter(|comment| comment_value(&comment.text, "global.columns").is_none())
        {
            output.comment(&comment.text);
        }
        if table.comment("text").is_none() {
            output.comment(&format!(" text = {}", sentence.text()));
        }
        let mut codes = codes::encode(sentence.labels(), sentence.len()).into_iter();
        for row in table.rows() {
            let mut cells = table.cells_in(row, &columns);
            let code = table.is_word(row).then(|| codes.next()).flatten().filter(|code| !code.is_empty());
            if let Some(position) = columns.position(Column::Mwe) {
                cells[position] = code.map_or(blank(sentence.labels()).into(), Into::into);
            }
            output.row(cells);
        }
        output.line("");
        Ok(())
    }
}

impl Convention for Cupt {
    fn format(&self) -> Format {
        Format::Cupt
    }

    fn redeclared(&self, declared: Columns) -> Option<Columns> {
        declared.position(Column::Mwe).map(|_| declared)
    }

    fn carried(&self, columns: &Columns) -> Columns {
        columns.clone()
    }

    fn decoder<'a>(&'a self, columns: &'a Columns) -> Box<dyn Decoder + 'a> {
        Box::new(CodeColumn::new(columns, true))
    }

    fn write_back(&self, sentence: &Sentence, columns: &Columns, out: &mut String) -> Result<(), String> {
        codes::write_back(self, sentence, columns, blank(sentence.labels()), out);
        Ok(())
    }
}
