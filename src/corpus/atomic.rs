//! Replaces a file all at once or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use super::Problem;

/// A file being written. Until [`commit`](Self::commit), what was at its path is untouched.
pub struct Draft {
    out: BufWriter<File>,
    /// The temporary file and the one it replaces; `None` for a device or pipe, which is written in place.
    rename: Option<(tempfile::TempPath, PathBuf)>,
}

impl Draft {
    /// Writes through symbolic links, and keeps the permissions of the file that is replaced.
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self { out: BufWriter::new(File::create(path)?), rename: None });
        }
        // A rename would get round the protection, since it needs only the folder's permission.
        if File::options()
            .append(true)
            .open(path)
            .is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
        {
            return Err(io::Error::other("the file is read-only"));
        }
        let target = resolve(path);
        let create = |path: &Path| {
            File::create_new(path).map_err(|error| match error.kind() {
                io::ErrorKind::PermissionDenied => io::ErrorKind::ReadOnlyFilesystem.into(),
                _ => error,
            })
        };
        let (file, temporary) =
            tempfile::Builder::new().prefix(".mwelab-").make_in(folder(&target), create)?.into_parts();
        if let Some(metadata) = existing {
            keep_owner(&file, &metadata);
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { out: BufWriter::with_capacity(1 << 16, file), rename: Some((temporary, target)) })
    }

    /// Makes a companion file as private, or as shared, as `original`, and always writable by its owner.
    pub fn share_like(&mut self, original: &Path) {
        #[cfg(unix)]
        if let Ok(metadata) = fs::metadata(original) {
            use std::os::unix::fs::PermissionsExt;
            keep_owner(self.out.get_ref(), &metadata);
            let _ = self
                .out
                .get_ref()
                .set_permissions(PermissionsExt::from_mode(metadata.permissions().mode() | 0o600));
        }
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.out.flush()?;
        let Some((temporary, target)) = self.rename else { return Ok(()) };
        self.out.get_ref().sync_all()?;
        temporary.persist(&target).map_err(|failure| failure.error)?;
        sync_folder(&target);
        Ok(())
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Problem> {
    let written = Draft::create(path).and_then(|mut draft| fill(&mut draft).and_then(|()| draft.commit()));
    written.map_err(|error| Problem::io(path.display(), "write", &error))
}

/// Writes a companion of `original`; see [`Draft::share_like`].
pub fn write_like(path: &Path, original: &Path, bytes: &[u8]) -> Result<(), Problem> {
    let written = Draft::create(path).and_then(|mut draft| {
        draft.share_like(original);
        draft.write_all(bytes).and_then(|()| draft.commit())
    });
    written.map_err(|error| Problem::io(path.display(), "write", &error))
}

/// Refuses a path in a folder that is missing or that nobody may write to. The system would let root write
/// there, but a file that the user did not ask for has no business in such a folder.
pub fn check_folder(path: &Path) -> io::Result<()> {
    let read_only = cfg!(unix) && fs::metadata(folder(path))?.permissions().readonly();
    if read_only { Err(io::ErrorKind::ReadOnlyFilesystem.into()) } else { Ok(()) }
}

/// The file that `path` leads to through symbolic links, whether or not it exists.
pub fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| fs::read_link(path).ok().map(|link| folder(path).join(link));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Makes a new or renamed file's name survive a power cut, where the system allows it.
fn sync_folder(of: &Path) {
    let _ = File::open(folder(of)).and_then(|folder| folder.sync_all());
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Only root may give a file away, but any member may keep a shared file's group.
#[cfg(unix)]
fn keep_owner(file: &File, like: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ =
        fchown(file, Some(like.uid()), Some(like.gid())).or_else(|_| fchown(file, None, Some(like.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
