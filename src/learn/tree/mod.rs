//! The tree-structured CRF.
//!
//! A node belongs to up to three *cliques*, one of each level: its own label; that with its parent's; those
//! with its next sibling's. A feature belongs to one level, and has a weight for each labelling of it that
//! [`Cliques`] allows. Siblings form a chain under their parent, so inference is exact.

mod cliques;
mod forest;
mod lattice;
mod nbest;
mod select;
#[cfg(test)]
mod tests;
mod train;

use serde::{Deserialize, Serialize};

pub use cliques::{Cliques, LEVELS};
pub use forest::Forest;
pub use lattice::Posterior;
pub use select::{Selection, Selector};
pub use train::Examples;

use super::{Rows, lanes::PADDING};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    cliques: Cliques,
    /// For each level in use: `[feature][clique]`, then padding.
    weights: Vec<Vec<f32>>,
}

impl Tree {
    /// Scores one forest, given each node's features at each level.
    pub fn posterior<'a>(&'a self, forest: &'a Forest, features: &[Rows; LEVELS]) -> Posterior<'a> {
        Posterior::new(self, forest, features)
    }

    pub fn cliques(&self) -> &Cliques {
        &self.cliques
    }

    pub fn weight_count(&self) -> usize {
        self.weights.iter().map(|weights| weights.len() - PADDING).sum()
    }

    pub fn weight(&self, level: usize, feature: u32, clique: usize) -> f32 {
        self.weights[level][feature as usize * self.cliques.count(level) + clique]
    }

    /// Whether a tree read from a file has the weights for this many features of each level, and can be run.
    pub fn fits(&self, features: [usize; LEVELS]) -> bool {
        let size = |level: usize| features[level] * self.cliques.count(level) + PADDING;
        self.cliques.is_sound()
            && self.weights.iter().map(Vec::len).eq((0..self.cliques.levels()).map(size))
            && features[self.cliques.levels()..].iter().all(|&count| count == 0)
            && self.weights.iter().flatten().all(|weight| weight.abs() < 1e6)
    }
}
