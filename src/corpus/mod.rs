//! Words, trees and expressions, and the files that hold them.
//!
//! A [`Sentence`] keeps the lines it was read from, so writing it back changes only the MWE cells,
//! and only if its [`Labels`] changed. A [`Corpus`] is a whole file; a [`Reader`] streams one.

mod align;
pub(crate) mod atomic;
mod capacity;
mod code_page;
mod codes;
mod convert;
mod dimsum;
mod file;
mod labels;
mod layout;
pub(crate) mod limits;
mod parse;
mod problem;
mod reader;
mod sentence;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod writer;
mod written;

pub(crate) use align::{check_same_words, unanswered};
pub(crate) use dimsum::{MweTag, SUPERSENSES, Tagging};
pub use file::Corpus;
pub(crate) use file::beside;
pub use labels::{Expression, Labels};
pub use layout::Format;
pub(crate) use layout::is_gz;
pub use problem::Problem;
pub(crate) use problem::{Severity, counted, quoted};
pub(crate) use reader::Reader;
pub use sentence::{Head, Sentence, Word};
pub(crate) use text::Input;
pub(crate) use writer::Writer;
pub(crate) use written::Token;
