//! A chain CRF over the words of a sentence, for any set of features and any labels.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Section, TrainError};
use crate::{
    corpus::{Expression, Sentence},
    features::{Extractor, Key, Sink, Vocabulary},
    learn::{
        Cancelled, Label, Progress, Rows,
        chain::{Chain, Examples, Posterior, Settings},
    },
};

/// Training needs about 60 bytes for each weight.
pub const MOST_WEIGHTS: usize = 200_000_000;

#[derive(Debug, Serialize, Deserialize)]
struct Features<E> {
    extractor: E,
    nodes: Vocabulary,
    edges: Vocabulary,
}

/// The features of a corpus, extracted once for all its folds.
pub struct ChainData<E> {
    features: Arc<Features<E>>,
    examples: Examples,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ChainTagger<E> {
    features: Arc<Features<E>>,
    chain: Chain,
}

struct Interning<'a> {
    nodes: &'a mut Vocabulary,
    edges: &'a mut Vocabulary,
    examples: &'a mut Examples,
}

impl Sink for Interning<'_> {
    #[inline]
    fn node(&mut self, key: Key, _: impl FnOnce() -> String) {
        self.examples.nodes.push(self.nodes.intern(key));
    }

    fn edge(&mut self, key: Key) {
        self.examples.edges.push(self.edges.intern(key));
    }

    fn end_word(&mut self) {
        self.examples.nodes.end_row();
        self.examples.edges.end_row();
    }
}

/// Keeps the features that training knew.
struct LookingUp<'a, E> {
    features: &'a Features<E>,
    nodes: Rows,
    edges: Rows,
    /// One for each item of `nodes`, if they are wanted.
    descriptions: Option<Vec<String>>,
}

impl<E> Sink for LookingUp<'_, E> {
    #[inline]
    fn node(&mut self, key: Key, describe: impl FnOnce() -> String) {
        let Some(feature) = self.features.nodes.get(key) else { return };
        self.nodes.push(feature);
        if let Some(descriptions) = &mut self.descriptions {
            descriptions.push(describe());
        }
    }

    fn edge(&mut self, key: Key) {
        self.features.edges.get(key).into_iter().for_each(|feature| self.edges.push(feature));
    }

    fn end_word(&mut self) {
        self.nodes.end_row();
        self.edges.end_row();
    }
}

impl<E: Extractor> ChainData<E> {
    /// `gold` gives each word of a sentence one of `labels` labels.
    pub fn new(
        extractor: E,
        sentences: &[Sentence],
        labels: usize,
        gold: impl Fn(&Sentence) -> Vec<Label>,
    ) -> Result<Self, TrainError> {
        let (mut nodes, mut edges, mut examples) = <(Vocabulary, Vocabulary, Examples)>::default();
        for sentence in sentences {
            extractor.extract(
                sentence,
                &mut Interning { nodes: &mut nodes, edges: &mut edges, examples: &mut examples },
            );
            examples.sequences.push(examples.gold.len()..examples.gold.len() + sentence.len());
            examples.gold.extend(gold(sentence));
            let weights = (nodes.len() + edges.len() * labels) * labels;
            if weights > MOST_WEIGHTS || examples.nodes.items().len() > Rows::CAPACITY / 2 {
                return Err(TrainError::TooManyFeatures(MOST_WEIGHTS));
            }
        }
        let examples =
            Examples { node_features: nodes.len(), edge_features: edges.len(), labels, ..examples };
        Ok(Self { features: Arc::new(Features { extractor, nodes, edges }), examples })
    }

    /// Trains on the sentences that `chosen` accepts by number. A feature that only the others have gets
    /// no weight, so nothing leaks from them. Also returns the objective.
    pub fn train(
        &self,
        chosen: impl Fn(usize) -> bool,
        settings: Settings,
        progress: &Progress,
    ) -> Result<(ChainTagger<E>, f64), Cancelled> {
        let (chain, objective) = Chain::train(&self.examples, chosen, settings, progress)?;
        Ok((ChainTagger { features: self.features.clone(), chain }, objective))
    }

    /// See [`Chain::train_roughly`].
    pub fn train_roughly(
        &self,
        chosen: impl Fn(usize) -> bool,
        c: f32,
        progress: &Progress,
    ) -> Result<ChainTagger<E>, Cancelled> {
        let chain = Chain::train_roughly(&self.examples, chosen, c, progress)?;
        Ok(ChainTagger { features: self.features.clone(), chain })
    }

    /// What a tagger from this data makes of one of its sentences, without extracting the features again.
    pub fn posterior(&self, tagger: &ChainTagger<E>, number: usize) -> Posterior {
        let Examples { nodes, edges, sequences, .. } = &self.examples;
        tagger.chain.posterior_of(nodes, edges, sequences[number].clone())
    }
}

impl<E: Extractor> ChainTagger<E> {
    fn look_up(&self, sentence: &Sentence, descriptions: Option<Vec<String>>) -> LookingUp<'_, E> {
        let mut sink = LookingUp {
            features: &self.features,
            nodes: Rows::default(),
            edges: Rows::default(),
            descriptions,
        };
        self.features.extractor.extract(sentence, &mut sink);
        sink
    }

    pub fn extractor(&self) -> &E {
        &self.features.extractor
    }

    pub fn posterior(&self, sentence: &Sentence) -> Posterior {
        let found = self.look_up(sentence, None);
        self.chain.posterior(&found.nodes, &found.edges)
    }

    /// The features that most favour, for each word of the expression, the label `wanted` gives it over label 0.
    pub fn explain(
        &self,
        sentence: &Sentence,
        expression: &Expression,
        wanted: impl Fn(usize) -> Label,
    ) -> Section {
        let found = self.look_up(sentence, Some(Vec::new()));
        let features = found
            .nodes
            .iter()
            .enumerate()
            .flat_map(|(word, row)| row.iter().map(move |&feature| (word, feature)));
        let described = features.zip(found.descriptions.iter().flatten());
        let reasons = described.filter(|((word, _), _)| expression.contains(*word)).map(
            |((word, feature), description)| {
                let lead = self.chain.weight(feature, wanted(word)) - self.chain.weight(feature, 0);
                (format!("{}: {description}", sentence.word(word).form()), f64::from(lead))
            },
        );
        Section::strongest("The CRF's strongest features", reasons)
    }

    pub fn weight_count(&self) -> usize {
        self.chain.weight_count()
    }

    /// Whether a tagger read from a file has this many labels, and can be run.
    pub fn fits(&self, labels: usize) -> bool {
        self.chain.labels() == labels && self.chain.fits(self.features.nodes.len(), self.features.edges.len())
    }
}
