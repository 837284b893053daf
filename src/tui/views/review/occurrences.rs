//! The list of an expression's other occurrences, from which to go to one.

use crate::{
    analysis::OtherOccurrence,
    review::Place,
    tui::{
        overlay::{Item, Picker},
        precedents::excerpt,
        view::{Outcome, Reply, ask, say},
    },
};

/// Filtering a longer list would hold up each key.
const MOST_LISTED: usize = 500;

fn item(OtherOccurrence { number, sentence, words, is_annotated }: &OtherOccurrence) -> Item {
    Item::new(
        number.map_or("training".to_owned(), |number| (number + 1).to_string()),
        excerpt(sentence, words),
    )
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
