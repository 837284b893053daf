//! Logistic regression over sparse binary features.
//!
//! An example has one of the labels or none. "None" always scores 0, so one label is the binary model.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Cancelled, Label, Progress, Rows,
    design::Design,
    lanes::{Lanes, PADDING, Width, lane, lane_mut, with_width},
    lbfgs::{self, Objective},
};

/// Examples in one piece of parallel work.
const BATCH: usize = 2048;
/// The typical `p(1 − p)` of a label near the optimum, for the preconditioner.
const VARIANCE: f32 = 0.01;
const TOLERANCE: f64 = 2e-3;

pub fn sigmoid(log_odds: f32) -> f32 {
    (1.0 + (-log_odds).exp()).recip()
}

pub fn logit(probability: f32) -> f32 {
    (probability / (1.0 - probability)).ln()
}

/// `rows` and `gold` have one entry for each example.
#[derive(Default)]
pub struct Examples {
    pub rows: Rows,
    pub gold: Vec<Option<Label>>,
    pub features: usize,
    pub labels: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Logistic {
    labels: usize,
    /// `[feature][label]`.
    weights: Vec<f32>,
}

impl Logistic {
    /// Minimises the negative log-likelihood plus `‖w‖² / 2c`.
    pub fn train(examples: &Examples, c: f32, progress: &Progress) -> Result<Self, Cancelled> {
        let labels = examples.labels;
        if labels == 0 {
            return Ok(Self { labels, weights: Vec::new() });
        }
        let mut likelihood = Likelihood::new(examples, c);
        let curvatures: Vec<f32> = likelihood.design.curvatures(VARIANCE).chain([1.0; PADDING]).collect();
        let minimum = lbfgs::minimise(&mut likelihood, &curvatures, TOLERANCE, progress)?;
        let mut weights = likelihood.design.expand(&minimum.weights);
        weights.truncate(examples.features * labels);
        Ok(Self { labels, weights })
    }

    /// What a feature adds to each label's log-odds against none.
    #[inline]
    pub fn weights(&self, feature: u32) -> &[f32] {
        &self.weights[feature as usize * self.labels..][..self.labels]
    }

    pub fn weight_count(&self) -> usize {
        self.weights.len()
    }

    /// Whether a model read from a file has the weights for this many features and labels.
    pub fn fits(&self, features: usize, labels: usize) -> bool {
        self.labels == labels
            && features.checked_mul(labels) == Some(self.weights.len())
            && self.weights.iter().all(|weight| weight.abs() < 1e6)
    }
}

/// The objective. Its parameters are the design's, then padding.
struct Likelihood<'a> {
    examples: &'a Examples,
    design: Design,
    /// `[example][block]`: each label's probability, less 1 if it is the gold one.
    residuals: Vec<Lanes>,
}

impl<'a> Likelihood<'a> {
    fn new(examples: &'a Examples, c: f32) -> Self {
        let blocks = Width::<0> { labels: examples.labels }.blocks();
        Self {
            examples,
            design: Design::new(examples.rows.iter(), examples.features, examples.labels, c),
            residuals: vec![Lanes::ZERO; examples.gold.len() * blocks],
        }
    }
}

impl Objective for Likelihood<'_> {
    fn evaluate(&mut self, weights: &[f32], gradient: &mut [f32]) -> f64 {
        let (Examples { gold, labels, .. }, rows) = (self.examples, self.design.rows());
        let blocks = Width::<0> { labels: *labels }.blocks();
        let batches = self.residuals.par_chunks_mut(BATCH * blocks).zip(gold.par_chunks(BATCH)).enumerate();
        let losses: Vec<f64> = batches
            .map(|(batch, (residuals, gold))| {
                let rows = rows.range(batch * BATCH..batch * BATCH + gold.len());
                let loss = |((row, &gold), out): ((&[u32], &Option<Label>), &mut [Lanes])| {
                    with_width!(*labels, |width| width.sum(weights, row, out));
                    f64::from(into_residuals(out, *labels, gold))
                };
                rows.zip(gold).zip(residuals.chunks_exact_mut(blocks)).map(loss).sum()
            })
            .collect();
        losses.iter().sum::<f64>() + self.design.gradient(weights, &self.residuals, gradient)
    }
}

