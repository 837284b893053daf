//! The first stage: a chain CRF, counts and a regression, which find proposals and give evidence on them.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    classifier::{Classifier, ExampleBuilder},
    counts::AnnotationCounts,
    evidence::{CrfEvidence, Evidence, Rivalry, WordScores},
    finder::ProposalFinder,
    options::Part,
    phrase::{LONGEST, Phrase},
    phrase_features::{context, make_up, whole, word},
    resources::{Prepared, Resources},
    scorer::Row,
    usage::Usage,
    word_features::WordFeatures,
};
use crate::{
    corpus::Expression,
    features::{Scheme, Tag},
    learn::{
        Cancelled, Progress,
        chain::{Path, Posterior},
    },
    models::{NBEST, common::chain::ChainTagger},
};

pub const SCHEME: Scheme = Scheme::Gappy;
/// The proposals that may share one word, which bounds the work on any sentence.
const MOST_RIVALS: usize = 16;
/// The regression's penalty is `‖w‖² / 2·COST`. It is strong, since the regression is there for new expressions.
const COST: f32 = 0.25;
/// The probability from which an expression of the CRF's is a proposal.
const LEAST_FROM_CRF: f64 = 0.01;
/// A proposal whose first estimate is lower is not weighed, which spares the trees most of them.
const LEAST_ESTIMATE: f32 = 0.001;

#[derive(Debug)]
pub struct FirstStage {
    pub resources: Arc<Resources>,
    pub chain: ChainTagger<WordFeatures>,
    pub finder: ProposalFinder,
    pub counts: AnnotationCounts,
    pub regression: Classifier,
}

/// What the CRF makes of a sentence.
pub struct CrfOutput {
    posterior: Posterior,
    pub paths: Vec<Path>,
    /// The expressions of the top sequences, sorted, each with the probability of those that have it.
    expressions: Vec<(Vec<usize>, f64)>,
}

impl CrfOutput {
    /// Keeps at least `nbest` sequences.
    pub fn new(posterior: Posterior, nbest: usize) -> Self {
        let paths = posterior.best(nbest.max(NBEST));
        let found = paths.iter().take(NBEST).flat_map(|path| {
            SCHEME
                .decode(&path.labels)
                .into_iter()
                .map(|expression| (expression.words().to_vec(), path.probability))
        });
        let expressions = found
            .filter(|(words, _)| words.len() <= LONGEST)
            .sorted_by(|a, b| a.0.cmp(&b.0))
            .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) })
            .collect();
        Self { posterior, paths, expressions }
    }

    fn evidence_on(&self, phrase: &Phrase) -> CrfEvidence {
        let words = phrase.words;
        let labels = [Tag::Begin, Tag::Inside].map(|tag| SCHEME.label(tag));
        let inside =
            |word: usize| labels.iter().map(|&label| self.posterior.marginal(word, label) as f32).sum();
        let marginals = words.iter().map(|&word| inside(word));
        let dependents = words.iter().flat_map(|&word| phrase.hashed.children(word));
        let found = self.expressions.binary_search_by(|(other, _)| other[..].cmp(words));
        CrfEvidence {
            whole: found.map_or(0.0, |at| (self.expressions[at].1 as f32).min(1.0)),
            least: marginals.clone().fold(1.0, f32::min),
            mean: marginals.clone().sum::<f32>() / words.len() as f32,
            most: marginals.fold(0.0, f32::max),
            left_out: dependents.filter(|word| !words.contains(word)).map(inside).fold(0.0, f32::max),
        }
    }
}

