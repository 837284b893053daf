//! `mwelab merge`

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::{Common, console, overwrite, target::Unfit};
use crate::{
    analysis::{Shared, align},
    corpus::{Corpus, Format, Sentence, counted, is_gz, write_as_cupt},
    review::{Settlement, merge, merge_notes},
};

/// Join annotators' files; a sentence on which they differ stays unfinished
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab merge team/*.cupt --onto corpus.conllu -o merged.cupt
  mwelab merge team --majority -o merged.cupt")]
pub struct Arguments {
    /// A file for each annotator, or a folder of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write this corpus, with only its labels changed [default: the files' own sentences, with their notes]
    #[arg(long, value_name = "CORPUS")]
    onto: Option<PathBuf>,
    /// Where annotators differ, take what more than half of them marked
    #[arg(long)]
    majority: bool,
    /// The file to write; if it exists, a copy of it is kept as NAME.orig
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

/// The sentence with its merged labels. One that no annotator has touched stays as it is.
fn merged(Shared { sentence, versions }: &Shared<'_>, by_majority: bool) -> (Sentence, Option<Settlement>) {
    let opinions = versions.iter().map(|(_, version)| version.labels());
    let opinions = opinions.filter(|labels| labels.is_complete() || !labels.coded().is_empty()).collect_vec();
    let mut sentence = Sentence::clone(sentence);
    if opinions.is_empty() {
        let settlement = (!sentence.labels().is_complete()).then_some(Settlement::Unfinished);
        return (sentence, settlement);
    }
    let (labels, settlement) = merge(&opinions, sentence.len(), by_majority);
    sentence.set_labels(labels);
    (sentence, Some(settlement))
}

pub fn run(arguments: &Arguments, common: &Common) -> anyhow::Result<()> {
    let output = &arguments.output;
    let mut files = common.read_annotations(&arguments.files)?;
    let paths = files.iter().map(|file| PathBuf::from(file.name())).collect_vec();
    overwrite::check_output(output, &paths, false)?;
    arguments.onto.iter().try_for_each(|onto| overwrite::is_in_place(output, onto).map(drop))?;
    // A shell lists part-10 before part-2.
    files.sort_by_cached_key(|file| file.sentences()[0].notes().part.map_or(usize::MAX, |part| part.number));
    let base = arguments.onto.as_deref().map(|path| common.read(path)).transpose()?;
    let mut shared = align(base.as_ref().map_or(&[], Corpus::sentences), &files);
    if let Some(base) = &base {
        check_all_found(&shared.split_off(base.sentences().len()), &files, base)?;
    }

    let (mut sentences, settlements): (Vec<_>, Vec<_>) =
        shared.iter().map(|shared| merged(shared, arguments.majority)).unzip();
    let mut corpus = match base.clone() {
        Some(mut corpus) => {
            corpus.sentences_mut().swap_with_slice(&mut sentences);
            corpus
        }
        None => {
            for (sentence, shared) in sentences.iter_mut().zip(&shared) {
                let notes = shared
                    .versions
                    .iter()
                    .map(|&(file, version)| (files[file].name(), version.all_notes()))
                    .collect();
                sentence.set_notes(merge_notes(notes, sentence.labels()));
            }
            if sentences.iter().any(|sentence| sentence.labels().senses().next().is_some()) {
                console::warn("the supersenses are left out; --onto with the DiMSUM corpus keeps them");
            }
            let mut text = Vec::new();
            write_as_cupt(&sentences, &mut text)?;
            Corpus::parse(&output.to_string_lossy(), str::from_utf8(&text)?)?
        }
    };
    let counts = settlements.into_iter().flatten().counts();
    let count = |settlement: Settlement| counts.get(&settlement).copied().unwrap_or(0);
    write(&mut corpus, output, count(Settlement::Disputed) + count(Settlement::Unfinished))?;

    let summary = [
        (Settlement::Alone, "from one annotator"),
        (Settlement::Agreed, "agreed"),
        (Settlement::Majority, "settled by the majority"),
        (Settlement::Disputed, "in dispute"),
        (Settlement::Unfinished, "not annotated throughout by anyone"),
    ];
    let summary = summary
        .into_iter()
        .filter(|(settlement, _)| count(*settlement) > 0 || *settlement == Settlement::Disputed);
    let summary = summary.map(|(settlement, text)| format!("{} {text}", count(settlement))).join(", ");
    console::tell(format_args!("Merged {}: {summary}.", counted(corpus.sentences().len(), "sentence")));
    if count(Settlement::Disputed) > 0 {
        let systems = files.iter().map(|file| format!(" --system {}", file.name())).join("");
        console::tell(format_args!("To settle the disputes: mwelab open {}{systems}", output.display()));
    }
    Ok(())
}

/// Labels on a sentence that the corpus lacks would be lost.
fn check_all_found(missing: &[Shared<'_>], files: &[Corpus], base: &Corpus) -> anyhow::Result<()> {
    let annotated = missing
        .iter()
        .filter_map(|shared| shared.versions.iter().find(|(_, version)| !version.labels().is_blank()));
    let annotated = annotated.collect_vec();
    let Some((file, first)) = annotated.first() else { return Ok(()) };
    anyhow::bail!(
        "{}:{}: {} has no sentence with these words, so the labels would be lost ({} in all); make the words the same, or leave out --onto",
        files[*file].name(),
        first.line(),
        base.name(),
        counted(annotated.len(), "sentence")
    )
}

fn write(corpus: &mut Corpus, output: &Path, unfinished: usize) -> anyhow::Result<()> {
    let format = corpus.format().asked_by(output).unwrap_or(corpus.format());
    anyhow::ensure!(
        format == format.labelled() || Format::named_by(output).is_none(),
        "{}: CoNLL-U has no column for expressions; name a .cupt file",
        output.display()
    );
    let format = format.labelled();
    anyhow::ensure!(
        unfinished == 0 || format.marks_unannotated(),
        "{}: {} cannot mark a sentence as unfinished, and {unfinished} are; name a .cupt file",
        output.display(),
        format.description().name
    );
    let mut unfit = Unfit::new(corpus.name(), format);
    corpus
        .sentences_mut()
        .iter_mut()
        .for_each(|sentence| unfit.set_labels(sentence, sentence.labels().clone()));
    unfit.warnings().iter().for_each(console::warn);
    console::write_to(Some(output), |out| {
        corpus.write_to(out, format, is_gz(output))?;
        // It may hold an adjudicator's work.
        Ok(output.is_file().then(|| overwrite::back_up(output)).transpose().map(drop)?)
    })
}
