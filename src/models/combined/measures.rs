//! The columns that the boosted trees see, each with its meaning in words.

use super::{
    evidence::Evidence,
    memory::{Likeness::*, WordRecord},
    options::{CombinedOptions, Part},
};
use crate::learn::logistic::{logit, sigmoid};

pub struct Measure {
    /// `{}` stands for the value.
    wording: &'static str,
    scale: Scale,
    value: fn(&Evidence) -> f32,
}

#[derive(Clone, Copy)]
enum Scale {
    Count,
    Share,
    Plain,
    /// 1 for yes, 0 for no.
    Flag,
}

impl Measure {
    pub fn describe(&self, evidence: &Evidence) -> String {
        let value = (self.value)(evidence);
        let spelled = match self.scale {
            Scale::Count => format!("{value:.0}"),
            Scale::Share => format!("{:.0}%", 100.0 * value),
            Scale::Flag => if value > 0.0 { "yes" } else { "no" }.to_owned(),
            Scale::Plain => format!("{value:.2}"),
        };
        self.wording.replace("{}", &spelled)
    }

    /// The value on a scale on which a random threshold is as telling anywhere.
    fn scaled(&self, evidence: &Evidence) -> f32 {
        let value = (self.value)(evidence);
        match self.scale {
            Scale::Count => value.max(0.0).ln_1p(),
            Scale::Share => logit(0.002 + 0.996 * value.clamp(0.0, 1.0)),
            Scale::Plain | Scale::Flag => value,
        }
    }
}

const fn count(wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { wording, scale: Scale::Count, value }
}

const fn share(wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { wording, scale: Scale::Share, value }
}

const fn plain(wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { wording, scale: Scale::Plain, value }
}

const fn flag(wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { wording, scale: Scale::Flag, value }
}

fn least(evidence: &Evidence, value: fn(&WordRecord) -> f32) -> f32 {
    evidence.record.others().map(value).fold(f32::MAX, f32::min)
}

fn most(evidence: &Evidence, value: fn(&WordRecord) -> f32) -> f32 {
    evidence.record.others().map(value).fold(0.0, f32::max)
}

const FORM: &[Measure] = &[
    count("its length in words is {}", |e| e.expression.len() as f32),
    count("the length of its gap is {}", |e| e.expression.gap() as f32),
    count("arcs that separate its parts in the tree: {}", |e| e.detachment as f32),
    flag("it has a verb: {}", |e| f32::from(e.has_verb)),
    share("the CRF, the counts and its words give on average {}", |e| e.estimate),
    count("letters in its main word: {}", |e| e.record.main().letters as f32),
    count("letters in its longest other word: {}", |e| most(e, |w| w.letters as f32)),
    count("lexicon entries that match it: {}", |e| e.listings as f32),
];

const CHAIN: &[Measure] = &[
    share("the CRF gives exactly these words {}", |e| e.chain.whole),
    share("the CRF gives its least likely word {}", |e| e.chain.least),
    share("the CRF gives its words {} on average", |e| e.chain.mean),
    share("the CRF gives its likeliest word {}", |e| e.chain.most),
    share("the CRF gives {} to a dependent that it leaves out", |e| e.chain.left_out),
];

const REGRESSION: &[Measure] = &[
    share("its words and context score {}", |e| sigmoid(e.regression)),
    plain("its context alone scores {}", |e| e.context),
    plain("its words alone score {}", |e| e.regression - e.context),
    plain("its main word alone scores {}", |e| e.word_scores.main),
    plain("its weakest other word alone scores {}", |e| e.word_scores.weakest),
    plain("its best other word alone scores {}", |e| e.word_scores.best),
    plain("its main word and another both score at least {}", |e| e.word_scores.main.min(e.word_scores.best)),
];

