//! The flags of the reranker, and of the contexts in a reference corpus.

use clap::{ArgAction, Args};

use super::values::fraction;
use crate::{
    features::reference::{ContextOptions, Similarity},
    models::rerank::{FeatureGroup, RerankOptions, Statistic},
};

#[derive(Args)]
#[command(next_help_heading = "Reranker")]
pub struct RerankFlags {
    /// Put the reranker on crf, crf-seq, crf-tree or crf-lex
    #[arg(long)]
    rerank: bool,
    /// The groups of features
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(default_value = "confidence,simple,ia,ib,iia,iib,iiia,iiib")]
    rerank_features: Vec<FeatureGroup>,
    /// How a list of values becomes features
    #[arg(long, value_enum, value_delimiter = ',', default_value = "min,mean,max", value_name = "LIST")]
    statistics: Vec<Statistic>,
    /// A sequence less probable than this is not looked up, and is not chosen over the CRF's best
    #[arg(long, default_value_t = RerankOptions::default().min_confidence, value_name = "P")]
    #[arg(value_parser = fraction)]
    min_confidence: f64,
    /// Scales the score of the sequence with no expression; below 1 favours recall, and 1 is the paper's
    #[arg(long, default_value_t = RerankOptions::default().empty_weight, value_name = "W")]
    #[arg(value_parser = fraction)]
    empty_weight: f64,
    /// The fewest sequences in a leaf of the model tree
    #[arg(long, default_value_t = RerankOptions::default().min_leaf, value_name = "N")]
    min_leaf: usize,
    #[command(flatten)]
    context: ContextFlags,
}

impl From<RerankFlags> for RerankOptions {
    fn from(flags: RerankFlags) -> Self {
        Self {
            rerank: flags.rerank,
            rerank_features: flags.rerank_features,
            statistics: flags.statistics,
            min_confidence: flags.min_confidence,
            empty_weight: flags.empty_weight,
            min_leaf: flags.min_leaf,
            context: flags.context.into(),
        }
    }
}

#[derive(Args)]
struct ContextFlags {
    /// Words on each side that count as a word's context
    #[arg(long, default_value_t = ContextOptions::default().context_window, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=50))]
    context_window: u8,
    /// CN: give every occurrence the same weight, however many context words it has
    #[arg(long, default_value_t = ContextOptions::default().cn, action = ArgAction::Set, value_name = "BOOL")]
    cn: bool,
    /// IWIE: count the expression's words as each other's context
    #[arg(long, default_value_t = ContextOptions::default().iwie, action = ArgAction::Set, value_name = "BOOL")]
    iwie: bool,
    /// MO: count a word once for each window it is in
    #[arg(long, default_value_t = ContextOptions::default().mo, action = ArgAction::Set, value_name = "BOOL")]
    mo: bool,
    /// Leave out context words that are rarer than this
    #[arg(long, default_value_t = ContextOptions::default().min_frequency, value_name = "N")]
    min_frequency: u32,
    /// Leave out this many of the commonest context words
    #[arg(long, default_value_t = ContextOptions::default().stop_words, value_name = "N")]
    stop_words: u32,
    /// How context vectors are compared
    #[arg(long, value_enum, default_value_t = ContextOptions::default().similarity)]
    similarity: Similarity,
}

impl From<ContextFlags> for ContextOptions {
    fn from(flags: ContextFlags) -> Self {
        Self {
            context_window: flags.context_window,
            cn: flags.cn,
            iwie: flags.iwie,
            mo: flags.mo,
            min_frequency: flags.min_frequency,
            stop_words: flags.stop_words,
            similarity: flags.similarity,
        }
    }
}
