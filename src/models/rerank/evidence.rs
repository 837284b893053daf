//! The reranker's features: what the reference corpus says of each expression in a sequence.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::options::{FeatureGroup, RerankOptions, Statistic};
use crate::{
    corpus::{Expression, Sentence},
    features::reference::{Contexts, Lemma, Profile},
    models::Candidate,
};

/// An expression longer than this is the CRF running away, and is not taken apart.
const LONGEST: usize = 12;

/// The frequency and the similarity group of I, II and III, and what each compares an expression with.
const COMPARISONS: [(FeatureGroup, FeatureGroup, &str); 3] = [
    (FeatureGroup::Ia, FeatureGroup::Ib, "one of its words"),
    (FeatureGroup::Iia, FeatureGroup::Iib, "itself less a word"),
    (FeatureGroup::Iiia, FeatureGroup::Iiib, "a rival expression"),
];

#[derive(Debug, Serialize, Deserialize)]
pub struct Evidence {
    pub contexts: Contexts,
    groups: Vec<FeatureGroup>,
    statistics: Vec<Statistic>,
    pub min_confidence: f64,
}

/// One sentence's view of the reference corpus.
pub struct Lookup<'a> {
    contexts: &'a Contexts,
    lemmas: Vec<Option<Lemma>>,
    /// The lemmas, if the reference has this very sentence, which is no evidence for itself.
    own: Option<Vec<Lemma>>,
}

impl<'a> Lookup<'a> {
    pub fn new(contexts: &'a Contexts, sentence: &Sentence) -> Self {
        let lemmas = contexts.index().lemmas_of(sentence);
        let own = contexts.index().own_sentence(&lemmas);
        Self { contexts, lemmas, own }
    }

    pub fn profile(&self, words: &[usize]) -> Arc<Profile> {
        let lemmas: Option<Vec<Lemma>> = words.iter().map(|&word| self.lemmas[word]).collect();
        lemmas.map_or_else(Arc::default, |lemmas| self.contexts.profile(&lemmas, self.own.as_deref()))
    }
}

/// The pseudo-expressions of groups I and II: each word alone, and the expression less each word.
pub fn parts(expression: &Expression) -> [Vec<Vec<usize>>; 2] {
    let words = if expression.len() > LONGEST { &[] } else { expression.words() };
    let without = |&left_out: &usize| words.iter().copied().filter(|&word| word != left_out).collect_vec();
    [
        words.iter().map(|&word| vec![word]).collect(),
        words.iter().map(without).filter(|rest| !rest.is_empty()).collect(),
    ]
}

impl Evidence {
    pub fn new(contexts: Contexts, options: &RerankOptions) -> Self {
        let statistics = options.statistics.iter().copied().unique().collect();
        Self {
            contexts,
            groups: options.rerank_features.clone(),
            statistics,
            min_confidence: options.min_confidence,
        }
    }

    /// Whether one read from a file has a bounded number of features.
    pub fn is_sound(&self) -> bool {
        self.statistics.iter().all_unique()
    }

    fn has(&self, group: FeatureGroup) -> bool {
        self.groups.contains(&group)
    }

    /// Whether a candidate is looked up, and may be chosen.
    pub fn considers(&self, rank: usize, candidate: &Candidate) -> bool {
        rank == 0 || candidate.confidence >= self.min_confidence
    }

    /// What each value of a row means.
    pub fn names(&self) -> Vec<String> {
        let summarised = |name: String| {
            self.statistics.iter().map(move |statistic| format!("{} {name}", statistic.name()))
        };
        let mut names = Vec::new();
        names.extend(self.has(FeatureGroup::Confidence).then(|| "CRF confidence".to_owned()));
        if self.has(FeatureGroup::Simple) {
            names.push("number of expressions".to_owned());
            names.extend(summarised("expression length".to_owned()));
        }
        let mut own = Vec::from_iter(
            self.has(FeatureGroup::Simple).then(|| "log frequency in the reference".to_owned()),
        );
        for (frequency, similarity, other) in COMPARISONS {
            own.extend(summarised(format!("frequency ratio to {other}")).filter(|_| self.has(frequency)));
            own.extend(summarised(format!("similarity to {other}")).filter(|_| self.has(similarity)));
        }
        let of =
            |name: String| if name.starts_with("log") { name } else { format!("of the expressions' {name}") };
        names.extend(own.into_iter().map(of).flat_map(summarised));
        names
    }

