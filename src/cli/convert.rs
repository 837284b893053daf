//! `mwelab convert`

use std::path::{Path, PathBuf};

use super::{Common, console};
use crate::corpus::{Corpus, Format, Labels, Sentence, Word, beside, is_gz};

/// Write a corpus in another format
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab convert train.parsemetsv -o train.cupt
  mwelab convert train.cupt -o train.conllu.gz")]
pub struct Arguments {
    /// A corpus in any format
    input: PathBuf,
    /// Its extension names the format: .cupt, .conllu, .parsemetsv or .dimsum, each also with .gz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub fn run(Arguments { input, output }: &Arguments, common: &Common) -> anyhow::Result<()> {
    let mut corpus = common.read(input)?;
    let own = corpus.format();
    let format = Format::named_by(output).unwrap_or(own);
    if Format::named_by(output).is_none() && output != Path::new("-") {
        console::warn(format_args!(
            "{} ends in none of .cupt, .conllu, .parsemetsv and .dimsum, so the format stays {}",
            output.display(),
            own.extension()
        ));
    }
    // In its own format a corpus is written back unchanged.
    if super::overwrite::is_in_place(output, input)? && format != own {
        super::overwrite::check_not_an_input(output, std::slice::from_ref(input))?;
    }
    let losses = if format == own { Vec::new() } else { fit(&mut corpus, format) };
    console::write_to(Some(output), |out| Ok(corpus.write_to(out, format, is_gz(output))?))?;
    losses.iter().for_each(console::warn);
    if format != Format::Parsemetsv {
        return Ok(());
    }
    let has_syntax = corpus
        .sentences()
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

/// Drops the labels that `format` cannot hold, and returns a warning for each sort of thing that is lost.
fn fit(corpus: &mut Corpus, format: Format) -> Vec<String> {
    let sentences = corpus.sentences();
    let any = |test: fn(&Labels) -> bool| sentences.iter().map(Sentence::labels).any(test);
    let (expressions, unannotated) =
        (any(|labels| !labels.expressions().is_empty()), any(|labels| !labels.is_complete()));
    let has_syntax =
        |word: Word<'_>| word.relation() != "_" || word.feats() != "_" || word.parent().is_some();
    let losses = [
        (
            format == Format::Conllu && expressions,
            "CoNLL-U has no column for expressions, so they are left out",
        ),
        (
            format == Format::Parsemetsv && unannotated && !format.marks_unannotated(),
            "parsemetsv cannot mark a sentence as unannotated; those now read as having no expression",
        ),
        (
            format == Format::Dimsum && unannotated && expressions,
            "DiMSUM cannot mark a sentence as unannotated; those now read as having no expression",
        ),
        (
            !format.has_senses() && any(|labels| labels.senses().next().is_some()),
            "only DiMSUM has a column for supersenses, so they are left out",
        ),
        (
            !corpus.format().has_categories() && format != Format::Conllu && expressions,
            "DiMSUM has no categories, so the expressions are written without one",
        ),
        (
            !format.has_categories()
                && any(|labels| labels.coded().iter().any(|one| one.category().is_some())),
            "DiMSUM has no column for categories, so they are left out",
        ),
        (
            format == Format::Dimsum && sentences.iter().flat_map(Sentence::words).any(has_syntax),
            "DiMSUM keeps only each word's form, lower-cased lemma and POS; trees, morphology and comments are left out",
        ),
    ];
    let mut warnings: Vec<String> =
        losses.into_iter().filter(|&(lost, _)| lost).map(|(_, text)| text.into()).collect();

    let (name, mut dropped, mut first) = (corpus.name().to_owned(), 0, None);
    for sentence in corpus.sentences_mut() {
        let (labels, words) = (sentence.labels(), sentence.len());
        let fitted = format.fit(labels.clone(), words);
        if fitted.coded().len() < labels.coded().len() {
            dropped += labels.coded().len() - fitted.coded().len();
            first = first.or_else(|| Some((sentence.line(), format.check(labels, words).err()?)));
        }
        sentence.set_labels(fitted);
    }
    warnings.extend(
        first.map(|(line, cause)| format!("{name}:{line}: {cause}; expressions left out in all: {dropped}")),
    );
    warnings
}
