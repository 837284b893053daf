//! Trains one first stage from a numbered corpus, and reads the sentences that it left out.

use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    classifier::Classifier,
    counts::{AnnotationCounts, Likeness},
    crf_output::{CrfOutput, SCHEME},
    evidence::{Evidence, Lookups, WordScores},
    finders::Finders,
    first_stage::FirstStage,
    numbered::{Features, Numbered},
    options::Part,
    phrase::Phrase,
    plan::Plan,
    resources::{Prepared, Resources},
    word_features::WordFeatures,
};
use crate::{
    corpus::Sentence,
    features::Vocabulary,
    learn::{
        Cancelled, Progress, Rows, Selection,
        chain::{self, Chain},
        logistic::{self, Logistic},
    },
    models::{
        NBEST,
        common::chain::{ChainFeatures, ChainTagger},
    },
};

/// A regression's penalty is `‖w‖² / 2·COST`. It is strong, since the regressions are there for new expressions.
const COST: f32 = 0.25;
/// For the same reason, that of proposals learns from only so many with the same lemmas and outcome.
const MOST_REPEATS: u8 = 3;
/// In a small corpus, one in so many of the pairs that are in no expression is learned from. More gained nothing.
const PAIR_SPACING: usize = 4;
/// See [`FirstStage::least_estimate`].
const LEAST_ESTIMATE: f32 = 0.003;
const WORDS_TO_A_SIZE: usize = 200_000;

/// One corpus, ready for all the stages of a plan.
pub struct TrainingData<'a> {
    pub resources: &'a Arc<Resources>,
    pub plan: Plan<'a>,
    pub texts: Vec<Prepared<'a>>,
    finders: Finders,
    numbered: Numbered,
    /// From 0 for a small corpus to 3 for a large one. A feature with no positive example must fire so many more
    /// times to be kept.
    size: u8,
}

/// A first stage, with the way from the corpus's feature numbers to its own.
pub struct Stage {
    pub model: FirstStage,
    number: usize,
    words: Selection,
    phrases: Selection,
}

impl<'a> TrainingData<'a> {
    pub fn new(
        resources: &'a Arc<Resources>,
        sentences: &'a [Sentence],
        plan: Plan<'a>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        progress.enter("finding proposals");
        let mut texts: Vec<Prepared> =
            sentences.par_iter().map(|sentence| resources.prepare(sentence)).collect();
        let finders = Finders::new(&texts, &plan);
        let size = (sentences.iter().map(Sentence::len).sum::<usize>() / WORDS_TO_A_SIZE).min(3) as u8;
        let numbered = Numbered::new(
            &texts,
            &finders,
            &resources.options,
            PAIR_SPACING * (1 + usize::from(size)),
            progress,
        )?;
        texts.iter_mut().for_each(Prepared::forget_subtrees);
        progress.enter("training");
        Ok(Self { resources, plan, texts, finders, numbered, size })
    }

    /// `c` is the CRF's.
    pub fn train(&self, number: usize, c: f32, progress: &Progress) -> Result<Stage, Cancelled> {
        let (chain, words) = self.chain(number, c, &progress.part(0.5))?;
        let (regression, phrases) = self.regression(number, &progress.part(0.3))?;
        let pair_regression = self
            .resources
            .options
            .uses(Part::Regression)
            .then(|| self.pair_regression(number, &progress.part(0.1)))
            .transpose()?;
        let (finder, counts) = (self.finders.finder(&self.texts, &self.plan, number), self.counts(number));
        let model = FirstStage {
            resources: self.resources.clone(),
            chain,
            finder,
            counts,
            regression,
            pair_regression,
            least_estimate: LEAST_ESTIMATE,
        };
        Ok(Stage { model, number, words, phrases })
    }

    fn chain(
        &self,
        stage: usize,
        c: f32,
        progress: &Progress,
    ) -> Result<(ChainTagger<WordFeatures>, Selection), Cancelled> {
        let (features, sentences) = (&self.numbered.words, self.plan.sentences_of(stage));
        let labels = |sentence: &Sentence| SCHEME.encode(sentence.expressions(), sentence.len());
        let gold =
            sentences.clone().flat_map(|number| labels(self.texts[number].hashed.sentence)).collect_vec();
        let rows = sentences.clone().flat_map(|number| features.rows.range(self.numbered.words_of(number)));
        let examples = rows.zip(gold.iter().map(|&label| label != 0));
        let (selection, nodes) = Selection::new(examples, features.ids.len(), 2 + self.size);
        let sequences = sentences.clone().scan(0, |end, number| {
            let start = std::mem::replace(end, *end + self.numbered.words_of(number).len());
            Some(start..*end)
        });
        let examples = chain::Examples {
            edges: std::iter::repeat_n([0], nodes.len()).collect(),
            nodes,
            gold,
            sequences: sequences.collect(),
            node_features: selection.kept.len(),
            edge_features: 1,
            labels: SCHEME.tags().len(),
        };
        // The CRF is one source of evidence among several. Only in a large corpus does it pay to train it further.
        let divergence = if self.size == 0 { 0.2 } else { 0.1 };
        let chain = Chain::train_roughly(&examples, |_| true, c, divergence, progress)?;
        let features = ChainFeatures {
            extractor: WordFeatures,
            nodes: Vocabulary::subset(&features.ids, &selection.kept),
            edges: Vocabulary::from_ids([WordFeatures::EDGE.id()].into_iter()),
        };
        Ok((ChainTagger { features: Arc::new(features), chain }, selection))
    }

