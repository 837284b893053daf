//! A system's labels, with the candidates and probabilities that JSON Lines can give beside them.

use std::sync::Arc;

use itertools::Itertools;

use crate::{
    corpus::{Expression, Labels, Ranking, Sentence, ranking},
    learn::Label,
    models::{Candidate, NBEST, Prediction},
};

pub fn of(sentences: &[Sentence]) -> Vec<Prediction> {
    let predict = |sentence: &Sentence| match ranking(sentence) {
        Some(ranking) => ranked(sentence.labels(), ranking),
        None => Prediction::certain(sentence.labels().clone()),
    };
    sentences.iter().map(predict).collect()
}

fn ranked(answer: &Labels, Ranking { mut candidates, chosen, probabilities, .. }: Ranking) -> Prediction {
    candidates.truncate(NBEST);
    let names: Arc<[String]> =
        candidates.iter().flat_map(|candidate| &candidate.tags).unique().cloned().collect();
    if names.len() > usize::from(Label::MAX) {
        candidates.clear();
    }
    // Tags often have no category, though the answer has.
    let as_answered = |expression: Expression| {
        answer
            .expressions()
            .iter()
            .find(|answered| answered.same_words(&expression))
            .cloned()
            .unwrap_or(expression)
    };
    let even_share = 1.0 / candidates.len() as f64;
    let candidates = candidates.into_iter().enumerate().map(|(rank, candidate)| Candidate {
        tags: candidate
            .tags
            .iter()
            .map(|tag| names.iter().position(|name| name == tag).unwrap_or(0) as Label)
            .collect(),
        // The answer may hold more than its tags can.
        labels: if chosen == Some(rank) {
            answer.clone()
        } else {
            Labels::complete(candidate.expressions.into_iter().map(as_answered).collect())
        },
        confidence: candidate.confidence.unwrap_or(even_share),
        score: candidate.score,
    });
    let mut prediction = Prediction::choosing(0, candidates.collect(), names.clone(), None);
    for proposal in Prediction::certain(answer.clone()).proposals {
        if !prediction.proposals.iter().any(|known| known.expression.same_words(&proposal.expression)) {
            prediction.proposals.push(proposal);
        }
    }
    for proposal in &mut prediction.proposals {
        let given = probabilities.iter().find(|(expression, _)| expression.same_words(&proposal.expression));
        proposal.probability = given.map_or(proposal.probability, |&(_, probability)| probability);
    }
    prediction.proposals.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    let chosen = chosen
        .filter(|&rank| rank < prediction.candidates.len())
        .or_else(|| prediction.rank_of(answer.expressions()));
    Prediction { answer: answer.clone(), chosen, ..prediction }
}
