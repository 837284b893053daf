//! Trains the first stage, then the scorer on what first stages say of sentences that they never saw.

use std::{ops::Range, sync::Arc};

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    Combined, CombinedOptions,
    categories::CategoryClassifier,
    first_stage::{CrfOutput, FirstStage, SCHEME},
    resources::{Prepared, Resources},
    scorer::{BoostedScorer, HeldOut},
    word_features::WordFeatures,
};
use crate::{
    corpus::Sentence,
    features::reference::{ContextOptions, Contexts},
    learn::{Cancelled, Folds, Progress},
    models::{
        NBEST, Summary, TrainError,
        common::{Setup, chain::ChainData},
        learner::{Learner, Validated, train_each},
    },
};

/// The CRF's C, as in `crf`. A weaker penalty gains nothing once the scorer has weighed the CRF.
const COST: f32 = 1.0;
/// Neighbouring sentences that go to the same fold.
const RUN: usize = 40;
/// Folds share first stages that each leave two folds out. With fewer folds, too little would be left.
const FEWEST_SHARING_FOLDS: usize = 4;

pub struct CombinedLearner {
    resources: Arc<Resources>,
    c: f32,
    folds: usize,
}

impl CombinedLearner {
    pub fn new(
        setup: &Setup,
        options: &CombinedOptions,
        context: ContextOptions,
        text: &[Sentence],
        progress: &Progress,
    ) -> Result<Self, TrainError> {
        let resources = Resources {
            options: options.clone(),
            lexicons: setup.lexicons()?,
            reference: setup.reference(text, progress)?.map(|index| Contexts::new(index, context)),
        };
        Ok(Self { resources: Arc::new(resources), c: setup.settings(COST).c, folds: setup.folds })
    }

    fn prepare<'a>(
        &'a self,
        sentences: &'a [Sentence],
        progress: &Progress,
    ) -> Result<PreparedCorpus<'a>, TrainError> {
        progress.enter("training the CRF and the regression");
        let gold = |sentence: &Sentence| SCHEME.encode(sentence.expressions(), sentence.len());
        let (chains, texts) = rayon::join(
            || ChainData::new(WordFeatures, sentences, SCHEME.tags().len(), gold),
            || sentences.par_iter().map(|sentence| self.resources.prepare(sentence)).collect(),
        );
        Ok(PreparedCorpus { learner: self, chains: chains?, texts })
    }
}

/// One corpus, ready for training on any part of it.
struct PreparedCorpus<'a> {
    learner: &'a CombinedLearner,
    chains: ChainData<WordFeatures>,
    texts: Vec<Prepared<'a>>,
}

impl<'a> PreparedCorpus<'a> {
    fn without(&self, left_out: &[Range<usize>]) -> Vec<&Prepared<'a>> {
        let kept =
            self.texts.iter().enumerate().filter(|(at, _)| !left_out.iter().any(|fold| fold.contains(at)));
        kept.map(|(_, text)| text).collect()
    }

    fn first_stage(&self, left_out: &[Range<usize>], progress: &Progress) -> Result<FirstStage, Cancelled> {
        let chosen = |number: usize| !left_out.iter().any(|fold| fold.contains(&number));
        // The CRF is one source of evidence among several, and training it further gains nothing.
        let chain = self.chains.train_roughly(chosen, self.learner.c, &progress.part(0.6))?;
        FirstStage::train(self.learner.resources.clone(), chain, &self.without(left_out), &progress.part(0.3))
    }

    fn examples(
        &self,
        first_stage: &FirstStage,
        fold: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<HeldOut<'a>>, Cancelled> {
        let example = |number: usize| {
            progress.check()?;
            let (text, posterior) = (&self.texts[number], self.chains.posterior(&first_stage.chain, number));
            let shortlist = first_stage.shortlist(text, &CrfOutput::new(posterior, NBEST));
            Ok(HeldOut { sentence: text.hashed.sentence, rows: first_stage.rows(&shortlist) })
        };
        fold.into_par_iter().map(example).collect()
    }

    /// Completes a first stage that never saw `left_out`, with examples that owe nothing to it either.
    fn finish(
        &self,
        first_stage: FirstStage,
        left_out: Range<usize>,
        examples: &[&HeldOut],
        progress: &Progress,
    ) -> Result<Combined, Cancelled> {
        progress.enter("weighing the evidence");
        let (scorer, categories) = rayon::join(
            || BoostedScorer::train(examples, &first_stage.resources.options, &progress.part(0.8)),
            || CategoryClassifier::train(&self.without(&[left_out]), &progress.part(0.2)),
        );
        Ok(Combined { first_stage, scorer: scorer?, categories: categories? })
    }
}

