//! The list of an expression's other occurrences, from which to go to one.

use itertools::Itertools;

use crate::{
    analysis::OtherOccurrence,
    corpus::Token,
    review::Place,
    tui::{
        overlay::{Item, Picker},
        view::{Outcome, Reply, ask, say},
    },
};

/// Filtering a longer list would hold up each key.
const MOST_LISTED: usize = 500;
/// Words shown on each side of an occurrence.
const CONTEXT: usize = 5;

fn item(OtherOccurrence { number, sentence, words, is_annotated }: &OtherOccurrence) -> Item {
    let near = words.first().saturating_sub(CONTEXT)..=words.last() + CONTEXT;
    let shown = |token: Token<'_>| match token.is_in(words) {
        true => format!("‹{}›{}", token.form, token.space()),
        false => format!("{}{}", token.form, token.space()),
    };
    let excerpt =
        sentence.tokens().into_iter().filter(|token| near.contains(&token.words.start)).map(shown).join("");
    Item::new(number.map_or("training".to_owned(), |number| (number + 1).to_string()), excerpt.trim_end())
        .explained(sentence.text())
        .keyed(if *is_annotated { words.category().unwrap_or("annotated") } else { "not annotated" })
}

pub fn offer(name: &str, occurrences: Vec<OtherOccurrence>) -> Outcome {
    let title = match occurrences.len() {
        0 => return say(format!("No other sentence has “{name}”.")),
        count @ ..=MOST_LISTED => format!("“{name}” elsewhere: {count}"),
        count => format!("“{name}” elsewhere: the first {MOST_LISTED} of {count}"),
    };
    ask(
        Picker::new(title, occurrences.iter().take(MOST_LISTED).map(item).collect()),
        move |context, label| {
            let mut places = occurrences
                .iter()
                .filter_map(|other| Some(Place { sentence: other.number?, word: other.words.first() }));
            let place = places.find(|place| (place.sentence + 1).to_string() == label);
            context.selection.go_to(
                &context.session,
                place.ok_or("That sentence is in a training file, and not in this corpus.")?,
            );
            Ok(Reply::Quiet)
        },
    )
}
