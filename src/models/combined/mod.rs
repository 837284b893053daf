//! `combined`: all the evidence, scored for each expression.
//!
//! A *proposal* is a set of words that may be an expression. The [`FirstStage`] finds proposals and gives
//! evidence on them, from a chain CRF, counts of what was annotated, and two logistic regressions. The
//! [`BoostedScorer`] turns that evidence into a probability, and `decide` picks the answer. The scorer learns
//! from evidence on held-out folds, which is stacked generalisation (Wolpert 1992).

mod categories;
mod classifier;
mod counts;
mod crf_output;
mod evidence;
mod explain;
mod finder;
mod finders;
mod first_stage;
mod hashed;
mod known;
mod measures;
mod numbered;
mod options;
mod outline;
mod phrase;
mod phrase_features;
mod plan;
mod resources;
mod runs;
mod scorer;
mod stage;
mod tagger;
#[cfg(test)]
mod tests;
mod train;
mod usage;
mod word_features;
mod word_pairs;

pub use categories::CategoryClassifier;
pub use classifier::Classifier;
pub use counts::{AnnotationCounts, Frequency, FrequencyTable};
pub use finder::ProposalFinder;
pub use first_stage::FirstStage;
pub use known::{KnownExpressions, Spelling};
pub use measures::measures;
pub use options::{CombinedOptions, Part};
pub use resources::Resources;
pub use scorer::BoostedScorer;
pub use tagger::Combined;
pub use train::CombinedLearner;
pub use word_features::WordFeatures;