    /// One row of features for each candidate, in the order of [`names`](Self::names).
    pub fn rows(&self, sentence: &Sentence, candidates: &[Candidate]) -> Vec<Vec<f32>> {
        let considered =
            candidates.iter().enumerate().filter(|&(rank, candidate)| self.considers(rank, candidate));
        let all = considered.flat_map(|(_, candidate)| candidate.labels.expressions());
        let expressions = all.sorted().dedup_by(|a, b| a.same_words(b)).collect_vec();
        let measures = self.measure(sentence, &expressions);
        let width = self.measures_per_expression();
        let row = |(rank, candidate): (usize, &Candidate)| {
            let own = candidate.labels.expressions();
            let mut row =
                Vec::from_iter(self.has(FeatureGroup::Confidence).then_some(candidate.confidence as f32));
            if self.has(FeatureGroup::Simple) {
                row.push(own.len() as f32);
                row.extend(
                    self.statistics.iter().map(|statistic| statistic.of(own.iter().map(|e| e.len() as f32))),
                );
            }
            let looked_up = own.iter().filter(|_| self.considers(rank, candidate));
            let found = looked_up
                .filter_map(|own| expressions.iter().position(|known| known.same_words(own)))
                .collect_vec();
            let columns = (0..width).cartesian_product(&self.statistics);
            row.extend(
                columns
                    .map(|(measure, statistic)| statistic.of(found.iter().map(|&at| measures[at][measure]))),
            );
            row
        };
        candidates.iter().enumerate().map(row).collect()
    }

    fn measures_per_expression(&self) -> usize {
        let compared =
            COMPARISONS.iter().flat_map(|&(a, b, _)| [a, b]).filter(|&group| self.has(group)).count();
        usize::from(self.has(FeatureGroup::Simple)) + compared * self.statistics.len()
    }

    /// The measures of each expression.
    fn measure(&self, sentence: &Sentence, expressions: &[&Expression]) -> Vec<Vec<f32>> {
        if expressions.is_empty() {
            return Vec::new();
        }
        let lookup = Lookup::new(&self.contexts, sentence);
        let profiles = expressions.iter().map(|expression| lookup.profile(expression.words())).collect_vec();
        let measure = |(at, whole): (usize, &Arc<Profile>)| {
            // Frequencies span orders of magnitude, which a linear model cannot follow.
            let mut values =
                Vec::from_iter(self.has(FeatureGroup::Simple).then(|| (whole.frequency as f32).ln_1p()));
            let parts = parts(expressions[at]);
            for (group, (frequency, similarity, _)) in COMPARISONS.into_iter().enumerate() {
                let others = match parts.get(group) {
                    // Every comparison with an expression that never occurs is 0.
                    _ if whole.frequency == 0 || !(self.has(frequency) || self.has(similarity)) => Vec::new(),
                    Some(parts) => parts.iter().map(|words| lookup.profile(words)).collect(),
                    None => [&profiles[..at], &profiles[at + 1..]].concat(),
                };
                let mut summarise = |compare: &dyn Fn(&Profile) -> f32| {
                    let compared = others.iter().map(|other| compare(other)).collect_vec();
                    values.extend(
                        self.statistics.iter().map(|statistic| statistic.of(compared.iter().copied())),
                    );
                };
                if self.has(frequency) {
                    summarise(&|other| frequency_ratio(whole, other));
                }
                if self.has(similarity) {
                    summarise(&|other| self.contexts.similarity(whole, other));
                }
            }
            values
        };
        profiles.iter().enumerate().map(measure).collect()
    }
}

/// A part is never rarer than the whole, but a rival may be; past 1 the ratio is mirrored to stay under 2.
fn frequency_ratio(whole: &Profile, other: &Profile) -> f32 {
    let (whole, other) = (whole.frequency as f32, other.frequency as f32);
    if whole <= other { whole / other } else { 2.0 - other / whole }
}
