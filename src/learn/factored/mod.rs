//! Two label chains side by side, with hard constraints: a factorial CRF.
//!
//! A position's label is a *cell*: a permitted pair of an *outer* and an *inner* label. A feature has one
//! weight for each label of either chain. The *link* weights score consecutive labels within a chain, and
//! the cells themselves. With a single outer label this is a plain chain, so one lattice serves both.

mod lattice;
mod links;
mod perceptron;
mod posterior;
mod shape;
#[cfg(test)]
mod tests;
mod train;
mod viterbi;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use posterior::Posterior;
pub use shape::{Cell, Rules, Shape};
pub use train::Costs;

use super::{
    Label, Rows,
    lanes::{Lanes, PADDING},
};

/// Labelled sequences, end to end. `nodes` and `gold` have one entry for each position.
#[derive(Default)]
pub struct Examples {
    pub nodes: Rows,
    /// Numbers of cells. Each sequence obeys the shape's rules.
    pub gold: Vec<Label>,
    /// The positions of each sequence.
    pub sequences: Vec<Range<usize>>,
    pub features: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factored {
    shape: Shape,
    /// `[feature][inner labels, then outer labels]`, then padding.
    nodes: Vec<f32>,
    /// See [`Shape::links_on`].
    links: Vec<f32>,
}

impl Factored {
    /// The distribution over the labellings of one sequence, given the features at each position.
    pub fn posterior(&self, nodes: &Rows) -> Posterior<'_> {
        Posterior::new(self, &self.scores(nodes))
    }

    /// The best labelling alone, which needs no probabilities.
    pub fn decode(&self, nodes: &Rows) -> Vec<Label> {
        self.best_cells(&self.scores(nodes))
    }

    fn best_cells(&self, scores: &[Lanes]) -> Vec<Label> {
        let links = links::Links::new(&self.shape, &self.links);
        let best = viterbi::Viterbi::new(&self.shape, links, scores).best(1).pop();
        best.map(|(cells, _)| cells).unwrap_or_default()
    }

    fn scores(&self, nodes: &Rows) -> Vec<Lanes> {
        self.shape.scores(&self.nodes, nodes.iter())
    }

    /// What a feature adds to the score of a cell.
    pub fn weight(&self, feature: u32, cell: Label) -> f32 {
        let own = &self.nodes[feature as usize * self.shape.width().labels..];
        self.shape.slots(cell).iter().map(|&slot| own[slot]).sum()
    }

    pub fn weight_count(&self) -> usize {
        self.nodes.len() - PADDING + self.links.len()
    }

    /// Whether a model read from a file has this shape and this many features, and can be run.
    pub fn fits(&self, shape: &Shape, features: usize) -> bool {
        self.shape == *shape
            && self.nodes.len() == features * shape.width().labels + PADDING
            && self.links.len() == shape.link_count()
            && self.nodes.iter().chain(&self.links).all(|weight| weight.abs() < 1e6)
    }
}
