//! The ways in which `analyze` and `stats` give their tables.

use std::path::PathBuf;

use serde_json::{Map, Value};

use super::console;
use crate::report::{self, Report};

#[derive(clap::Args)]
pub struct OutputArguments {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print CSV, one line for each cell
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write a self-contained report with charts and example sentences
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl OutputArguments {
    pub fn check(&self, inputs: &[PathBuf]) -> anyhow::Result<()> {
        self.html
            .iter()
            .try_for_each(|html| super::overwrite::check_output(html, inputs, self.json || self.csv))
    }

    /// `headline` goes before the tables in JSON.
    pub fn write(&self, report: &Report<'_>, mut headline: Map<String, Value>) -> anyhow::Result<()> {
        if let Some(path) = &self.html {
            console::write_to(Some(path), |out| Ok(out.write_all(report.html().as_bytes())?))?;
        }
        if self.json {
            headline.insert("tables".into(), report::json(report.tables));
            console::print_json(&headline)
        } else if self.csv {
            console::write_to(None, |out| Ok(report::csv(report.tables, out)?))
        } else if self.html.is_none() {
            let system = report.system.map(|system| format!(": {}", system.name)).unwrap_or_default();
            console::print(format_args!("# {}{system}\n\n{}", report.title, report::text(report.tables)))
        } else {
            Ok(())
        }
    }
}
