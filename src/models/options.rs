//! The options of every kind, and which kinds use which.

use std::path::PathBuf;

use clap::Parser;

use super::{
    Kind, Recipe, combined::CombinedOptions, dictionary::DictionaryOptions, layers::LabelOptions,
    lex::LexOptions, rerank::RerankOptions, scope::Scope, seq::SeqOptions, supersense::SupersenseOptions,
    tree::TreeOptions,
};

// Each option is declared once, here or beside its kind, for code and command line alike.
#[derive(Clone, Debug, Parser)]
#[command(about = None, next_help_heading = "Model")]
pub struct Options {
    /// CRF++ feature template: ft3, ft4, ft5 or a file
    #[arg(long, default_value = "ft5", value_name = "NAME|FILE")]
    pub template: PathBuf,
    /// Raw text or a corpus in which to look expressions up [default: the training data]
    #[arg(long, value_name = "FILE")]
    pub reference: Option<PathBuf>,
    /// Known expressions: one to a line, or JSON Lines
    #[arg(long, value_name = "FILE")]
    pub lexicon: Vec<PathBuf>,
    /// An annotated corpus on which crf-seq compares its templates [default: a fifth of the training data]
    #[arg(long, value_name = "FILE")]
    pub dev: Option<PathBuf>,
    /// The CRF's penalty is |w|²/2C [default: the kind's own]
    #[arg(long, value_name = "C", value_parser = positive)]
    pub cost: Option<f32>,
    /// Folds of cross-validation
    #[arg(long, default_value_t = 5, value_name = "N", value_parser = clap::value_parser!(u8).range(2..=20))]
    pub folds: u8,
    #[command(flatten)]
    pub scope: Scope,
    #[command(flatten)]
    pub combined: CombinedOptions,
    #[command(flatten)]
    pub labels: LabelOptions,
    #[command(flatten)]
    pub seq: SeqOptions,
    #[command(flatten)]
    pub tree: TreeOptions,
    #[command(flatten)]
    pub lex: LexOptions,
    #[command(flatten)]
    pub dictionary: DictionaryOptions,
    #[command(flatten)]
    pub rerank: RerankOptions,
    #[command(flatten)]
    pub supersense: SupersenseOptions,
}

impl Default for Options {
    fn default() -> Self {
        Self::parse_from(["mwelab"])
    }
}

/// Reads a regularisation constant.
pub fn positive(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (1e-6..=1e6).contains(value))
        .ok_or("expected a number from 0.000001 to 1000000")
}

/// Reads a probability.
pub fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (0.0..=1.0).contains(value)).ok_or("expected a number from 0 to 1")
}

/// The flags of those fields of some options that are not at their defaults.
macro_rules! changed {
    ($options:ident $(.$group:ident)*: $($field:ident),+) => {{
        let (own, usual) = (&$options$(.$group)*, Options::default()$(.$group)*);
        let fields = [$((stringify!($field), own.$field != usual.$field)),+];
        Vec::from_iter(fields.iter().filter(|field| field.1).map(|field| format!("--{}", field.0.replace('_', "-"))))
    }};
}

impl Options {
    /// The flags that were given for the search of `crf-seq`.
    pub(super) fn search_flags(&self) -> Vec<String> {
        [changed!(self: dev), changed!(self.seq: columns, windows, ngrams)].concat()
    }
}

impl Recipe {
    /// The flags that were given, but that the kind does not use.
    pub(super) fn unused_flags(&self) -> Vec<String> {
        use Kind::*;
        let (options, reranked) = (&self.options, self.is_reranked());
        let is = |kinds: &[Kind]| kinds.contains(&self.kind);
        let tags_senses = is(&[DoubleCrf, JointCrf, Perceptron, Mlr]);
        let uses = [
            (is(&[Crf, CrfRerank]), changed!(options: template)),
            (reranked || is(&[Combined, CrfLex]), changed!(options: reference)),
            (tags_senses || is(&[Combined, CrfLex, Dictionary]), changed!(options: lexicon)),
            (!is(&[Perceptron, Dictionary, Verbs]), changed!(options: cost)),
            (is(&[Combined]), changed!(options.combined: ablate)),
            (is(&[CrfSeq, CrfTree]), options.search_flags()),
            (is(&[CrfSeq, CrfTree]), changed!(options.labels: scheme, category_mode)),
            (
                is(&[CrfTree]),
                changed!(options.tree: clique_level, tag_order, selection, clique_prior, max_features),
            ),
            (is(&[CrfLex]), changed!(options.lex: lex_features, without, preset, valence, patterns, bins)),
            (is(&[Dictionary]), changed!(options.dictionary: max_gap, min_annotated)),
            (reranked, changed!(options.rerank: rerank, rerank_features, statistics)),
            (reranked, changed!(options.rerank: min_confidence, empty_weight, min_leaf)),
            (
                reranked || is(&[Combined]) && options.reference.is_some(),
                changed!(options.rerank.context: context_window, cn, iwie, mo, min_frequency, stop_words, similarity),
            ),
            (tags_senses, changed!(options.supersense: wordnet, clusters, cutoff)),
            (is(&[DoubleCrf, JointCrf, Mlr]), changed!(options.supersense: transition_cost)),
            (is(&[Perceptron]), changed!(options.supersense: epochs)),
        ];
        uses.into_iter().filter(|(is_used, _)| !is_used).flat_map(|(_, flags)| flags).collect()
    }
}
