//! One self-contained HTML page: every table with its chart and example sentences.

use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::chart::chart;
use crate::{
    analysis::{
        SystemOutput,
        tables::{Row, Table},
    },
    corpus::{Expression, Sentence, text::printable},
};

const STYLE: &str = include_str!("../../assets/report.css");
/// The sentences shown for each row of a table. More would make the page large, and the screen lists them all.
const EXAMPLES: usize = 3;
/// The words of the ideal example: enough for some context, and still one line.
const EXAMPLE_LENGTH: usize = 12;

#[derive(Default)]
pub struct Report<'a> {
    pub title: &'a str,
    pub tables: &'a [Table],
    pub sentences: &'a [Sentence],
    pub system: Option<&'a SystemOutput>,
}

impl Report<'_> {
    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (self.title) " · mwelab" }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    nav { @for table in self.tables { a href={ "#" (table.id) } { (table.title) } } }
                    main {
                        h1 { (self.title) }
                        @if let Some(system) = self.system { p.note { "System: " (system.name) } }
                        @for table in self.tables { (self.section(table)) }
                    }
                }
            }
        };
        // `maud` escapes markup, but not control characters.
        page.into_string().lines().map(printable).join("\n")
    }

    fn section(&self, table: &Table) -> Markup {
        html! {
            section id=(table.id) {
                h2 { (table.title) }
                p.note { (table.note) }
                div.pair {
                    table {
                        tr { td {} @for column in &table.columns { th { (column) } } }
                        @for row in &table.rows { tr { th scope="row" { bdi { (row.label) } } @for cell in &row.cells { td { (cell.value) } } } }
                    }
                    div { (chart(table)) }
                }
                details { summary { "Example sentences" } @for row in &table.rows { (self.examples(row)) } }
            }
        }
    }

    /// Short sentences with something to see make the best examples.
    fn examples(&self, row: &Row) -> Markup {
        let merit = |&number: &usize| {
            let sentence = &self.sentences[number];
            (sentence.expressions().is_empty(), sentence.len().abs_diff(EXAMPLE_LENGTH))
        };
        let chosen = row.sentences(usize::MAX).into_iter().k_smallest_by_key(EXAMPLES, merit).collect_vec();
        html! {
            @if !chosen.is_empty() {
                h3 { bdi { (row.label) } }
                ul { @for number in chosen { li { (self.example(number)) } } }
            }
        }
    }

    fn example(&self, number: usize) -> Markup {
        let sentence = &self.sentences[number];
        let listed = |expressions: &[Expression]| {
            html! {
                @if expressions.is_empty() { "none " }
                @for expression in expressions { bdi { (sentence.spell(expression)) } " " small { (expression.category().unwrap_or_default()) } " " }
            }
        };
        html! {
            div dir="auto" {
                @for token in sentence.tokens() {
                    @if sentence.expressions().iter().any(|gold| token.is_in(gold)) { mark { (token.form) } } @else { (token.form) }
                    (token.space())
                }
            }
            div.note {
                "#" (number + 1) " · gold: " (listed(sentence.expressions()))
                @if let Some(system) = self.system { "· system: " (listed(system.predictions[number].answer.expressions())) }
            }
        }
    }
}
