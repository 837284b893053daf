//! Which labels each format can hold.

use super::{Expression, Format, Labels, dimsum::Tagging, quoted};

impl Format {
    pub(crate) fn has_categories(self) -> bool {
        self != Self::Dimsum
    }

    pub(crate) fn has_senses(self) -> bool {
        self == Self::Dimsum
    }

    /// Says why the labels of a sentence of this length cannot be saved. A category where the format
    /// has none is no fault, since every model gives one.
    pub(crate) fn check(self, labels: &Labels, words: usize) -> Result<(), String> {
        match self {
            Self::Dimsum if !labels.not_expressions().is_empty() => {
                Err("DiMSUM cannot mark a candidate as NotMWE".into())
            }
            Self::Dimsum => Tagging::new(labels, words).faults.into_iter().next().map_or(Ok(()), Err),
            _ if labels.senses().next().is_some() => Err("only a DiMSUM file can hold supersenses".into()),
            _ => {
                let mut categories = labels.expressions().iter().filter_map(Expression::category);
                let unfit = categories.find(|category| category.contains([';', '\t', '\n']));
                unfit.map_or(Ok(()), |category| {
                    Err(format!("the MWE column cannot hold the category {}", quoted(category)))
                })
            }
        }
    }

    /// The labels without what the format cannot hold, for a conversion.
    pub(crate) fn fit(self, labels: Labels, words: usize) -> Labels {
        match self {
            Self::Dimsum => Tagging::new(&labels, words).labels(labels.is_complete()),
            _ => labels.with_senses([]),
        }
    }
}
