//! All that a person can change about one sentence, and the ways to change it.

use serde::{Deserialize, Serialize};

use crate::corpus::{Expression, Labels};

/// What is known of a sentence besides its labels. It lives in the journal, so the corpus stays plain.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Review {
    /// A person has vouched for the whole sentence.
    pub checked: bool,
    /// Its labels were changed in review, whether or not that is saved.
    pub edited: bool,
    pub flagged: bool,
    pub note: String,
    /// Suggestions and look-alikes that a person turned down.
    pub rejected: Vec<Expression>,
}

impl Review {
    pub fn rejects(&self, expression: &Expression) -> bool {
        self.rejected.iter().any(|own| own.same_words(expression))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    pub labels: Labels,
    pub review: Review,
}

impl State {
    fn change(&mut self, change: impl FnOnce(&mut Vec<Expression>)) {
        let mut expressions = self.labels.expressions().to_vec();
        change(&mut expressions);
        self.labels = self.labels.replaced(expressions, self.labels.is_complete());
    }

    /// Adds an expression in place of any with the same words. The other words stay as checked as they were.
    pub fn add(&mut self, expression: Expression) {
        self.review.rejected.retain(|own| !own.same_words(&expression));
        // An expression has one supersense, on its first word: the first that any of its words had.
        let sense = expression.words().iter().find_map(|&word| self.labels.sense(word)).map(str::to_owned);
        for &word in expression.words() {
            self.labels = self.labels.with_sense(word, sense.clone().filter(|_| word == expression.first()));
        }
        self.change(|all| {
            all.retain(|own| !own.same_words(&expression));
            all.push(expression);
        });
    }

    pub fn remove(&mut self, expression: &Expression) {
        self.change(|all| all.retain(|own| own != expression));
    }

    pub fn reject(&mut self, expression: &Expression) {
        if !self.review.rejects(expression) {
            self.review.rejected.push(expression.clone());
        }
    }

    /// Takes a whole labelling. If it `is_guess`, a model's, then words that were an expression already keep
    /// their category: candidates are told apart by their words, and a person chose that category.
    pub fn take(&mut self, labels: &Labels, is_guess: bool) {
        let keeps = |own: &Expression, new: &Expression| {
            own.same_words(new) && own.category().is_some() && (is_guess || new.category().is_none())
        };
        let kept = |new: &Expression| {
            self.labels.expressions().iter().find(|own| keeps(own, new)).unwrap_or(new).clone()
        };
        let expressions: Vec<Expression> = labels.expressions().iter().map(kept).collect();
        // A system that knows no supersenses has no say on them.
        if labels.senses().next().is_some() {
            let words = labels.senses().map(|(word, _)| word + 1).max().unwrap_or(0);
            self.labels = self.labels.clone().with_senses((0..words).map(|word| labels.sense(word)));
        }
        self.labels = self.labels.replaced(Vec::new(), true);
        expressions.into_iter().for_each(|expression| self.add(expression));
    }

    /// Declares the labels right and complete.
    pub fn confirm(&mut self) {
        self.labels = self.labels.replaced(self.labels.expressions().to_vec(), true);
        self.review.checked = true;
    }
}
