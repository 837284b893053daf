//! The columns that the boosted trees see, each with its meaning in words.

use super::{
    counts::{Likeness::*, WordCounts},
    evidence::Evidence,
    options::{CombinedOptions, Part},
};
use crate::learn::logistic::{logit, sigmoid};

pub struct Measure {
    /// What model files call the column, so it can never change.
    pub name: &'static str,
    /// `{}` stands for the value, and a part in brackets is dropped for an expression of one word.
    ///
    /// Counts of the training data and the rates made of them are not shown. They are smoothed, and count
    /// proposals within one fold, so no search of the corpus would give the same number.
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
        let parts =
            self.wording.split(['[', ']']).step_by(if evidence.expression.len() == 1 { 2 } else { 1 });
        parts.collect::<String>().replace("{}", &spelled)
    }

    /// The value on a scale on which a random threshold is as telling anywhere.
    fn scaled(&self, evidence: &Evidence) -> f32 {
        let value = (self.value)(evidence);
        match self.scale {
            Scale::Count => value.max(0.0).ln_1p(),
            // Squeezed into 0.002..0.998, so that the log-odds are finite.
            Scale::Share => logit(0.002 + 0.996 * value.clamp(0.0, 1.0)),
            Scale::Plain | Scale::Flag => value,
        }
    }
}

const fn count(name: &'static str, wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { name, wording, scale: Scale::Count, value }
}

const fn share(name: &'static str, wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { name, wording, scale: Scale::Share, value }
}

const fn plain(name: &'static str, wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { name, wording, scale: Scale::Plain, value }
}

const fn flag(name: &'static str, wording: &'static str, value: fn(&Evidence) -> f32) -> Measure {
    Measure { name, wording, scale: Scale::Flag, value }
}

fn least(evidence: &Evidence, value: fn(&WordCounts) -> f32) -> f32 {
    evidence.counts.others().map(value).fold(f32::MAX, f32::min)
}

fn most(evidence: &Evidence, value: fn(&WordCounts) -> f32) -> f32 {
    evidence.counts.others().map(value).fold(0.0, f32::max)
}

const FORM: &[Measure] = &[
    count("length", "its length in words is {}", |e| e.expression.len() as f32),
    count("gap", "the length of its gap is {}", |e| e.expression.gap() as f32),
    count("detachment", "how far apart its words are in the tree", |e| e.detachment as f32),
    flag("has-verb", "it has a verb: {}", |e| f32::from(e.has_verb)),
    share("estimate", "the first estimate of its probability is {}", |e| e.estimate),
    count("main.letters", "the length of its [main ]lemma is {}", |e| e.counts.main().letters as f32),
    count("others.most.letters", "the length of its [longest other ]lemma is {}", |e| {
        most(e, |w| w.letters as f32)
    }),
    count("listings", "whether lexicons list it", |e| e.listings as f32),
    count("head.dependents", "the number of other words that depend on it[s head] is {}", |e| {
        e.outline.head_dependents as f32
    }),
    count("others.dependents", "whether other words depend on a word of it that is not its head", |e| {
        e.outline.other_dependents as f32
    }),
    count("pieces", "the number of its pieces in the tree is {}", |e| e.outline.pieces as f32),
    flag("head.first", "its first word is its head: {}", |e| f32::from(e.outline.is_head_first)),
    flag("head.last", "its last word is its head: {}", |e| f32::from(e.outline.is_head_last)),
    count("inflected", "the number of its words that differ from their lemmas is {}", |e| {
        e.outline.inflected as f32
    }),
    flag("joined", "it has a word with a sign inside, such as a hyphen: {}", |e| {
        f32::from(e.outline.is_joined)
    }),
    plain("capitals", "whether it is written with capitals", |e| e.outline.capitals),
    flag("capital.before", "whether the word before it has a capital", |e| {
        f32::from(e.outline.has_capital_before)
    }),
    flag("capital.after", "whether the word after it has a capital", |e| {
        f32::from(e.outline.has_capital_after)
    }),
];

const CHAIN: &[Measure] = &[
    share("crf.whole", "the CRF gives exactly these words {}", |e| e.chain.whole),
    share("crf.least", "the CRF gives its [least likely ]word {}", |e| e.chain.least),
    share("crf.mean", "the CRF gives its words {} on average", |e| e.chain.mean),
    share("crf.most", "the CRF gives its [likeliest ]word {}", |e| e.chain.most),
    share("crf.left-out", "whether the CRF would add a dependent to it", |e| e.chain.left_out),
];

