//! The reranker's options.

use serde::{Deserialize, Serialize};

use crate::{features::reference::ContextOptions, models::fraction};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum FeatureGroup {
    /// The CRF's probability of the sequence
    Confidence,
    /// The number of expressions, their lengths and their frequencies
    Simple,
    /// Frequency against each single word
    Ia,
    /// Similarity to each single word
    Ib,
    /// Frequency against the expression less one word
    Iia,
    /// Similarity to the expression less one word
    Iib,
    /// Frequency against the other candidates' expressions
    Iiia,
    /// Similarity to the other candidates' expressions
    Iiib,
}

/// One number for a list of any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
pub enum Statistic {
    Min,
    Mean,
    Max,
}

impl Statistic {
    /// 0 for an empty list.
    pub fn of(self, values: impl ExactSizeIterator<Item = f32>) -> f32 {
        let count = values.len() as f32;
        let value = match self {
            Self::Min => values.reduce(f32::min),
            Self::Mean => values.reduce(|a, b| a + b).map(|sum| sum / count),
            Self::Max => values.reduce(f32::max),
        };
        value.unwrap_or(0.0)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "lowest",
            Self::Mean => "mean",
            Self::Max => "highest",
        }
    }
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Reranker")]
pub struct RerankOptions {
    /// Put the reranker on crf, crf-seq, crf-tree or crf-lex
    #[arg(long)]
    pub rerank: bool,
    /// The groups of features
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(default_value = "confidence,simple,ia,ib,iia,iib,iiia,iiib")]
    pub rerank_features: Vec<FeatureGroup>,
    /// How a list of values becomes features
    #[arg(long, value_enum, value_delimiter = ',', default_value = "min,mean,max", value_name = "LIST")]
    pub statistics: Vec<Statistic>,
    /// A sequence less probable than this is not looked up, and is not chosen over the CRF's best
    #[arg(long, default_value_t = 0.05, value_name = "P", value_parser = fraction)]
    pub min_confidence: f64,
    /// Scales the score of the sequence with no expression; below 1 favours recall, and 1 is the paper's
    // The tree aims at whole right sentences, most of which are empty; F gains from taking longer odds.
    #[arg(long, default_value_t = 0.3, value_name = "W", value_parser = fraction)]
    pub empty_weight: f64,
    /// The fewest sequences in a leaf of the model tree
    #[arg(long, default_value_t = 4, value_name = "N")]
    pub min_leaf: usize,
    #[command(flatten)]
    pub context: ContextOptions,
}