/// Deals runs of sentences out in turn, so that each fold samples every genre yet keeps neighbours together.
fn dealt(sentences: &[Sentence], folds: usize) -> Vec<Sentence> {
    let runs = sentences.chunks(RUN);
    (0..folds).flat_map(|fold| runs.clone().skip(fold).step_by(folds)).flatten().cloned().collect()
}

impl Learner for CombinedLearner {
    type Tagger = Combined;

    fn train(&self, sentences: &[Sentence], progress: &Progress) -> Result<(Combined, Summary), TrainError> {
        let (dealt, folds) = (dealt(sentences, self.folds), Folds::new(sentences.len(), self.folds));
        let prepared = self.prepare(&dealt, progress)?;
        let stage = progress.part(0.9);
        let share = || stage.part(1.0 / (folds.count() + 1) as f64);
        // Only a fold's examples are kept, since its first stage takes much memory.
        let held_out = |fold: usize| {
            let progress = share();
            prepared.examples(
                &prepared.first_stage(&[folds.range(fold)], &progress)?,
                folds.range(fold),
                &progress,
            )
        };
        let (examples, whole) = rayon::join(
            || (0..folds.count()).into_par_iter().map(held_out).collect::<Result<Vec<_>, _>>(),
            || prepared.first_stage(&[], &share()),
        );
        let model =
            prepared.finish(whole?, 0..0, &examples?.iter().flatten().collect_vec(), &progress.part(0.1))?;
        let weights = model.first_stage.chain.weight_count() + model.first_stage.regression.weight_count();
        let notes =
            vec![format!("expressions are proposed from a probability of {:.2}", model.scorer.threshold)];
        Ok((model, Summary { weights: Some(weights), notes, ..Summary::default() }))
    }

    /// The scorer of fold `a` learns from each other fold `b`, as seen by a first stage that saw neither.
    /// That stage serves the scorer of `b` as well, so five folds need 16 first stages rather than 36.
    fn cross_validate(
        &self,
        sentences: &[Sentence],
        folds: &Folds,
        progress: &Progress,
    ) -> Result<Validated<Combined>, TrainError> {
        if folds.count() < FEWEST_SHARING_FOLDS {
            return train_each(self, sentences, folds, progress);
        }
        let prepared = self.prepare(sentences, progress)?;
        let pairs = (0..folds.count()).tuple_combinations().collect_vec();
        let for_pair = |&(a, b): &(usize, usize)| {
            let progress = progress.part(0.45 / pairs.len() as f64);
            let first_stage = prepared.first_stage(&[folds.range(a), folds.range(b)], &progress)?;
            let examples = |fold| prepared.examples(&first_stage, folds.range(fold), &progress);
            Ok([(a, examples(b)?), (b, examples(a)?)])
        };
        let mut by_scorer: Vec<(usize, Vec<HeldOut>)> = pairs
            .par_iter()
            .map(for_pair)
            .collect::<Result<Vec<_>, Cancelled>>()?
            .into_iter()
            .flatten()
            .collect();

        let (each, whole) = folds.each_and_whole(&progress.part(0.4), |fold, progress| {
            let first_stage = prepared.first_stage(std::slice::from_ref(&fold), progress)?;
            Ok::<_, Cancelled>((prepared.examples(&first_stage, fold, progress)?, first_stage))
        })?;
        let (examples, stages): (Vec<_>, Vec<_>) = each.into_iter().unzip();
        by_scorer.extend(examples.into_iter().map(|examples| (folds.count(), examples)));

        let finish = |fold: usize, first_stage: FirstStage| {
            let examples =
                by_scorer.iter().filter(|(scorer, _)| *scorer == fold).flat_map(|(_, examples)| examples);
            let progress = progress.part(0.15 / (folds.count() + 1) as f64);
            prepared.finish(first_stage, folds.range(fold), &examples.collect_vec(), &progress)
        };
        let (held_out, whole) = rayon::join(
            || {
                stages
                    .into_par_iter()
                    .enumerate()
                    .map(|(fold, first_stage)| finish(fold, first_stage))
                    .collect::<Result<_, _>>()
            },
            || finish(folds.count(), whole.1),
        );
        Ok(Validated { held_out: held_out?, whole: whole? })
    }
}
