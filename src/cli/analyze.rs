//! `mwelab analyze`

use std::{collections::BTreeMap, path::PathBuf};

use super::{Common, console, sources::SourceArguments};
use crate::{analysis::Group, score::Scores};

/// Group and count a system's errors
#[derive(clap::Args)]
pub struct Arguments {
    /// The corpus with the right labels
    gold: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sources: SourceArguments,
}

pub fn run(arguments: Arguments, common: &Common) -> anyhow::Result<()> {
    let corpus = common.read(&arguments.gold)?;
    let (mut systems, source) = arguments.sources.load(&corpus, common)?;
    if source.wanted {
        systems.insert(0, console::with_progress(|progress| source.judge(corpus.sentences(), progress))?.1);
    }
    let judged = &systems[0];
    let mut groups: BTreeMap<Group, usize> =
        Group::all(judged.has_nbest()).iter().map(|&group| (group, 0)).collect();
    for (number, sentence) in corpus.sentences().iter().enumerate() {
        judged.group(number, sentence).into_iter().for_each(|group| *groups.entry(group).or_default() += 1);
    }
    let Scores { mwe, token } = judged.scores(corpus.sentences());
    console::print_json(&serde_json::json!({"groups": groups, "mwe": mwe, "token": token}))
}
