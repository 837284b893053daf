//! The reranker's reasons: the path through its tree, and the contexts behind its features.

use itertools::Itertools;

use super::{
    Reranker,
    evidence::{Lookup, parts},
};
use crate::{
    corpus::{Expression, Sentence},
    models::{Candidate, Reason, Section},
};

const CONTEXT_WORDS: usize = 6;

impl Reranker {
    pub(super) fn explain(
        &self,
        sentence: &Sentence,
        expression: &Expression,
        candidates: &[Candidate],
    ) -> Vec<Section> {
        let has_it = |candidate: &Candidate| {
            candidate.labels.expressions().iter().any(|own| own.same_words(expression))
        };
        let path = match candidates.iter().position(has_it) {
            Some(rank) => self.path(rank, &self.evidence.rows(sentence, candidates)[rank]),
            None => Section::new(
                "The reranker",
                vec![Reason::fact("No candidate has this expression, so it was never scored.")],
            ),
        };
        vec![path, self.contexts(sentence, expression)]
    }

    fn path(&self, rank: usize, row: &[f32]) -> Section {
        let names = self.evidence.names();
        // Of several tests on one side of a feature, the last is the tightest.
        let mut tests = Vec::new();
        let leaf = self.tree.descend(row, |split| {
            let side = (split.feature, split.is_above(row));
            tests.retain(|(earlier, _)| *earlier != side);
            tests.push((side, split.threshold));
        });
        let steps = tests.iter().map(|&((feature, above), threshold)| {
            let side = if above { "above" } else { "at most" };
            Reason::fact(format!("{} is {:.3}, {side} {threshold:.3}", names[feature], row[feature]))
        });
        let score = Reason::fact(format!("so the tree gives it {:.2}", leaf.predict(row).clamp(0.0, 1.0)));
        Section::new(
            format!("Candidate {}'s path through the model tree", rank + 1),
            steps.chain([score]).collect(),
        )
    }

    fn contexts(&self, sentence: &Sentence, expression: &Expression) -> Section {
        let contexts = &self.evidence.contexts;
        let lookup = Lookup::new(contexts, sentence);
        let whole = lookup.profile(expression.words());
        let pieces = parts(expression).concat().into_iter().filter(|words| words != expression.words());
        let lines = [expression.words().to_vec()].into_iter().chain(pieces).unique().map(|words| {
            let profile = lookup.profile(&words);
            let lemmas = words.iter().map(|&word| sentence.word(word).lemma()).join(" ");
            let mut line = format!("“{lemmas}” is in {} other sentences", profile.frequency);
            if words != expression.words() && whole.frequency > 0 {
                line += &format!(", {:.0}% like the whole", 100.0 * contexts.similarity(&whole, &profile));
            }
            let typical = contexts.typical_words(&profile, CONTEXT_WORDS);
            Reason::fact(if typical.is_empty() {
                line
            } else {
                format!("{line}; near {}", typical.join(", "))
            })
        });
        Section::new("In the reference corpus (an idiom is unlike its parts)", lines.collect())
    }
}