/// Turns one example's scores into its residuals, and returns its negative log-likelihood.
fn into_residuals(scores: &mut [Lanes], labels: usize, gold: Option<Label>) -> f32 {
    // Subtracting the largest score keeps the exponentials finite.
    let largest = (0..labels).map(|label| lane(scores, label)).fold(0.0, f32::max);
    let lead = largest - gold.map_or(0.0, |gold| lane(scores, gold.into()));
    let mut sum = (-largest).exp();
    for label in 0..labels {
        let score = lane_mut(scores, label);
        *score = (*score - largest).exp();
        sum += *score;
    }
    scores.iter_mut().for_each(|block| *block *= Lanes::splat(sum.recip()));
    if let Some(gold) = gold {
        *lane_mut(scores, gold.into()) -= 1.0;
    }
    lead + sum.ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_examples(count: usize, labels: usize) -> Examples {
        let mut random = fastrand::Rng::with_seed(labels as u64);
        let rows = (0..count).map(|_| (0..6).filter(|_| random.bool()).collect::<Vec<u32>>()).collect();
        let gold = (0..count).map(|_| random.u16(..=labels as Label).checked_sub(1)).collect();
        Examples { rows, gold, features: 6, labels }
    }

    /// The objective from its definition, for weights by `[feature][label]`.
    fn by_definition(examples: &Examples, weights: &[f32], c: f64) -> f64 {
        let loss = |(row, gold): (&[u32], &Option<Label>)| {
            let score = |label: usize| -> f64 {
                row.iter().map(|&at| f64::from(weights[at as usize * examples.labels + label])).sum()
            };
            let sum: f64 = (0..examples.labels).map(|label| score(label).exp()).sum();
            sum.ln_1p() - gold.map_or(0.0, |gold| score(gold.into()))
        };
        let squares: f64 = weights.iter().map(|&weight| f64::from(weight).powi(2)).sum();
        examples.rows.iter().zip(&examples.gold).map(loss).sum::<f64>() + squares / (2.0 * c)
    }

    #[test]
    fn the_objective_is_its_definition_and_the_gradient_its_finite_differences() {
        for (count, labels) in [(BATCH + 9, 1), (40, 3), (40, 6)] {
            let (examples, mut random) = (random_examples(count, labels), fastrand::Rng::with_seed(1));
            let mut likelihood = Likelihood::new(&examples, 2.0);
            let mut weights: Vec<f32> = (0..6 * labels).map(|_| random.f32() - 0.5).collect();
            weights.extend([0.0; PADDING]);
            let mut gradient = vec![0.0; weights.len()];
            let objective = likelihood.evaluate(&weights, &mut gradient);
            assert!((objective - by_definition(&examples, &weights, 2.0)).abs() < 1e-3);
            for at in 0..6 * labels {
                let [below, above] = [-0.01, 0.01].map(|step| {
                    let mut moved = weights.clone();
                    moved[at] += step;
                    by_definition(&examples, &moved, 2.0)
                });
                assert!(((above - below) / 0.02 - f64::from(gradient[at])).abs() < 0.01, "{labels}: {at}");
            }
        }
    }

    #[test]
    fn with_a_weak_penalty_it_learns_the_observed_rates() {
        let rows = (0..200).map(|example| [example / 100]).collect();
        let gold = (0..200).map(|example| (!(20..130).contains(&example)).then_some(0)).collect();
        let examples = Examples { rows, gold, features: 3, labels: 1 };
        let model = Logistic::train(&examples, 1e3, &Progress::default()).unwrap();
        for (feature, rate) in [(0, 0.2), (1, 0.7), (2, 0.5)] {
            assert!((sigmoid(model.weights(feature)[0]) - rate).abs() < 0.01);
        }
        assert!(model.fits(3, 1) && !model.fits(4, 1) && !model.fits(1, 3));
    }
}
