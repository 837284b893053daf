//! A quick way to near the optimum, from which L-BFGS needs a tenth of its usual steps: stochastic ascent on
//! the dual, one sequence at a time.
//!
//! At the optimum the weights are `−C` times the sum of every position's features times its residual. So
//! each sequence keeps an estimate of its residuals, and the weights are kept equal to that sum. A visit
//! moves the estimate towards the model's present marginals. How far is a secant step on the dual, with the
//! entropy taken position by position. That is not exact, so the caller verifies and polishes the result.

use std::iter::repeat_n;

use super::{Settings, lattice::Lattice, transitions::Transitions};
use crate::learn::{
    Cancelled, Label, Progress,
    design::Design,
    lanes::{LANES, Lanes, Width, lane, lane_mut, subtract, total},
};

/// Shortens each step, since positions of one sequence share features and the norm ignores that.
const CAUTION: f32 = 1.5;
/// Added to a probability before its logarithm is taken.
const SMOOTHING: f32 = 1e-4;
/// The ascent stops when the divergence is this many times the tolerance, as a share of the loss.
const SLACK: f64 = 50.0;
const MOST_PASSES: usize = 40;

struct Sequence<'a> {
    /// Where it starts among the design's rows, and its number.
    first: usize,
    number: usize,
    gold: &'a [Label],
    /// At its last visit: how far its estimate was from the marginals, and the log loss of its gold labels.
    divergence: f32,
    loss: f32,
}

pub(super) struct Ascent<'a, const N: usize> {
    width: Width<N>,
    design: &'a Design,
    c: f32,
    /// The edge features, which are the same at every position.
    edges: &'a [u32],
    transitions: Transitions,
    /// Column → `kC`; position → the sum of that over its columns.
    gains: Vec<f32>,
    norms: Vec<f32>,
    /// The estimated residuals: `[position][block]`, and `[sequence][previous label][block]`.
    nodes: Vec<Lanes>,
    pairs: Vec<Lanes>,
    /// The same shapes for one sequence: from its estimates to the marginals.
    node_moves: Vec<Lanes>,
    pair_moves: Vec<Lanes>,
    lattice: Lattice,
}

impl<'a, const N: usize> Ascent<'a, N> {
    /// Fills `weights`, which start as zeros. `golds` are the sequences, in the order of the design's rows.
    pub fn run(
        width: Width<N>,
        (design, edges): (&'a Design, &'a [u32]),
        golds: &[&[Label]],
        settings: Settings,
        weights: &mut [f32],
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let (gains, positions) = (design.gains(), design.rows().len());
        let transitions = Transitions::new(
            repeat_n(edges, golds.iter().map(|gold| gold.len()).max().unwrap_or(0)),
            width.labels,
        );
        let mut ascent = Self {
            norms: design
                .rows()
                .iter()
                .map(|columns| columns.iter().map(|&column| gains[column as usize]).sum())
                .collect(),
            nodes: vec![Lanes::ZERO; positions * width.blocks()],
            pairs: vec![Lanes::ZERO; golds.len() * transitions.matrix_size()],
            node_moves: Vec::new(),
            pair_moves: vec![Lanes::ZERO; transitions.matrix_size()],
            lattice: Lattice::default(),
            c: settings.c,
            width,
            design,
            edges,
            transitions,
            gains,
        };
        let sequences = golds.iter().enumerate().scan(0, |next, (number, &gold)| {
            Some(Sequence {
                first: std::mem::replace(next, *next + gold.len()),
                number,
                gold,
                divergence: 0.0,
                loss: 0.0,
            })
        });
        let mut sequences: Vec<Sequence<'_>> = sequences.collect();
        let (mut random, mut visited, mut mean) = (fastrand::Rng::with_seed(1), 0, 0.0);
        while visited < MOST_PASSES * positions {
            random.shuffle(&mut sequences);
            // Most sequences settle early. The unsettled are always visited, and the rest now and then.
            for sequence in
                sequences.iter_mut().filter(|own| own.divergence >= mean * (2.0 * random.f32() - 0.2))
            {
                ascent.visit(sequence, weights);
                visited += sequence.gold.len();
            }
            let sum = |part: fn(&Sequence<'_>) -> f32| {
                sequences.iter().map(|own| f64::from(part(own))).sum::<f64>()
            };
            let (divergence, loss) = (sum(|own| own.divergence), sum(|own| own.loss));
            let (left, goal) = (divergence / loss.max(1.0), SLACK * settings.tolerance);
            progress.reach(left.ln() / goal.min(0.5).ln())?;
            if left <= goal || !left.is_finite() {
                break;
            }
            mean = (divergence / sequences.len() as f64) as f32;
        }
        Ok(())
    }