    fn regression(&self, stage: usize, progress: &Progress) -> Result<(Classifier, Selection), Cancelled> {
        let (numbered, is_used) = (&self.numbered, self.resources.options.uses(Part::Regression));
        let mut repeats = vec![[0u8; 2]; numbered.count_keys.len()];
        let is_example = |&at: &usize| {
            let found = &numbered.proposals[at];
            let lemmas = numbered.proposal_keys.row(at)[Likeness::Lemmas as usize];
            let count = &mut repeats[lemmas as usize][usize::from(found.is_gold)];
            let is_example = is_used && found.is_example_for(stage) && *count < MOST_REPEATS;
            *count += u8::from(is_example);
            is_example
        };
        let proposals = self.plan.sentences_of(stage).flat_map(|number| numbered.proposals_of(number));
        let proposals = proposals.filter(is_example).collect_vec();
        let examples = proposals
            .iter()
            .map(|&at| (numbered.phrases.rows.span(numbered.rows_of(at)), numbered.proposals[at].is_gold));
        self.binary(&numbered.phrases, examples, 1, progress)
    }

    fn pair_regression(&self, stage: usize, progress: &Progress) -> Result<Classifier, Cancelled> {
        let numbered = &self.numbered;
        let pairs = self.plan.sentences_of(stage).flat_map(|number| numbered.pairs_of(number));
        let examples = pairs.map(|at| (numbered.pairs.rows.row(at), numbered.is_pair_gold[at]));
        Ok(self.binary(&numbered.pairs, examples, 2, progress)?.0)
    }

    /// A regression on rows of `features`, each with its outcome. `often` is as for [`Selection`] in a small corpus.
    fn binary<'b>(
        &self,
        features: &Features,
        examples: impl Iterator<Item = (&'b [u32], bool)> + Clone,
        often: u8,
        progress: &Progress,
    ) -> Result<(Classifier, Selection), Cancelled> {
        let (selection, rows) = Selection::new(examples.clone(), features.ids.len(), often + self.size);
        let gold = examples.map(|(_, is_gold)| is_gold.then_some(0)).collect();
        let examples = logistic::Examples { rows, gold, features: selection.kept.len(), labels: 1 };
        let model = Logistic::train(&examples, COST, progress)?;
        Ok((Classifier { vocabulary: Vocabulary::subset(&features.ids, &selection.kept), model }, selection))
    }

    fn counts(&self, stage: usize) -> AnnotationCounts {
        let (numbered, mut counts) =
            (&self.numbered, AnnotationCounts::new(self.numbered.count_keys.clone()));
        for number in self.plan.sentences_of(stage) {
            counts.add_words(&self.texts[number], numbered.token_keys(number));
            for at in numbered.proposals_of(number) {
                let found = &numbered.proposals[at];
                if found.is_example_for(stage) {
                    counts.add_proposal(numbered.proposal_keys.row(at), found.is_gold);
                }
            }
        }
        counts
    }

    /// What [`FirstStage::read`] gives for one of the sentences, without working out its features again.
    pub fn read(&self, stage: &Stage, sentence: usize) -> (CrfOutput, Vec<Evidence>) {
        let (numbered, text, model) = (&self.numbered, &self.texts[sentence], &stage.model);
        let words = numbered.words_of(sentence);
        let mut nodes = Rows::with_capacity(words.len(), numbered.words.rows.span(words.clone()).len());
        numbered.words.rows.range(words).for_each(|row| nodes.push_row(stage.words.renumber(row)));
        let crf_output = model.decode(&nodes, NBEST);

        let look_up = |phrase: &Phrase| {
            let Some(at) = numbered.proposal(sentence, phrase.words) else {
                return model.look_up(text, phrase);
            };
            let rows = numbered.rows_of(at);
            let score = |row: usize| {
                let features = stage.phrases.renumber(numbered.phrases.rows.row(row));
                features.fold(0.0, |sum, feature| sum + model.regression.model.weights[feature as usize])
            };
            let keys = numbered.proposal_keys.row(at);
            Lookups {
                whole: score(rows.start),
                words: WordScores::new(phrase, |member| {
                    score(rows.start + 1 + phrase.words.partition_point(|&word| word < member.word))
                }),
                context: score(rows.end - 1),
                counts: model.counts.look_up_numbered(phrase, keys, numbered.token_keys(sentence)),
            }
        };
        let own =
            numbered.proposals_of(sentence).filter(|&at| numbered.proposals[at].is_proposed_by(stage.number));
        let proposals = own.map(|at| numbered.members(at).to_vec()).collect();
        let shortlist = model.shortlist(text, &crf_output, proposals, look_up);
        (crf_output, shortlist)
    }
}
