//! The kinds that are one chain or tree CRF: `crf`, `crf-seq`, `crf-tree` and `crf-lex`.

mod base;
mod chain_crf;
mod layers;
mod lex;
mod seq;
mod template;
mod tree;
mod tree_tagger;

pub use base::{Base, BaseLearner, Plain};
pub use chain_crf::Crf;
pub use layers::{CategoryMode, LabelOptions, Labeller, Layer, Layered};
pub use lex::{LexLearner, LexOptions};
pub use seq::{Columns, SeqLearner, SeqOptions};
pub use template::TemplateLearner;
pub use tree::TreeLearner;
pub use tree_tagger::{SelectedTests, TreeOptions, TreeTagger};
