//! The views besides the review.

mod analysis;
mod charts;
mod concordance;
mod expressions;
mod present;
mod quiz;
mod stage;
mod typed;

pub use analysis::AnalysisView;
pub use expressions::ExpressionsView;
pub use present::Reveal;
pub use quiz::Quiz;
pub use typed::Typed;
