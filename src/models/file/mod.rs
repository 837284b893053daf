//! Model files: a magic string, then version, length and checksum, little-endian, then the model in postcard.
//!
//! Postcard stores no names, so the order of fields and variants is the format. The types in this folder hold
//! that order, and are matched with the live types by name; no live type is serialised. A stored type never
//! changes once it is released. A change is a new version, with an upgrade from the one before, and only the
//! newest version is converted to live types.

mod features;
mod schema;
mod syntax;
mod taggers;
#[cfg(test)]
mod tests;
mod v1;
mod v2;
mod v3;
mod v4;
mod weights;

use std::{
    io::{self, Read, Write},
    path::Path,
};

use xxhash_rust::xxh3::xxh3_64;

use self::schema::Stores;
use super::{Model, model::AnyTagger};
use crate::{
    corpus::{Input, Problem, atomic},
    syntax::Syntax,
};

const MAGIC: &[u8; 8] = b"MWELABm\n";
/// The version that is written.
const VERSION: u64 = 4;
const HEADER: usize = 32;

impl Model {
    /// Reads a model file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Problem> {
        let input = Input::new(path.as_ref());
        decode(input.open()?).map_err(|cause| Problem::in_file(&input, cause))
    }

    /// Writes a model file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Problem> {
        atomic::write(path.as_ref(), |out| self.write_to(out))
    }

    pub(crate) fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&encode(self).map_err(io::Error::other)?)
    }
}

pub fn encode(model: &Model) -> postcard::Result<Vec<u8>> {
    Ok(seal(postcard::to_extend(&v4::Model::of(model), vec![0; HEADER])?, VERSION))
}

/// With no header, for a cache that has its own checks.
pub(super) fn encode_tagger(tagger: &AnyTagger) -> postcard::Result<Vec<u8>> {
    postcard::to_stdvec(&v4::Tagger::of(tagger))
}

pub(super) fn decode_tagger(bytes: &[u8]) -> Option<AnyTagger> {
    let tagger: AnyTagger = postcard::from_bytes::<v4::Tagger>(bytes).ok()?.restore()?;
    tagger.parts().1.is_sound().then_some(tagger)
}

/// Fills in the header at the start of `bytes`.
pub fn seal(mut bytes: Vec<u8>, version: u64) -> Vec<u8> {
    let (header, payload) = bytes.split_at_mut(HEADER);
    let numbers = [version, payload.len() as u64, xxh3_64(payload)].map(u64::to_le_bytes);
    header.copy_from_slice(&[MAGIC, numbers.as_flattened()].concat());
    bytes
}

pub fn decode(mut source: impl Read) -> Result<Model, String> {
    // The buffer grows with what is really there, so a wrong length allocates nothing.
    let mut read = |length: u64| {
        let mut bytes = Vec::new();
        source
            .by_ref()
            .take(length)
            .read_to_end(&mut bytes)
            .map(|_| bytes)
            .map_err(|error| format!("cannot read: {error}"))
    };
    let header = read(HEADER as u64)?;
    if !header.starts_with(MAGIC) {
        return Err("not a model file; `mwelab train` makes one".into());
    }
    let &[_, version, length, checksum] = header.as_chunks().0 else {
        return Err("the model file is cut short".into());
    };
    let [version, length, checksum] = [version, length, checksum].map(u64::from_le_bytes);
    if version > VERSION {
        return Err(format!(
            "the model file has format version {version}, newer than {VERSION}; upgrade mwelab"
        ));
    }
    let payload = read(length.saturating_add(1))?;
    if (payload.len() as u64) < length {
        return Err(format!("the model file is cut short: it has {} of {length} bytes", payload.len()));
    }
    if xxh3_64(&payload) != checksum {
        return Err("the model file is damaged: its checksum does not match".into());
    }
    let from_v2 = |model: v2::Model| v4::Model::from(v3::Model::from(model));
    let stored = match version {
        1 => postcard::from_bytes::<v1::Model>(&payload).ok().and_then(v1::Model::upgrade).map(from_v2),
        2 => postcard::from_bytes::<v2::Model>(&payload).ok().map(from_v2),
        3 => postcard::from_bytes::<v3::Model>(&payload).ok().map(v4::Model::from),
        4 => postcard::from_bytes::<v4::Model>(&payload).ok(),
        _ => None,
    };
    drop(payload);
    let model = stored.and_then(Stores::restore).filter(|model: &Model| {
        model.tagger.parts().1.is_sound() && model.syntax().is_none_or(Syntax::is_sound)
    });
    model.ok_or_else(|| "the model file is damaged, or of a kind that only a newer mwelab knows".into())
}
