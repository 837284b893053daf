//! `crf-rerank`: a model tree scores each of a CRF's ten best sequences, and the best score wins
//! (Moreau et al. 2018, "Semantic reranking", §4). With `--rerank` the CRF is of any chain or tree kind.
//!
//! The tree must learn from the mistakes that the CRF makes on new text, so its examples are the n-best
//! lists of a cross-validation.

mod ablation;
mod evidence;
mod explain;
mod options;
mod train;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use ablation::{Observer, context_variants, feature_variants};
use evidence::Evidence;
pub use options::RerankOptions;
pub use train::RerankLearner;

use super::{Kind, NBEST, Prediction, Section, base::Base, kind::Tagger, prediction::Reranking};
use crate::{
    corpus::{Expression, Sentence},
    learn::m5::ModelTree,
};

#[derive(Debug, Serialize, Deserialize)]
pub struct Reranked {
    pub(super) base: Base,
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
    /// Scores the first ten candidates, and answers with the best.
    fn rerank(&self, sentence: &Sentence, plain: Prediction) -> Prediction {
        let Prediction { candidates, tag_names, scheme, .. } = plain;
        let mut candidates = candidates.to_vec();
        let ten = &candidates[..candidates.len().min(NBEST)];
        let mut scores: Vec<f64> =
            self.evidence.rows(sentence, ten).iter().map(|row| self.tree.predict(row)).collect();
        // Scaling one score is a change of prior. Dividing all by the new total keeps them like probabilities,
        // so that a sure "no expression" still shows as sure.
        if let Some(empty) = ten.iter().position(|candidate| candidate.labels.expressions().is_empty()) {
            let total = 1.0 - (1.0 - self.empty_weight) * scores[empty].clamp(0.0, 1.0);
            scores[empty] *= self.empty_weight;
            scores.iter_mut().for_each(|score| *score /= total.max(f64::EPSILON));
        }
        let (mut best, mut top) = (0, f64::NEG_INFINITY);
        for (rank, (candidate, score)) in candidates.iter_mut().zip(scores).enumerate() {
            candidate.score = Some(score.clamp(0.0, 1.0));
            if score > top && self.evidence.considers(rank, candidate) {
                (best, top) = (rank, score);
            }
        }
        let reranking = Some(Reranking { min_confidence: self.evidence.min_confidence });
        Prediction { reranking, ..Prediction::choosing(best, candidates, tag_names, scheme) }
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
        self.reranker
            .rerank(sentence, self.base.tagger().predict(sentence, nbest.max(NBEST)))
            .limited_to(nbest)
    }

    fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        [
            self.base.tagger().explain(sentence, expression),
            self.reranker.explain(sentence, expression, &self.predict(sentence, NBEST)),
        ]
        .concat()
    }

    fn is_sound(&self) -> bool {
        let Reranker { evidence, tree, empty_weight } = &self.reranker;
        self.base.tagger().is_sound()
            && evidence.is_sound()
            && tree.fits(evidence.names().len())
            && (0.0..=1.0).contains(empty_weight)
    }
}