const MEMORY: &[Measure] = &[
    count("times these lemmas were annotated: {}", |e| e.record.of(Lemmas).annotated as f32),
    count("times these lemmas were left unannotated: {}", |e| {
        e.record.of(Lemmas).seen as f32 - e.record.of(Lemmas).annotated as f32
    }),
    share("these lemmas' annotation rate is {}", |e| e.record.of(Lemmas).rate()),
    share("these lemmas' rate in this shape is {}", |e| e.record.of(LemmasAndShape).rate()),
    share("these lemmas' rate in this order is {}", |e| e.record.of(LemmasInOrder).rate()),
    share("these very forms' annotation rate is {}", |e| e.record.of(Forms).rate()),
    share("written apart or as one word, its rate is {}", |e| e.record.of(Compound).rate()),
    share("words that start like these have a rate of {}", |e| e.record.of(Stems).rate()),
    share("words that end like these have a rate of {}", |e| e.record.of(Endings).rate()),
    share("this shape's annotation rate is {}", |e| e.record.of(Shape).rate()),
    count("times this shape was annotated: {}", |e| e.record.of(Shape).annotated as f32),
    share("its main word is in an expression {} of the time", |e| e.record.main().anywhere.rate()),
    count("times its main word was seen: {}", |e| e.record.main().anywhere.seen as f32),
    share("its main word's rate in such candidates is {}", |e| e.record.main().in_kind.rate()),
    share("its main word makes an expression with {} of its partners", |e| e.record.main().partners.rate()),
    count("such expressions with its main word: {}", |e| e.record.main().partners.annotated as f32),
    share("its weakest other word is in an expression {} of the time", |e| least(e, |w| w.anywhere.rate())),
    share("its best other word is in an expression {} of the time", |e| most(e, |w| w.anywhere.rate())),
    count("times its rarest other word was seen: {}", |e| least(e, |w| w.anywhere.seen as f32)),
    share("its weakest other word's rate in such candidates is {}", |e| least(e, |w| w.in_kind.rate())),
    share("its weakest other word makes an expression with {} of its partners", |e| {
        least(e, |w| w.partners.rate())
    }),
    share("its main stem makes an expression with {} of its partners", |e| e.record.main().stem.rate()),
    share("its weakest other stem makes an expression with {} of its partners", |e| {
        least(e, |w| w.stem.rate())
    }),
    count("such expressions with its weakest other word: {}", |e| least(e, |w| w.partners.annotated as f32)),
    count("partners seen with its main word: {}", |e| e.record.main().partners.seen as f32),
    count("fewest partners seen with another of its words: {}", |e| least(e, |w| w.partners.seen as f32)),
    share("{} of the different phrases of this shape are expressions", |e| e.record.shape_types.rate()),
    share("{} of the different phrases with these parts of speech are expressions", |e| {
        e.record.class_types.rate()
    }),
    share("in this shape, its main word makes an expression with {} of its partners", |e| {
        e.record.main().in_shape.rate()
    }),
    share("in this shape, its weakest other word makes an expression with {} of its partners", |e| {
        least(e, |w| w.in_shape.rate())
    }),
    share("words that end like its main word make an expression with {} of their partners", |e| {
        e.record.main().ending.rate()
    }),
    share("words that end like its weakest other word make an expression with {} of their partners", |e| {
        least(e, |w| w.ending.rate())
    }),
    share("words that start like another of its words are verbs {} of the time", |e| {
        most(e, |w| w.verbs.rate())
    }),
    count("verbs seen that start like another of its words: {}", |e| most(e, |w| w.verbs.annotated as f32)),
    share("its main word is in such a candidate {} of the time", |e| {
        let WordRecord { in_kind, anywhere, .. } = e.record.main();
        ((in_kind.seen as f32 + 0.5) / (anywhere.seen as f32 + 1.0)).min(1.0)
    }),
    share("its other words have these relations at least {} of the time", |e| {
        least(e, |w| (w.in_relation as f32 + 0.3) / (w.anywhere.seen as f32 + 1.0))
    }),
];

const RIVALS: &[Measure] = &[
    plain("its words and context lead any overlapping candidate's by {}", |e| e.rivalry.regression_lead),
    plain("its average leads any overlapping candidate's by {}", |e| e.rivalry.lead),
    share("a candidate that contains it averages {}", |e| e.rivalry.longer),
    share("a part of it averages {}", |e| e.rivalry.shorter),
    share("a known expression that contains it has a rate of {}", |e| e.rivalry.longer_known),
];

const REFERENCE: &[Measure] = &[
    count("reference sentences that have it: {}", |e| e.usage.close as f32),
    share("in the reference its words are close together {} of the time", |e| e.usage.tightness),
    share("it accounts for {} of its rarest word's uses in the reference", |e| e.usage.attraction),
    plain("its words' mutual information in the reference is {}", |e| e.usage.association),
    share("its contexts in the reference are {} like its head's", |e| e.usage.like_head),
];

/// Model files store the position of a measure in this order.
pub fn measures(options: &CombinedOptions) -> impl Iterator<Item = &'static Measure> {
    let optional =
        [(Part::Crf, CHAIN), (Part::Regression, REGRESSION), (Part::Memory, MEMORY), (Part::Rivals, RIVALS)];
    let used = optional.into_iter().filter(|&(part, _)| options.uses(part)).flat_map(|(_, group)| group);
    FORM.iter().chain(used).chain(REFERENCE)
}

pub fn values(evidence: &Evidence, options: &CombinedOptions) -> Vec<f32> {
    measures(options).map(|measure| measure.scaled(evidence)).collect()
}
