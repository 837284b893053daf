//! A document with the predictions for it, and the training that renews them.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Document, Job, Waker};
use crate::{
    analysis::{Facts, Group, Judged, Source, Status, WordIndex, doubt},
    corpus::{Expression, Sentence},
    learn::Progress,
    models::{Jury, Kind, Prediction, TrainError},
    score::Agreement,
};

/// How a sentence stands against the system in view. Kept for each, so that a frame need not work it out.
#[derive(Clone, Copy, Default)]
struct Standing {
    group: Option<Group>,
    agreement: Agreement,
    doubt: f64,
}

impl Standing {
    fn new(system: &Judged, number: usize, sentence: &Sentence) -> Self {
        let mut agreement = Agreement::default();
        system
            .scored(number, sentence)
            .into_iter()
            .for_each(|own| agreement.add(sentence, own.answer.expressions()));
        Self {
            group: system.group(number, sentence),
            agreement,
            doubt: doubt(sentence.labels(), &system.predictions[number]),
        }
    }
}

/// Our own model's work on the corpus.
struct Own {
    jury: Arc<Jury>,
    judged: Arc<Judged>,
}

impl Own {
    /// With the standings too, which for a large corpus would take the screen several frames.
    fn with_standings(jury: Arc<Jury>, judged: Judged, sentences: &[Sentence]) -> (Self, Vec<Standing>) {
        let standings = sentences
            .iter()
            .enumerate()
            .map(|(number, sentence)| Standing::new(&judged, number, sentence))
            .collect();
        (Self { jury, judged: Arc::new(judged) }, standings)
    }
}

/// What a finished training has to say.
pub struct Outcome {
    pub result: Result<(), String>,
    pub warnings: Vec<String>,
    /// The F of the model that this one replaced.
    pub before: Option<f64>,
}

/// For searching; built once, in the background, from the corpus as it was opened.
struct Indexes {
    words: WordIndex,
    /// The lemmas of the expressions in the training files or, with none, of those that the corpus repeats.
    seen: FxHashSet<String>,
}

impl Indexes {
    fn new(sentences: &[Sentence], training: &[Sentence]) -> Self {
        let keys = |all: &[Sentence]| {
            all.iter().flat_map(|own| own.expressions().iter().map(|one| own.lemma_key(one))).collect_vec()
        };
        let seen = if training.is_empty() {
            keys(sentences).into_iter().duplicates().collect()
        } else {
            keys(training).into_iter().collect()
        };
        Self { words: WordIndex::new(sentences), seen }
    }
}

pub struct Session {
    pub document: Document,
    source: Source,
    own: Option<Own>,
    previous: Option<Arc<Judged>>,
    loaded: Vec<Arc<Judged>>,
    /// Which of `loaded` is in view; past their end, our own.
    showing: usize,
    standings: Vec<Standing>,
    /// Goes up whenever the predictions in view change.
    generation: u64,
    training: Option<Job<(Own, Vec<Standing>)>>,
    /// The sentences edited since that job took its snapshot.
    edited_meanwhile: FxHashSet<usize>,
    indexes: Arc<OnceLock<Indexes>>,
    waker: Waker,
}

impl Session {
    pub fn new(document: Document, loaded: Vec<Judged>, source: Source, waker: Waker) -> Self {
        let mut session = Self {
            standings: vec![Standing::default(); document.sentences().len()],
            document,
            source,
            own: None,
            previous: None,
            loaded: loaded.into_iter().map(Arc::new).collect(),
            showing: 0,
            generation: 0,
            training: None,
            edited_meanwhile: FxHashSet::default(),
            indexes: Arc::default(),
            waker,
        };
        let (indexes, sentences, training) =
            (session.indexes.clone(), session.snapshot(), session.source.training.clone());
        // Whoever searches before this ends waits for it, so the job itself need not be kept.
        session.job(move |_| Ok(indexes.get_or_init(|| Indexes::new(&sentences, &training)).seen.len()));
        session.restand_all();
        if session.source.wanted {
            session.start(session.source.clone());
        }
        session
    }

    /// The sentences as they are now, for a job to work on.
    pub fn snapshot(&self) -> Vec<Sentence> {
        self.document.sentences().to_vec()
    }

