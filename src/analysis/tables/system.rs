//! All the tables about a system, in the order in which they are shown.

use super::{Case, Table, breakdowns, comparison, mistakes, reranking};
use crate::{
    analysis::{Group, Source, SystemOutput},
    corpus::Sentence,
    learn::Progress,
    models::TrainError,
    score::Seen,
};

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
