//! The options of `combined`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Part {
    /// The chain CRF's candidates and probabilities; its sequences are still shown
    Crf,
    /// The logistic regression over each candidate's words and context
    Regression,
    /// Matches of annotated expressions, and the counts of how often things were annotated
    Memory,
    /// Candidates that only have the shape of an annotated expression
    Shapes,
    /// The comparison with overlapping candidates
    Rivals,
    /// The boosted trees, which leaves a plain average of the other parts
    Trees,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, clap::Args)]
#[command(next_help_heading = "Combined model")]
pub struct CombinedOptions {
    /// Leave these parts out, to measure what they add
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    pub ablate: Vec<Part>,
}

impl CombinedOptions {
    pub fn uses(&self, part: Part) -> bool {
        !self.ablate.contains(&part)
    }
}