    pub fn job<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Progress) -> Result<T, String> + Send + 'static,
    ) -> Job<T> {
        Job::start(&self.waker, work)
    }

    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn jury(&self) -> Option<&Arc<Jury>> {
        self.own.as_ref().map(|own| &own.jury)
    }

    /// The system in view.
    pub fn system(&self) -> Option<&Arc<Judged>> {
        self.loaded.get(self.showing).or(self.own.as_ref().map(|own| &own.judged))
    }

    pub fn shows_own(&self) -> bool {
        self.showing >= self.loaded.len()
    }

    /// The system in view, then the others, then the model that ours replaced.
    pub fn systems(&self) -> Vec<Arc<Judged>> {
        let all = self.loaded.iter().chain(self.own.as_ref().map(|own| &own.judged)).chain(&self.previous);
        self.system().into_iter().chain(all).unique_by(|judged| Arc::as_ptr(judged)).cloned().collect()
    }

    /// What the replaced model answered, where that differs.
    pub fn earlier_answer(&self, number: usize) -> Option<&[Expression]> {
        let before =
            self.previous.as_ref().filter(|_| self.shows_own())?.predictions[number].answer.expressions();
        (!Expression::same_sets(before, self.prediction(number)?.answer.expressions())).then_some(before)
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    pub fn training(&self) -> Option<&Progress> {
        self.training.as_ref().map(Job::progress)
    }

    /// The system in view against the gold, over the sentences that are scored.
    pub fn agreement(&self) -> Agreement {
        self.standings.iter().fold(Agreement::default(), |mut total, own| {
            total.expressions += own.agreement.expressions;
            total.free_verbs += own.agreement.free_verbs;
            total
        })
    }

    /// Call after these sentences' labels change.
    pub fn restand(&mut self, numbers: &[usize]) {
        self.edited_meanwhile.extend(numbers.iter().filter(|_| self.training.is_some()));
        self.work_out(numbers.iter().copied());
    }

    fn work_out(&mut self, numbers: impl IntoIterator<Item = usize>) {
        let Some(system) = self.system().cloned() else { return };
        for number in numbers {
            self.standings[number] = Standing::new(&system, number, &self.document.sentences()[number]);
        }
    }

    fn restand_all(&mut self) {
        self.generation += 1;
        self.work_out(0..self.standings.len());
    }

    /// Whether there was another system to show.
    pub fn show_next_system(&mut self) -> bool {
        let count = self.loaded.len() + usize::from(self.own.is_some());
        self.showing = (self.showing + 1) % count.max(1);
        self.restand_all();
        count > 1
    }

    fn start(&mut self, source: Source) {
        let sentences = self.snapshot();
        self.training = Some(self.job(move |progress| {
            let own = |(jury, judged)| Own::with_standings(Arc::new(jury), judged, &sentences);
            source.judge(&sentences, progress).map(own).map_err(|error| match error {
                TrainError::NoExpressions if source.training.is_empty() => {
                    "nothing to learn from yet; confirm some sentences and retrain, or pass --train or --model".to_owned()
                }
                error => error.to_string(),
            })
        }));
    }

    /// Trains afresh: on the training files with the sentences reviewed here or, with no such files, by
    /// cross-validation on the corpus as it now is. It replaces a training under way.
    pub fn retrain(&mut self, kind: Option<Kind>) {
        self.source.recipe.kind = kind.unwrap_or(self.source.recipe.kind);
        let mut source = Source { model: None, ..self.source.clone() };
        if !source.training.is_empty() {
            let reviewed = self.sentences().iter().enumerate().filter(|&(number, _)| {
                let review = self.document.review(number);
                review.checked || review.edited
            });
            let reviewed = reviewed.map(|(_, sentence)| sentence).collect_vec();
            let corrected: FxHashSet<u64> = reviewed.iter().map(|sentence| sentence.fingerprint()).collect();
            let rest = source.training.iter().filter(|sentence| !corrected.contains(&sentence.fingerprint()));
            source.training = rest.chain(reviewed).cloned().collect();
        }
        self.start(source);
    }

    /// Predicts every sentence again with the current model, at its own threshold. `false` if there is none.
    pub fn retag_all(&mut self) -> bool {
        let (Some(jury), sentences) = (self.jury().cloned(), self.snapshot()) else { return false };
        self.training = Some(self.job(move |progress| {
            let predictions =
                jury.predict_all(&sentences, progress).map_err(|cancelled| cancelled.to_string())?;
            Ok(Own::with_standings(jury.clone(), Judged::by_jury(&jury, &sentences, predictions), &sentences))
        }));
        true
    }

    /// Predicts one sentence again, and shows our model. Says whether the answer in view changed.
    pub fn retag(&mut self, number: usize) -> Option<bool> {
        let before = self.prediction(number)?.answer.clone();
        let own = self.own.as_mut()?;
        let prediction = own.jury.predict(number, &self.document.sentences()[number]);
        let changed = prediction.answer != before;
        if prediction != own.judged.predictions[number] {
            Arc::make_mut(&mut own.judged).predictions[number] = prediction;
        }
        if self.shows_own() {
            self.work_out([number]);
        } else {
            self.showing = self.loaded.len();
            self.restand_all();
        }
        Some(changed)
    }

    /// Moves the probability at which our model's answers are cut, and returns it.
    pub fn shift_threshold(&mut self, steps: f64) -> Option<f64> {
        const STEPS: f64 = 20.0;
        let predictions = &mut Arc::make_mut(&mut self.own.as_mut()?.judged).predictions;
        let now = predictions.first()?.threshold.unwrap_or(0.5);
        let threshold = ((now * STEPS).round() + steps).clamp(1.0, STEPS - 1.0) / STEPS;
        predictions.iter_mut().for_each(|prediction| prediction.cut_at(threshold));
        self.showing = self.loaded.len();
        self.restand_all();
        Some(threshold)
    }

    /// Whether there was a training to cancel.
    pub fn cancel(&mut self) -> bool {
        self.training.take().is_some()
    }

    /// Takes in a training that has ended. Only predictions change, never labels.
    pub fn poll(&mut self) -> Option<Outcome> {
        let (result, warnings) = Job::finish(&mut self.training)?;
        let before =
            self.own.as_ref().filter(|_| self.shows_own()).map(|_| self.agreement().expressions.f1());
        let result = result.map(|(own, standings)| {
            let replaced = self.own.replace(own);
            let (jury, judged) = replaced.map(|own| (own.jury, own.judged)).unzip();
            let previous = judged.map(|mut judged| {
                Arc::make_mut(&mut judged).name.insert_str(0, "earlier ");
                judged
            });
            // Freeing a large corpus's predictions takes several frames.
            let garbage = (jury, std::mem::replace(&mut self.previous, previous));
            rayon::spawn(move || drop(garbage));
            self.generation += 1;
            if self.shows_own() {
                self.standings = standings;
            }
            let edited = std::mem::take(&mut self.edited_meanwhile);
            self.work_out(edited);
        });
        Some(Outcome { result, warnings, before })
    }

    fn indexes(&self) -> &Indexes {
        self.indexes.get_or_init(|| Indexes::new(self.sentences(), &self.source.training))
    }
}

impl Facts for Session {
    fn sentences(&self) -> &[Sentence] {
        self.document.sentences()
    }

    fn words(&self) -> &WordIndex {
        &self.indexes().words
    }

    fn prediction(&self, number: usize) -> Option<&Prediction> {
        self.system().map(|system| &system.predictions[number])
    }

    fn group(&self, number: usize) -> Option<Group> {
        self.standings[number].group
    }

    fn doubt(&self, number: usize) -> Option<f64> {
        self.system().map(|_| self.standings[number].doubt)
    }

    fn has(&self, number: usize, status: Status) -> bool {
        let (sentence, review) = (&self.sentences()[number], self.document.review(number));
        match status {
            Status::Unseen => sentence
                .expressions()
                .iter()
                .any(|own| !self.indexes().seen.contains(&sentence.lemma_key(own))),
            Status::Edited => review.edited,
            Status::Unsaved => self.document.unsaved().contains(&number),
            Status::Checked => review.checked,
            Status::Flagged => review.flagged,
            Status::Noted => !review.note.is_empty(),
            Status::Changed => self.earlier_answer(number).is_some(),
            Status::Gappy | Status::Overlapping | Status::Empty | Status::Unannotated => false,
        }
    }
}
