//! The real terminal: taking it over, the event loop, and giving it back whatever happens.

mod events;
mod paste;
mod screen;

pub use events::Events;
