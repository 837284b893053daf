//! Version 3: a model may have a parser, and knows which of lemmas, tags and trees it was trained on.

use super::{
    schema::{Stores, stored},
    syntax::Syntax,
    v2::{self, DefaultCategory, Tagger},
};
use crate::{corpus, models::model};

stored! {
    struct Model for model::Model {
        tagger: Tagger,
        trained_on: Vec<u64>,
        layers: Vec<Layer>,
        default_category: DefaultCategory,
        syntax: Option<Syntax>,
    }
    enum Layer for corpus::Layer { Lemmas, Tags, Trees }
}

impl From<v2::Model> for Model {
    fn from(v2::Model { tagger, trained_on, saw_trees, default_category }: v2::Model) -> Self {
        let layers = saw_trees.then_some(Layer::Trees).into_iter().collect();
        Self { tagger, trained_on, layers, default_category, syntax: None }
    }
}
