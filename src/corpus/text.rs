//! The one place where bytes become lines: gzip, byte-order marks, encodings and line ends.

use std::{
    borrow::Cow,
    fmt,
    fs::File,
    io::{self, BufRead, BufReader, Cursor, Read},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::{Problem, code_page, limits, quoted};

/// A file to read; `-` is standard input.
#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    /// The code page to assume if the file is not Unicode.
    pub legacy: Option<&'static Encoding>,
}

impl Input {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), legacy: None }
    }

    pub fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Another file, read with the same settings.
    pub fn sibling(&self, path: PathBuf) -> Self {
        Self { path, legacy: self.legacy }
    }

    /// Reads nothing, since the file may be a pipe.
    pub fn check_exists(&self) -> Result<(), Problem> {
        if self.is_stdin() {
            Ok(())
        } else {
            self.path.metadata().map(drop).map_err(|error| Problem::io(self, "read", &error))
        }
    }

    pub fn open(&self) -> Result<Box<dyn Read + Send>, Problem> {
        if self.is_stdin() {
            return Ok(Box::new(io::stdin()));
        }
        Ok(Box::new(File::open(&self.path).map_err(|error| Problem::io(self, "read", &error))?))
    }

    pub fn lines(&self) -> Result<Lines, Problem> {
        Lines::new(self, self.open()?)
    }

    /// The legacy code page that the file's bytes settle, and the warning that says so.
    pub fn code_page(&self) -> Result<Option<(&'static Encoding, Problem)>, Problem> {
        let mut lines = self.lines()?.guessing();
        while lines.is_undecided && lines.next()?.is_some() {}
        Ok(lines.take_warning().map(|warning| (lines.envelope.encoding, warning)))
    }

    /// The whole of a small file, with `\n` line ends.
    pub fn small_text(&self) -> Result<String, Problem> {
        let (mut lines, mut text) = (self.lines()?, String::new());
        while let Some(line) = lines.next()? {
            text.push_str(line.trim_end_matches(['\r', '\n']));
            text.push('\n');
            if text.len() > limits::SMALL_FILE_BYTES {
                let limit = limits::SMALL_FILE_BYTES >> 20;
                return Err(Problem::in_file(self, format!("larger than the limit of {limit} MiB")));
            }
        }
        Ok(text)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() { f.write_str("standard input") } else { self.path.display().fmt(f) }
    }
}

/// How a file's text was stored, so that it can be saved in the form it came in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Envelope {
    pub gzip: bool,
    pub bom: bool,
    pub encoding: &'static Encoding,
}

impl Envelope {
    pub const PLAIN: Self = Self { gzip: false, bom: false, encoding: UTF_8 };

    pub fn encode<'a>(&self, text: &'a str) -> io::Result<Cow<'a, [u8]>> {
        // encoding_rs decodes UTF-16 but does not encode it.
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        match self.encoding.encode(text) {
            (bytes, _, false) => Ok(bytes),
            _ => {
                Err(io::Error::other(format!("a label has a character that {} lacks", self.encoding.name())))
            }
        }
    }
}

/// Counts the bytes that pass, to measure how far gzip expands them.
struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// The decoded lines of a file, each with its own line end.
pub struct Lines {
    name: String,
    bytes: Box<dyn BufRead + Send>,
    envelope: Envelope,
    /// Whether the file has been all ASCII so far, and may yet be in a legacy code page.
    is_undecided: bool,
    legacy: Option<&'static Encoding>,
    guesses: bool,
    warning: Option<Problem>,
    terminator: u8,
    /// The first few thousand characters.
    start: String,
    number: usize,
    stored_bytes: Arc<AtomicU64>,
    unpacked_bytes: u64,
    buffer: Vec<u8>,
}

impl Lines {
    pub fn new(input: &Input, source: impl Read + Send + 'static) -> Result<Self, Problem> {
        let failed = |error: io::Error| Problem::io(input, "read", &error);
        let stored_bytes = Arc::new(AtomicU64::new(0));
        let mut source: Box<dyn Read + Send> = Box::new(Counted(source, stored_bytes.clone()));
        let mut head = take_head(&mut source).map_err(failed)?;
        let gzip = head.starts_with(&[0x1f, 0x8b]);
        if gzip {
            source = Box::new(MultiGzDecoder::new(Cursor::new(head).chain(source)));
            head = take_head(&mut source).map_err(failed)?;
        }
        let marked = Encoding::for_bom(&head);
        let (encoding, bom_length) = marked.unwrap_or_else(|| (unmarked_encoding(&head), 0));
        head.drain(..bom_length);
        let terminator =
            if head.contains(&b'\r') && !head.contains(&b'\n') && encoding == UTF_8 { b'\r' } else { b'\n' };
        Ok(Self {
            start: encoding.decode_without_bom_handling(&head).0.into_owned(),
            name: input.to_string(),
            bytes: Box::new(BufReader::with_capacity(1 << 16, Cursor::new(head).chain(source))),
            envelope: Envelope { gzip, bom: marked.is_some(), encoding },
            is_undecided: encoding == UTF_8 && marked.is_none(),
            legacy: input.legacy,
            guesses: false,
            warning: None,
            terminator,
            number: 0,
            stored_bytes,
            unpacked_bytes: 0,
            buffer: Vec::new(),
        })
    }

    /// Lets the bytes tell a legacy code page. The caller must pass [`Self::take_warning`] on to the user.
    pub fn guessing(self) -> Self {
        Self { guesses: true, ..self }
    }

    pub fn take_warning(&mut self) -> Option<Problem> {
        self.warning.take()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of the line last returned, counted from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    pub fn envelope(&self) -> Envelope {
        self.envelope
    }

    /// The first lines that are not blank, without reading them: a pipe cannot be read twice.
    pub fn peek(&self) -> impl Iterator<Item = &str> {
        self.start.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty())
    }

