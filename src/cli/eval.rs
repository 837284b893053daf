//! `mwelab eval`

use std::{fmt::Write, path::PathBuf};

use serde::Serialize;

use super::{Common, console};
use crate::{
    analysis::SystemOutput,
    corpus::{Format, Labels, Sentence},
    score::{Counts, DimsumScores, Evaluation, Measure, Scores, Seen, Share, Subset, ratio},
};

/// Score predictions with PARSEME's official measures, and with DiMSUM's if the gold is in that format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mwelab eval test.cupt tagged.cupt --train train.cupt")]
pub struct Arguments {
    /// The corpus with the right labels
    gold: PathBuf,
    /// The same text with a system's labels
    predicted: PathBuf,
    /// The system's training data, to score seen and unseen expressions apart
    #[arg(long, value_name = "FILE")]
    train: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    evaluation: Evaluation,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimsum: Option<DimsumScores>,
}

pub fn run(arguments: &Arguments, common: &Common) -> anyhow::Result<()> {
    let gold = common.read(&arguments.gold)?;
    let (system, warnings) = SystemOutput::load_submission(&gold, &common.input(&arguments.predicted))?;
    console::warn_of(&warnings);
    let answers = || system.predictions.iter().map(|prediction| &prediction.answer);
    let training = common.read_all(&arguments.train)?;
    let seen = (!training.is_empty()).then(|| Seen::new(&training));
    let pairs = gold.sentences().iter().zip(answers().map(Labels::expressions));
    let evaluation = Evaluation::new(pairs, seen.as_ref());
    anyhow::ensure!(
        evaluation.sentences > 0,
        "{}: no sentence is annotated, so there is nothing to score against",
        gold.name()
    );
    console::warn_of_unannotated(evaluation.unannotated, "the scores");
    let gold_labels = gold.sentences().iter().map(Sentence::labels);
    let dimsum = (gold.format() == Format::Dimsum).then(|| DimsumScores::new(gold_labels.zip(answers())));
    if arguments.json {
        console::print_json(&Report { evaluation, dimsum })
    } else {
        console::print(official_text(&evaluation)? + &dimsum.map(dimsum_text).unwrap_or_default())
    }
}

fn dimsum_text(scores: DimsumScores) -> String {
    let share = |share: Share| format!("{}/{}={:.4}", share.correct, share.total, share.fraction());
    let line = |(name, measure): (&str, Measure)| {
        format!(
            "* {name}: P={} R={} F={:.4}\n",
            share(measure.precision),
            share(measure.recall),
            measure.f1()
        )
    };
    let lines =
        [("MWE links", scores.mwe), ("Supersenses", scores.supersense), ("Combined", scores.combined)];
    format!("## DiMSUM evaluation\n{}\n", lines.map(line).concat())
}

/// The layout of `evaluate.py`, so that scripts which read its output read ours.
fn official_text(evaluation: &Evaluation) -> Result<String, std::fmt::Error> {
    let (global, mut text) = (evaluation.global, String::new());
    writeln!(
        text,
        "## Global evaluation\n* MWE-based: {}\n* Tok-based: {}\n",
        measures(global.mwe),
        measures(global.token)
    )?;
    writeln!(text, "## Per-category evaluation (partition of Global)")?;
    for (category, scores) in &evaluation.categories {
        writeln!(
            text,
            "{}\n* {category}: Tok-based: {}",
            breakdown(category, scores, &global),
            measures(scores.token)
        )?;
    }
    let seen = evaluation.subsets.get(&Subset::Seen).unwrap_or(&global);
    for (&subset, scores) in &evaluation.subsets {
        text.push_str(match subset {
            Subset::Continuous => "\n## MWE continuity (partition of Global)\n",
            Subset::MultiToken => "\n## Number of tokens (partition of Global)\n",
            Subset::Seen => "\n## Whether seen in train (partition of Global)\n",
            Subset::Variant => "\n## Whether identical to train (partition of Seen-in-train)\n",
            _ => "",
        });
        let whole = if matches!(subset, Subset::Variant | Subset::Identical) { seen } else { &global };
        writeln!(text, "{}", breakdown(subset.name(), scores, whole))?;
    }
    Ok(text + "\n")
}

fn measures(counts: Counts) -> String {
    let Counts { correct, predicted, gold } = counts;
    format!(
        "P={correct}/{predicted}={:.4} R={correct}/{gold}={:.4} F={:.4}",
        counts.precision(),
        counts.recall(),
        counts.f1()
    )
}

fn breakdown(name: &str, part: &Scores, whole: &Scores) -> String {
    let share = |part: usize, whole: usize| format!("{part}/{whole}={:.0}%", 100.0 * ratio(part, whole));
    let (gold, predicted) =
        (share(part.mwe.gold, whole.mwe.gold), share(part.mwe.predicted, whole.mwe.predicted));
    format!(
        "* {name}: MWE-proportion: gold={gold} pred={predicted}\n* {name}: MWE-based: {}",
        measures(part.mwe)
    )
}
