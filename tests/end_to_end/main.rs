//! The real binary, on the bundled samples.

#[cfg(unix)]
mod campaign;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod formats;
mod odd_input;
mod overwriting;
#[cfg(unix)]
#[path = "../common/pty.rs"]
mod pty;
#[cfg(unix)]
mod stored;
#[cfg(unix)]
mod terminal;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample-corpora/en.cupt");
