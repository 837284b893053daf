//! The open corpus and all that happens to it, with no terminal.
//!
//! A [`Document`] holds each sentence's [`State`], with an undo history and a journal that every edit
//! reaches first. A [`Session`] adds the predictions, and the [`Job`]s that make them in the background.

mod document;
mod identity;
mod job;
mod journal;
mod lock;
mod recovery;
mod save;
mod session;
mod snapshot;
mod state;
mod system;
#[cfg(test)]
mod tests;

pub use document::{Document, Place, Step};
pub use job::{Job, Waker, yield_to_the_screen};
pub use save::SaveError;
pub use session::Session;
pub use snapshot::Snapshot;
pub use state::{Review, State};
