//! The category picker.

use std::{collections::BTreeMap, sync::LazyLock};

use itertools::Itertools;
use serde::Deserialize;

use super::overlay::{Item, Picker};
use crate::{
    corpus::{Expression, Sentence, quoted},
    models::Categoriser,
    review::Session,
};

/// Sentences on each side of the cursor whose labels rank the categories. All of a huge corpus would
/// hold up the key.
const NEARBY: usize = 2500;

#[derive(Default, Deserialize)]
struct Guide {
    edition: Vec<Edition>,
    prefixes: BTreeMap<String, String>,
    /// A name, a test and an example.
    meanings: BTreeMap<String, [String; 3]>,
}

#[derive(Deserialize)]
struct Edition {
    categories: Vec<String>,
}

static GUIDE: LazyLock<Guide> =
    LazyLock::new(|| toml::from_str(include_str!("../../assets/categories.toml")).unwrap_or_default());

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
        None => Item::new(category, "used in this corpus"),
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

/// Asks for the category of some words in a sentence, offering the likeliest first; a new one can be typed.
pub fn picker(session: &Session, number: usize, expression: &Expression) -> Result<Picker, String> {
    offer(ranked(session, number, expression), &session.document().sentences()[number], expression)
}

/// The same in alphabetical order, which gives no answer away.
pub fn plain_picker(session: &Session, number: usize, expression: &Expression) -> Result<Picker, String> {
    let sorted = ranked(session, number, expression).into_iter().sorted().collect();
    offer(sorted, &session.document().sentences()[number], expression)
}

fn offer(categories: Vec<String>, sentence: &Sentence, expression: &Expression) -> Result<Picker, String> {
    if !sentence.format().has_categories() {
        return Err("This format has no categories.".into());
    }
    let items = categories.iter().map(|category| item(category)).collect();
    Ok(Picker::new(format!("Category of “{}”", sentence.spell(expression)), items)
        .open_ended("a new category"))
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