    /// Whether the file starts as a corpus in columns does, and not as running text.
    pub fn looks_tabular(&self) -> bool {
        let first = self.peek().find(|line| !line.starts_with('#') || line.contains("global.columns"));
        first.is_some_and(|first| first.starts_with('#') || first.split('\t').count() >= 4)
    }

    /// A problem in the line last returned.
    pub fn problem(&self, cause: impl Into<String>) -> Problem {
        Problem::at(&self.name, self.number, cause)
    }

    pub fn next(&mut self) -> Result<Option<Cow<'_, str>>, Problem> {
        self.number += 1;
        self.fill().map_err(|error| self.unreadable(&error))?;
        if self.buffer.is_empty() {
            return Ok(None);
        }
        self.check_limits()?;
        if self.is_undecided && !self.buffer.is_ascii() {
            self.is_undecided = false;
            if str::from_utf8(&self.buffer).is_err() {
                self.envelope.encoding = self.legacy_page()?;
            }
        }
        let encoding = self.envelope.encoding;
        encoding.decode_without_bom_handling_and_without_replacement(&self.buffer).map(Some).ok_or_else(
            || {
                let advice = match encoding.output_encoding() == UTF_8 {
                    true => "the file starts so, but is damaged or mixes encodings",
                    false => "name the file's code page with --encoding",
                };
                self.problem(format!("not valid {}; {advice}", encoding.name()))
            },
        )
    }

    fn unreadable(&self, error: &io::Error) -> Problem {
        match self.envelope.gzip {
            true => self.problem(format!("the gzip data is damaged or cut short ({error})")),
            false => Problem::io(&self.name, "read", error),
        }
    }

    /// The page of a file whose present line is the first to show that it is not UTF-8.
    fn legacy_page(&mut self) -> Result<&'static Encoding, Problem> {
        if let Some(named) = self.legacy {
            return Ok(named);
        }
        let mut ahead = Vec::new();
        let read = self.bytes.by_ref().take(limits::CODE_PAGE_SAMPLE).read_to_end(&mut ahead);
        let is_all = (read.map_err(|error| self.unreadable(&error))? as u64) < limits::CODE_PAGE_SAMPLE;
        let sample = [&self.buffer[..], &ahead].concat();
        let rest = std::mem::replace(&mut self.bytes, Box::new(io::empty()));
        self.bytes = Box::new(Cursor::new(ahead).chain(rest));
        if sample.contains(&0) {
            return Err(Problem::in_file(&self.name, "not a text file"));
        }
        let page = self.guesses.then(|| code_page::settled_by(&sample, is_all)).flatten().ok_or_else(|| {
            self.problem("not valid UTF-8; if the file is in a legacy code page, name it, as in --encoding windows-1252")
        })?;
        let line = page.decode_without_bom_handling(&self.buffer).0;
        let word = quoted(line.split_ascii_whitespace().find(|word| !word.is_ascii()).unwrap_or_default());
        let cause = format!(
            "not UTF-8, so read as {}, which gives {word}; --encoding names another page",
            page.name()
        );
        self.warning = Some(self.problem(cause).into_warning());
        Ok(page)
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.clear();
        let mut bytes = self.bytes.by_ref().take(limits::LINE_BYTES as u64 + 2);
        let newline = match self.envelope.encoding {
            encoding if encoding == UTF_16LE => [b'\n', 0],
            encoding if encoding == UTF_16BE => [0, b'\n'],
            _ => return bytes.read_until(self.terminator, &mut self.buffer).map(drop),
        };
        // In UTF-16 a 0x0A byte may be half of another character.
        while bytes.read_until(b'\n', &mut self.buffer)? > 0 {
            if self.buffer.len() % 2 == 1 {
                bytes.by_ref().take(1).read_to_end(&mut self.buffer)?;
            }
            if self.buffer.ends_with(&newline) {
                break;
            }
        }
        Ok(())
    }

    fn check_limits(&mut self) -> Result<(), Problem> {
        if self.buffer.len() > limits::LINE_BYTES {
            let limit = limits::LINE_BYTES >> 20;
            return Err(self.problem(format!("the line is longer than the limit of {limit} MiB")));
        }
        self.unpacked_bytes += self.buffer.len() as u64;
        let allowed =
            limits::GZIP_ALLOWANCE.max(self.stored_bytes.load(Ordering::Relaxed) * limits::GZIP_RATIO);
        if self.unpacked_bytes > allowed {
            let limit = limits::GZIP_RATIO;
            return Err(
                self.problem(format!("the gzip data unpacks past the limit of {limit} times its size"))
            );
        }
        Ok(())
    }
}

fn take_head(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(4096).read_to_end(&mut head)?;
    Ok(head)
}

/// Text has no NUL bytes unless it is UTF-16, where they fall on one side of each ASCII character.
fn unmarked_encoding(head: &[u8]) -> &'static Encoding {
    let nuls = |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (nuls(0), nuls(1)) {
        (even, odd) if odd > head.len() / 16 && odd > 8 * even => UTF_16LE,
        (even, odd) if even > head.len() / 16 && even > 8 * odd => UTF_16BE,
        _ => UTF_8,
    }
}

/// The text with its accents composed, so that both spellings of a word are one word.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// The text with a placeholder for each character that could command a terminal or reorder a line.
pub fn printable(text: &str) -> Cow<'_, str> {
    let placeholder = |c: char| match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some('\u{fffd}'),
        _ => None,
    };
    if text.chars().all(|c| placeholder(c).is_none()) {
        return text.into();
    }
    text.chars().map(|c| placeholder(c).unwrap_or(c)).collect()
}
