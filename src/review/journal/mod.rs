//! The journal beside a corpus file: what it records, where it is stored, and the lock that guards both files.

mod lock;
mod record;
mod store;
mod version_1;

pub use record::{Cursor, Entry, Event, Record, StoredChange, StoredStep, Unsaved};
pub use store::{Contents, Journal};
