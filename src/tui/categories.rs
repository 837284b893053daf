//! The category picker.

use itertools::Itertools;

use super::overlay::{Item, Picker};
use crate::{
    analysis::{Edition, GUIDE},
    corpus::{Expression, quoted},
    models::Categoriser,
    review::Session,
};

/// Sentences on each side of the cursor whose labels rank the categories. All of a huge corpus would
/// hold up the key.
const NEARBY: usize = 2500;

fn item(category: &str) -> Item {
    let prefixed = GUIDE
        .prefixes
        .iter()
        .find_map(|(prefix, note)| Some((category.strip_prefix(prefix)?, note.as_str())));
    let (base, note) = prefixed.unwrap_or((category, ""));
    match GUIDE.meanings.get(base) {
        Some([name, test, example]) => {
            Item::new(category, format!("{name}: {example}")).explained(format!("{test} {note}"))
        }
        None => Item::new(category, ""),
    }
}

/// The categories for these words, the likeliest first: the one they have or the model gives them, those
/// that the corpus and the training data give such words, then the rest of the corpus's edition.
fn ranked(session: &Session, number: usize, expression: &Expression) -> Vec<String> {
    let sentences = session.document().sentences();
    let nearby = &sentences[number.saturating_sub(NEARBY)..sentences.len().min(number + NEARBY)];
    let categoriser =
        Categoriser::new(nearby.iter().chain(session.source().training.iter().take(2 * NEARBY)));
    let proposals = session.system().into_iter().flat_map(|system| &system.predictions[number].proposals);
    let proposed = proposals
        .filter(|proposal| proposal.expression.same_words(expression))
        .filter_map(|proposal| proposal.expression.category());
    let used = expression
        .category()
        .into_iter()
        .chain(proposed)
        .chain(categoriser.ranked(&sentences[number], expression))
        .collect_vec();
    let fit = |edition: &&Edition| {
        edition.categories.iter().filter(|category| used.contains(&category.as_str())).count()
    };
    // Of editions that fit equally, the last is taken, so the usual one comes last here.
    let presets =
        GUIDE.edition.iter().rev().max_by_key(fit).into_iter().flat_map(|edition| &edition.categories);
    used.iter().copied().chain(presets.map(String::as_str)).unique().map(str::to_owned).collect()
}

/// Asks for the category of some words in a sentence, offering the likeliest first. Unless the set of
/// categories is closed, a new one can be typed.
pub fn picker(session: &Session, number: usize, expression: &Expression) -> Result<Picker, String> {
    offer(session, number, expression, session.source().is_blind)
}

/// The same in alphabetical order, which gives no answer away.
pub fn plain_picker(session: &Session, number: usize, expression: &Expression) -> Result<Picker, String> {
    offer(session, number, expression, true)
}

fn offer(
    session: &Session,
    number: usize,
    expression: &Expression,
    is_sorted: bool,
) -> Result<Picker, String> {
    let (sentence, closed) = (&session.document().sentences()[number], session.document().categories());
    if !sentence.format().has_categories() {
        return Err("This format has no categories.".into());
    }
    let mut categories = ranked(session, number, expression);
    if let Some(allowed) = closed.map(|set| set.categories()) {
        categories = categories
            .iter()
            .filter(|category| allowed.contains(category))
            .chain(allowed)
            .unique()
            .cloned()
            .collect();
    }
    if is_sorted {
        categories.sort();
    }
    let picker = Picker::new(
        format!("Category of “{}”", sentence.spell(expression)),
        categories.iter().map(|category| item(category)).collect(),
    );
    Ok(if closed.is_some() { picker } else { picker.open_ended("a new category") })
}

/// A picker's answer, if it can be a category.
pub fn checked(category: &str) -> Result<&str, String> {
    if category.contains(|c: char| c.is_whitespace() || c.is_control() || ":;\"".contains(c)) {
        return Err(format!(
            "{} cannot be a category: it has a space, a colon, a semicolon or a quote.",
            quoted(category)
        ));
    }
    Ok(category)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_is_explained_with_an_example() {
        assert_eq!(GUIDE.edition.len(), 3);
        for category in GUIDE.edition.iter().flat_map(|edition| &edition.categories) {
            let item = item(category);
            assert!(item.detail.contains(": ") && item.explanation.len() > 20, "{category}");
        }
    }
}
