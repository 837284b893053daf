//! A trained model.

use super::{
    Kind, Prediction, Section,
    baselines::{Dictionary, Verbs},
    combined::Combined,
    crf::Base,
    rerank::Reranked,
    supersense::SupersenseTagger,
    tagger::Tagger,
};
use crate::corpus::{Expression, Labels, Sentence};

/// For a model whose training data had no categories. PARSEME's validator wants one on each expression.
const DEFAULT_CATEGORY: &str = "VID";

#[derive(Debug)]
pub enum AnyTagger {
    Plain(Base),
    Reranked(Reranked),
    Dictionary(Dictionary),
    Verbs(Verbs),
    Supersense(Box<SupersenseTagger>),
    Combined(Box<Combined>),
}

impl AnyTagger {
    pub fn parts(&self) -> (Kind, &dyn Tagger) {
        match self {
            Self::Plain(base) => base.parts(),
            Self::Reranked(tagger) => (tagger.kind(), tagger),
            Self::Dictionary(tagger) => (Kind::Dictionary, tagger),
            Self::Verbs(tagger) => (Kind::Verbs, tagger),
            Self::Combined(tagger) => (Kind::Combined, &**tagger),
            Self::Supersense(tagger) => (tagger.kind(), &**tagger),
        }
    }

    fn reads_trees(&self) -> bool {
        match self {
            Self::Plain(base) | Self::Reranked(Reranked { base, .. }) => base.reads_trees(),
            Self::Combined(_) => true,
            Self::Dictionary(_) | Self::Verbs(_) | Self::Supersense(_) => false,
        }
    }
}

/// Where an expression gets [`DEFAULT_CATEGORY`] if the tagger gives it none.
#[derive(Clone, Copy, Debug)]
pub enum DefaultCategory {
    /// As in the models of format 1.
    Everywhere,
    /// Not in a DiMSUM sentence, for example.
    WhereFormatHasCategories,
}

/// A trained model of any [`Kind`]. It needs no other file to tag.
#[derive(Debug)]
pub struct Model {
    pub(super) tagger: AnyTagger,
    /// Sorted: each training sentence's `words_hash` or, if the model comes from format 1, its `fingerprint`.
    pub(super) trained_on: Vec<u64>,
    /// Whether they had trees, and the tagger reads trees.
    pub(super) saw_trees: bool,
    pub(super) default_category: DefaultCategory,
}

impl Model {
    pub(super) fn new(tagger: AnyTagger, training: &[Sentence]) -> Self {
        let mut trained_on: Vec<u64> = training.iter().map(Sentence::words_hash).collect();
        trained_on.sort_unstable();
        trained_on.dedup();
        let saw_trees = tagger.reads_trees() && training.iter().any(Sentence::has_tree);
        Self { tagger, trained_on, saw_trees, default_category: DefaultCategory::WhereFormatHasCategories }
    }

    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.tagger.parts().0
    }

    /// The expressions that the model finds. The sentence's own labels play no part.
    ///
    /// Each expression has a category, unless the training data had none and the sentence's format, such as
    /// DiMSUM, has no place for one.
    pub fn tag(&self, sentence: &Sentence) -> Labels {
        self.predict(sentence, 1).answer
    }

    pub(crate) fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction {
        self.predict_with(&self.tagger, sentence, nbest)
    }

    /// `tagger` is this model's, or that of one of its folds.
    pub(super) fn predict_with(&self, tagger: &AnyTagger, sentence: &Sentence, nbest: usize) -> Prediction {
        let prediction = tagger.parts().1.predict(sentence, nbest);
        match self.default_category {
            DefaultCategory::WhereFormatHasCategories if !sentence.format().has_categories() => prediction,
            _ => prediction.with_default_category(DEFAULT_CATEGORY),
        }
    }

    /// The evidence for and against these words being an expression.
    pub(crate) fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        self.tagger.parts().1.explain(sentence, expression)
    }

    pub(crate) fn saw_trees(&self) -> bool {
        self.saw_trees
    }

    pub(crate) fn is_reranked(&self) -> bool {
        matches!(self.tagger, AnyTagger::Reranked(_))
    }

    /// Whether a training sentence had these words. A model from format 1 can tell only if that sentence had
    /// the same id, or none.
    pub(crate) fn was_trained_on(&self, sentence: &Sentence) -> bool {
        let hashes = [sentence.words_hash(), sentence.fingerprint()];
        hashes.iter().any(|hash| self.trained_on.binary_search(hash).is_ok())
    }
}
