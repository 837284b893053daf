//! The options of the kinds that tag supersenses.

use std::path::PathBuf;

use crate::models::options::positive;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Supersenses (2crf, joint-crf, perceptron, mlr)")]
pub struct SupersenseOptions {
    /// A WordNet 3 database folder, such as /usr/share/wordnet
    #[arg(long, value_name = "DIR")]
    pub wordnet: Option<PathBuf>,
    /// Brown clusters: a path of 0s and 1s, a tab and a word on each line
    #[arg(long, value_name = "FILE")]
    pub clusters: Option<PathBuf>,
    /// As --cost, for the weights between labels
    #[arg(long, default_value_t = 2.5, value_name = "C", value_parser = positive)]
    pub transition_cost: f32,
    /// Leave out the features that occur fewer times than this in training
    #[arg(long, default_value_t = 3, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub cutoff: u32,
    /// The perceptron's passes over the training data
    #[arg(long, default_value_t = 10, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub epochs: u16,
}

impl SupersenseOptions {
    /// The files and folders that training will open.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.wordnet.iter().chain(&self.clusters)
    }
}
