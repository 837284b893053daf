//! Cohen's κ between two labellings.
//!
//! Each expression on either side is one yes-or-no question. So is each verb outside them all,
//! which both sides answered with no (Maldonado and QasemiZadeh 2018).

use super::{Counts, Scores, ratio};
use crate::corpus::{Expression, Sentence};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Agreement {
    pub expressions: Counts,
    pub free_verbs: usize,
}

impl Agreement {
    pub fn add(&mut self, sentence: &Sentence, other: &[Expression]) {
        let own = sentence.expressions();
        self.expressions += Scores::of(own, other).mwe;
        let is_free =
            |position: usize| !own.iter().chain(other).any(|expression| expression.contains(position));
        self.free_verbs +=
            sentence.words().enumerate().filter(|&(at, word)| word.is_verb() && is_free(at)).count();
    }

    /// Takes one part out of a sum, and puts another in.
    pub fn exchange(&mut self, old: Self, new: Self) {
        self.expressions += new.expressions;
        self.expressions.correct -= old.expressions.correct;
        self.expressions.predicted -= old.expressions.predicted;
        self.expressions.gold -= old.expressions.gold;
        self.free_verbs = self.free_verbs + new.free_verbs - old.free_verbs;
    }

    /// `None` where chance alone would give full agreement.
    pub fn kappa(&self) -> Option<f64> {
        let Counts { correct, predicted, gold } = self.expressions;
        let total = predicted + gold - correct + self.free_verbs;
        let observed = ratio(correct + self.free_verbs, total);
        let (yes_a, yes_b) = (ratio(gold, total), ratio(predicted, total));
        let chance = yes_a * yes_b + (1.0 - yes_a) * (1.0 - yes_b);
        (chance < 1.0).then(|| (observed - chance) / (1.0 - chance))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kappa_matches_a_worked_table() {
        // 20 yes/yes, 5 and 10 one-sided, 15 no/no: observed 0.7, chance 0.5.
        let agreement =
            Agreement { expressions: Counts { correct: 20, predicted: 25, gold: 30 }, free_verbs: 15 };
        assert!((agreement.kappa().unwrap() - 0.4).abs() < 1e-12);
        assert_eq!(Agreement::default().kappa(), None);
    }
}
