//! What the training data may lack.

use crate::{corpus::Sentence, learn::Progress};

fn has_lemmas(sentences: &[Sentence]) -> bool {
    sentences.iter().flat_map(Sentence::words).any(|word| word.written_lemma() != "_")
}

pub fn has_pos(sentences: &[Sentence]) -> bool {
    sentences.iter().flat_map(Sentence::words).any(|word| word.pos() != "_")
}

pub fn warn_without_lemmas(sentences: &[Sentence], progress: &Progress) {
    if !has_lemmas(sentences) {
        progress.warn("the training data has no lemmas; word forms stand in for them");
    }
}

pub fn warn_without_lemmas_or_pos(sentences: &[Sentence], progress: &Progress) {
    warn_without_lemmas(sentences, progress);
    if !has_pos(sentences) {
        progress.warn("the training data has no POS tags; the POS features carry nothing");
    }
}
