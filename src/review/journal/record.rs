//! One line of a journal: a checksum, then JSON.
//!
//! A record gives sentences' whole states and not the way to them, so the last entry for a sentence is all
//! that counts, and a damaged line costs only itself. The events serve undo alone.

use std::io;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    corpus::{Labels, Notes},
    review::state::{Review, State},
};

/// The key of a sentence, and a word in it.
pub type Cursor = (u64, usize);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Entry {
    /// See [`Identities`](crate::review::identity::Identities).
    pub key: u64,
    /// With `words`, it finds the sentence again after another program has changed its key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The forms, separated by tabs. Version 1 has none.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub words: String,
    /// Whether another sentence had the same words, so that they alone do not name this one.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_twin: bool,
    /// The start of the sentence, in version 1.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// The labels that `review` is about, if they are those in the file. Version 1 has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved: Option<Labels>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsaved: Option<Unsaved>,
    pub review: Review,
    /// The notes that the file had, to tell what somebody else has changed in them since.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved_notes: Option<Notes>,
}

/// Labels that are not in the corpus file yet, with those that were.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    pub from: Labels,
    pub to: Labels,
}

/// One file's part of a [`Step`](crate::review::history::Step).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredStep {
    pub serial: u64,
    pub name: String,
    pub place: Cursor,
    pub changes: Vec<StoredChange>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredChange {
    pub key: u64,
    pub before: State,
    pub after: State,
}

/// What happened to the undo history. A step is undone or redone by its serial number.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    Did(StoredStep),
    Undid(u64),
    Redid(u64),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub entries: Vec<Entry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub event: Option<Event>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cursor: Option<Cursor>,
    /// The file has unannotated sentences, and its format cannot say so. Every finished one then has an entry.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_unmarked: bool,
}

impl Record {
    pub(super) fn line(&self) -> io::Result<String> {
        let json = serde_json::to_string(self)?;
        Ok(format!("{:016x} {json}\n", xxh3_64(json.as_bytes())))
    }

    pub(super) fn parse(line: &[u8]) -> Option<Self> {
        let (checksum, json) = str::from_utf8(line).ok()?.trim_end().split_once(' ')?;
        (u64::from_str_radix(checksum, 16).ok()? == xxh3_64(json.as_bytes()))
            .then(|| serde_json::from_str(json).ok())?
    }
}
