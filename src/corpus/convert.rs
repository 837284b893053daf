//! Writes a sentence in a format other than the one it was read from.

use std::borrow::Cow;

use itertools::Itertools;

use super::{
    Format, Sentence, codes,
    layout::{Column, Layout, Line, Row, RowKind, STANDARD, comment_value, split_lines},
};

/// Appends the `number`th sentence of a file, counted from 1.
pub(super) fn write(sentence: &Sentence, format: Format, number: usize, out: &mut String) {
    let source = &sentence.source;
    let (raw, from) = match &source.syntax {
        Some((raw, layout)) => (raw, layout),
        None => (&source.raw, &source.layout),
    };
    let to = target_layout(from, format);
    let newline = if raw.contains("\r\n") { "\r\n" } else { "\n" };
    let mut line = |text: &str| out.extend([text, newline]);
    let lines = || split_lines(raw).map(|text| Line::classify(text, Some(from)));
    let comments = lines()
        .filter_map(|line| if let Line::Comment(text) = line { Some(text) } else { None })
        .collect_vec();
    let has = |key: &str| comments.iter().any(|comment| comment_value(comment, key).is_some());

    if format == Format::Cupt && (number == 1 || has("global.columns")) {
        line(&format!("# global.columns = {}", to.names.join(" ")));
    }
    // PARSEME's validator wants these two comments on every sentence.
    let source_id =
        format!(" source_sent_id = . . {}", sentence.id().map_or(number.to_string(), str::to_owned));
    if format == Format::Cupt && !has("source_sent_id") {
        line(&format!("#{source_id}"));
    }
    if let Some(id) = sentence.id().filter(|_| from.format == Format::Dimsum && !has("sent_id")) {
        line(&format!("# sent_id = {id}"));
    }
    for comment in &comments {
        let repeats_id = format == Format::Conllu && *comment == source_id && has("sent_id");
        if comment_value(comment, "global.columns").is_none() && !repeats_id {
            line(&format!("#{comment}"));
        }
    }
    if format == Format::Cupt && !has("text") {
        line(&format!("# text = {}", sentence.text()));
    }

    let blank = codes::blank_cell(sentence.labels(), format);
    let mut words = sentence.words().zip(codes::encode(sentence.labels(), sentence.len())).zip(1..);
    let mut row = Row::default();
    for text in lines().filter_map(|line| if let Line::Row(text) = line { Some(text) } else { None }) {
        from.split(&mut row, text);
        let word = match from.row_kind(&row) {
            Some(RowKind::Word(_)) => words.next(),
            Some(RowKind::EmptyNode) if format == Format::Parsemetsv => continue,
            _ => None,
        };
        // A `.conllu` beside a parsemetsv file leaves the spacing to that file.
        let unspaced =
            source.syntax.is_some() && word.as_ref().is_some_and(|((word, _), _)| !word.space_after());
        let mut cells = to.names.iter().enumerate().map(|(position, name)| match (Some(position), &word) {
            (at, Some(((_, code), _))) if at == to.position(Column::Mwe) && !code.is_empty() => code.into(),
            (at, _) if at == to.position(Column::Mwe) => blank.into(),
            (at, Some((_, id))) if at == to.position(Column::Id) => id.to_string().into(),
            (at, _) if at == to.position(Column::Misc) => {
                misc(from.value(&row, Column::Misc), unspaced, format)
            }
            _ => {
                let own = from.names.iter().position(|own| own.eq_ignore_ascii_case(name));
                own.and_then(|position| row.value(position))
                    .filter(|value| !value.is_empty())
                    .unwrap_or("_".into())
            }
        });
        line(&cells.join("\t"));
    }
    line("");
}

/// CoNLL-U Plus keeps its own columns when it gains the MWE one.
fn target_layout(from: &Layout, format: Format) -> Layout {
    match (from.format, format) {
        (Format::Conllu, Format::Cupt) => {
            Layout::declared(&format!("{} {}", from.names.join(" "), STANDARD[Column::Mwe as usize]))
        }
        _ => Layout::standard(format),
    }
}

/// The MISC cell, or the `nsp` cell of parsemetsv.
fn misc(value: Cow<'_, str>, unspaced: bool, format: Format) -> Cow<'_, str> {
    const NO_SPACE: &str = "SpaceAfter=No";
    let marked = value.split('|').any(|item| item == NO_SPACE);
    let unspaced = unspaced || marked || value == "nsp";
    match format {
        Format::Parsemetsv => if unspaced { "nsp" } else { "_" }.into(),
        _ if marked || !unspaced => value,
        _ if value == "_" || value == "nsp" => NO_SPACE.into(),
        _ => format!("{value}|{NO_SPACE}").into(),
    }
}
