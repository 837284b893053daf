//! Grows one tree by Newton's method.
//!
//! With gradients summing to `G` and curvatures to `H`, the best value for a leaf is `−G / (H + ridge)`,
//! and it lowers the loss by about `G² / 2(H + ridge)`.

use std::ops::Sub;

use fastrand::Rng;

use super::{Node, Settings, Split, Tree};

/// The least curvature on each side of a split: that of two examples at even odds.
pub const LEAST_CURVATURE: f32 = 0.5;

/// The first two derivatives of the loss, for one example or summed.
#[derive(Clone, Copy, Debug)]
pub struct Slope {
    pub gradient: f32,
    pub curvature: f32,
}

impl Slope {
    pub fn of(probability: f32, outcome: bool) -> Self {
        Self { gradient: probability - f32::from(outcome), curvature: probability * (1.0 - probability) }
    }

    fn total(points: &[Point]) -> Self {
        Self {
            gradient: points.iter().map(|point| point.slope.gradient).sum(),
            curvature: points.iter().map(|point| point.slope.curvature).sum(),
        }
    }

    fn gain(self, ridge: f32) -> f32 {
        self.gradient.powi(2) / (self.curvature + ridge)
    }
}

impl Sub for Slope {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { gradient: self.gradient - other.gradient, curvature: self.curvature - other.curvature }
    }
}

/// An example, as one tree sees it.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub values: &'a [f32],
    pub slope: Slope,
}

pub fn grow(mut points: Vec<Point>, settings: Settings, random: &mut Rng) -> Tree {
    let (mut nodes, mut waiting) = (vec![Node::default()], vec![(0, 0, &mut points[..])]);
    while let Some((node, depth, points)) = waiting.pop() {
        let total = Slope::total(points);
        nodes[node].value = -settings.rate * total.gradient / (total.curvature + settings.ridge);
        if depth == settings.depth || total.curvature < 2.0 * LEAST_CURVATURE {
            continue;
        }
        let thresholds = random_thresholds(points, settings.column_share, random);
        let Some(column) = best_column(points, &thresholds, settings.ridge) else { continue };
        let (threshold, below) = (thresholds[column], nodes.len());
        nodes[node].split = Some(Split { column, threshold, below });
        nodes.extend([Node::default(); 2]);
        let count = itertools::partition(&mut *points, |point| point.values[column] <= threshold);
        let (lower, upper) = points.split_at_mut(count);
        waiting.extend([(below, depth + 1, lower), (below + 1, depth + 1, upper)]);
    }
    Tree(nodes)
}

/// For each column, a threshold within the points' range, or infinity if the column sits this split out.
fn random_thresholds(points: &[Point], share: f32, random: &mut Rng) -> Vec<f32> {
    let mut least = points[0].values.to_vec();
    let mut most = least.clone();
    for point in points {
        // `f32::min` minds NaN, which keeps the loop from being vectorised.
        for ((least, most), &value) in least.iter_mut().zip(&mut most).zip(point.values) {
            *least = if value < *least { value } else { *least };
            *most = if value > *most { value } else { *most };
        }
    }
    let draw = |(least, most): (f32, f32)| {
        if random.f32() < share { least + random.f32() * (most - least) } else { f32::INFINITY }
    };
    least.into_iter().zip(most).map(draw).collect()
}

/// The column whose threshold lowers the loss most, if any lowers it.
pub fn best_column(points: &[Point], thresholds: &[f32], ridge: f32) -> Option<usize> {
    let (mut gradients, mut curvatures) = (vec![0.0; thresholds.len()], vec![0.0; thresholds.len()]);
    for &Point { values, slope } in points {
        let sums = gradients.iter_mut().zip(&mut curvatures);
        for ((gradient, curvature), (value, threshold)) in sums.zip(values.iter().zip(thresholds)) {
            *gradient += if value <= threshold { slope.gradient } else { 0.0 };
            *curvature += if value <= threshold { slope.curvature } else { 0.0 };
        }
    }
    let total = Slope::total(points);
    let sides = gradients.into_iter().zip(curvatures).map(|(gradient, curvature)| {
        let lower = Slope { gradient, curvature };
        (lower, total - lower)
    });
    (sides.enumerate())
        .filter(|(_, (lower, upper))| lower.curvature.min(upper.curvature) >= LEAST_CURVATURE)
        .map(|(column, (lower, upper))| (column, lower.gain(ridge) + upper.gain(ridge)))
        .filter(|&(_, gain)| gain > total.gain(ridge))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(column, _)| column)
}
