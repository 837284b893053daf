//! Trains the experts, then the judge on what experts say of sentences that they never saw.

use std::{ops::Range, sync::Arc};

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    Combined,
    categories::Categories,
    experts::{Experts, Reading, SCHEME},
    judge::{Case, Judge},
    resources::{Prepared, Resources},
    word_features::WordFeatures,
};
use crate::{
    corpus::Sentence,
    features::reference::Contexts,
    learn::{Cancelled, Progress},
    models::{
        NBEST, Recipe, Summary, TrainError,
        chain::ChainData,
        folds::{self, Folds, Validated},
        kind::{AnyTagger, Learner},
    },
};

/// Neighbouring sentences that go to the same fold.
const RUN: usize = 40;

pub struct CombinedLearner {
    resources: Arc<Resources>,
    c: f32,
    folds: usize,
}

impl CombinedLearner {
    pub fn new(recipe: &Recipe, text: &[Sentence], progress: &Progress) -> Result<Self, TrainError> {
        let resources = Resources {
            options: recipe.options.combined.clone(),
            lexicons: recipe.lexicons()?,
            reference: recipe
                .reference(text, progress)?
                .map(|index| Contexts::new(index, recipe.options.rerank.context)),
        };
        Ok(Self {
            resources: Arc::new(resources),
            c: recipe.settings(1.0).c,
            folds: recipe.options.folds.into(),
        })
    }

    fn course<'a>(
        &'a self,
        sentences: &'a [Sentence],
        progress: &Progress,
    ) -> Result<Course<'a>, TrainError> {
        progress.enter("training the CRF and the regression");
        let gold = |sentence: &Sentence| SCHEME.encode(sentence.expressions(), sentence.len());
        let (chains, texts) = rayon::join(
            || ChainData::new(WordFeatures, sentences, SCHEME.tags().len(), gold),
            || sentences.par_iter().map(|sentence| self.resources.prepare(sentence)).collect(),
        );
        Ok(Course { learner: self, chains: chains?, texts })
    }
}

/// One corpus, ready for training on any part of it.
struct Course<'a> {
    learner: &'a CombinedLearner,
    chains: ChainData<WordFeatures>,
    texts: Vec<Prepared<'a>>,
}

impl<'a> Course<'a> {
    fn without(&self, left_out: &[Range<usize>]) -> Vec<&Prepared<'a>> {
        let kept =
            self.texts.iter().enumerate().filter(|(at, _)| !left_out.iter().any(|fold| fold.contains(at)));
        kept.map(|(_, text)| text).collect()
    }

    fn experts(&self, left_out: &[Range<usize>], progress: &Progress) -> Result<Experts, Cancelled> {
        let chosen = |number: usize| !left_out.iter().any(|fold| fold.contains(&number));
        // The CRF is one voice of several, and training it further gains nothing.
        let chain = self.chains.train_roughly(chosen, self.learner.c, &progress.part(0.6))?;
        Experts::train(self.learner.resources.clone(), chain, &self.without(left_out), &progress.part(0.3))
    }

    fn cases(
        &self,
        experts: &Experts,
        fold: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Case<'a>>, Cancelled> {
        let case = |number: usize| {
            progress.check()?;
            let (text, posterior) = (&self.texts[number], self.chains.posterior(&experts.chain, number));
            let shortlist = experts.shortlist(text, &Reading::new(posterior, NBEST));
            Ok(Case { sentence: text.view.sentence, rows: experts.rows(&shortlist) })
        };
        fold.into_par_iter().map(case).collect()
    }

    /// Completes experts that never saw `left_out`, with cases that owe nothing to it either.
    fn finish(
        &self,
        experts: Experts,
        left_out: Range<usize>,
        cases: &[&Case],
        progress: &Progress,
    ) -> Result<Combined, Cancelled> {
        progress.enter("weighing the evidence");
        let (judge, categories) = rayon::join(
            || Judge::train(cases, &experts.resources.options, &progress.part(0.8)),
            || Categories::train(&self.without(&[left_out]), &progress.part(0.2)),
        );
        Ok(Combined { experts, judge: judge?, categories: categories? })
    }
}

