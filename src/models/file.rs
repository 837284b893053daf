//! Model files: a magic string, then version, length and checksum, little-endian, then the model in postcard.
//!
//! Postcard stores no field names, so any change to a stored type needs a new version and a reader for the old.

use std::io::Read;

use xxhash_rust::xxh3::xxh3_64;

use super::{Model, model::Contents};
use crate::corpus::{Input, Problem};

const MAGIC: &[u8; 8] = b"MWELABm\n";
const VERSION: u64 = 1;
const HEADER: usize = 32;

pub fn encode(model: &Model) -> postcard::Result<Vec<u8>> {
    Ok(seal(postcard::to_extend(&model.0, vec![0; HEADER])?))
}

/// Fills in the header at the start of `bytes`.
pub fn seal(mut bytes: Vec<u8>) -> Vec<u8> {
    let (header, payload) = bytes.split_at_mut(HEADER);
    let numbers = [VERSION, payload.len() as u64, xxh3_64(payload)].map(u64::to_le_bytes);
    header.copy_from_slice(&[MAGIC, numbers.as_flattened()].concat());
    bytes
}

pub fn load(input: &Input) -> Result<Model, Problem> {
    decode(input.open()?).map_err(|cause| Problem::in_file(input, cause))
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
    if version != VERSION || xxh3_64(&payload) != checksum {
        return Err("the model file is damaged: its checksum does not match".into());
    }
    let model =
        postcard::from_bytes::<Contents>(&payload).ok().map(Model).filter(|model| model.tagger().is_sound());
    model.ok_or_else(|| "the model file is damaged, or of a kind that only a newer mwelab knows".into())
}
