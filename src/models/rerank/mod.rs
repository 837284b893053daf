//! `crf-rerank`: a model tree scores each of a CRF's ten best sequences, and the best score wins
//! (Moreau et al. 2018, "Semantic reranking", §4). With `--rerank` the CRF is of any chain or tree kind.
//!
//! The tree must learn from the mistakes that the CRF makes on new text, so its examples are the n-best
//! lists of a cross-validation.

mod evidence;
mod explain;
mod options;
mod train;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use evidence::Evidence;
pub use options::RerankOptions;
pub use train::RerankLearner;

use super::{Candidate, Kind, NBEST, Prediction, Section, base::Base, kind::Tagger};
use crate::{
    corpus::{Expression, Sentence},
    learn::m5::ModelTree,
};

#[derive(Debug, Serialize, Deserialize)]
pub struct Reranked {
    base: Base,
    reranker: Reranker,
}

#[derive(Debug, Serialize, Deserialize)]
struct Reranker {
    evidence: Arc<Evidence>,
    tree: ModelTree,
    /// See [`RerankOptions::empty_weight`].
    empty_weight: f64,
}

impl Reranker {
    /// Scores the candidates and returns the rank of the best.
    fn rerank(&self, sentence: &Sentence, candidates: &mut [Candidate]) -> usize {
        let rows = self.evidence.rows(sentence, candidates);
        let (mut best, mut top) = (0, f64::NEG_INFINITY);
        for (rank, (candidate, row)) in candidates.iter_mut().zip(rows).enumerate() {
            let weight = if candidate.labels.expressions().is_empty() { self.empty_weight } else { 1.0 };
            let score = weight * self.tree.predict(&row);
            candidate.score = Some(score.clamp(0.0, 1.0));
            if score > top && self.evidence.considers(rank, candidate) {
                (best, top) = (rank, score);
            }
        }
        best
    }
}

impl Reranked {
    /// Only the reranked `crf` has a name of its own.
    pub fn kind(&self) -> Kind {
        match self.base.parts().0 {
            Kind::Crf => Kind::CrfRerank,
            other => other,
        }
    }
}

impl Tagger for Reranked {
    fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction {
        let Prediction { mut candidates, tag_names, scheme, .. } =
            self.base.tagger().predict(sentence, nbest.max(NBEST));
        let reranked = candidates.len().min(NBEST);
        let chosen = self.reranker.rerank(sentence, &mut candidates[..reranked]);
        Prediction::choosing(chosen, candidates, tag_names, scheme).limited_to(nbest)
    }

    fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        let candidates = self.base.tagger().predict(sentence, NBEST).candidates;
        [
            self.base.tagger().explain(sentence, expression),
            self.reranker.explain(sentence, expression, &candidates),
        ]
        .concat()
    }

    fn is_sound(&self) -> bool {
        self.base.tagger().is_sound() && self.reranker.tree.fits(self.reranker.evidence.names().len())
    }
}
