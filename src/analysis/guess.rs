//! Turns typed text into a sentence, guessing lemmas and POS from a corpus.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use crate::{
    corpus::{Corpus, Problem, Sentence, text::composed},
    features::{Counter, reference::folded},
};

const HEADER: &str = "# global.columns = FORM LEMMA UPOS MISC\n";
/// The longest ending by which an unknown word's POS is guessed. Longer ones are too rare in a small corpus.
const LONGEST_ENDING: usize = 3;

fn ending(word: &str, letters: usize) -> &str {
    &word[word.char_indices().rev().take(letters).last().map_or(word.len(), |(at, _)| at)..]
}

#[derive(Default)]
pub struct Guesser<'a> {
    /// Folded form → its lemmas with their POS.
    forms: FxHashMap<String, Counter<(&'a str, &'a str)>>,
    endings: FxHashMap<String, Counter<&'a str>>,
    contractions: FxHashMap<String, Vec<&'a str>>,
}

impl<'a> Guesser<'a> {
    pub fn new(sentences: impl IntoIterator<Item = &'a Sentence>) -> Self {
        let mut guesser = Self::default();
        for sentence in sentences {
            for word in sentence.words() {
                let readings = guesser.forms.entry(folded(word.form())).or_default();
                readings.add((word.lemma(), word.pos()));
            }
            for (form, words) in sentence.contractions() {
                guesser
                    .contractions
                    .insert(folded(&form), words.map(|at| sentence.word(at).form()).collect());
            }
        }
        // An unknown word is like a rare one, so each form counts once, however often it occurs.
        for (form, readings) in &guesser.forms {
            for letters in 0..=LONGEST_ENDING {
                let tags = guesser.endings.entry(ending(form, letters).to_owned()).or_default();
                readings.values().for_each(|&(_, pos)| tags.add(pos));
            }
        }
        guesser
    }

    fn knows(&self, form: &str) -> bool {
        self.forms.contains_key(&folded(form))
    }

    /// Splits off punctuation, then clitics and contractions where the corpus has their parts.
    fn split<'t>(&'t self, piece: &'t str) -> Vec<&'t str> {
        let parts = |word: &'t str| -> Vec<&'t str> {
            let mut cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
            let is_clitic = |part: &str| part.contains('\'') && self.knows(part);
            match self.contractions.get(&folded(word)) {
                _ if self.knows(word) => vec![word],
                Some(forms) => forms.clone(),
                None => {
                    cuts.find(|(a, b)| is_clitic(a) || is_clitic(b)).map_or(vec![word], |(a, b)| vec![a, b])
                }
            }
        };
        if self.knows(piece) { vec![piece] } else { piece.split_word_bounds().flat_map(parts).collect() }
    }

    /// The text as one sentence, with no tree.
    pub fn sentence(&self, text: &str) -> Result<Sentence, Problem> {
        let mut rows = HEADER.to_owned();
        for piece in composed(text).replace('’', "'").split_whitespace() {
            let forms = self.split(piece);
            for (at, &form) in forms.iter().enumerate() {
                let lower = folded(form);
                let by_ending = || {
                    (0..=LONGEST_ENDING)
                        .rev()
                        .find_map(|letters| self.endings.get(ending(&lower, letters))?.commonest())
                };
                let (lemma, pos) = match self.forms.get(&lower).and_then(Counter::commonest) {
                    Some(&reading) => reading,
                    None => (lower.as_str(), by_ending().copied().unwrap_or("_")),
                };
                let joined = at + 1 < forms.len() && piece.contains(&[form, forms[at + 1]].concat());
                let _ =
                    writeln!(rows, "{form}\t{lemma}\t{pos}\t{}", if joined { "SpaceAfter=No" } else { "_" });
            }
        }
        Ok(Corpus::parse("the typed text", &rows)?.into_sentences().swap_remove(0))
    }
}

/// The sentences as typed text would give them, with their labels. A model that has learnt to lean on
/// trees finds little without one, so typed text gets a model trained on these.
pub fn without_trees(sentences: &[Sentence]) -> Result<Vec<Sentence>, Problem> {
    let mut rows = HEADER.to_owned();
    for sentence in sentences {
        sentence
            .words()
            .for_each(|word| rows.extend([word.form(), "\t", word.lemma(), "\t", word.pos(), "\t_\n"]));
        rows.push('\n');
    }
    let mut bare = Corpus::parse("the training data", &rows)?.into_sentences();
    for (bare, original) in
        bare.iter_mut().zip(sentences).filter(|(bare, original)| bare.len() == original.len())
    {
        bare.set_labels(original.labels().clone());
    }
    Ok(bare)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::corpus::testing::english_sample;

    #[test]
    fn known_words_get_their_lemmas_and_new_ones_a_pos() {
        let sample = english_sample();
        let sentence = Guesser::new(sample.sentences()).sentence("She didn’t # gave up, zorbingly!").unwrap();
        assert_eq!(sentence.words().map(|word| word.lemma()).join(" "), "she do not # give up , zorbingly !");
        assert_eq!((sentence.word(4).pos(), sentence.word(7).pos()), ("VERB", "ADV"));
        assert_eq!(sentence.text(), "She didn't # gave up, zorbingly!");
        assert!(Guesser::default().sentence("  ").is_err());
    }

    #[test]
    fn either_apostrophe_finds_a_word_that_the_corpus_writes_with_a_curly_one() {
        let corpus = Corpus::parse("t", &format!("{HEADER}l’\tle\tDET\t_\neau\teau\tNOUN\t_\n")).unwrap();
        for text in ["L'eau", "l’eau"] {
            let sentence = Guesser::new(corpus.sentences()).sentence(text).unwrap();
            assert_eq!(sentence.words().map(|word| word.lemma()).join(" "), "le eau");
        }
    }

    #[test]
    fn a_bare_sentence_keeps_its_labels() {
        let sample = english_sample();
        let bare = without_trees(sample.sentences()).unwrap();
        assert!(
            bare.iter()
                .zip(sample.sentences())
                .all(|(bare, whole)| !bare.has_tree() && bare.labels() == whole.labels())
        );
    }
}
