//! `mwelab check`

use std::{path::PathBuf, process::ExitCode};

use itertools::Itertools;
use serde::Serialize;

use super::{Common, console};
use crate::{
    analysis::{ExpressionType, Occurrence, expression_types},
    corpus::{Problem, Reader, Sentence, Severity, counted, limits},
};

/// A file with more faults than this is not the format it was taken for.
const MOST_PROBLEMS: usize = 100_000;

/// List a file's format problems and inconsistent labels; fail if it has errors
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mwelab check dev.cupt")]
pub struct Arguments {
    /// A corpus in any format
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Findings<'a> {
    problems: &'a [Problem],
    inconsistencies: Vec<Inconsistency<'a>>,
}

#[derive(Serialize)]
struct Inconsistency<'a> {
    expression: &'a str,
    annotated: usize,
    /// The commonest category.
    category: Option<&'a str>,
    other_categories: Vec<Place<'a>>,
    look_alikes: Vec<Place<'a>>,
}

#[derive(Serialize)]
struct Place<'a> {
    line: usize,
    id: Option<&'a str>,
    /// Word ids, counted from 1.
    words: Vec<usize>,
    text: String,
    category: Option<&'a str>,
}

fn inconsistency<'a>(own: &'a ExpressionType, sentences: &'a [Sentence]) -> Inconsistency<'a> {
    let place = |Occurrence { sentence, expression }: &'a Occurrence| Place {
        line: sentences[*sentence].line(),
        id: sentences[*sentence].id(),
        words: expression.words().iter().map(|word| word + 1).collect(),
        text: sentences[*sentence].spell(expression),
        category: expression.category(),
    };
    Inconsistency {
        expression: &own.name,
        annotated: own.annotated.len(),
        category: own.category.as_deref(),
        other_categories: own.deviants().map(place).collect(),
        look_alikes: own.look_alikes.iter().map(place).collect(),
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> anyhow::Result<ExitCode> {
    let input = common.input(&arguments.file);
    let (mut reader, mut sentences, mut problems, mut words) =
        (Reader::open(&input)?, Vec::new(), Vec::new(), 0);
    while let Some(sentence) = reader.next() {
        words += sentence.as_ref().map_or(0, Sentence::len);
        sentence.map_or_else(|problem| problems.push(problem), |sentence| sentences.push(sentence));
        problems.append(&mut reader.problems);
        if words > limits::CORPUS_WORDS || problems.len() > MOST_PROBLEMS {
            let limits = format!("{} words or {MOST_PROBLEMS} problems", limits::CORPUS_WORDS);
            problems.push(Problem::in_file(&input, format!("stopped at the limit of {limits}")));
            break;
        }
    }
    problems.sort_by_key(|problem| problem.line.unwrap_or(usize::MAX));
    let types = expression_types(&sentences);
    let inconsistencies = types
        .iter()
        .filter(|own| !own.is_consistent())
        .map(|own| inconsistency(own, &sentences))
        .collect_vec();
    let errors = problems.iter().filter(|problem| problem.severity == Severity::Error).count();
    let summary = format!(
        "{input}: {}, {}, {}",
        counted(errors, "error"),
        counted(problems.len() - errors, "warning"),
        counted(inconsistencies.len(), "inconsistent expression")
    );
    let findings = Findings { problems: &problems, inconsistencies };
    if arguments.json {
        console::print_json(&findings)?;
    } else {
        console::print(lines(&input.to_string(), &findings).join("\n"))?;
    }
    console::tell(summary);
    Ok(if errors == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn lines(file: &str, findings: &Findings<'_>) -> Vec<String> {
    let severity = |problem: &Problem| if problem.severity == Severity::Error { "error" } else { "warning" };
    let mut lines =
        findings.problems.iter().map(|problem| format!("{}: {problem}", severity(problem))).collect_vec();
    for Inconsistency { expression, annotated, category, other_categories, look_alikes } in
        &findings.inconsistencies
    {
        lines.push(format!(
            "{expression}: annotated {annotated}×, mostly as {}",
            category.unwrap_or("no category")
        ));
        let place =
            |place: &Place<'_>, fault: &str| format!("  {file}:{}: “{}” {fault}", place.line, place.text);
        lines.extend(
            other_categories
                .iter()
                .map(|one| place(one, &format!("is {}", one.category.unwrap_or("without a category")))),
        );
        lines.extend(look_alikes.iter().map(|one| place(one, "is not annotated")));
    }
    lines
}
