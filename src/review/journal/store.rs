//! The journal file: a version line, then one record to a line.

use std::{
    fs::{self, File},
    io::{self, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use xxhash_rust::xxh3::xxh3_64;

use super::{
    lock::{Lock, Taken, is_at},
    record::Record,
    version_1,
};
use crate::corpus::{Problem, atomic};

const HEADER: &str = "mwelab journal ";
const VERSION: u32 = 2;

#[derive(Debug, Default)]
pub struct Contents {
    pub records: Vec<Record>,
    /// Lines that fail their checksum, besides a last one that was cut short.
    pub damaged: usize,
    pub torn: bool,
    pub modified: Option<SystemTime>,
}

fn parse(bytes: &[u8]) -> Result<Contents, String> {
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    let mut contents = Contents::default();
    let Some(first) = lines.next() else { return Ok(contents) };
    let first = String::from_utf8_lossy(first);
    let version = match first.trim().strip_prefix(HEADER).and_then(|version| version.parse::<u32>().ok()) {
        Some(version @ 1..=VERSION) => version,
        Some(version) if version > VERSION => {
            return Err(format!(
                "it has format version {version}, and this mwelab reads {VERSION}; upgrade mwelab"
            ));
        }
        _ => return Err("its first line is damaged; mend it or move the file away".into()),
    };
    for line in lines {
        match Record::parse(line) {
            Some(record) => contents.records.push(record),
            None if line.ends_with(b"\n") => contents.damaged += 1,
            None => contents.torn = true,
        }
    }
    if version == 1 {
        version_1::add_steps(&mut contents.records);
    }
    Ok(contents)
}

pub struct Journal {
    /// Beside the corpus, then a spare in the user's own folder, for when that one cannot be written.
    paths: Vec<PathBuf>,
    corpus: PathBuf,
    /// Which of `paths` is open. After a failed write none is, until the whole is written afresh.
    open: Option<(usize, File)>,
    _lock: Option<Lock>,
}

impl Journal {
    /// Takes the lock on a corpus. No journal is made until there is something to write.
    pub fn claim(corpus: &Path, spare_folder: Option<&Path>) -> Result<Self, Taken> {
        let corpus = atomic::resolve(corpus);
        let corpus = corpus.canonicalize().or_else(|_| std::path::absolute(&corpus)).unwrap_or(corpus);
        let name = corpus.file_name().unwrap_or_default().to_string_lossy();
        let spare = spare_folder.filter(|folder| fs::create_dir_all(folder).is_ok()).map(|folder| {
            folder.join(format!("{:016x}-{name}", xxh3_64(corpus.as_os_str().as_encoded_bytes())))
        });
        let locks = [corpus.with_file_name(format!(".{name}"))].into_iter().chain(spare.clone());
        let lock = Lock::acquire(locks.map(|base| base.with_added_extension("mwelab-lock")), &corpus)?;
        let paths = [corpus.clone()]
            .into_iter()
            .chain(spare)
            .map(|base| base.with_added_extension("mwelab-journal"))
            .collect();
        Ok(Self { paths, corpus, open: None, _lock: lock })
    }

    pub fn read(&self) -> Result<Contents, Problem> {
        // Writing the first journal removes the spare, so a spare supersedes it. But a colleague, or another
        // machine, cannot see the spare and may have written the first one since: then both count.
        let written = |path: &PathBuf| path.metadata().and_then(|metadata| metadata.modified()).ok();
        let (mut all, mut newest) = (Contents::default(), None);
        for path in self.paths.iter().rev().filter(|path| path.exists()) {
            if newest.replace(written(path)).is_some_and(|spare| spare >= written(path)) {
                break;
            }
            let bytes = fs::read(path).map_err(|error| Problem::io(path.display(), "read", &error))?;
            let contents = parse(&bytes).map_err(|cause| Problem::in_file(path.display(), cause))?;
            if contents.damaged > 0 {
                // The next rewrite would drop the damaged lines, which a person might still make out.
                let _ = fs::copy(path, path.with_added_extension("damaged"));
            }
            all.records.extend(contents.records);
            all.damaged += contents.damaged;
            all.torn |= contents.torn;
            all.modified = written(path);
        }
        Ok(all)
    }

    /// Where the journal is, if it could not be beside the corpus.
    pub fn spare_in_use(&self) -> Option<&Path> {
        self.open.as_ref().filter(|(at, _)| *at > 0).map(|(at, _)| &*self.paths[*at])
    }

    /// Adds a record to an open journal; one with entries is on the disk when this returns `true`.
    pub fn append(&mut self, record: &Record) -> bool {
        let written = self.open.as_mut().is_some_and(|(_, file)| {
            let line = record.line().and_then(|line| file.write_all(line.as_bytes()));
            line.and_then(|()| if record.entries.is_empty() { Ok(()) } else { file.sync_data() }).is_ok()
        });
        // Someone may have deleted, moved or replaced the file, and writes to it would then succeed in vain.
        self.open.take_if(|(at, file)| !written || !is_at(file, &self.paths[*at]));
        self.open.is_some()
    }

    /// Replaces the journal with these records. With no entry among them, it removes the journal.
    pub fn rewrite(&mut self, records: &[Record]) -> Result<(), Problem> {
        self.open = None;
        if records.iter().all(|record| record.entries.is_empty())
            && self.paths.iter().all(|path| !path.exists() || fs::remove_file(path).is_ok())
        {
            return Ok(());
        }
        let mut first_failure = None;
        for (at, path) in self.paths.iter().enumerate() {
            match self.write(path, records) {
                Ok(file) => {
                    self.paths[at + 1..].iter().for_each(|spare| drop(fs::remove_file(spare)));
                    self.open = Some((at, file));
                    return Ok(());
                }
                Err(error) => {
                    first_failure = first_failure.or(Some(Problem::io(path.display(), "write", &error)))
                }
            }
        }
        first_failure.map_or(Ok(()), Err)
    }

    fn write(&self, path: &Path, records: &[Record]) -> io::Result<File> {
        atomic::check_folder(path)?;
        let mut draft = atomic::Draft::companion(path, &self.corpus)?;
        writeln!(draft, "{HEADER}{VERSION}")?;
        records.iter().try_for_each(|record| draft.write_all(record.line()?.as_bytes()))?;
        draft.commit()?;
        // On Windows a file opened to append lacks the right to write, which flushing it to the disk asks for.
        let mut file = File::options().write(true).open(path)?;
        file.seek(SeekFrom::End(0))?;
        Ok(file)
    }
}
