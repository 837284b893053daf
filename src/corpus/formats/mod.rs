//! One module a format, behind [`FileFormat`]. A new format is a module, a line in [`FORMATS`], and a name in
//! [`Format`].

mod builder;
mod codes;
mod columns;
mod conllu;
mod cupt;
mod dimsum;
mod interface;
mod parsemetsv;
mod unknown;

use std::path::Path;

pub use dimsum::{MweTag, SUPERSENSES, Tagging};
use interface::FileFormat;
pub(super) use interface::{Next, Output, SentenceReader};

use super::{Format, Input, Labels, Lines, Problem, encoding::without_gz};

/// In the order in which they are tried on a file.
const FORMATS: &[&dyn FileFormat] = &[&cupt::Cupt, &conllu::Conllu, &parsemetsv::Parsemetsv, &dimsum::Dimsum];

/// Opens a file in the format that its content shows. If it shows none, the problem comes with a reader
/// that is not to be read.
pub(super) fn open(input: &Input, mut lines: Lines) -> (Box<dyn SentenceReader>, Option<Problem>) {
    match FORMATS.iter().find(|format| format.detect(&mut lines)) {
        Some(format) => (format.open(input, lines), None),
        None => {
            let problem = unknown::diagnose(&mut lines);
            (cupt::Cupt.open(input, lines), problem)
        }
    }
}

impl Format {
    pub(super) fn module(self) -> &'static dyn FileFormat {
        let found = FORMATS.iter().find(|format| format.description().format == self);
        *found.expect("every format is listed")
    }

    /// The format that an output file's name asks for. Input is told by its content instead.
    pub(crate) fn named_by(path: &Path) -> Option<Self> {
        let name = without_gz(path).file_name()?.to_string_lossy().to_lowercase();
        let is_ending =
            |extension: &&str| name.strip_suffix(extension).is_some_and(|stem| stem.ends_with('.'));
        let mut descriptions = FORMATS.iter().map(|format| format.description());
        descriptions
            .find(|description| description.extensions.iter().any(is_ending))
            .map(|found| found.format)
    }

    pub(crate) fn extension(self) -> &'static str {
        self.module().description().extensions[0]
    }

    /// The nearest format that has a place for labels.
    pub(crate) fn labelled(self) -> Self {
        if self == Self::Conllu { Self::Cupt } else { self }
    }

    pub(crate) fn has_categories(self) -> bool {
        self.module().description().has_categories
    }

    pub(crate) fn has_senses(self) -> bool {
        self.module().description().has_senses
    }

    /// Whether a file can tell a sentence that nobody has checked from one with no expression.
    pub(crate) fn marks_unannotated(self) -> bool {
        self.module().description().marks_unannotated
    }

    /// Says why the labels of a sentence of this length cannot be saved.
    pub(crate) fn check(self, labels: &Labels, words: usize) -> Result<(), String> {
        self.module().check(labels, words)
    }

    /// The labels without what the format cannot hold, for a conversion.
    pub(crate) fn fit(self, labels: Labels, words: usize) -> Labels {
        self.module().fit(labels, words)
    }
}
