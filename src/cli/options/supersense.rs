//! The flags of the kinds that tag supersenses.

use std::path::PathBuf;

use clap::Args;

use super::values::positive;
use crate::models::supersense::SupersenseOptions;

#[derive(Args)]
#[command(next_help_heading = "Supersenses (2crf, joint-crf, perceptron, mlr)")]
pub struct SupersenseFlags {
    /// A WordNet 3 database folder, such as /usr/share/wordnet
    #[arg(long, value_name = "DIR")]
    wordnet: Option<PathBuf>,
    /// Brown clusters: a path of 0s and 1s, a tab and a word on each line
    #[arg(long, value_name = "FILE")]
    clusters: Option<PathBuf>,
    /// As --cost, for the weights between labels
    #[arg(long, default_value_t = SupersenseOptions::default().transition_cost, value_name = "C")]
    #[arg(value_parser = positive)]
    transition_cost: f32,
    /// Leave out the features that occur fewer times than this in training
    #[arg(long, default_value_t = SupersenseOptions::default().cutoff, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    cutoff: u32,
    /// The perceptron's passes over the training data
    #[arg(long, default_value_t = SupersenseOptions::default().epochs, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    epochs: u16,
}

impl From<SupersenseFlags> for SupersenseOptions {
    fn from(flags: SupersenseFlags) -> Self {
        Self {
            wordnet: flags.wordnet,
            clusters: flags.clusters,
            transition_cost: flags.transition_cost,
            cutoff: flags.cutoff,
            epochs: flags.epochs,
        }
    }
}
