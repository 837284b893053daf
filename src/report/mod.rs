//! Tables and sentences as text, JSON, CSV, HTML, SVG and TikZ.
//!
//! Words come from files that anyone may have written. HTML and SVG are built with `maud`, which escapes
//! every value; CSV and TikZ each have one function through which all such text passes.

mod chart;
mod data;
mod html;
mod layer;
mod sentence_svg;
#[cfg(test)]
mod tests;
mod tikz;

pub use data::{csv, json, text};
pub use html::Report;
pub use layer::Layer;
pub use sentence_svg::sentence_svg;
pub use tikz::tikz;
