//! The interface under key scripts: a state, some keys, and what the screen and the document then hold.

mod editing;
mod harness;
mod own_files;
mod robustness;
mod teaching;
mod views;