const REGRESSION: &[Measure] = &[
    share("regression", "its words and context score {}", |e| sigmoid(e.regression)),
    plain("regression.context", "its context alone scores {}", |e| e.context),
    plain("regression.words", "its words alone score {}", |e| e.regression - e.context),
    plain("regression.main", "its [main ]word alone scores {}", |e| e.word_scores.main),
    plain("regression.weakest", "its [weakest other ]word alone scores {}", |e| e.word_scores.weakest),
    plain("regression.best", "its [best other ]word alone scores {}", |e| e.word_scores.best),
    plain(
        "regression.main-and-best",
        "the [lower ]score of its [main word and its best other ]word is {}",
        |e| e.word_scores.main.min(e.word_scores.best),
    ),
    plain("pairs.weakest", "whether it has a pair of words that are unlikely to belong together", |e| {
        e.pairs.weakest
    }),
    plain("pairs.strongest", "whether it has a pair of words that are likely to belong together", |e| {
        e.pairs.strongest
    }),
    plain("pairs.mean", "whether it is made of likely pairs of words", |e| e.pairs.mean),
    plain("pairs.across", "whether [one of ]it[s words] is likely to belong with a word outside it", |e| {
        e.pairs.across
    }),
    plain("pairs.lead", "whether it holds together better than it joins a word outside it", |e| {
        e.pairs.weakest - e.pairs.across
    }),
];

const COUNTS: &[Measure] = &[
    count("lemmas.annotated", "how often these lemmas were annotated", |e| {
        e.counts.of(Lemmas).annotated as f32
    }),
    count("lemmas.unannotated", "how often these lemmas were left unannotated", |e| {
        e.counts.of(Lemmas).seen as f32 - e.counts.of(Lemmas).annotated as f32
    }),
    share("lemmas.rate", "how regularly these lemmas were annotated", |e| e.counts.of(Lemmas).rate()),
    share("lemmas-and-shape.rate", "how regularly these lemmas were annotated in this shape", |e| {
        e.counts.of(LemmasAndShape).rate()
    }),
    share("lemmas-in-order.rate", "how regularly these lemmas were annotated in this order", |e| {
        e.counts.of(LemmasInOrder).rate()
    }),
    share("forms.rate", "how regularly these very forms were annotated", |e| e.counts.of(Forms).rate()),
    share("compound.rate", "how regularly it was annotated, written apart or as one word", |e| {
        e.counts.of(Compound).rate()
    }),
    share("stems.rate", "how regularly words that start like these were annotated", |e| {
        e.counts.of(Stems).rate()
    }),
    share("endings.rate", "how regularly words that end like these were annotated", |e| {
        e.counts.of(Endings).rate()
    }),
    share("shape.rate", "how regularly this shape was annotated", |e| e.counts.of(Shape).rate()),
    count("shape.annotated", "how often this shape was annotated", |e| e.counts.of(Shape).annotated as f32),
    share("main.anywhere.rate", "how regularly its [main ]word is in an expression", |e| {
        e.counts.main().anywhere.rate()
    }),
    count("main.anywhere.seen", "how common its [main ]word is", |e| e.counts.main().anywhere.seen as f32),
    share(
        "main.in-kind.rate",
        "how regularly its [main ]word was annotated with these parts of speech",
        |e| e.counts.main().in_kind.rate(),
    ),
    share("main.partners.rate", "how readily its [main ]word makes new expressions", |e| {
        e.counts.main().partners.rate()
    }),
    count("main.partners.annotated", "how many such expressions have its [main ]word", |e| {
        e.counts.main().partners.annotated as f32
    }),
    share("others.least.anywhere.rate", "how regularly its [weakest other ]word is in an expression", |e| {
        least(e, |w| w.anywhere.rate())
    }),
    share("others.most.anywhere.rate", "how regularly its [best other ]word is in an expression", |e| {
        most(e, |w| w.anywhere.rate())
    }),
    count("others.least.anywhere.seen", "how common its [rarest other ]word is", |e| {
        least(e, |w| w.anywhere.seen as f32)
    }),
    share(
        "others.least.in-kind.rate",
        "how regularly its [weakest other ]word was annotated with these parts of speech",
        |e| least(e, |w| w.in_kind.rate()),
    ),
    share("others.least.partners.rate", "how readily its [weakest other ]word makes new expressions", |e| {
        least(e, |w| w.partners.rate())
    }),
    share("main.stem.rate", "how readily its [main ]stem makes new expressions", |e| {
        e.counts.main().stem.rate()
    }),
    share("others.least.stem.rate", "how readily its [weakest other ]stem makes new expressions", |e| {
        least(e, |w| w.stem.rate())
    }),
    count(
        "others.least.partners.annotated",
        "how many such expressions have its [weakest other ]word",
        |e| least(e, |w| w.partners.annotated as f32),
    ),
    count("main.partners.seen", "how many different phrases have its [main ]word", |e| {
        e.counts.main().partners.seen as f32
    }),
    count("others.least.partners.seen", "how many different phrases have its [rarest other ]word", |e| {
        least(e, |w| w.partners.seen as f32)
    }),
    share("shape-types.rate", "how many of the different phrases of this shape are expressions", |e| {
        e.counts.shape_types.rate()
    }),
    share(
        "class-types.rate",
        "how many of the different phrases with these parts of speech are expressions",
        |e| e.counts.class_types.rate(),
    ),
    share("main.in-shape.rate", "how readily its [main ]word makes new expressions of this shape", |e| {
        e.counts.main().in_shape.rate()
    }),
    share(
        "others.least.in-shape.rate",
        "how readily its [weakest other ]word makes new expressions of this shape",
        |e| least(e, |w| w.in_shape.rate()),
    ),
    share("main.ending.rate", "how readily words that end like its [main ]word make new expressions", |e| {
        e.counts.main().ending.rate()
    }),
    share(
        "others.least.ending.rate",
        "how readily words that end like its [weakest other ]word make new expressions",
        |e| least(e, |w| w.ending.rate()),
    ),
    share(
        "others.most.verbs.rate",
        "how regularly words that start like [another of ]its words are verbs",
        |e| most(e, |w| w.verbs.rate()),
    ),
    count(
        "others.most.verbs.annotated",
        "how common the verbs are that start like [another of ]its words",
        |e| most(e, |w| w.verbs.annotated as f32),
    ),
    share("main.in-kind.share", "how usual these parts of speech are around its [main ]word", |e| {
        let WordCounts { in_kind, anywhere, .. } = e.counts.main();
        ((in_kind.seen as f32 + 0.5) / (anywhere.seen as f32 + 1.0)).min(1.0)
    }),
    share("others.least.in-relation.share", "how usual these relations are for its [other ]words", |e| {
        least(e, |w| (w.in_relation as f32 + 0.3) / (w.anywhere.seen as f32 + 1.0))
    }),
];

