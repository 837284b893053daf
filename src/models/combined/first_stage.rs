//! The first stage: a chain CRF, counts and two regressions, which find proposals and give evidence on them.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    classifier::Classifier,
    counts::AnnotationCounts,
    crf_output::{CrfOutput, SCHEME},
    evidence::{Evidence, Lookups, Rivalry, WordScores},
    finder::ProposalFinder,
    options::Part,
    outline::Outline,
    phrase::Phrase,
    phrase_features::{context, whole, word},
    resources::{Prepared, Resources},
    scorer::Row,
    usage::Usage,
    word_features::WordFeatures,
    word_pairs::{PairEvidence, PairScores},
};
use crate::{
    corpus::Expression,
    features::{Key, Sink, Vocabulary},
    learn::Rows,
    models::common::chain::ChainTagger,
};

/// The proposals that may share one word, which bounds the work on any sentence.
const MOST_RIVALS: usize = 16;
/// Room is made for this many of the CRF's features to a word.
const USUAL_FEATURES: usize = 32;

#[derive(Debug)]
pub struct FirstStage {
    pub resources: Arc<Resources>,
    pub chain: ChainTagger<WordFeatures>,
    pub finder: ProposalFinder,
    pub counts: AnnotationCounts,
    pub regression: Classifier,
    /// Of [pairs of words](super::word_pairs). Models of formats 1 to 3 have none.
    pub pair_regression: Option<Classifier>,
    /// A proposal whose first estimate is lower is not weighed, which spares the trees most of them.
    pub least_estimate: f32,
}

/// A sink that makes a row of the known features of each word.
struct KnownFeatures<'a>(&'a Vocabulary, Rows);

impl Sink for KnownFeatures<'_> {
    #[inline]
    fn node(&mut self, key: Key, _: impl FnOnce() -> String) {
        self.0.get(key).into_iter().for_each(|number| self.1.push(number));
    }

    fn edge(&mut self, _: Key) {}

    fn end_word(&mut self) {
        self.1.end_row();
    }
}

impl FirstStage {
    /// What the CRF says, with at least `nbest` sequences, and the proposals that are worth weighing.
    pub fn read(&self, text: &Prepared, nbest: usize) -> (CrfOutput, Vec<Evidence>) {
        let words = text.hashed.tokens.len();
        let mut nodes =
            KnownFeatures(&self.chain.features.nodes, Rows::with_capacity(words, USUAL_FEATURES * words));
        WordFeatures::of_hashed(&text.hashed, &mut nodes);
        let (crf_output, proposals) =
            (self.decode(&nodes.1, nbest), self.finder.propose(text, &self.resources.options));
        let shortlist = self.shortlist(text, &crf_output, proposals, |phrase| self.look_up(text, phrase));
        (crf_output, shortlist)
    }

    /// `nodes` has the features of each word.
    pub fn decode(&self, nodes: &Rows, nbest: usize) -> CrfOutput {
        let edges =
            std::iter::repeat_n(self.chain.features.edges.get(WordFeatures::EDGE), nodes.len()).collect();
        CrfOutput::new(self.chain.chain.posterior(nodes, &edges), nbest)
    }

    pub fn look_up(&self, text: &Prepared, phrase: &Phrase) -> Lookups {
        let (mut made_of, mut around) = ([0.0], [0.0]);
        whole(text, phrase, &mut self.regression.scoring(&mut made_of));
        let words = WordScores::new(phrase, |member| {
            let mut score = [0.0];
            word(phrase, member, &mut self.regression.scoring(&mut score));
            score[0]
        });
        context(phrase, &mut self.regression.scoring(&mut around));
        Lookups { whole: made_of[0], words, context: around[0], counts: self.counts.look_up(phrase) }
    }

    /// The evidence on any words, before they are compared with rivals or looked up in the reference.
    pub fn examine(
        &self,
        text: &Prepared,
        crf_output: &CrfOutput,
        expression: Expression,
        look_up: impl Fn(&Phrase) -> Lookups,
    ) -> Evidence {
        let phrase = Phrase::new(&text.hashed, expression.words());
        let (Lookups { whole, words, context, counts }, chain) =
            (look_up(&phrase), crf_output.evidence_on(&phrase));
        let (detachment, has_verb) = (phrase.detachment(), phrase.main.token.is_verb);
        drop(phrase);
        let mut evidence = Evidence {
            detachment,
            has_verb,
            chain,
            regression: whole + words.total + context,
            word_scores: words,
            context,
            counts,
            listings: text.entries(expression.words()).len(),
            outline: Outline::default(),
            pairs: PairEvidence::default(),
            usage: Usage::default(),
            estimate: 0.0,
            rivalry: Rivalry::default(),
            expression,
        };
        evidence.estimate = evidence.average(&self.resources.options);
        evidence
    }

    /// Those of the finder's `proposals` and of the CRF's that are worth weighing, with all their evidence.
    pub fn shortlist(
        &self,
        text: &Prepared,
        crf_output: &CrfOutput,
        mut proposals: Vec<Vec<usize>>,
        look_up: impl Fn(&Phrase) -> Lookups,
    ) -> Vec<Evidence> {
        let options = &self.resources.options;
        if options.uses(Part::Crf) {
            proposals.extend(crf_output.likely().cloned());
        }
        let mut shortlist = (proposals.into_iter().sorted_unstable().dedup())
            .filter_map(|words| Some(self.examine(text, crf_output, Expression::new(words, None)?, &look_up)))
            .filter(|evidence| evidence.estimate >= self.least_estimate || !options.uses(Part::Regression))
            .sorted_by(|a, b| b.estimate.total_cmp(&a.estimate))
            .collect_vec();
        let mut uses = vec![0; text.hashed.tokens.len()];
        shortlist.retain(|Evidence { expression, .. }| {
            let has_room = expression.words().iter().all(|&word| uses[word] < MOST_RIVALS);
            expression.words().iter().for_each(|&word| uses[word] += usize::from(has_room));
            has_room
        });
        Evidence::compare(&mut shortlist, uses.len(), options);
        let reference = self.resources.reference.as_ref();
        let reference =
            reference.map(|reference| (reference, reference.index().lemmas_of(text.hashed.sentence)));
        let mut pairs =
            self.pair_regression.as_ref().map(|regression| PairScores::new(regression, &text.hashed));
        for evidence in &mut shortlist {
            let phrase = Phrase::new(&text.hashed, evidence.expression.words());
            evidence.outline = Outline::of(&phrase);
            if let Some(pairs) = &mut pairs {
                evidence.pairs = pairs.evidence_on(&phrase);
            }
            if let Some((reference, lemmas)) = &reference {
                evidence.usage = Usage::of(reference, lemmas, &phrase);
            }
        }
        shortlist
    }

    pub fn rows(&self, shortlist: &[Evidence]) -> Vec<Row> {
        shortlist.iter().map(|evidence| Row::new(evidence, &self.resources.options)).collect()
    }

    pub fn is_sound(&self) -> bool {
        self.chain.fits(SCHEME.tags().len())
            && self.finder.is_sound()
            && self.regression.fits(1)
            && self.pair_regression.iter().all(|regression| regression.fits(1))
            && self.counts.is_sound()
    }
}
