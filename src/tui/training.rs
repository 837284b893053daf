//! The commands that train, adjust and choose the system in view.

use itertools::Itertools;

use super::{
    app::{Outcome, Reply, say},
    overlay::{Item, Picker},
    workspace::Workspace,
};
use crate::{
    analysis::{Facts, Status},
    corpus::counted,
    models::Kind,
    named::Named,
};

impl Workspace {
    pub fn no_model(&self) -> String {
        match self.session.training() {
            Some(_) => "The model is still training.".into(),
            None => "There is no model; {retrain} trains one.".into(),
        }
    }

    /// The sentences that the latest model answers otherwise than the one before.
    pub(super) fn changed_answers(&self) -> Vec<usize> {
        (0..self.session.sentences().len())
            .filter(|&number| self.session.has(number, Status::Changed))
            .collect()
    }

    pub(super) fn poll_training(&mut self) -> Outcome {
        let Some(outcome) = self.session.poll() else { return Ok(Reply::Quiet) };
        outcome.result.map_err(|cause| format!("No model: {cause}."))?;
        let mut news = outcome.warnings.iter().map(|warning| format!("Note: {warning}.")).collect_vec();
        if let Some(before) = outcome.before {
            let changed = self.changed_answers().len();
            let after = self.session.agreement().expressions;
            let f = if after.gold == 0 {
                String::new()
            } else {
                format!("F {:.1} → {:.1}. ", 100.0 * before, 100.0 * after.f1())
            };
            let see = if changed > 0 { "; {changes} lists them" } else { "" };
            news.insert(0, format!("{f}The answer changed in {}{see}.", counted(changed, "sentence")));
        } else if !self.session.shows_own() {
            news.insert(0, "The model is ready; {next-system} shows it.".into());
        }
        if news.is_empty() { Ok(Reply::Quiet) } else { say(news.join(" ")) }
    }

    pub(super) fn retag_all(&mut self) -> Outcome {
        if self.session.training().is_some() {
            return Err("A model is training, and will retag when it ends.".into());
        }
        if self.session.retag_all() { Ok(Reply::Quiet) } else { Err(self.no_model()) }
    }

    pub(super) fn cancel(&mut self) -> Outcome {
        if self.session.cancel() | self.analysis.cancel() {
            say("Cancelled.")
        } else {
            Err("Nothing is training.".into())
        }
    }

    pub(super) fn shift_threshold(&mut self, steps: f64) -> Outcome {
        let threshold = self.session.shift_threshold(steps).ok_or_else(|| self.no_model())?;
        let counts = self.session.agreement().expressions;
        let [p, r, f] = [counts.precision(), counts.recall(), counts.f1()].map(|share| 100.0 * share);
        let scores = if counts.gold == 0 {
            String::new()
        } else {
            format!(": precision {p:.1}, recall {r:.1}, F {f:.1}")
        };
        say(format!("Threshold {threshold:.2}{scores}. {{retag-all}} resets it."))
    }

    pub(super) fn next_system(&mut self) -> Outcome {
        match self.session.show_next_system() {
            true => say(format!("Showing {}.", self.session.system().map_or("", |system| &system.name))),
            false => Err("There is no other system; --system loads one.".into()),
        }
    }

    pub(super) fn retrain(&mut self, kind: Option<Kind>) -> Outcome {
        self.session.retrain(kind);
        say(format!("Training {} in the background; {{cancel}} cancels.", self.session.source().recipe.kind))
    }

    pub(super) fn kind_menu(&self) -> Outcome {
        let item =
            |kind: &Kind| {
                Item::new(kind.to_string(), kind.about())
                    .keyed(if *kind == self.session.source().recipe.kind { "now" } else { "" })
            };
        // The default and the reranker are each other's first choice.
        let usual = [Kind::default(), Kind::CrfRerank]
            .into_iter()
            .filter(|&kind| kind != self.session.source().recipe.kind)
            .collect_vec();
        let items = usual.iter().chain(Kind::ALL).unique_by(|kind| kind.to_string()).map(item).collect();
        Picker::new("Train which kind of model?", items, |app, name| {
            app.workspace.retrain(Some(name.parse()?))
        })
        .ask()
    }
}