const RIVALS: &[Measure] = &[
    plain(
        "rivals.regression-lead",
        "how its words and context compare with any overlapping proposal's",
        |e| e.rivalry.regression_lead,
    ),
    plain("rivals.lead", "how its first estimate compares with any overlapping proposal's", |e| {
        e.rivalry.lead
    }),
    share("rivals.longer", "whether a likely proposal contains it", |e| e.rivalry.longer),
    share("rivals.shorter", "whether a part of it is a likely proposal", |e| e.rivalry.shorter),
    share("rivals.longer-known", "whether a known expression contains it", |e| e.rivalry.longer_known),
];

const REFERENCE: &[Measure] = &[
    count("reference.close", "how common it is in the reference corpus", |e| e.usage.close as f32),
    share("reference.tightness", "how regularly its words are close together in the reference corpus", |e| {
        e.usage.tightness
    }),
    share(
        "reference.attraction",
        "how much of its [rarest ]word's use in the reference corpus it accounts for",
        |e| e.usage.attraction,
    ),
    plain("reference.association", "its words' mutual information in the reference corpus", |e| {
        e.usage.association
    }),
    share("reference.like-head", "how like its head's contexts its own are in the reference corpus", |e| {
        e.usage.like_head
    }),
];

/// The columns of a model with these options.
pub fn measures(options: &CombinedOptions) -> impl Iterator<Item = &'static Measure> {
    let optional =
        [(Part::Crf, CHAIN), (Part::Regression, REGRESSION), (Part::Memory, COUNTS), (Part::Rivals, RIVALS)];
    let used = optional.into_iter().filter(|&(part, _)| options.uses(part)).flat_map(|(_, group)| group);
    FORM.iter().chain(used).chain(REFERENCE)
}

pub fn values(evidence: &Evidence, options: &CombinedOptions) -> Vec<f32> {
    measures(options).map(|measure| measure.scaled(evidence)).collect()
}