impl FirstStage {
    /// Adds the counts and the regression to a CRF that was trained on the same sentences.
    pub fn train(
        resources: Arc<Resources>,
        chain: ChainTagger<WordFeatures>,
        sentences: &[&Prepared],
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let (finder, mut counts, mut examples) =
            (ProposalFinder::new(sentences), AnnotationCounts::default(), ExampleBuilder::default());
        for text in sentences {
            progress.check()?;
            counts.add_words(text);
            let mut proposals = finder.propose(text, &resources.options);
            proposals.extend(text.gold().map(|expression| expression.words().to_vec()));
            for words in proposals.iter().sorted_unstable().dedup() {
                let (phrase, annotated) = (Phrase::new(&text.hashed, words), text.is_gold(words));
                counts.add_proposal(&phrase, annotated);
                if resources.options.uses(Part::Regression) {
                    make_up(text, &phrase, &mut examples);
                    context(&phrase, &mut examples);
                    examples.end_example(annotated.then_some(0));
                }
            }
        }
        let regression = examples.train(1, COST, progress)?;
        Ok(Self { resources, chain, finder, counts, regression })
    }

    pub fn read(&self, text: &Prepared, nbest: usize) -> CrfOutput {
        CrfOutput::new(self.chain.posterior(text.hashed.sentence), nbest)
    }

    /// The evidence on any words, before they are compared with rivals or looked up in the reference.
    pub fn examine(&self, text: &Prepared, crf_output: &CrfOutput, expression: Expression) -> Evidence {
        let (words, mut made_of, mut around) = (expression.words(), [0.0], [0.0]);
        let phrase = Phrase::new(&text.hashed, words);
        whole(text, &phrase, &mut self.regression.scoring(&mut made_of));
        let word_scores = WordScores::new(&phrase, |member| {
            let mut score = [0.0];
            word(&phrase, member, &mut self.regression.scoring(&mut score));
            score[0]
        });
        context(&phrase, &mut self.regression.scoring(&mut around));
        let mut evidence = Evidence {
            detachment: phrase.detachment(),
            has_verb: words.iter().any(|&word| text.hashed.sentence.word(word).is_verb()),
            chain: crf_output.evidence_on(&phrase),
            regression: made_of[0] + word_scores.total + around[0],
            word_scores,
            context: around[0],
            counts: self.counts.look_up(&phrase),
            listings: text.entries(words).len(),
            usage: Usage::default(),
            estimate: 0.0,
            rivalry: Rivalry::default(),
            expression,
        };
        evidence.estimate = evidence.average(&self.resources.options);
        evidence
    }

    /// The proposals that are worth weighing, with all their evidence.
    pub fn shortlist(&self, text: &Prepared, crf_output: &CrfOutput) -> Vec<Evidence> {
        let options = &self.resources.options;
        let mut proposals = self.finder.propose(text, options);
        if options.uses(Part::Crf) {
            let likely =
                crf_output.expressions.iter().filter(|(_, probability)| *probability >= LEAST_FROM_CRF);
            proposals.extend(likely.map(|(words, _)| words.clone()));
        }
        let distinct = proposals.into_iter().sorted_unstable().dedup();
        let mut shortlist = distinct
            .filter_map(|words| Some(self.examine(text, crf_output, Expression::new(words, None)?)))
            .filter(|evidence| evidence.estimate >= LEAST_ESTIMATE || !options.uses(Part::Regression))
            .sorted_by(|a, b| b.estimate.total_cmp(&a.estimate))
            .collect_vec();
        let mut uses = vec![0; text.hashed.tokens.len()];
        shortlist.retain(|Evidence { expression, .. }| {
            let has_room = expression.words().iter().all(|&word| uses[word] < MOST_RIVALS);
            expression.words().iter().for_each(|&word| uses[word] += usize::from(has_room));
            has_room
        });
        Evidence::compare(&mut shortlist, uses.len(), options);
        if let Some(reference) = &self.resources.reference {
            let lemmas = reference.index().lemmas_of(text.hashed.sentence);
            for evidence in &mut shortlist {
                evidence.usage =
                    Usage::of(reference, &lemmas, &Phrase::new(&text.hashed, evidence.expression.words()));
            }
        }
        shortlist
    }

    pub fn rows(&self, shortlist: &[Evidence]) -> Vec<Row> {
        shortlist.iter().map(|evidence| Row::new(evidence, &self.resources.options)).collect()
    }

    pub fn is_sound(&self) -> bool {
        self.chain.fits(SCHEME.tags().len()) && self.finder.is_sound() && self.regression.fits(1)
    }
}
