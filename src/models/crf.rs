//! `crf`: a chain CRF with a CRF++ template and BIO tags (Moreau et al. 2018, "Semantic reranking", §3).

use std::{ops::Range, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    Candidate, Categoriser, Prediction, Section, Summary, TrainError,
    base::{Base, BaseLearner, Trainer},
    chain::{ChainData, ChainTagger},
    kind::Tagger,
};
use crate::{
    corpus::{Expression, Sentence},
    features::{Extractor, Scheme, Template},
    learn::{Progress, chain::Settings},
};

/// A chain CRF whose labels are a scheme's tags; categories come from counting.
#[derive(Debug, Serialize, Deserialize)]
pub struct Crf<E = Template> {
    tagger: ChainTagger<E>,
    scheme: Scheme,
    categoriser: Categoriser,
}

/// Trains a [`Crf`] on any part of one corpus.
pub struct CrfData<'a, E = Template> {
    data: ChainData<E>,
    sentences: &'a [Sentence],
    scheme: Scheme,
    settings: Settings,
}

impl<'a, E: Extractor> CrfData<'a, E> {
    pub fn new(
        extractor: E,
        scheme: Scheme,
        settings: Settings,
        sentences: &'a [Sentence],
    ) -> Result<Self, TrainError> {
        let gold = |sentence: &Sentence| scheme.encode(sentence.expressions(), sentence.len());
        Ok(Self {
            data: ChainData::new(extractor, sentences, scheme.tags().len(), gold)?,
            sentences,
            scheme,
            settings,
        })
    }

    pub fn train(
        &self,
        chosen: impl Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<(Crf<E>, Summary), TrainError> {
        let (tagger, objective) = self.data.train(&chosen, self.settings, progress)?;
        let training = self.sentences.iter().enumerate().filter(|&(number, _)| chosen(number));
        let categoriser = Categoriser::new(training.map(|(_, sentence)| sentence));
        let summary = Summary {
            objective: Some(objective),
            weights: Some(tagger.weight_count()),
            ..Summary::default()
        };
        Ok((Crf { tagger, scheme: self.scheme, categoriser }, summary))
    }
}

impl Crf {
    pub fn template(&self) -> &Template {
        self.tagger.extractor()
    }
}

impl<E: Extractor> Crf<E> {
    pub fn candidates(&self, sentence: &Sentence, count: usize) -> Vec<Candidate> {
        let paths = self.tagger.posterior(sentence).best(count).into_iter();
        paths
            .map(|path| Candidate {
                labels: self.categoriser.label(sentence, self.scheme.decode(&path.labels)),
                tags: path.labels,
                confidence: path.probability,
                score: None,
            })
            .collect()
    }

    pub fn choosing(&self, chosen: usize, candidates: Vec<Candidate>) -> Prediction {
        let names: Arc<[String]> = self.scheme.tags().iter().map(|tag| tag.name().to_owned()).collect();
        Prediction::choosing(chosen, candidates, names, Some(self.scheme))
    }
}

impl<E: Extractor> Tagger for Crf<E> {
    fn predict(&self, sentence: &Sentence, nbest: usize) -> Prediction {
        self.choosing(0, self.candidates(sentence, nbest))
    }

    fn explain(&self, sentence: &Sentence, expression: &Expression) -> Vec<Section> {
        vec![
            self.tagger
                .explain(sentence, expression, |word| self.scheme.label(self.scheme.tag(expression, word))),
        ]
    }

    fn is_sound(&self) -> bool {
        self.tagger.fits(self.scheme.tags().len())
    }
}

pub struct CrfLearner {
    pub template: Template,
    pub settings: Settings,
}

impl CrfLearner {
    pub fn data<'a>(
        &self,
        sentences: &'a [Sentence],
        progress: &Progress,
    ) -> Result<CrfData<'a>, TrainError> {
        if self.template.uses_tree() && !sentences.iter().any(Sentence::has_tree) {
            progress.warn(
                "the training data has no dependency trees; the template's head features carry nothing",
            );
        }
        progress.enter("training the CRF");
        CrfData::new(self.template.clone(), Scheme::Bio, self.settings, sentences)
    }
}

impl BaseLearner for CrfLearner {
    fn prepare<'a>(
        &'a self,
        sentences: &'a [Sentence],
        progress: &Progress,
    ) -> Result<(Trainer<'a>, f64), TrainError> {
        let data = self.data(sentences, progress)?;
        let trainer = move |left_out: Range<usize>, progress: &Progress| {
            let (crf, summary) = data.train(|number| !left_out.contains(&number), progress)?;
            Ok((Base::Crf(crf), summary))
        };
        Ok((Box::new(trainer), 1.0))
    }
}
