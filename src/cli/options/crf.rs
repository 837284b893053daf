//! The flags of `crf-seq`, `crf-tree` and `crf-lex`.

use std::path::PathBuf;

use clap::Args;

use crate::{
    features::{
        Scheme, TagOrder,
        association::Pattern,
        lexical::{LexGroup, Preset},
    },
    learn::tree::Selection,
    models::crf::{CategoryMode, Columns, LabelOptions, LexOptions, SeqOptions, TreeOptions},
};

#[derive(Args)]
#[command(next_help_heading = "crf-seq and crf-tree")]
pub struct LabelFlags {
    /// How expressions become tags [default: crf-seq tries all four; bio for crf-tree]
    #[arg(long, value_enum, ignore_case = true)]
    scheme: Option<Scheme>,
    /// How categories are learnt
    #[arg(long, value_enum, default_value_t = LabelOptions::default().category_mode, value_name = "MODE")]
    category_mode: CategoryMode,
}

impl From<LabelFlags> for LabelOptions {
    fn from(flags: LabelFlags) -> Self {
        Self { scheme: flags.scheme, category_mode: flags.category_mode }
    }
}

#[derive(Args)]
#[command(next_help_heading = "crf-seq")]
pub struct SeqFlags {
    /// The columns to try
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(default_value = "pos,lemma,both")]
    columns: Vec<Columns>,
    /// The windows to try, in words on each side
    #[arg(long, value_delimiter = ',', default_value = "1,2", value_name = "LIST")]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=8))]
    windows: Vec<u8>,
    /// The longest n-grams to try
    #[arg(long, value_delimiter = ',', default_value = "1,2,3", value_name = "LIST")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=5))]
    ngrams: Vec<u8>,
}

impl From<SeqFlags> for SeqOptions {
    fn from(flags: SeqFlags) -> Self {
        Self { columns: flags.columns, windows: flags.windows, ngrams: flags.ngrams }
    }
}

#[derive(Args)]
#[command(next_help_heading = "crf-tree")]
pub struct TreeFlags {
    /// What a label depends on: 1 no other label, 2 its head's, 3 also its next sister's
    #[arg(long, default_value_t = TreeOptions::default().clique_level, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=3))]
    clique_level: u8,
    /// Which word of an expression is its B
    #[arg(long, value_enum, default_value_t = TreeOptions::default().tag_order, value_name = "ORDER")]
    tag_order: TagOrder,
    /// How features are chosen
    #[arg(long, value_enum, default_value_t = TreeOptions::default().selection, value_name = "METHOD")]
    selection: Selection,
    /// In choosing features, weigh each clique by its frequency
    #[arg(long, default_value_t = TreeOptions::default().clique_prior, action = clap::ArgAction::Set, value_name = "BOOL")]
    clique_prior: bool,
    /// The most features, shared equally among the levels, and between single tests and pairs
    #[arg(long, default_value_t = TreeOptions::default().max_features, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(6..=10_000_000))]
    max_features: u32,
}

impl From<TreeFlags> for TreeOptions {
    fn from(flags: TreeFlags) -> Self {
        Self {
            clique_level: flags.clique_level,
            tag_order: flags.tag_order,
            selection: flags.selection,
            clique_prior: flags.clique_prior,
            max_features: flags.max_features,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "crf-lex")]
pub struct LexFlags {
    /// The groups of features [default: all]
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(default_values_t = LexOptions::default().lex_features, hide_default_value = true)]
    lex_features: Vec<LexGroup>,
    /// Groups of --lex-features to leave out
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(hide_possible_values = true)]
    without: Vec<LexGroup>,
    /// Leave out the groups that this feature set of the paper does
    #[arg(long, value_enum, ignore_case = true, default_value_t = LexOptions::default().preset)]
    preset: Preset,
    /// A verb on each line, then the words that may introduce its complements
    #[arg(long, value_name = "FILE")]
    valence: Option<PathBuf>,
    /// POS sequences to measure, as "ADJ NOUN,NOUN ADP NOUN" [default: those of the training expressions]
    #[arg(long, value_delimiter = ',', value_name = "LIST")]
    patterns: Vec<Pattern>,
    /// Bins for each association measure
    #[arg(long, default_value_t = LexOptions::default().bins, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u8).range(2..=100))]
    bins: u8,
}

impl From<LexFlags> for LexOptions {
    fn from(flags: LexFlags) -> Self {
        Self {
            lex_features: flags.lex_features,
            without: flags.without,
            preset: flags.preset,
            valence: flags.valence,
            patterns: flags.patterns,
            bins: flags.bins,
        }
    }
}
