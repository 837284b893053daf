//! What can be said of a corpus and its predictions, as plain values that any view can show.

mod errors;
mod groups;
mod judged;
mod source;

pub use errors::{Difference, ErrorType, differences};
pub use groups::Group;
pub use judged::Judged;
pub use source::Source;
