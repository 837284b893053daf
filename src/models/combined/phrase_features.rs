//! What the regressions see of a candidate.

use itertools::Itertools;

use super::{
    phrase::{Member, Phrase},
    resources::Prepared,
    view::{Term, emit},
};
use crate::features::Sink;

/// Words of a gap that are looked at.
const GAP_WORDS: usize = 6;
/// Words of a candidate that are paired with each other.
const PAIRED_WORDS: usize = 5;
/// Letters of a word that are cut into trigrams.
const SPELLED_LETTERS: usize = 24;

/// What the candidate is made of, which is all that its category depends on.
pub fn make_up(text: &Prepared, phrase: &Phrase, sink: &mut impl Sink) {
    let (shape, classes) = (phrase.shape(), phrase.classes());
    emit!(sink, "", "most candidates are no expression");
    emit!(sink, "s", "the shape {}", shape);
    emit!(sink, "c", "the parts of speech {}", classes);
    emit!(sink, "L", "the lemmas “{}”", phrase.lemmas());
    sink.node(phrase.compound(), || format!("the lemmas “{}”", phrase.lemmas()));
    sink.node(phrase.stems(), || format!("words that start like “{}”", phrase.lemmas()));
    for member in &phrase.members {
        emit!(sink, "ls", "“{}” in the shape {}", member.token.lemma, shape);
        emit!(sink, "lc", "“{}” in a candidate made of {}", member.token.lemma, classes);
        emit!(sink, "fc", "the form “{}” in a candidate made of {}", member.token.form, classes);
        word(phrase, member, sink);
    }
    if phrase.words.len() > 2 {
        let lemmas = phrase.members.iter().take(PAIRED_WORDS).map(|member| &member.token.lemma);
        for (a, b) in lemmas.sorted_by_key(|lemma| &lemma.text).tuple_combinations() {
            emit!(sink, "ll", "“{}” and “{}” with other words", a, b);
        }
    }
    for (name, found) in text.entries(phrase.words) {
        emit!(sink, "X", "the lexicon {} lists it", name);
        emit!(sink, "Xs", "the lexicon {} lists it, and its shape is {}", name, shape);
        if let Some(label) = &found.entry.label {
            emit!(sink, "Xl", "a lexicon lists it as {}", label);
        }
    }
}

fn word(phrase: &Phrase, member: &Member, sink: &mut impl Sink) {
    let (lemma, pos, view) = (&member.token.lemma, &member.token.pos, phrase.view);
    let company = if phrase.words.len() == 1 { "alone" } else { "with other words" };
    emit!(sink, "r", "a {} {}", member, company);
    emit!(sink, "l", "“{}” {}", lemma, company);
    emit!(sink, "lr", "“{}” as the {}, {}", lemma, member, company);
    emit!(sink, "x", "a {} with the XPOS {}, {}", member, view.sentence.word(member.word).xpos(), company);
    for value in view.morphology(member.word) {
        emit!(sink, "m", "a {} with {}, {}", member, value, company);
    }
    for letters in 2..=4 {
        if let Some(prefix) = lemma.prefix(letters) {
            emit!(sink, "<", "a {} that starts with “{}”, {}", pos, prefix, company);
        }
        if let Some(suffix) = lemma.suffix(letters) {
            emit!(sink, ">", "a {} that ends in “{}”, {}", pos, suffix, company);
        }
    }
    // Spelling says most where there is little else to go by.
    if phrase.words.len() == 1 || !view.has_tree {
        let bounds = lemma.text.char_indices().map(|(at, _)| at).chain([lemma.text.len()]);
        for (from, _, _, to) in bounds.take(SPELLED_LETTERS).tuple_windows() {
            emit!(sink, "3", "a word that contains “{}”, {}", &lemma.text[from..to], company);
        }
    }
}

/// How the candidate lies in its sentence.
pub fn context(phrase: &Phrase, sink: &mut impl Sink) {
    let (view, shape, classes) = (phrase.view, phrase.shape(), phrase.classes());
    let gap = match phrase.gap() {
        0 => "no gap",
        1 => "a gap of one word",
        2 => "a gap of two words",
        3..=5 => "a gap of three to five words",
        _ => "a gap of over five words",
    };
    emit!(sink, "o", "the order {}", phrase.layout());
    emit!(sink, "g", "{}", gap);
    emit!(sink, "gs", "{} in the shape {}", gap, shape);
    for word in (phrase.first()..phrase.last()).filter(|&word| !phrase.has(word)).take(GAP_WORDS) {
        emit!(sink, "gp", "a {} in the gap", view.tokens[word].pos);
    }
    let edges = [("before", view.beside(phrase.first(), -1)), ("after", view.beside(phrase.last(), 1))];
    for (side, other) in edges {
        emit!(sink, "nl", "“{}” comes just {} it", other.lemma, side);
        emit!(sink, "np", "a {} comes just {} {}", other.pos, side, classes);
    }
    if !view.has_tree {
        return;
    }
    emit!(sink, "hr", "the shape {} serving as {}", shape, phrase.head.token.relation);
    for member in &phrase.members {
        for word in view.children(member.word).filter(|&child| !phrase.has(child)) {
            let child = &view.tokens[word];
            emit!(sink, "dr", "the {} has a {} outside the candidate", member, child.relation);
            emit!(sink, "ds", "in the shape {}, the {} has a {}", shape, member, child.relation);
            // A short dependent with none of its own stands for a function word, in any tagset.
            if view.children(word).next().is_none() && child.lemma.prefix(5).is_none() {
                emit!(sink, "dl", "the {} governs “{}”, outside the candidate", member, child.lemma);
            }
        }
    }
}
