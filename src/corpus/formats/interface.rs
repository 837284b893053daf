//! What a format must provide.

use crate::corpus::{
    Envelope, Format, Input, Labels, Lines, Problem, Sentence, quoted, sentence::SentenceData,
};

/// The plain facts of a format.
pub struct Description {
    pub format: Format,
    /// The endings of a file name that ask for it; the usual one first.
    pub extensions: &'static [&'static str],
    pub has_categories: bool,
    pub has_senses: bool,
    /// Whether a file can tell a sentence that nobody has checked from one with no expression.
    pub marks_unannotated: bool,
}

/// A format: how to detect it, read it and write it. Each sentence that it reads carries a `Dialect`,
/// which writes that sentence back.
pub trait FileFormat: Sync {
    fn description(&self) -> &'static Description;

    /// Whether the file starts as this format does. It must take no line.
    fn detect(&self, lines: &mut Lines) -> bool;

    fn open(&self, input: &Input, lines: Lines) -> Box<dyn SentenceReader>;

    /// Mends what only the whole file can tell, such as whether it has been annotated at all.
    fn settle(&self, _sentences: &mut [Sentence]) {}

    /// Writes a sentence that came from another format, or says which label has no place in this one.
    fn write(&self, sentence: &Sentence, output: &mut Output) -> Result<(), String>;

    /// Says why the labels of a sentence of this length cannot be saved.
    fn check(&self, labels: &Labels, _words: usize) -> Result<(), String> {
        refuse_senses(labels)?;
        refuse_in_categories(labels, &[';', '\t', '\n'], "the MWE column")
    }

    /// The labels without what the format cannot hold.
    fn fit(&self, labels: Labels, _words: usize) -> Labels {
        labels.with_senses([])
    }
}

pub fn refuse_senses(labels: &Labels) -> Result<(), String> {
    labels.senses().next().map_or(Ok(()), |_| Err("only a DiMSUM file can hold supersenses".into()))
}

pub fn refuse_in_categories(labels: &Labels, characters: &[char], place: &str) -> Result<(), String> {
    let mut categories = labels.expressions().iter().filter_map(|expression| expression.category());
    let unfit = categories.find(|category| category.contains(characters));
    unfit.map_or(Ok(()), |category| Err(format!("{place} cannot hold the category {}", quoted(category))))
}

/// What came next in a file.
pub enum Next {
    Sentence(Box<SentenceData>),
    /// A sentence with an error, which is among the problems. The next may still be read.
    Faulty,
    End,
}

impl From<Option<SentenceData>> for Next {
    fn from(sentence: Option<SentenceData>) -> Self {
        sentence.map(Box::new).map_or(Self::Faulty, Self::Sentence)
    }
}

/// An open file. The original texts of its sentences, and then the trailer, make up the whole file.
pub trait SentenceReader: Send {
    /// An error here ends the reading.
    fn read(&mut self, problems: &mut Vec<Problem>) -> Result<Next, Problem>;

    fn lines(&mut self) -> &mut Lines;

    fn envelope(&self) -> Envelope;

    /// Once the sentences are read: what follows the last.
    fn trailer(&self) -> &str;
}

/// A file being written.
#[derive(Default)]
pub struct Output {
    /// What has not yet been encoded.
    pub text: String,
    /// The number of the present sentence, counted from 1.
    pub number: usize,
    pub newline: &'static str,
}

impl Output {
    pub fn line(&mut self, text: &str) {
        self.text.extend([text, self.newline]);
    }

    pub fn comment(&mut self, text: &str) {
        self.text.extend(["#", text, self.newline]);
    }

    pub fn row<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = T>) {
        for (position, cell) in cells.into_iter().enumerate() {
            self.text.extend([if position == 0 { "" } else { "\t" }, cell.as_ref()]);
        }
        self.text.push_str(self.newline);
    }
}
