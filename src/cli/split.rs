//! `mwelab split`

use std::{fs, path::PathBuf};

use itertools::Itertools;

use super::{Common, console, options::fraction};
use crate::{
    corpus::{Corpus, Labels, Notes, Part, Problem, atomic, counted, quoted, write_as_cupt},
    review::Split,
};

/// Deal a corpus out to several annotators
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab split corpus.conllu --parts 3 --overlap 0.1 -o team
  mwelab split corpus.cupt --names north,south --blank -o team")]
pub struct Arguments {
    /// A corpus in any format
    corpus: PathBuf,
    /// The number of files, which are named part-1.cupt and so on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000), required_unless_present = "names")]
    parts: Option<u16>,
    /// The annotators' names, in place of --parts; each gets a file of that name
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = name, conflicts_with = "parts")]
    names: Vec<String>,
    /// The share of the sentences that goes to every part, on which agreement can be measured
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = fraction)]
    overlap: f64,
    /// Leave out the labels that the corpus has
    #[arg(long)]
    blank: bool,
    /// The folder for the parts; no file in it is replaced
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
}

fn name(text: &str) -> Result<String, &'static str> {
    let name = text.trim();
    let is_fit = !name.is_empty()
        && !name.starts_with('.')
        && !name.contains(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c));
    is_fit.then(|| name.to_owned()).ok_or("expected a name that a file can have")
}

pub fn run(arguments: &Arguments, common: &Common) -> anyhow::Result<()> {
    let numbered = |count: u16| (1..=count).map(|number| format!("part-{number}")).collect();
    let names: Vec<String> = arguments.parts.map_or(arguments.names.clone(), numbered);
    // Some systems take two names that differ in letter case for one file.
    if let Some(name) = names.iter().duplicates_by(|name| name.to_lowercase()).next() {
        anyhow::bail!("--names has {} twice", quoted(name));
    }
    let paths = names.iter().map(|name| arguments.output.join(format!("{name}.cupt"))).collect_vec();
    let mut in_the_way =
        paths.iter().flat_map(|path| [path.clone(), path.with_added_extension("mwelab-journal")]);
    if let Some(path) = in_the_way.find(|path| path.symlink_metadata().is_ok()) {
        anyhow::bail!("{} exists already, and may hold somebody's work; name another folder", path.display());
    }

    let source = common.read(&arguments.corpus)?;
    if !arguments.blank
        && source.sentences().iter().any(|sentence| sentence.labels().senses().next().is_some())
    {
        console::warn("the parts are cupt, which has no column for supersenses, so they are left out");
    }
    // Converting the whole first gives every sentence an id that is the same in all the parts.
    let mut whole = Vec::new();
    write_as_cupt(source.sentences(), &mut whole)?;
    let corpus = Corpus::parse(source.name(), str::from_utf8(&whole)?)?;
    let split = Split::new(corpus.sentences(), names.len(), arguments.overlap)
        .map_err(|cause| Problem::in_file(corpus.name(), cause))?;
    if split.cuts_documents {
        console::warn("the corpus has too few documents to keep each one whole");
    }

    fs::create_dir_all(&arguments.output)
        .map_err(|error| Problem::io(arguments.output.display(), "write", &error))?;
    for ((range, name), (path, number)) in split.parts.iter().zip(names).zip(paths.iter().zip(1..)) {
        let mut sentences =
            [&corpus.sentences()[split.shared.clone()], &corpus.sentences()[range.clone()]].concat();
        let mut part = Some(Part { number, name });
        for sentence in &mut sentences {
            let notes = if arguments.blank { Notes::default() } else { sentence.notes() };
            sentence.set_notes(Notes { part: part.take(), ..notes });
            if arguments.blank {
                sentence.set_labels(Labels::default());
            }
        }
        atomic::write(path, |out| write_as_cupt(&sentences, out))?;
        console::tell(format_args!("{}: {}", path.display(), counted(sentences.len(), "sentence")));
    }
    if !split.shared.is_empty() {
        console::tell(format_args!(
            "Every part starts with the same {}.",
            counted(split.shared.len(), "sentence")
        ));
    }
    Ok(())
}
