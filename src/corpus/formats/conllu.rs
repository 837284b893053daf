//! CoNLL-U, and CoNLL-U Plus with no column for expressions.

use super::{
    builder::{Builder, Place},
    columns::{ColumnReader, Convention, Decoder, Preview, Row},
    interface::{Description, FileFormat, Output, SentenceReader},
};
use crate::corpus::{
    Format, Input, Labels, Lines, Sentence,
    table::{Column, Columns, comment_value},
};

#[derive(Debug)]
pub struct Conllu;

impl FileFormat for Conllu {
    fn description(&self) -> &'static Description {
        &Description {
            format: Format::Conllu,
            extensions: &["conllu"],
            has_categories: true,
            has_senses: false,
            marks_unannotated: true,
        }
    }

    fn detect(&self, lines: &mut Lines) -> bool {
        let preview = Preview::of(lines);
        preview.header.is_some() || preview.width() == Some(Columns::conllu().len())
    }

    fn open(&self, _: &Input, lines: Lines) -> Box<dyn SentenceReader> {
        Box::new(ColumnReader::new(lines, Self, Columns::conllu()))
    }

    fn write(&self, sentence: &Sentence, output: &mut Output) -> Result<(), String> {
        let (table, columns) = (sentence.table(), Columns::conllu());
        let id = sentence.id().map_or(output.number.to_string(), str::to_owned);
        let source_id = format!(" source_sent_id = . . {id}");
        if sentence.format() == Format::Dimsum
            && sentence.id().is_some()
            && table.comment("sent_id").is_none()
        {
            output.comment(&format!(" sent_id = {id}"));
        }
        for comment in &table.comments {
            let repeats_id = comment.text == source_id && table.comment("sent_id").is_some();
            if comment_value(&comment.text, "global.columns").is_none() && !repeats_id {
                output.comment(&comment.text);
            }
        }
        table.rows().for_each(|row| output.row(table.cells_in(row, &columns)));
        output.line("");
        Ok(())
    }
}

impl Convention for Conllu {
    fn format(&self) -> Format {
        Format::Conllu
    }

    fn redeclared(&self, declared: Columns) -> Option<Columns> {
        declared.position(Column::Mwe).is_none().then_some(declared)
    }

    fn carried(&self, columns: &Columns) -> Columns {
        columns.clone()
    }

    fn decoder<'a>(&'a self, _: &'a Columns) -> Box<dyn Decoder + 'a> {
        Box::new(Self)
    }

    fn write_back(&self, sentence: &Sentence, _: &Columns, out: &mut String) -> Result<(), String> {
        out.push_str(&sentence.data.original.text);
        Ok(())
    }
}

impl Decoder for Conllu {
    fn read(&mut self, _: &Row<'_>, _: Place, _: usize, _: &mut Builder<'_>) -> Result<(), String> {
        Ok(())
    }

    fn finish(&mut self, _: &mut Builder<'_>) -> Result<Labels, String> {
        Ok(Labels::default())
    }
}
