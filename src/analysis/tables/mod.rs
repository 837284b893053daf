//! Every analysis as a [`Table`], whose cells keep the sentences behind them.

mod ablation;
mod breakdowns;
mod comparison;
mod files;
mod heterogeneity;
mod mistakes;
mod reranking;
mod statistics;
mod table;
#[cfg(test)]
mod tests;

pub use ablation::ablation_table;
pub use files::{FileSpan, files_table};
pub use statistics::corpus_tables;
pub use table::{Cell, Chart, Point, Row, Table, Unit, Value};

use super::{Group, Source, SystemOutput};
use crate::{
    corpus::Sentence,
    learn::Progress,
    models::{Prediction, TrainError},
    score::Seen,
};

/// A sentence that is scored.
#[derive(Clone, Copy)]
struct Case<'a> {
    number: usize,
    sentence: &'a Sentence,
    prediction: &'a Prediction,
    group: Group,
}

/// The analyses of the first system, then its comparison with each of the others.
pub fn system_tables(
    sentences: &[Sentence],
    systems: &[&SystemOutput],
    source: &Source,
    progress: &Progress,
) -> Result<Vec<Table>, TrainError> {
    let Some((first, others)) = systems.split_first() else { return Ok(Vec::new()) };
    let case = |(number, sentence, prediction): (usize, _, _)| {
        Some(Case { number, sentence, prediction, group: first.group(number, sentence)? })
    };
    let cases: Vec<Case<'_>> = first.pairs(sentences).filter_map(case).collect();
    if cases.is_empty() {
        return Ok(Vec::new());
    }
    let groups = Group::all(first.has_nbest());
    let seen = (!source.training.is_empty()).then(|| Seen::new(source.training.iter()));
    let mut tables = vec![reranking::groups(&cases, groups), breakdowns::overall(&cases)];
    tables.extend(
        others
            .iter()
            .zip(1..)
            .flat_map(|(other, number)| comparison::tables(sentences, first, other, number)),
    );
    tables.extend([breakdowns::by_category(&cases), breakdowns::by_subset(&cases, seen.as_ref())]);
    tables.extend(mistakes::tables(&cases));
    if first.has_nbest() {
        tables.extend(reranking::candidate_tables(&cases));
    }
    tables.push(reranking::by_expression_count(&cases, groups));
    tables.push(reranking::by_coverage(&cases, groups, &*source.reference(sentences, progress)?));
    tables.push(reranking::by_continuity(&cases, groups));
    Ok(tables)
}
