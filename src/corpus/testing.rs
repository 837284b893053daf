//! Small corpora for tests.

use super::{Corpus, Expression, Sentence};

/// Cupt text from lines such as `She gave/1:VPC.full it up/1`. Each word depends on the one before it.
pub fn cupt(sentences: &[&str]) -> String {
    let mut text = format!("# global.columns = {}\n", super::layout::STANDARD.join(" "));
    for (sentence, number) in sentences.iter().zip(1..) {
        text += &format!("# sent_id = s{number}\n");
        for (word, id) in sentence.split(' ').zip(1..) {
            let (form, code) = word.split_once('/').unwrap_or((word, "*"));
            text +=
                &format!("{id}\t{form}\t{}\tX\t_\t_\t{}\tdep\t_\t_\t{code}\n", form.to_lowercase(), id - 1);
        }
        text.push('\n');
    }
    text
}

pub fn corpus(sentences: &[&str]) -> Corpus {
    Corpus::parse("test.cupt", &cupt(sentences)).unwrap()
}

pub fn sentence(text: &str) -> Sentence {
    corpus(&[text]).sentences()[0].clone()
}

pub fn expression(words: &[usize], category: &str) -> Expression {
    Expression::new(words.iter().copied(), Some(category.to_owned())).unwrap()
}

pub fn english_sample() -> Corpus {
    Corpus::parse("en.cupt", include_str!("../../sample-corpora/en.cupt")).unwrap()
}

pub fn dimsum_sample() -> Corpus {
    Corpus::parse("en.dimsum", include_str!("../../sample-corpora/en.dimsum")).unwrap()
}

/// Seeded and quick, so that a failure repeats and the suite stays fast.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
