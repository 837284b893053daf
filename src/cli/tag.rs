//! `mwelab tag`

use std::{io::Write, path::PathBuf};

use flate2::{Compression, write::GzEncoder};
use itertools::Itertools;
use rayon::prelude::*;

use super::{
    Common, console,
    options::fraction,
    overwrite,
    target::{FormatArgument, Unfit},
};
use crate::{
    api::json_line,
    corpus::{Envelope, Format, Input, Labels, Problem, Reader, Sentence, Writer, is_gz},
    models::{Model, NBEST, Prediction},
};

/// Sentences in memory at a time.
const BATCH: usize = 512;

/// Label a corpus with a trained model
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab tag my.model blind.cupt -o tagged.cupt
  zcat parsed.conllu.gz | mwelab tag my.model - --nbest 10 > candidates.jsonl")]
pub struct Arguments {
    /// A file from `mwelab train`
    model: PathBuf,
    /// The corpus; any labels it has are replaced
    input: PathBuf,
    /// The file to write; if it is the input, a copy of that is kept as NAME.orig [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgument,
    /// Write JSON Lines with this many candidates for each sentence
    #[arg(long, value_name = "N", conflicts_with = "to", value_parser = clap::value_parser!(u16).range(1..=1000))]
    nbest: Option<u16>,
    /// Keep the expressions that are at least this probable; lower for recall, higher for precision
    #[arg(long, value_name = "P", value_parser = fraction)]
    threshold: Option<f64>,
}

/// The input, a batch at a time, with its warnings shown as they come.
struct Batches {
    reader: Reader,
    warnings: usize,
    /// Until the user has been told that the input has none.
    needs_trees: bool,
    bar: indicatif::ProgressBar,
}

impl Batches {
    fn next(&mut self) -> Result<Vec<Sentence>, Problem> {
        let batch: Vec<Sentence> = self.reader.by_ref().take(BATCH).try_collect()?;
        for problem in self.reader.problems.drain(..) {
            self.warnings += 1;
            if self.warnings <= console::WARNINGS_SHOWN {
                self.bar.suspend(|| console::warn(problem));
            }
        }
        if self.needs_trees && batch.len() > 2 * batch.iter().filter(|sentence| sentence.has_tree()).count() {
            self.needs_trees = false;
            self.bar.suspend(|| {
                console::warn("the model learnt from dependency trees, and will find much less without them")
            });
        }
        self.bar.inc(batch.len() as u64);
        Ok(batch)
    }

    /// Works on `batch` and on all that follow, reading each while the one before is worked on.
    fn process<T: Send>(
        &mut self,
        mut batch: Vec<Sentence>,
        work: impl Fn(Sentence) -> T + Sync,
        mut emit: impl FnMut(T, Envelope) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        while !batch.is_empty() {
            let (next, results) =
                rayon::join(|| self.next(), || batch.into_par_iter().map(&work).collect::<Vec<T>>());
            results.into_iter().try_for_each(|result| emit(result, self.reader.envelope()))?;
            batch = next?;
        }
        Ok(())
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> anyhow::Result<()> {
    let model = Model::load(&arguments.model)?;
    if arguments.threshold.is_some() && model.is_reranked() {
        console::warn("--threshold cuts the CRF's probabilities, so the model's reranker is not used");
    }
    let reader = Reader::open(&common.input(&arguments.input))?;
    let mut batches = Batches {
        reader,
        warnings: 0,
        needs_trees: model.saw_trees(),
        bar: console::bar(None, "{spinner} {human_pos} sentences tagged"),
    };
    let output = arguments.output.as_deref();
    let mut replaced = None;
    if let Some(output) = output {
        let corpus = arguments.nbest.map(|_| arguments.input.clone());
        overwrite::check_not_an_input(
            output,
            &corpus.into_iter().chain([arguments.model.clone()]).collect_vec(),
        )?;
        replaced = overwrite::is_in_place(output, &arguments.input)?.then_some(output);
    }
    let predict = |sentence: &Sentence, nbest: usize| {
        let Some(threshold) = arguments.threshold else { return model.predict(sentence, nbest) };
        let mut prediction = model.predict(sentence, nbest.max(NBEST));
        prediction.cut_at(threshold);
        prediction.limited_to(nbest)
    };
    let written = console::write_to(output, |out| match arguments.nbest {
        Some(nbest) if output.is_some_and(is_gz) => {
            let mut packed = GzEncoder::new(out, Compression::default());
            write_candidates(|sentence| predict(sentence, nbest.into()), &mut batches, &mut packed)?;
            Ok(packed.try_finish()?)
        }
        Some(nbest) => write_candidates(|sentence| predict(sentence, nbest.into()), &mut batches, out),
        None => {
            write_corpus(|sentence| predict(sentence, 1).answer, &mut batches, arguments, out)?;
            Ok(batches.bar.suspend(|| replaced.into_iter().try_for_each(overwrite::back_up))?)
        }
    });
    batches.bar.finish_and_clear();
    console::warn_of_more(batches.warnings);
    written
}

fn write_candidates(
    predict: impl Fn(&Sentence) -> Prediction + Sync,
    batches: &mut Batches,
    out: &mut dyn Write,
) -> anyhow::Result<()> {
    let first = batches.next()?;
    batches.process(
        first,
        |sentence| json_line(&sentence, &predict(&sentence)),
        |line, _| Ok(out.write_all(line?.as_bytes())?),
    )
}

fn write_corpus(
    tag: impl Fn(&Sentence) -> Labels + Sync,
    batches: &mut Batches,
    arguments: &Arguments,
    out: &mut dyn Write,
) -> anyhow::Result<()> {
    let first = batches.next()?;
    let source = first.first().map_or(Format::Cupt, Sentence::format);
    let path = arguments.output.as_deref();
    let asked = arguments.format.asked(source, path);
    let format = asked.unwrap_or(source).labelled();
    if asked.is_some_and(|asked| asked != format) {
        batches.bar.suspend(|| {
            console::warn("CoNLL-U has no column for expressions, so the output is cupt; --to conllu-misc puts them in MISC")
        });
    }
    let mut writer =
        Writer::new(out, format, Envelope { gzip: path.is_some_and(is_gz), ..batches.reader.envelope() });
    let mut unfit = Unfit::new(Input::new(&arguments.input), format);
    batches.process(
        first,
        |sentence| (tag(&sentence), sentence),
        |(labels, mut sentence), envelope| {
            unfit.set_labels(&mut sentence, labels);
            writer.follow_encoding(envelope);
            Ok(writer.write(&sentence)?)
        },
    )?;
    batches.bar.suspend(|| unfit.warnings().iter().for_each(console::warn));
    writer.finish(batches.reader.trailer())?;
    Ok(())
}
