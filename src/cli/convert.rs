//! `mwelab convert`

use std::path::PathBuf;

use super::{Common, console};
use crate::corpus::{Format, beside, is_gz};

/// Write a corpus in another format
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab convert train.parsemetsv -o train.cupt
  mwelab convert train.cupt -o train.conllu.gz")]
pub struct Arguments {
    /// A corpus in any format
    input: PathBuf,
    /// Its extension names the format: .cupt, .conllu or .parsemetsv, each also with .gz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub fn run(Arguments { input, output }: &Arguments, common: &Common) -> anyhow::Result<()> {
    let corpus = common.read(input)?;
    let (own, sentences) = (corpus.format(), corpus.sentences());
    let format = Format::named_by(output).unwrap_or(own);
    if format != own {
        super::check_not_an_input(output, std::slice::from_ref(input))?;
    }
    console::write_to(Some(output), |out| Ok(corpus.write_to(out, format, is_gz(output))?))?;
    if format == Format::Conllu && sentences.iter().any(|sentence| !sentence.expressions().is_empty()) {
        console::warn("CoNLL-U has no column for expressions, so they are left out");
    }
    if format != Format::Parsemetsv {
        return Ok(());
    }
    if sentences.iter().any(|sentence| !sentence.labels().is_complete()) {
        console::warn(
            "parsemetsv cannot mark a sentence as unannotated; those now read as having no expression",
        );
    }
    let has_syntax = sentences
        .iter()
        .flat_map(|sentence| sentence.words())
        .any(|word| word.written_lemma() != "_" || word.pos() != "_");
    let syntax = beside(output, "conllu");
    if !has_syntax || Format::named_by(output).is_none() {
        return Ok(());
    }
    if syntax.exists() {
        // Nobody named this file, so it is not ours to replace.
        console::warn(format_args!(
            "{} exists and is left as it is; lemmas and trees will be read from it",
            syntax.display()
        ));
    } else {
        corpus.write(&syntax)?;
        console::tell(format_args!("Wrote the lemmas and trees to {}.", syntax.display()));
    }
    Ok(())
}
