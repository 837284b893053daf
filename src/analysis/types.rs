//! The corpus by expression type, which shows where its labels are inconsistent.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Pattern, pattern::lower_lemmas};
use crate::corpus::{Expression, Sentence};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub sentence: usize,
    pub expression: Expression,
}

impl Occurrence {
    /// The expression that these words are labelled as now, if any.
    pub fn labelled<'a>(&self, sentences: &'a [Sentence]) -> Option<&'a Expression> {
        sentences[self.sentence].expressions().iter().find(|labelled| labelled.same_words(&self.expression))
    }
}

/// All that has one multiset of lemmas.
#[derive(Clone, Debug)]
pub struct ExpressionType {
    pub name: String,
    /// The commonest category among `annotated`.
    pub category: Option<String>,
    pub annotated: Vec<Occurrence>,
    /// Unannotated places with the same lemmas: each is a literal reading or a missed label.
    pub look_alikes: Vec<Occurrence>,
}

impl ExpressionType {
    fn new(pattern: &Pattern, annotated: Vec<Occurrence>, look_alikes: Vec<Occurrence>) -> Self {
        let counts = annotated.iter().filter_map(|occurrence| occurrence.expression.category()).counts();
        let commonest =
            counts.into_iter().min_by_key(|&(category, count)| (std::cmp::Reverse(count), category));
        Self {
            name: pattern.lemmas().join(" "),
            category: commonest.map(|(name, _)| name.to_owned()),
            annotated,
            look_alikes,
        }
    }

    /// The annotated occurrences that have another category than most.
    pub fn deviants(&self) -> impl Iterator<Item = &Occurrence> {
        self.annotated
            .iter()
            .filter(|occurrence| occurrence.expression.category() != self.category.as_deref())
    }

    pub fn is_consistent(&self) -> bool {
        self.look_alikes.is_empty() && self.deviants().next().is_none()
    }
}

/// Every type, the commonest first.
pub fn expression_types(sentences: &[Sentence]) -> Vec<ExpressionType> {
    let mut by_key: BTreeMap<String, (Pattern, Vec<Occurrence>)> = BTreeMap::new();
    for (number, sentence) in sentences.iter().enumerate() {
        for expression in sentence.expressions() {
            let (pattern, annotated) = by_key.entry(sentence.lemma_key(expression)).or_default();
            pattern.learn(sentence, expression);
            annotated.push(Occurrence { sentence: number, expression: expression.clone() });
        }
    }
    let (patterns, annotated): (Vec<Pattern>, Vec<_>) = by_key.into_values().unzip();
    let types = patterns.iter().zip(annotated).zip(look_alikes(&patterns, sentences));
    let types =
        types.map(|((pattern, annotated), look_alikes)| ExpressionType::new(pattern, annotated, look_alikes));
    types.sorted_by_key(|found| std::cmp::Reverse(found.annotated.len())).collect()
}

fn look_alikes(patterns: &[Pattern], sentences: &[Sentence]) -> Vec<Vec<Occurrence>> {
    // Each pattern is indexed by the lemma that it shares with the fewest others, so a light verb brings up few.
    let sharing = patterns.iter().flat_map(Pattern::lemmas).counts();
    let mut by_lemma: FxHashMap<&String, Vec<usize>> = FxHashMap::default();
    for (number, pattern) in patterns.iter().enumerate() {
        let rarest = pattern.lemmas().iter().min_by_key(|lemma| sharing[lemma]);
        rarest.into_iter().for_each(|lemma| by_lemma.entry(lemma).or_default().push(number));
    }
    let mut found = vec![Vec::new(); patterns.len()];
    for (number, sentence) in sentences.iter().enumerate() {
        let (lemmas, labels) = (lower_lemmas(sentence), sentence.labels());
        let explained =
            |words: &Expression| labels.coded().iter().any(|known| known.shared_words(words) == words.len());
        for &pattern in lemmas.iter().filter_map(|lemma| by_lemma.get(lemma)).flatten().sorted().dedup() {
            let matches =
                patterns[pattern].find_among(sentence, &lemmas).into_iter().filter(|words| !explained(words));
            found[pattern].extend(matches.map(|expression| Occurrence { sentence: number, expression }));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::testing::corpus;

    #[test]
    fn look_alikes_and_conflicting_categories_are_found() {
        let corpus = corpus(&[
            "give/1:VPC it up/1",
            "Give/1:VID up/1",
            "give/1:VPC up/1 , up give",
            "give that up",
            "give it all right up",
            "give/1:NotMWE up/1",
            "give/1:VID up/1 hope/1",
        ]);
        let types = expression_types(corpus.sentences());
        assert_eq!((types[0].name.as_str(), types[0].category.as_deref()), ("give up", Some("VPC")));
        assert_eq!(types[0].deviants().map(|occurrence| occurrence.sentence).collect_vec(), [1]);
        let places = types[0]
            .look_alikes
            .iter()
            .map(|occurrence| (occurrence.sentence, occurrence.expression.words()))
            .collect_vec();
        assert_eq!(places, [(2, &[3, 4][..]), (3, &[0, 2][..])]);
        assert!(!types[0].is_consistent() && types[1].is_consistent());
    }
}
