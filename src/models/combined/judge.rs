//! The second stage: boosted trees turn a candidate's evidence into its probability.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{
    evidence::Evidence,
    measures::{measures, values},
    options::{CombinedOptions, Part},
};
use crate::{
    corpus::{Expression, Sentence},
    learn::{
        Cancelled, Progress,
        boost::{Boosted, Example, Settings},
        logistic::{logit, sigmoid},
    },
    models::{Proposal, decide},
    score::Scores,
};

/// A less probable candidate is not proposed.
pub const NEGLIGIBLE: f64 = 0.005;

/// A guess raises F if its probability is above half of F. The share is less than half because F is
/// measured on the trees' own examples, which flatters it.
const SHARE_OF_F: f64 = 0.4;
/// The threshold at which that F is measured; near its peak, F hardly depends on it.
const TYPICAL_THRESHOLD: f64 = 0.3;
const LEAST_THRESHOLD: f64 = 0.2;

const TREES: Settings =
    Settings { trees: 150, depth: 6, rate: 0.05, ridge: 5.0, column_share: 0.8, example_share: 0.7 };
/// With more expressions than this, the trees would stop before they had learned all they can, and so take
/// longer steps.
const PLENTY: f32 = 2500.0;

/// A candidate as the trees see it.
#[derive(Clone)]
pub struct Row {
    pub expression: Expression,
    pub values: Vec<f32>,
    pub start: f32,
}

impl Row {
    pub fn new(evidence: &Evidence, options: &CombinedOptions) -> Self {
        // The experts are too sure of themselves, and trees correct a modest start sooner than a bold one.
        let trust = if options.uses(Part::Trees) { 0.5 } else { 1.0 };
        let start = trust * logit(evidence.estimate.clamp(0.001, 0.99));
        Self { expression: evidence.expression.clone(), values: values(evidence, options), start }
    }
}

/// An annotated sentence, with its candidates from experts that never saw it.
#[derive(Clone)]
pub struct Case<'a> {
    pub sentence: &'a Sentence,
    pub rows: Vec<Row>,
}

impl Case<'_> {
    fn is_gold(&self, expression: &Expression) -> bool {
        self.sentence.expressions().iter().any(|gold| gold.same_words(expression))
    }
}

fn proposals<'a>(rows: impl Iterator<Item = (&'a Row, f64)>) -> Vec<Proposal> {
    rows.filter(|&(_, probability)| probability >= NEGLIGIBLE)
        .map(|(row, probability)| Proposal { expression: row.expression.clone(), probability })
        .sorted_by(|a, b| b.probability.total_cmp(&a.probability))
        .collect()
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Judge {
    pub trees: Boosted,
    pub threshold: f64,
}

impl Judge {
    pub fn train(cases: &[&Case], options: &CombinedOptions, progress: &Progress) -> Result<Self, Cancelled> {
        let examples = cases.iter().flat_map(|case| {
            case.rows.iter().map(|row| Example {
                values: &row.values,
                start: row.start,
                outcome: case.is_gold(&row.expression),
            })
        });
        let examples = examples.collect_vec();
        let plenty = examples.iter().filter(|example| example.outcome).count() as f32 / PLENTY;
        let settings = Settings {
            trees: if options.uses(Part::Trees) { TREES.trees } else { 0 },
            rate: TREES.rate * plenty.sqrt().clamp(1.0, 2.0),
            ..TREES
        };
        let (trees, log_odds) = Boosted::train(&examples, settings, progress)?;
        let mut judge = Self { trees, threshold: 0.5 };
        let (mut scores, mut probabilities) =
            (Scores::default(), log_odds.into_iter().map(|own| sigmoid(own).into()));
        for case in cases {
            let answer = decide(&proposals(case.rows.iter().zip(&mut probabilities)), TYPICAL_THRESHOLD);
            scores += Scores::of(case.sentence.expressions(), answer.expressions());
        }
        if scores.mwe.predicted > 0 {
            judge.threshold = (SHARE_OF_F * scores.mwe.f1()).max(LEAST_THRESHOLD);
        }
        Ok(judge)
    }

    pub fn probability(&self, row: &Row) -> f64 {
        sigmoid(row.start + self.trees.correction(&row.values)).into()
    }

    /// The candidates that are not negligible, the most probable first, with no categories.
    pub fn propose(&self, rows: &[Row]) -> Vec<Proposal> {
        proposals(rows.iter().map(|row| (row, self.probability(row))))
    }

    pub fn is_sound(&self, options: &CombinedOptions) -> bool {
        self.trees.fits(measures(options).count()) && (0.0..=1.0).contains(&self.threshold)
    }
}