    fn visit(&mut self, sequence: &mut Sequence<'_>, weights: &mut [f32]) {
        let Self { width, lattice, transitions, node_moves, pair_moves, .. } = self;
        let (width, gold, edge_start) = (*width, sequence.gold, self.design.parameters());
        let (labels, blocks, positions) =
            (width.labels, width.blocks(), sequence.first..sequence.first + gold.len());
        transitions.set_weights(&weights[edge_start..]);
        lattice.fill(width, weights, gold.len(), self.design.rows().range(positions.clone()));
        lattice.forward(width, transitions, 0);
        node_moves.resize(gold.len() * blocks, Lanes::ZERO);
        lattice.backward(width, transitions, 0, node_moves);

        let nodes = &mut self.nodes[positions.start * blocks..positions.end * blocks];
        let (mut divergence, mut norm, mut likelihood) = (Lanes::ZERO, Lanes::ZERO, 1.0f64);
        for (((moves, estimates), &label), &own_norm) in node_moves
            .chunks_exact_mut(blocks)
            .zip(nodes.chunks_exact(blocks))
            .zip(gold)
            .zip(&self.norms[positions.clone()])
        {
            likelihood *= f64::from(lane(moves, label.into()));
            for (block, (marginal, &residual)) in moves.iter_mut().zip(estimates).enumerate() {
                let estimate = residual + width.only(block, label.into());
                let ratio = (*marginal + SMOOTHING) / (estimate.fast_max(Lanes::ZERO) + SMOOTHING);
                *marginal -= estimate;
                divergence += *marginal * rough_ln(ratio);
                norm += *marginal * *marginal * own_norm;
            }
        }
        let pairs = &mut self.pairs[sequence.number * pair_moves.len()..][..pair_moves.len()];
        pair_moves.fill(Lanes::ZERO);
        (1..gold.len()).for_each(|t| lattice.add_edge(width, t, pair_moves));
        for ((sum, &factor), &estimate) in pair_moves.iter_mut().zip(&transitions.forward).zip(&*pairs) {
            *sum = *sum * factor - estimate;
        }
        gold.windows(2).for_each(|pair| {
            *lane_mut(&mut pair_moves[usize::from(pair[0]) * blocks..], pair[1].into()) -= 1.0
        });
        pair_moves.iter().for_each(|&step| norm += step * step * (self.c * self.edges.len() as f32));

        (sequence.divergence, sequence.loss) =
            (total(divergence).max(0.0), -likelihood.max(1e-30).ln() as f32);
        let length = sequence.divergence / (sequence.divergence + CAUTION * total(norm) + f32::MIN_POSITIVE);
        let rows = self.design.rows().range(positions);
        for ((moves, estimates), columns) in
            node_moves.chunks_exact(blocks).zip(nodes.chunks_exact_mut(blocks)).zip(rows)
        {
            for (block, (&step, estimate)) in moves.iter().zip(estimates).enumerate() {
                let step = step * length;
                // Most words are plainly outside every expression, and moving them changes nothing.
                if total(step.abs()) < 1e-6 {
                    continue;
                }
                *estimate += step;
                for &column in columns {
                    subtract(
                        weights,
                        column as usize * labels + block * LANES,
                        step * self.gains[column as usize],
                    );
                }
            }
        }
        for (at, (&step, estimate)) in pair_moves.iter().zip(pairs).enumerate() {
            *estimate += step * length;
            for &feature in self.edges {
                let row = feature as usize * labels + at / blocks;
                subtract(weights, edge_start + row * labels + at % blocks * LANES, step * (length * self.c));
            }
        }
    }
}

/// Within a few percent of `ln` for ratios from 1/30 to 30, and smaller beyond: enough for a step length,
/// at a fraction of the cost.
#[inline(always)]
fn rough_ln(ratio: Lanes) -> Lanes {
    let root = ratio.sqrt().sqrt();
    (root - 1.0) / (root + 1.0) * 8.0
}
