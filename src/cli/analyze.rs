//! `mwelab analyze`

use std::{collections::BTreeMap, path::PathBuf};

use clap::ValueEnum;
use itertools::Itertools;
use serde_json::{Map, json};

use super::{Common, console, output::OutputArguments, sources::SourceArguments};
use crate::{
    analysis::{Group, tables},
    models::Study,
    report::Report,
};

/// Study where a system fails, or compare systems
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab analyze dev.cupt                               cross-validate on the corpus itself
  mwelab analyze test.cupt --train train.cupt --html report.html
  mwelab analyze test.cupt --train train.cupt --ablation=rerank-features
  mwelab analyze test.cupt --system a.cupt --system b.cupt")]
pub struct Arguments {
    /// The corpus with the right labels: a file, several files or a folder
    #[arg(required = true)]
    gold: Vec<PathBuf>,
    /// Add tables of what each part of a model is worth; with no list, all of them
    #[arg(long, value_enum, value_name = "LIST", value_delimiter = ',', num_args = 0..=1, require_equals = true)]
    ablation: Option<Vec<Study>>,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    sources: SourceArguments,
}

pub fn run(arguments: Arguments, common: &Common) -> anyhow::Result<()> {
    arguments.output.check(&[arguments.sources.files(), arguments.gold.clone()].concat())?;
    let (corpus, files) = common.read_joined(&arguments.gold)?;
    let sentences = corpus.sentences();
    let annotated = sentences.iter().filter(|sentence| sentence.labels().is_complete()).count();
    anyhow::ensure!(
        annotated > 0,
        "{}: no sentence is annotated, so there is nothing to score against",
        corpus.name()
    );
    console::warn_of_unannotated(sentences.len() - annotated, "the scores");
    if arguments.ablation.is_none() {
        for name in arguments.sources.idle_options() {
            console::warn(format_args!("--{name} is ignored, since no model is trained"));
        }
    }
    let (mut systems, source) = arguments.sources.load(&corpus, common)?;
    let mut tables = console::with_progress(|progress| -> anyhow::Result<_> {
        if source.wanted {
            systems.insert(0, source.predict(sentences, &progress.part(0.9))?.1);
        }
        Ok(tables::system_tables(sentences, &systems.iter().collect_vec(), &source, &progress.part(0.1))?)
    })?;
    let studies = arguments
        .ablation
        .map(|named| if named.is_empty() { Study::value_variants().to_vec() } else { named });
    for study in studies.unwrap_or_default() {
        tables.push(console::with_progress(|progress| {
            tables::ablation_table(study, sentences, &source, progress)
        })?);
    }
    tables.extend(tables::corpus_tables(sentences, &source.training));
    tables.extend(tables::files_table(&files, sentences));

    let output = &systems[0];
    let mut groups: BTreeMap<Group, usize> =
        Group::all(output.has_nbest()).iter().map(|&group| (group, 0)).collect();
    let mut rescued = 0;
    for (number, sentence, prediction) in output.pairs(sentences) {
        let Some(group) = output.group(number, sentence) else { continue };
        *groups.entry(group).or_default() += 1;
        rescued += usize::from(group.is_rescued(sentence.labels(), prediction));
    }
    let trained_on = (0..sentences.len())
        .filter(|&number| sentences[number].labels().is_complete() && output.trained_on[number])
        .count();
    if trained_on > 0 {
        console::warn(format_args!(
            "the model was trained on {trained_on} of these sentences, which are left out of the scores"
        ));
    }
    let scores = output.scores(sentences);
    let headline = [
        ("system", json!(output.name)),
        ("sentences", json!(sentences.len())),
        ("unannotated", json!(sentences.len() - annotated)),
        ("trained_on", json!(trained_on)),
        ("groups", json!(groups)),
        ("rescued", json!(rescued)),
        ("mwe", json!(scores.mwe)),
        ("token", json!(scores.token)),
    ];
    let report = Report { title: corpus.name(), tables: &tables, sentences, system: Some(output) };
    arguments.output.write(&report, Map::from_iter(headline.map(|(key, value)| (key.to_owned(), value))))
}
