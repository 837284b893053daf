//! The nine columns of DiMSUM (SemEval-2016 task 10): six MWE tags, and supersenses on first words.

mod read;
mod tags;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::{Decoder, is_row, mark_unannotated};
pub use tags::{MweTag, Tagging};
pub(super) use write::write;

pub(super) const COLUMNS: [&str; 9] =
    ["ID", "FORM", "LEMMA", "UPOS", "TAG", "PARENT", "STRENGTH", "SUPERSENSE", "SENTENCE"];
pub(super) const TAG: usize = 4;
const PARENT: usize = 5;
const STRENGTH: usize = 6;
const SENSE: usize = 7;
const SENTENCE: usize = 8;

/// The 26 noun and 15 verb supersenses, sorted. Model files store positions in this list.
pub const SUPERSENSES: [&str; 41] = [
    "n.act",
    "n.animal",
    "n.artifact",
    "n.attribute",
    "n.body",
    "n.cognition",
    "n.communication",
    "n.event",
    "n.feeling",
    "n.food",
    "n.group",
    "n.location",
    "n.motive",
    "n.natural_object",
    "n.other",
    "n.person",
    "n.phenomenon",
    "n.plant",
    "n.possession",
    "n.process",
    "n.quantity",
    "n.relation",
    "n.shape",
    "n.state",
    "n.substance",
    "n.time",
    "v.body",
    "v.change",
    "v.cognition",
    "v.communication",
    "v.competition",
    "v.consumption",
    "v.contact",
    "v.creation",
    "v.emotion",
    "v.motion",
    "v.perception",
    "v.possession",
    "v.social",
    "v.stative",
    "v.weather",
];
