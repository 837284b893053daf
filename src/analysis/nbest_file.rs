//! Reads the output of CRF++'s `crf_test -n 10`: for each sequence, `# rank probability` and then one
//! row for each word, with the predicted label last.

use std::sync::Arc;

use crate::{
    corpus::{Corpus, Input, Labels, Problem, Sentence, quoted, text::composed},
    features::{Scheme, Tag},
    learn::Label,
    models::{Candidate, NBEST, Prediction},
};

const TAGS: [Tag; 6] = [Tag::Outside, Tag::Begin, Tag::Inside, Tag::Last, Tag::Unit, Tag::Gap];

fn header(line: &str) -> Option<(usize, f64)> {
    let (rank, probability) = line.trim().strip_prefix("# ")?.split_once(' ')?;
    Some((rank.parse().ok()?, probability.parse().ok().filter(|p| (0.0..=1.001).contains(p))?))
}

/// A pipe cannot be read twice, so only a file is looked at.
pub fn is_nbest_file(input: &Input) -> bool {
    let Some(mut lines) = input.path.is_file().then(|| input.lines().ok()).flatten() else { return false };
    while let Ok(Some(line)) = lines.next() {
        if !line.trim().is_empty() {
            return header(&line).is_some();
        }
    }
    false
}

/// A sequence as it is read: its probability, and each word's tag and category.
type Sequence = (f64, Vec<(Tag, Option<String>)>);

pub fn read(input: &Input, gold: &Corpus) -> Result<Vec<Prediction>, Problem> {
    let (mut lines, mut lists) = (input.lines()?, Vec::<Vec<Sequence>>::new());
    loop {
        let line = lines.next()?.map(|line| composed(line.trim()).into_owned());
        let opened = line.as_deref().and_then(header);
        let sentence = lists.len().checked_sub(1).map(|number| &gold.sentences()[number]);
        let number = lists.len();
        let current = lists.last_mut().and_then(|list| list.last_mut()).map(|(_, tags)| tags).zip(sentence);
        match (line.as_deref(), opened, current) {
            (Some(""), ..) => continue,
            (Some(row), None, Some((tags, sentence))) => {
                tags.push(
                    parse_row(row, sentence, tags.len())
                        .map_err(|cause| lines.problem(format!("sentence {number} {cause}")))?,
                );
                continue;
            }
            (_, _, Some((tags, sentence))) if tags.len() != sentence.len() => {
                return Err(lines.problem(format!(
                    "sentence {number} has {} words; expected {}",
                    tags.len(),
                    sentence.len()
                )));
            }
            _ => {}
        }
        let Some((rank, probability)) = opened else { break };
        if rank == 0 || lists.is_empty() {
            lists.push(Vec::new());
        }
        if lists.len() > gold.sentences().len() {
            return Err(lines.problem(format!(
                "more sentences than the {} of {}",
                gold.sentences().len(),
                gold.name()
            )));
        }
        lists.last_mut().into_iter().for_each(|list| list.push((probability.min(1.0), Vec::new())));
    }
    if lists.len() < gold.sentences().len() {
        let cause =
            format!("it has {} sentences, but {} has {}", lists.len(), gold.name(), gold.sentences().len());
        return Err(Problem::in_file(input, cause));
    }
    let has = |tag: Tag| lists.iter().flatten().flat_map(|(_, tags)| tags).any(|(own, _)| *own == tag);
    let scheme = if has(Tag::Begin) || has(Tag::Unit) { Scheme::Bilou } else { Scheme::Io };
    let expressive = if has(Tag::Last) || scheme == Scheme::Io { scheme } else { Scheme::Bio };
    let names: Arc<[String]> = scheme.tags().iter().map(|tag| tag.name().to_owned()).collect();
    let predict = |list: &Vec<Sequence>| {
        let candidates = list.iter().take(NBEST).map(|sequence| candidate(scheme, sequence)).collect();
        Prediction::choosing(0, candidates, names.clone(), Some(expressive))
    };
    Ok(lists.iter().map(predict).collect())
}

/// A label is a tag, then perhaps a separator and a category, then perhaps `/` and a marginal.
fn parse_row(row: &str, sentence: &Sentence, word: usize) -> Result<(Tag, Option<String>), String> {
    if word >= sentence.len() {
        return Err(format!("has more than the expected {word} words"));
    }
    let (cells, label) = row.rsplit_once(['\t', ' ']).unwrap_or(("", row));
    let own = sentence.word(word);
    let is_own = |cell: &str| {
        [own.form(), own.lemma()]
            .iter()
            .any(|text| text.replace(' ', "_").to_lowercase() == cell.replace(' ', "_").to_lowercase())
    };
    if !cells.split('\t').chain(cells.split_whitespace()).any(is_own) {
        return Err(format!("has no column with {} for word {}", quoted(own.form()), word + 1));
    }
    let label = label.split('/').next().unwrap_or(label);
    let (name, category) =
        label.split_once(['-', ':', '_']).map_or((label, None), |(name, rest)| (name, Some(rest.to_owned())));
    let tag = TAGS.into_iter().find(|tag| tag.name() == name);
    Ok((
        tag.ok_or_else(|| format!("has the label {}; expected B, I, O, L, U or o", quoted(label)))?,
        category,
    ))
}

fn candidate(scheme: Scheme, (confidence, words): &Sequence) -> Candidate {
    let tags: Vec<Label> = words.iter().map(|&(tag, _)| scheme.label(tag)).collect();
    let expressions = scheme.decode(&tags).into_iter().map(|expression| match &words[expression.first()].1 {
        Some(category) if !category.is_empty() => expression.with_category(category),
        _ => expression,
    });
    Candidate { labels: Labels::complete(expressions.collect()), tags, confidence: *confidence, score: None }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::testing::{corpus, expression};

    fn load(text: &str) -> Result<Vec<Prediction>, Problem> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        assert!(is_nbest_file(&Input::new(file.path())));
        read(&Input::new(file.path()), &corpus(&["give # up", "no"]))
    }

    const OUTPUT: &str = "# 0 0.6\ngive\tO\n#\tO\nup\tO\n\n# 1 0.3\ngive\tB-VPC\n#\tO\nup\tI-VPC/0.4\n\n# 0 1.000000\n1\tNo\tO\n\n";

    #[test]
    fn sequences_become_candidates() {
        let predictions = load(OUTPUT).unwrap();
        assert_eq!(predictions[0].candidates[1].labels.expressions(), [expression(&[0, 2], "VPC")]);
        assert_eq!((predictions[0].candidates[1].confidence, predictions[1].candidates.len()), (0.3, 1));
    }

    #[test]
    fn a_file_for_another_text_is_refused_with_its_line() {
        for (from, to, message) in [
            ("No", "yes", ":12: sentence 2 has no column with `no`"),
            ("up\tO\n", "", ":5: sentence 1 has 2 words; expected 3"),
            ("B-VPC", "X", ":7: sentence 1 has the label `X`"),
            ("# 0 1.000000\n1\tNo\tO\n", "", "it has 1 sentences"),
        ] {
            assert!(load(&OUTPUT.replace(from, to)).unwrap_err().to_string().contains(message), "{message}");
        }
    }
}
