//! Every analysis as a [`Table`], whose cells keep the sentences behind them.

mod ablation;
mod breakdowns;
mod case;
mod comparison;
mod files;
mod heterogeneity;
mod mistakes;
mod reranking;
mod statistics;
mod system;
mod table;
#[cfg(test)]
mod tests;

pub use ablation::ablation_table;
use case::Case;
pub use files::{FileSpan, files_table};
pub use statistics::corpus_tables;
pub use system::system_tables;
pub use table::{Cell, Chart, Point, Row, Table, Unit, Value};
