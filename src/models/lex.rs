//! `crf-lex`: a chain CRF with valence, lexicon and association features (Scholivet et al. 2018).

use std::path::PathBuf;

use clap::ValueEnum;

use super::{
    Recipe, TrainError,
    base::{Base, BaseLearner, Trainer, has_pos, warn_without_lemmas_or_pos},
    crf::CrfData,
    folds::without,
};
use crate::{
    corpus::Sentence,
    features::{
        Scheme,
        association::{Associations, Pattern, TaggedReference},
        lexical::{LexFeatures, LexGroup, Preset},
        lexicon::Lexicon,
        valence::Valence,
    },
    learn::{Progress, chain::Settings},
};

const COST: f32 = 10.0;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "crf-lex")]
pub struct LexOptions {
    /// The groups of features [default: all]
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(default_values_t = LexGroup::value_variants().to_vec(), hide_default_value = true)]
    pub lex_features: Vec<LexGroup>,
    /// Groups of --lex-features to leave out
    #[arg(long, value_enum, ignore_case = true, value_delimiter = ',', value_name = "LIST")]
    #[arg(hide_possible_values = true)]
    pub without: Vec<LexGroup>,
    /// Leave out the groups that this feature set of the paper does
    #[arg(long, value_enum, ignore_case = true, default_value_t = Preset::All)]
    pub preset: Preset,
    /// A verb on each line, then the words that may introduce its complements
    #[arg(long, value_name = "FILE")]
    pub valence: Option<PathBuf>,
    /// POS sequences to measure, as "ADJ NOUN,NOUN ADP NOUN" [default: those of the training expressions]
    #[arg(long, value_delimiter = ',', value_name = "LIST")]
    pub patterns: Vec<Pattern>,
    /// Bins for each association measure
    #[arg(long, default_value_t = 5, value_name = "N", value_parser = clap::value_parser!(u8).range(2..=100))]
    pub bins: u8,
}

impl LexOptions {
    /// The groups that are in use.
    pub fn groups(&self) -> Vec<LexGroup> {
        let is_on = |group: &LexGroup| {
            self.lex_features.contains(group) && !self.without.contains(group) && self.preset.has(*group)
        };
        LexGroup::value_variants().iter().copied().filter(is_on).collect()
    }
}

pub struct LexLearner {
    options: LexOptions,
    valence: Valence,
    lexicons: Vec<Lexicon>,
    /// None if no association measure is in use.
    reference: Option<TaggedReference>,
    settings: Settings,
}

impl LexLearner {
    pub fn new(recipe: &Recipe, text: &[Sentence], progress: &Progress) -> Result<Self, TrainError> {
        let (options, groups) = (&recipe.options.lex, recipe.options.lex.groups());
        let valence = options.valence.as_ref().filter(|_| groups.contains(&LexGroup::Valence));
        let valence = valence.map(|path| Valence::load(&recipe.input(path))).transpose()?;
        if valence.is_some() && !has_pos(text) {
            progress.warn("the valence table is of no use without POS tags to find the verbs by");
        }
        let mut reference = None;
        if groups.iter().any(|group| group.measure().is_some()) {
            let index = recipe.reference_or_text(text, progress)?;
            let tagged = reference.insert(TaggedReference::new(index, text));
            for tag in options.patterns.iter().flat_map(Pattern::tags).filter(|tag| !tagged.has_tag(tag)) {
                progress.warn(format!("--patterns names the POS {tag}, which is not in the training data"));
            }
        }
        Ok(Self {
            options: options.clone(),
            valence: valence.unwrap_or_default(),
            lexicons: if groups.contains(&LexGroup::Lexicons) { recipe.lexicons()? } else { Vec::new() },
            reference,
            settings: recipe.settings(COST),
        })
    }

    fn associations(&self, training: &[Sentence]) -> Associations {
        let LexOptions { patterns, bins, .. } = &self.options;
        self.reference.as_ref().map_or_else(Associations::default, |reference| match &patterns[..] {
            [] => reference.associations(&reference.patterns_of(training), *bins),
            patterns => reference.associations(patterns, *bins),
        })
    }
}

impl BaseLearner for LexLearner {
    fn prepare<'a>(
        &'a self,
        sentences: &'a [Sentence],
        progress: &Progress,
    ) -> Result<(Trainer<'a>, f64), TrainError> {
        warn_without_lemmas_or_pos(sentences, progress);
        progress.enter("training the CRF");
        let trainer = move |left_out, progress: &Progress| {
            progress.check()?;
            // The patterns come from labels, so each fold has its own.
            let training = without(sentences, left_out);
            let features = LexFeatures {
                groups: self.options.groups(),
                valence: self.valence.clone(),
                lexicons: self.lexicons.clone(),
                associations: self.associations(&training),
            };
            let data = CrfData::new(features, Scheme::Bio, self.settings, &training)?;
            data.train(|_| true, progress).map(|(crf, summary)| (Base::Lex(crf), summary))
        };
        Ok((Box::new(trainer), 1.0))
    }
}
