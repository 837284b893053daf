//! Where else an expression's lemmas occur, in the corpus and in the training files.

use itertools::Itertools;

use super::pattern::Pattern;
use crate::corpus::{Expression, Sentence};

/// The same lemmas in another sentence.
pub struct OtherOccurrence {
    /// The sentence's number in the corpus; `None` in a training file.
    pub number: Option<usize>,
    pub sentence: Sentence,
    pub words: Expression,
    pub is_annotated: bool,
}

/// The corpus comes first, since only its sentences can be gone to.
pub fn other_occurrences(
    corpus: &[Sentence],
    training: &[Sentence],
    number: usize,
    expression: &Expression,
) -> Vec<OtherOccurrence> {
    let (key, mut pattern) = (corpus[number].lemma_key(expression), Pattern::default());
    pattern.learn(&corpus[number], expression);
    let others =
        corpus.iter().enumerate().filter(|&(at, _)| at != number).map(|(at, sentence)| (Some(at), sentence));
    let mut found = Vec::new();
    for (number, sentence) in others.chain(training.iter().map(|sentence| (None, sentence))) {
        let annotated = sentence
            .expressions()
            .iter()
            .filter(|known| sentence.lemma_key(known) == key)
            .cloned()
            .collect_vec();
        let mut look_alikes = pattern.find(sentence);
        look_alikes.retain(|words| annotated.iter().all(|known| known.shared_words(words) == 0));
        for (all, is_annotated) in [(annotated, true), (look_alikes, false)] {
            found.extend(all.into_iter().map(|words| OtherOccurrence {
                number,
                sentence: sentence.clone(),
                words,
                is_annotated,
            }));
        }
    }
    found
}

/// The labels with these lemmas in the other sentences. It looks only at labels, so a key need not wait for it.
pub fn labelled_elsewhere<'a>(
    corpus: &'a [Sentence],
    training: &'a [Sentence],
    number: usize,
    words: &Expression,
) -> Vec<(&'a Sentence, &'a Expression)> {
    let key = corpus[number].lemma_key(words);
    // Making a key allocates, so most labels are ruled out by their letters first.
    let letters = |sentence: &Sentence, words: &Expression| {
        let lemmas = sentence.words_of(words).map(|word| word.lemma());
        lemmas.map(|lemma| lemma.chars().filter(|c| c.is_alphanumeric()).count()).sum::<usize>()
    };
    let wanted = (words.len(), letters(&corpus[number], words));
    let others = corpus[..number].iter().chain(&corpus[number + 1..]).chain(training);
    let labels =
        others.flat_map(|sentence| sentence.expressions().iter().map(move |label| (sentence, label)));
    labels
        .filter(|(sentence, label)| {
            label.len() == wanted.0
                && letters(sentence, label) == wanted.1
                && sentence.lemma_key(label) == key
        })
        .collect()
}
