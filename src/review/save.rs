//! Saving, and every reason not to.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use xxhash_rust::xxh3::xxh3_128;

use super::{Document, identity::Identities, journal::Journal};
use crate::corpus::{Format, Problem, atomic, beside, is_gz};

/// The file that a document is saved to, as we last read or wrote it.
pub(super) struct Home {
    path: PathBuf,
    checksum: u128,
    /// Whether we made the file, so that it has no first version to keep.
    ours: bool,
}

impl Home {
    pub fn new(path: PathBuf, bytes: &[u8]) -> Self {
        Self { path, checksum: xxh3_128(bytes), ours: false }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("this corpus has no file")]
    NoPath,
    #[error("read-only: {0}")]
    ReadOnly(String),
    #[error("another program changed {}; reopening it will merge your edits", name(.0))]
    Changed(PathBuf),
    #[error("{} exists already", name(.0))]
    Exists(PathBuf),
    #[error("another mwelab has {} open", name(.0))]
    Taken(PathBuf),
    #[error("{} cannot hold these labels; keep the corpus's own extension", name(.0))]
    Unfit(PathBuf),
    #[error("{}", .0.cause)]
    Write(#[from] Problem),
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Document {
    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| &*home.path)
    }

    /// The file's name, without its folder.
    pub fn name(&self) -> String {
        name(self.path().unwrap_or(Path::new(self.corpus.name())))
    }

    /// Saves over the file. CoNLL-U has no place for labels, so they go to a new `.cupt` beside it.
    pub fn save(&mut self) -> Result<(), SaveError> {
        let home = self.home.as_ref().ok_or(SaveError::NoPath)?;
        if let Some(reason) = &self.read_only {
            return Err(SaveError::ReadOnly(reason.clone()));
        }
        let (path, ours) = (home.path.clone(), home.ours);
        if self.corpus.format() == Format::Conllu && !ours && Format::named_by(&path) != Some(Format::Cupt) {
            return self.save_as(&beside(&path, "cupt"));
        }
        let format = if ours { self.format_for(&path) } else { self.corpus.format().labelled() };
        let bytes = self.bytes(&path, format, if ours { is_gz(&path) } else { self.corpus.is_gzip() })?;
        let converted = !ours && format != self.corpus.format();
        let identities = converted.then(|| self.identities_in(&path, &bytes)).transpose()?;
        match fs::read(&path) {
            Ok(old) if xxh3_128(&old) != home.checksum => return Err(SaveError::Changed(path)),
            Ok(old) if old == bytes => {}
            Ok(old) => {
                let backup = atomic::resolve(&path).with_added_extension("orig");
                if !ours && !backup.exists() {
                    atomic::write_like(&backup, &path, &old)?;
                }
                atomic::write(&path, |out| out.write_all(&bytes))?;
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                atomic::write(&path, |out| out.write_all(&bytes))?
            }
            Err(error) => return Err(Problem::io(path.display(), "read", &error).into()),
        }
        self.settle(Home { ours, ..Home::new(path, &bytes) }, identities);
        Ok(())
    }

    /// Saves to a new file, which the document then belongs to. It never replaces one.
    pub fn save_as(&mut self, path: &Path) -> Result<(), SaveError> {
        if path.symlink_metadata().is_ok() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        let (named, format) = (Format::named_by(path), self.format_for(path));
        // Only its own format is sure to keep everything; cupt keeps all but supersenses.
        let own = self.corpus.format();
        if named.is_some_and(|named| named != format)
            || (format != own && (format != Format::Cupt || own.has_senses()))
        {
            return Err(SaveError::Unfit(path.to_owned()));
        }
        let bytes = self.bytes(path, format, is_gz(path))?;
        let identities = self.identities_in(path, &bytes)?;
        let journal = Journal::claim(path, self.spare_folder.as_deref())
            .map_err(|_| SaveError::Taken(path.to_owned()))?;
        // The corpus may be gone, but its journal is still somebody's work.
        if !journal.read()?.records.is_empty() {
            return Err(SaveError::Exists(path.with_added_extension("mwelab-journal")));
        }
        atomic::write(path, |out| out.write_all(&bytes))?;

        let old = self.journal.replace(journal);
        self.read_only = None;
        self.settle(Home { ours: true, ..Home::new(path.to_owned(), &bytes) }, Some(identities));
        // The notes have moved with the labels, so the old file has nothing left to restore.
        if let Some(mut old) = old.filter(|_| self.journal_failure().is_none()) {
            let _ = old.rewrite(Default::default());
        }
        Ok(())
    }

    fn format_for(&self, path: &Path) -> Format {
        Format::named_by(path).unwrap_or(self.corpus.format()).labelled()
    }

    fn bytes(&self, path: &Path, format: Format, gzip: bool) -> Result<Vec<u8>, Problem> {
        let mut bytes = Vec::new();
        self.corpus
            .write_to(&mut bytes, format, gzip)
            .map_err(|error| Problem::io(path.display(), "write", &error))?;
        Ok(bytes)
    }

    /// The journal must name sentences as the saved file will. A conversion gives them ids, and a parsemetsv
    /// file under a new name loses those of its `.conllu`.
    fn identities_in(&self, path: &Path, bytes: &[u8]) -> Result<Identities, SaveError> {
        let saved = self.corpus.reread(path, bytes)?;
        let is_whole = saved.sentences().len() == self.sentences().len();
        is_whole.then(|| Identities::new(saved.sentences())).ok_or_else(|| SaveError::Unfit(path.to_owned()))
    }

    fn settle(&mut self, home: Home, identities: Option<Identities>) {
        self.home = Some(home);
        if let Some(identities) = identities {
            self.identities = identities;
        }
        for number in std::mem::take(&mut self.unsaved) {
            self.saved[number] = self.corpus.sentences()[number].labels().clone();
        }
        self.rewrite_journal();
    }
}
