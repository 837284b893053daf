//! A trained model.

use std::{
    io::{self, Write},
    path::Path,
};

use serde::{Deserialize, Serialize};

use super::{
    Kind, Prediction, Recipe, TrainError, file,
    kind::{AnyTagger, Tagger},
};
use crate::{
    corpus::{Input, Labels, Problem, Sentence, atomic},
    learn::Progress,
};

/// A trained model of any [`Kind`]. It needs no other file to tag.
#[derive(Debug)]
pub struct Model(pub(super) Contents);

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Contents {
    pub tagger: AnyTagger,
    /// The fingerprints of the training sentences, sorted.
    trained_on: Vec<u64>,
    /// Whether they had trees, and the tagger reads trees.
    saw_trees: bool,
}

impl Model {
    pub(super) fn new(tagger: AnyTagger, training: &[Sentence]) -> Self {
        let mut trained_on: Vec<u64> =
            training.iter().flat_map(|sentence| [sentence.words_hash(), sentence.fingerprint()]).collect();
        trained_on.sort_unstable();
        let saw_trees = tagger.reads_trees() && training.iter().any(Sentence::has_tree);
        Self(Contents { tagger, trained_on, saw_trees })
    }

    /// Trains with the kind's default options, on the sentences that are fully annotated.
    pub fn train(kind: Kind, sentences: &[Sentence]) -> Result<Self, TrainError> {
        Ok(Recipe { kind, ..Recipe::default() }.train(sentences, &Progress::default())?.0)
    }

    /// Reads a model file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Problem> {
        file::load(&Input::new(path.as_ref()))
    }

    /// Writes a model file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Problem> {
        atomic::write(path.as_ref(), |out| self.write_to(out))
    }

    pub(crate) fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&file::encode(self).map_err(io::Error::other)?)
    }

    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.0.tagger.parts().0
    }

    /// The expressions that the model finds, each with a category. The sentence's own labels play no part.
    pub fn tag(&self, sentence: &Sentence) -> Labels {
        self.predict(sentence, 1).answer
    }

    pub(crate) fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction {
        self.tagger().predict(sentence, nbest)
    }

    pub(crate) fn saw_trees(&self) -> bool {
        self.0.saw_trees
    }

    pub(crate) fn was_trained_on(&self, sentence: &Sentence) -> bool {
        [sentence.words_hash(), sentence.fingerprint()]
            .iter()
            .any(|hash| self.0.trained_on.binary_search(hash).is_ok())
    }

    pub(crate) fn is_reranked(&self) -> bool {
        matches!(self.0.tagger, AnyTagger::Reranked(_))
    }

    pub(super) fn tagger(&self) -> &dyn Tagger {
        self.0.tagger.parts().1
    }
}
