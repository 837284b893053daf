//! The linear-chain CRF.
//!
//! A *node* feature has a weight for each label; an *edge* feature, which belongs to the later of two
//! positions, has one for each pair of labels. There are no start or stop weights.

mod dual;
mod lattice;
mod likelihood;
mod nbest;
#[cfg(test)]
mod tests;
mod train;
mod transitions;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use lattice::Posterior;
pub use nbest::Path;
pub use train::{Examples, Settings};

use super::{Label, Rows, lanes::PADDING};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chain {
    labels: usize,
    /// `[feature][label]`, then padding.
    nodes: Vec<f32>,
    /// `[feature][previous label][label]`, then padding.
    edges: Vec<f32>,
}

impl Chain {
    /// Scores one sequence, given the features at each of its positions.
    pub fn posterior(&self, nodes: &Rows, edges: &Rows) -> Posterior {
        self.posterior_of(nodes, edges, 0..nodes.len())
    }

    /// Scores the sequence that has these of the positions.
    pub fn posterior_of(&self, nodes: &Rows, edges: &Rows, positions: Range<usize>) -> Posterior {
        Posterior::new(self, nodes, edges, positions)
    }

    pub fn labels(&self) -> usize {
        self.labels
    }

    pub fn weight_count(&self) -> usize {
        self.nodes.len() + self.edges.len() - 2 * PADDING
    }

    pub fn weight(&self, feature: u32, label: Label) -> f32 {
        self.nodes[feature as usize * self.labels + usize::from(label)]
    }

    /// Whether a chain read from a file has the weights for this many features, and can be run.
    pub fn fits(&self, node_features: usize, edge_features: usize) -> bool {
        (1..=usize::from(Label::MAX)).contains(&self.labels)
            && self.nodes.len() == node_features * self.labels + PADDING
            && self.edges.len() == edge_features * self.labels * self.labels + PADDING
            && self.nodes.iter().chain(&self.edges).all(|weight| weight.abs() < 1e6)
    }
}
