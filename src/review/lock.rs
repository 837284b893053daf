//! Keeps two mwelabs from editing one corpus.
//!
//! The lock is the operating system's, so it ends with the process, however that ends. It is held on a file
//! of its own, since saving replaces the corpus and the journal.

use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
};

use crate::corpus::atomic;

pub struct Lock {
    path: PathBuf,
    _file: File,
}

/// Another process has the lock.
pub struct Taken;

impl Lock {
    /// Locks the first of these files that can be made. `None` where the system allows none.
    pub fn acquire(paths: impl IntoIterator<Item = PathBuf>) -> Result<Option<Self>, Taken> {
        for path in paths {
            let writable = atomic::check_folder(&path).is_ok();
            // Another user's lock file can only be read, which is enough to lock it.
            let open =
                || File::options().append(true).create(writable).open(&path).or_else(|_| File::open(&path));
            while let Ok(file) = open() {
                match file.try_lock() {
                    Ok(()) if is_at(&file, &path) => return Ok(Some(Self { path, _file: file })),
                    // Its last holder removed it between our opening and our locking.
                    Ok(()) => {}
                    Err(TryLockError::WouldBlock) => return Err(Taken),
                    Err(TryLockError::Error(_)) => break,
                }
            }
        }
        Ok(None)
    }
}

/// Whether `path` still leads to this open file.
#[cfg(unix)]
pub fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |metadata: fs::Metadata| (metadata.dev(), metadata.ino());
    file.metadata().map(identity).ok() == fs::metadata(path).map(identity).ok()
}

#[cfg(not(unix))]
pub fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