/// Deals runs of sentences out in turn, so that each fold samples every genre yet keeps neighbours together.
fn dealt(sentences: &[Sentence], folds: usize) -> Vec<Sentence> {
    let runs = sentences.chunks(RUN);
    (0..folds).flat_map(|fold| runs.clone().skip(fold).step_by(folds)).flatten().cloned().collect()
}

fn boxed(model: Combined) -> AnyTagger {
    AnyTagger::Combined(Box::new(model))
}

impl Learner for CombinedLearner {
    fn train(&self, sentences: &[Sentence], progress: &Progress) -> Result<(AnyTagger, Summary), TrainError> {
        let (dealt, folds) = (dealt(sentences, self.folds), Folds::new(sentences.len(), self.folds));
        let course = self.course(&dealt, progress)?;
        let stage = progress.part(0.9);
        let share = || stage.part(1.0 / (folds.count() + 1) as f64);
        // Only a fold's cases are kept, since its experts take much memory.
        let held_out = |fold: usize| {
            let progress = share();
            course.cases(&course.experts(&[folds.range(fold)], &progress)?, folds.range(fold), &progress)
        };
        let (cases, whole) = rayon::join(
            || (0..folds.count()).into_par_iter().map(held_out).collect::<Result<Vec<_>, _>>(),
            || course.experts(&[], &share()),
        );
        let model =
            course.finish(whole?, 0..0, &cases?.iter().flatten().collect_vec(), &progress.part(0.1))?;
        let weights = model.experts.chain.weight_count() + model.experts.regression.weight_count();
        let notes =
            vec![format!("expressions are proposed from a probability of {:.2}", model.judge.threshold)];
        Ok((boxed(model), Summary { weights: Some(weights), notes, ..Summary::default() }))
    }

    /// The judge of fold `a` learns from each other fold `b`, as seen by experts that saw neither. Those
    /// experts serve the judge of `b` as well, so five folds need 16 sets of experts rather than 36.
    fn cross_validate(
        &self,
        sentences: &[Sentence],
        folds: Folds,
        progress: &Progress,
    ) -> Result<Validated, TrainError> {
        // Without two of so few folds, too little is left.
        if folds.count() < 4 {
            return folds::train_each(self, sentences, folds, progress);
        }
        let course = self.course(sentences, progress)?;
        let pairs = (0..folds.count()).tuple_combinations().collect_vec();
        let for_pair = |&(a, b): &(usize, usize)| {
            let progress = progress.part(0.45 / pairs.len() as f64);
            let experts = course.experts(&[folds.range(a), folds.range(b)], &progress)?;
            let cases = |fold| course.cases(&experts, folds.range(fold), &progress);
            Ok([(a, cases(b)?), (b, cases(a)?)])
        };
        let mut lessons: Vec<(usize, Vec<Case>)> = pairs
            .par_iter()
            .map(for_pair)
            .collect::<Result<Vec<_>, Cancelled>>()?
            .into_iter()
            .flatten()
            .collect();

        let (each, whole) = folds.each_and_whole(&progress.part(0.4), |fold, progress| {
            let experts = course.experts(std::slice::from_ref(&fold), progress)?;
            Ok::<_, Cancelled>((course.cases(&experts, fold, progress)?, experts))
        })?;
        let (cases, experts): (Vec<_>, Vec<_>) = each.into_iter().unzip();
        lessons.extend(cases.into_iter().map(|cases| (folds.count(), cases)));

        let finish = |fold: usize, experts: Experts| {
            let own = lessons.iter().filter(|(judge, _)| *judge == fold).flat_map(|(_, cases)| cases);
            let progress = progress.part(0.15 / (folds.count() + 1) as f64);
            course.finish(experts, folds.range(fold), &own.collect_vec(), &progress).map(boxed)
        };
        let (held_out, whole) = rayon::join(
            || {
                experts
                    .into_par_iter()
                    .enumerate()
                    .map(|(fold, experts)| finish(fold, experts))
                    .collect::<Result<_, _>>()
            },
            || finish(folds.count(), whole.1),
        );
        Ok(Validated { held_out: held_out?, whole: whole? })
    }
}
