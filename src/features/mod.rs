//! What the models see of a sentence, and of a reference corpus.

mod extract;
mod key;
pub mod lexicon;
pub mod reference;
mod scheme;
pub mod supersense;
mod template;

pub use extract::{Extractor, Sink};
pub use key::{Key, Vocabulary};
pub use scheme::{Scheme, Tag};
pub use template::Template;
