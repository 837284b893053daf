//! Gradient-boosted trees for a yes-or-no outcome.
//!
//! Each example starts from log-odds of the caller's, which the trees correct; with too few examples to
//! learn from, the caller's guess stands.
//!
//! A split tries one random threshold for each column, as in extremely randomised trees. The sum of such
//! trees is smooth, which matters when a few hundred examples say yes.

mod grow;
mod piece;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Cancelled, Progress};
use grow::{Point, grow};
use piece::Piece;

/// Examples in one piece of parallel work.
const PIECE: usize = 1024;

pub struct Example<'a> {
    /// One finite value for each column.
    pub values: &'a [f32],
    /// The log-odds before any tree.
    pub start: f32,
    pub outcome: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub trees: usize,
    pub depth: usize,
    /// The share of its Newton step that a tree takes.
    pub rate: f32,
    /// The penalty on a leaf's value `v` is `ridge · v² / 2`.
    pub ridge: f32,
    /// The chance that a split may use a column.
    pub column_share: f32,
    /// The chance that a tree sees an example.
    pub example_share: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Split {
    column: usize,
    threshold: f32,
    /// The node for values up to the threshold; the next is for those above. Both come after their parent.
    below: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Node {
    /// What the tree would add if this were a leaf.
    value: f32,
    split: Option<Split>,
}

/// The root is node 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Tree(Vec<Node>);

impl Tree {
    /// The leaf's value. `step` gets each column tested, and how much the test changed the value.
    #[inline]
    fn descend(&self, values: &[f32], mut step: impl FnMut(usize, f32)) -> f32 {
        let mut node = &self.0[0];
        while let Some(Split { column, threshold, below }) = node.split {
            let next = &self.0[below + usize::from(values[column] > threshold)];
            step(column, next.value - node.value);
            node = next;
        }
        node.value
    }

    fn fits(&self, columns: usize) -> bool {
        let sound = |(at, node): (usize, &Node)| {
            let leads_on = |split: Split| (at + 1..self.0.len() - 1).contains(&split.below);
            node.value.abs() < 1e6 && node.split.is_none_or(|split| split.column < columns && leads_on(split))
        };
        !self.0.is_empty() && self.0.iter().enumerate().all(sound)
    }
}

/// The default has no trees, and corrects nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Boosted {
    trees: Vec<Tree>,
}

impl Boosted {
    /// Minimises the log loss. Also returns each example's log-odds.
    pub fn train(
        examples: &[Example],
        settings: Settings,
        progress: &Progress,
    ) -> Result<(Self, Vec<f32>), Cancelled> {
        let mut random = Rng::with_seed(0);
        let mut pieces: Vec<Piece> =
            examples.chunks(PIECE).map(|own| Piece::new(own, random.fork())).collect();
        let mut trees = Vec::with_capacity(settings.trees);
        for round in 0..settings.trees {
            progress.reach(round as f64 / settings.trees as f64)?;
            let points: Vec<Vec<Point>> = pieces.par_iter_mut().map(|piece| piece.sample(settings)).collect();
            let tree = grow(points.concat(), settings, &mut random);
            pieces.par_iter_mut().for_each(|piece| piece.apply(&tree));
            trees.push(tree);
        }
        Ok((Self { trees }, pieces.into_iter().flat_map(|piece| piece.log_odds).collect()))
    }

    /// What to add to an example's starting log-odds.
    pub fn correction(&self, values: &[f32]) -> f32 {
        self.trees.iter().map(|tree| tree.descend(values, |_, _| ())).sum()
    }

    /// Each column's part in the correction. The rest of it is the same for every example.
    pub fn contributions(&self, values: &[f32]) -> Vec<f32> {
        let mut parts = vec![0.0; values.len()];
        for tree in &self.trees {
            tree.descend(values, |column, change| parts[column] += change);
        }
        parts
    }

    /// Whether trees read from a file can be run on this many columns.
    pub fn fits(&self, columns: usize) -> bool {
        self.trees.iter().all(|tree| tree.fits(columns))
    }
}
