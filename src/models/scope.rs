//! Which expressions a model learns.

use itertools::Itertools;

use super::TrainError;
use crate::{
    corpus::{Expression, Sentence},
    learn::Progress,
};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Model")]
pub struct Scope {
    /// Learn only these categories; LVC covers LVC.full and LVC.cause [default: all]
    #[arg(long, value_delimiter = ',', value_name = "LIST")]
    pub categories: Vec<String>,
    /// Learn only expressions with no gap
    #[arg(long)]
    pub continuous: bool,
}

fn names(wanted: &str, category: &str) -> bool {
    category.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

impl Scope {
    fn has(&self, expression: &Expression) -> bool {
        let is_named = |category: &str| self.categories.iter().any(|wanted| names(wanted, category));
        (self.categories.is_empty() || expression.category().is_some_and(is_named))
            && !(self.continuous && expression.gap() > 0)
    }

    /// Removes the other expressions, whose words so become ordinary ones.
    pub(super) fn narrow(&self, sentence: &mut Sentence) {
        if !sentence.expressions().iter().all(|one| self.has(one)) {
            let (labels, kept) =
                (sentence.labels(), sentence.expressions().iter().filter(|one| self.has(one)));
            sentence.set_labels(labels.replaced(kept.cloned().collect(), labels.is_complete()));
        }
    }

    /// Checks that these sentences have something to learn, and each category that was asked for.
    pub(super) fn check(&self, sentences: &[Sentence], progress: &Progress) -> Result<(), TrainError> {
        let expressions = sentences.iter().flat_map(Sentence::expressions);
        let known = expressions.clone().filter_map(Expression::category).sorted().dedup().collect_vec();
        if !expressions.clone().any(|one| self.has(one)) {
            return Err(TrainError::Unsuitable(match self.categories[..] {
                [] => "--continuous leaves no expression in the training data".into(),
                _ => format!("no expression is left to learn; the training data has: {}", known.join(", ")),
            }));
        }
        for wanted in &self.categories {
            if !known.iter().any(|category| names(wanted, category)) {
                progress.warn(format!("the training data has no expression of the category {wanted}"));
            }
        }
        Ok(())
    }
}
