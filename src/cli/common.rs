//! The arguments that several commands take, and the reading of the files that they name.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use encoding_rs::Encoding;
use rayon::prelude::*;

use super::{console, folder};
use crate::{
    analysis::{CategorySet, tables::FileSpan},
    corpus::{Corpus, Input, Problem, Sentence, counted},
    review::has_unsaved_edits,
};

#[derive(clap::Args)]
#[command(next_help_heading = "General")]
pub struct Common {
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The code page of files that are not Unicode, such as windows-1252 [default: told from the bytes, if they settle it]
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let known = Encoding::for_label_no_replacement(name.replace("latin-", "latin").as_bytes());
    let known = known.ok_or("expected a name such as windows-1252, iso-8859-2 or koi8-r")?;
    // UTF-16 is recognised without help.
    Ok(known.output_encoding())
}

impl Common {
    pub fn input(&self, path: &Path) -> Input {
        Input { path: path.to_owned(), legacy: self.encoding }
    }

    /// Reads a corpus and shows its warnings.
    pub fn read(&self, path: &Path) -> anyhow::Result<Corpus> {
        let corpus = Corpus::load(&self.input(path))?;
        console::warn_of(corpus.warnings());
        Ok(corpus)
    }

    /// Reads files and folders. A file that was found in a folder and cannot be read is left out with a warning.
    pub fn read_each(&self, paths: &[PathBuf]) -> anyhow::Result<Vec<Corpus>> {
        let (found, left_out) = folder::corpora(paths)?;
        left_out.into_iter().for_each(console::tell);
        let loaded: Vec<_> = found.par_iter().map(|file| Corpus::load(&self.input(&file.path))).collect();
        let (mut corpora, any_is_read) = (Vec::new(), loaded.iter().any(Result::is_ok));
        for (file, corpus) in found.iter().zip(loaded) {
            match corpus {
                Ok(corpus) => console::warn_of(corpora.push_mut(corpus).warnings()),
                Err(problem) if file.is_named || !any_is_read => return Err(problem.into()),
                Err(problem) => console::warn(format_args!("{problem}; the file is left out")),
            }
        }
        Ok(corpora)
    }

    pub fn read_all(&self, paths: &[PathBuf]) -> anyhow::Result<Vec<Sentence>> {
        Ok(self.read_each(paths)?.into_iter().flat_map(Corpus::into_sentences).collect())
    }

    /// Several files as one corpus, with where each one is in it.
    pub fn read_joined(&self, paths: &[PathBuf]) -> anyhow::Result<(Corpus, Vec<FileSpan>)> {
        let (mut sentences, mut files) = (Vec::new(), Vec::new());
        for corpus in self.read_each(paths)? {
            let (name, first) = (corpus.name().to_owned(), sentences.len());
            sentences.extend(corpus.into_sentences());
            files.push(FileSpan { name, sentences: first..sentences.len() });
        }
        let name = match (&files[..], paths) {
            ([file], _) => file.name.clone(),
            (_, [folder]) => folder.display().to_string(),
            _ => counted(files.len(), "file"),
        };
        Ok((Corpus::joined(name, sentences), files))
    }

    /// Annotators' files, with a warning for each whose latest work is not in it.
    pub fn read_annotations(&self, paths: &[PathBuf]) -> anyhow::Result<Vec<Corpus>> {
        let files = self.read_each(paths)?;
        for input in files.iter().map(|file| Input::new(file.name())) {
            if input.path.with_added_extension("mwelab-journal").exists() && has_unsaved_edits(&input, None) {
                console::warn(format_args!(
                    "{input} has unsaved edits, which are not read; open it and save them"
                ));
            }
        }
        Ok(files)
    }

    pub fn category_set(&self, argument: &CategorySetArgument) -> Result<Option<CategorySet>, Problem> {
        argument.category_set.as_deref().map(|name| CategorySet::load(&self.input(name))).transpose()
    }
}

#[derive(clap::Args)]
pub struct CategorySetArgument {
    /// Allow only the categories of a PARSEME edition, such as 1.1 or 2.0, or those in a file: a list, a FoLiA set
    /// definition or a corpus
    #[arg(long, value_name = "EDITION|FILE")]
    category_set: Option<PathBuf>,
}
