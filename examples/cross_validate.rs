//! Cross-validates on a corpus, scores three thresholds, and writes the predictions and the answers to a folder.
//!
//!     cargo run --example cross_validate -- sample-corpora/en.cupt FOLDER

use std::path::PathBuf;

use mwelab::{Corpus, Scores, Trainer, write_cupt, write_predictions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [corpus, folder] = &arguments[..] else { return Err("give a corpus and a new folder".into()) };
    let mut sentences = Corpus::read(corpus)?.sentences().to_vec();
    let predictions = Trainer::default().folds(3).cross_validate(&sentences)?;

    for threshold in [0.2, 0.5, 0.8] {
        let annotated =
            sentences.iter().zip(&predictions).filter(|(sentence, _)| sentence.labels().is_complete());
        let scores: Scores = annotated
            .map(|(sentence, prediction)| {
                Scores::of(sentence.labels().expressions(), prediction.answer_at(threshold).expressions())
            })
            .sum();
        println!("{threshold}: precision {:.3}, recall {:.3}", scores.mwe.precision(), scores.mwe.recall());
    }

    std::fs::create_dir(folder)?;
    write_predictions(folder.join("predictions.jsonl"), sentences.iter().zip(&predictions))?;
    for (sentence, prediction) in sentences.iter_mut().zip(&predictions) {
        sentence.set_labels(prediction.answer().clone());
    }
    write_cupt(folder.join("answers.cupt"), &sentences)?;
    Ok(())
}
