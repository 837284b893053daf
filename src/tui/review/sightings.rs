//! Where else an expression's lemmas occur, in the corpus and in the training files.

use itertools::Itertools;

use crate::{
    analysis::Pattern,
    corpus::{Expression, Sentence, Token},
    review::Place,
    tui::{
        app::{Outcome, Reply, say},
        overlay::{Item, Picker},
    },
};

const MOST_LISTED: usize = 500;
/// Words shown on each side of an occurrence.
const CONTEXT: usize = 5;

/// Another sentence with the same lemmas.
pub struct Sighting {
    /// Its place in the corpus; `None` in a training file.
    pub place: Option<Place>,
    /// Its category, if it is annotated there.
    pub category: Option<String>,
    excerpt: String,
    text: String,
}

pub fn sightings(
    corpus: &[Sentence],
    training: &[Sentence],
    number: usize,
    expression: &Expression,
) -> Vec<Sighting> {
    let (key, mut pattern) = (corpus[number].lemma_key(expression), Pattern::default());
    pattern.learn(&corpus[number], expression);
    let here =
        corpus.iter().enumerate().filter(|&(at, _)| at != number).map(|(at, sentence)| (Some(at), sentence));
    let mut found = Vec::new();
    // The corpus comes first, since only its sentences can be gone to.
    for (at, sentence) in here.chain(training.iter().map(|sentence| (None, sentence))) {
        let annotated =
            sentence.expressions().iter().filter(|own| sentence.lemma_key(own) == key).collect_vec();
        let others = pattern
            .find(sentence)
            .into_iter()
            .filter(|own| annotated.iter().all(|known| known.shared_words(own) == 0))
            .collect_vec();
        for (own, is_annotated) in
            annotated.iter().map(|&own| (own, true)).chain(others.iter().map(|own| (own, false)))
        {
            let words = own.first().saturating_sub(CONTEXT)..sentence.len().min(own.last() + 1 + CONTEXT);
            let shown = |token: Token<'_>| match token.is_in(own) {
                true => format!("‹{}›{}", token.form, token.space()),
                false => format!("{}{}", token.form, token.space()),
            };
            let tokens = sentence
                .tokens()
                .into_iter()
                .filter(|token| words.contains(&token.words.start) || token.is_in(own));
            found.push(Sighting {
                place: at.map(|sentence| Place { sentence, word: own.first() }),
                category: is_annotated.then(|| own.category().unwrap_or("annotated").to_owned()),
                excerpt: tokens.map(shown).join(""),
                text: sentence.text(),
            });
        }
    }
    found
}

/// Lists them, to go to one.
pub fn offer(name: &str, sightings: Vec<Sighting>) -> Outcome {
    if sightings.is_empty() {
        return say(format!("No other sentence has “{name}”."));
    }
    let item = |own: &Sighting| {
        let label = own.place.map_or("training".to_owned(), |place| (place.sentence + 1).to_string());
        Item::new(label, &own.excerpt)
            .explained(&own.text)
            .keyed(own.category.as_deref().unwrap_or("not annotated"))
    };
    let (title, items) = (
        match sightings.len() {
            count @ ..=MOST_LISTED => format!("“{name}” elsewhere: {count}"),
            count => format!("“{name}” elsewhere: the first {MOST_LISTED} of {count}"),
        },
        sightings.iter().take(MOST_LISTED).map(item).collect(),
    );
    Picker::new(title, items, move |app, label| {
        let place = sightings
            .iter()
            .filter_map(|own| own.place)
            .find(|place| (place.sentence + 1).to_string() == label);
        app.workspace.review.go_to(
            &app.workspace.session,
            place.ok_or("That sentence is in a training file, and not in this corpus.")?,
        );
        Ok(Reply::Quiet)
    })
    .ask()
}
