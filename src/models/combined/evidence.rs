//! All that is known of one proposal, and how it stands among those that overlap it.

use itertools::Itertools;

use super::{
    counts::{Likeness, ProposalCounts},
    crf_output::{CrfEvidence, LEAST_FROM_CRF},
    options::{CombinedOptions, Part},
    outline::Outline,
    phrase::{Member, Phrase},
    usage::Usage,
    word_pairs::PairEvidence,
};
use crate::{
    corpus::Expression,
    learn::{Rows, logistic::sigmoid},
    models::ProposalSource,
};

/// What the regression and the counts say of a proposal.
pub struct Lookups {
    /// The three parts of the regression's log-odds.
    pub whole: f32,
    pub words: WordScores,
    pub context: f32,
    pub counts: ProposalCounts,
}

/// What single words add to the regression's log-odds. Apart, they let the trees ask for both a light verb
/// and a fitting noun, where a sum lets one make up for the other.
#[derive(Clone, Copy, Debug)]
pub struct WordScores {
    pub total: f32,
    pub main: f32,
    /// The least and the greatest of the other words, or the main one's if there are none.
    pub weakest: f32,
    pub best: f32,
}

impl WordScores {
    pub fn new(phrase: &Phrase, score: impl Fn(&Member) -> f32) -> Self {
        let (main, mut rest) = (score(&phrase.main), 0.0);
        let others = phrase.members.iter().filter(|member| member.word != phrase.main.word);
        let range = others.map(score).inspect(|score| rest += score).minmax();
        let (weakest, best) = range.into_option().unwrap_or((main, main));
        Self { total: main + rest, main, weakest, best }
    }
}

/// How a proposal compares with those that share a word with it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rivalry {
    /// Its regression score less the best rival's.
    pub regression_lead: f32,
    /// Its first estimate less the best rival's.
    pub lead: f32,
    /// The best first estimate of a rival that contains it.
    pub longer: f32,
    /// The best first estimate of a rival that it contains.
    pub shorter: f32,
    /// The best rate at which the lemmas of a rival that contains it were annotated.
    pub longer_known: f32,
}

#[derive(Clone, Debug)]
pub struct Evidence {
    pub expression: Expression,
    /// See [`Phrase::detachment`](super::phrase::Phrase::detachment).
    pub detachment: usize,
    pub has_verb: bool,
    pub chain: CrfEvidence,
    /// The regression's log-odds.
    pub regression: f32,
    /// The part of them that is due to the sentence around the words.
    pub context: f32,
    pub word_scores: WordScores,
    pub counts: ProposalCounts,
    /// The lexicon entries that it matches.
    pub listings: usize,
    /// These three are filled in only for a proposal that is weighed.
    pub outline: Outline,
    pub pairs: PairEvidence,
    pub usage: Usage,
    /// The plain average of the first stage's probabilities, which the trees go on to correct.
    pub estimate: f32,
    pub rivalry: Rivalry,
}

/// What a lexicon entry counts for in the average: even odds, as lexicons follow other guidelines.
const LISTED: f32 = 0.5;
/// The score of a rival that is not there.
const NO_RIVAL: f32 = -10.0;

impl Evidence {
    /// A lexicon has a vote where the training data has nothing to say.
    pub fn average(&self, options: &CombinedOptions) -> f32 {
        let known = self.counts.of(Likeness::Lemmas);
        let votes = [
            options.uses(Part::Crf).then_some(self.chain.whole),
            options.uses(Part::Regression).then(|| sigmoid(self.regression)),
            (options.uses(Part::Memory) && known.annotated > 0).then(|| known.rate()),
            (self.listings > 0 && known.seen == 0).then_some(LISTED),
        ];
        let votes = votes.iter().flatten();
        votes.clone().sum::<f32>() / votes.count().max(1) as f32
    }

    pub fn source(&self, options: &CombinedOptions) -> ProposalSource {
        if options.uses(Part::Memory) && self.counts.of(Likeness::Stems).annotated > 0 {
            ProposalSource::Known
        } else if self.listings > 0 {
            ProposalSource::Lexicon
        } else if options.uses(Part::Crf) && self.chain.whole >= LEAST_FROM_CRF as f32 {
            ProposalSource::Crf
        } else {
            ProposalSource::Shape
        }
    }

    /// Fills in each proposal's rivalry.
    pub fn compare(all: &mut [Self], words: usize, options: &CombinedOptions) {
        let by_word = Rows::grouped(words, || {
            let numbered = all.iter().zip(0..);
            numbered.flat_map(|(proposal, at)| {
                proposal.expression.words().iter().map(move |&word| (word as u32, at))
            })
        });
        let rivalry = |(at, proposal): (usize, &Self)| {
            let overlapping = proposal.expression.words().iter().flat_map(|&word| by_word.row(word));
            let (mut rivalry, mut regression, mut estimate) = (Rivalry::default(), NO_RIVAL, 0.0f32);
            for rival in overlapping.filter(|&&other| other as usize != at).map(|&other| &all[other as usize])
            {
                regression = regression.max(rival.regression);
                estimate = estimate.max(rival.estimate);
                let shared = proposal.expression.shared_words(&rival.expression);
                if shared == proposal.expression.len() {
                    let known = rival.counts.of(Likeness::Lemmas);
                    rivalry.longer = rivalry.longer.max(rival.estimate);
                    if known.annotated > 0 && options.uses(Part::Memory) {
                        rivalry.longer_known = rivalry.longer_known.max(known.rate());
                    }
                } else if shared == rival.expression.len() {
                    rivalry.shorter = rivalry.shorter.max(rival.estimate);
                }
            }
            Rivalry {
                regression_lead: proposal.regression - regression,
                lead: proposal.estimate - estimate,
                ..rivalry
            }
        };
        let rivalries = all.iter().enumerate().map(rivalry).collect_vec();
        all.iter_mut().zip(rivalries).for_each(|(proposal, rivalry)| proposal.rivalry = rivalry);
    }
}
