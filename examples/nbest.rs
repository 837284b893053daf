//! Trains a model with options, and prints its candidates and probabilities for one sentence.
//!
//!     cargo run --example nbest

use mwelab::{Corpus, Expression, Kind, Sentence, Trainer};

fn spelled(sentence: &Sentence, expression: &Expression) -> String {
    let words: Vec<&str> = sentence.words().map(|word| word.form()).collect();
    expression.words().iter().map(|&position| words[position]).collect::<Vec<_>>().join(" ")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corpus = Corpus::read(concat!(env!("CARGO_MANIFEST_DIR"), "/sample-corpora/en.cupt"))?;
    let (sentence, training) = corpus.sentences().split_first().ok_or("the corpus is empty")?;
    let model = Trainer::new(Kind::Crf).template("ft4").cost(5.0).train(training)?;

    let prediction = model.tag_nbest(sentence, 3);
    for candidate in prediction.candidates() {
        let expressions = candidate.labels().expressions().iter();
        let expressions: Vec<String> = expressions.map(|expression| spelled(sentence, expression)).collect();
        println!("candidate {:.3} {expressions:?}", candidate.confidence());
    }
    for proposal in prediction.proposals() {
        println!("expression {:.3} {}", proposal.probability(), spelled(sentence, proposal.expression()));
    }
    Ok(())
}
