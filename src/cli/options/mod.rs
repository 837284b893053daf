//! The flags that set a model's [`Options`](crate::models::Options).

mod crf;
mod model;
mod rerank;
mod supersense;
#[cfg(test)]
mod tests;
mod values;

pub use model::ModelFlags;
pub use values::fraction;
