//! Version 3: a model may have a parser, and knows which of lemmas, tags and trees it was trained on.
//! `combined` says from which estimate it weighs a proposal.

use serde::{Deserialize, Serialize};

use super::{
    schema::{Stores, stored},
    syntax::Syntax,
    v2::{self, DefaultCategory},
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

#[derive(Serialize, Deserialize)]
pub struct Tagger {
    pub parts: v2::Tagger,
    least_estimate: Option<f32>,
}

impl Stores<model::AnyTagger> for Tagger {
    fn of(live: &model::AnyTagger) -> Self {
        let least_estimate = match live {
            model::AnyTagger::Combined(tagger) => Some(tagger.first_stage.least_estimate),
            _ => None,
        };
        Self { parts: Stores::of(live), least_estimate }
    }

    fn restore(self) -> Option<model::AnyTagger> {
        let mut live = self.parts.restore()?;
        if let (model::AnyTagger::Combined(tagger), Some(least)) = (&mut live, self.least_estimate) {
            tagger.first_stage.least_estimate = least;
        }
        Some(live)
    }
}

impl From<v2::Model> for Model {
    fn from(v2::Model { tagger, trained_on, saw_trees, default_category }: v2::Model) -> Self {
        let layers = saw_trees.then_some(Layer::Trees).into_iter().collect();
        Self {
            tagger: Tagger { parts: tagger, least_estimate: None },
            trained_on,
            layers,
            default_category,
            syntax: None,
        }
    }
}
