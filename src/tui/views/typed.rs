//! A sentence that the user types or pastes, tagged.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::stage::Stage;
use crate::{
    analysis::{Guesser, without_trees},
    corpus::{Corpus, Labels, Sentence},
    learn::Progress,
    models::{Model, NBEST, Prediction, Recipe},
    review::{Job, Snapshot},
    tui::{
        app::{Outcome, Reply, say},
        command::Command,
        overlay::Prompt,
        pen::Pen,
        widgets::{Layer, Scene, candidates::Candidates},
        workspace::{View, Workspace, not_here},
    },
};

/// A model for sentences that have no tree, with the session's model that it stands in for.
type Bare = (Arc<Model>, Arc<Model>);

struct Tagged {
    sentence: Sentence,
    prediction: Prediction,
    is_guessed: bool,
    bare: Option<Bare>,
}

#[derive(Default)]
pub struct Typed {
    job: Option<Job<Tagged>>,
    tagged: Option<Tagged>,
    word: usize,
    candidate: Option<usize>,
}

struct Request {
    text: String,
    /// The sentence that `text` is the rows of, if it is not plain text.
    parsed: Option<Sentence>,
    model: Arc<Model>,
    bare: Option<Bare>,
    recipe: Recipe,
    known: Snapshot,
}

impl Request {
    fn tag(self, progress: &Progress) -> Result<Tagged, String> {
        let Self { text, parsed, model, mut bare, recipe, known } = self;
        let known = known.sentences();
        let is_guessed = parsed.is_none();
        let sentence = parsed.map_or_else(|| Guesser::new(&*known).sentence(&text), Ok);
        let sentence = sentence.map_err(|problem| problem.to_string())?;
        bare = bare.filter(|(_, of)| Arc::ptr_eq(of, &model));
        if bare.is_none() && !sentence.has_tree() && model.saw_trees() {
            // With nothing annotated to train on, the model at hand must do.
            let trained = without_trees(&known)
                .ok()
                .and_then(|known| Recipe { kind: model.kind(), ..recipe }.train(&known, progress).ok());
            bare = trained.map(|(own, _)| (Arc::new(own), model.clone()));
        }
        let judge = bare.as_ref().filter(|_| !sentence.has_tree()).map_or(&model, |(own, _)| own);
        Ok(Tagged { prediction: judge.predict(&sentence, NBEST), sentence, is_guessed, bare })
    }
}

impl Typed {
    pub const HINTS: [(Command, &str); 5] = [
        (Command::Accept, "another sentence"),
        (Command::Candidate2, "candidate 2"),
        (Command::NextWord, "scroll"),
        (Command::Back, "back"),
        (Command::ExportSvg, "SVG"),
    ];

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub fn poll(&mut self) -> Outcome {
        if let Some((tagged, _)) = Job::finish(&mut self.job) {
            *self = Self { tagged: Some(tagged?), ..Self::default() };
        }
        Ok(Reply::Quiet)
    }

    /// The sentence, with the answer or the candidate that was asked for.
    pub fn in_view(&self) -> Option<(&Sentence, &Labels)> {
        let Tagged { sentence, prediction, .. } = self.tagged.as_ref()?;
        Some((
            sentence,
            self.candidate.map_or(&prediction.answer, |rank| &prediction.candidates[rank].labels),
        ))
    }

    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) {
        let Some((Tagged { prediction, is_guessed, .. }, (sentence, labels))) =
            self.tagged.as_ref().zip(self.in_view()).filter(|_| !self.is_busy())
        else {
            let inside = pen.frame(area, "Your sentence");
            let percent =
                self.job.as_ref().map(|job| format!(" Tagging… {:.0}%", 100.0 * job.progress().fraction()));
            pen.remark(inside, &percent.unwrap_or(" {accept} asks for a sentence.".into()));
            return;
        };
        let name = self.candidate.map_or("answer".to_owned(), |rank| format!("#{}", rank + 1));

        let in_view = Some(self.candidate.or(prediction.chosen));
        let remark = if *is_guessed {
            "The POS and lemmas under the words are guessed from the training corpus."
        } else {
            ""
        };
        Stage {
            title: format!("Your sentence{}", if *is_guessed { " · POS and lemmas guessed" } else { "" }),
            scene: Scene {
                cursor: Some(self.word).filter(|&word| word > 0),
                ..Scene::still(sentence, vec![Layer { name: &name, labels, style: pen.theme.system }])
            },
            near: self.word,
            remarks: pen.with_keys(remark, pen.theme.faint),
            candidates: Some(Candidates { sentence, prediction, gold: None, in_view, shows_answer: true })
                .filter(|_| !prediction.candidates.is_empty()),
        }
        .draw(pen, area);
    }
}

impl Workspace {
    pub(in crate::tui) fn ask_for_sentence(&self) -> Outcome {
        self.session.fold_models().ok_or_else(|| self.no_model())?;
        let help = "Plain text gets guessed lemmas and POS. Pasted CoNLL-U keeps its own, and its tree.";
        Prompt::new("Type or paste a sentence", "", |app, text| app.workspace.tag_text(text))
            .boxed(false)
            .help(help)
            .ask()
    }

    fn tag_text(&mut self, text: &str) -> Outcome {
        if text.is_empty() {
            return Ok(Reply::Quiet);
        }
        // Rows are read at once, so that a fault in them leaves the box open to mend it.
        let rows = text.contains('\t').then(|| Corpus::parse("the pasted rows", text)).transpose();
        let rows =
            rows.map_err(|problem| problem.to_string())?.map(Corpus::into_sentences).unwrap_or_default();
        let (session, source) = (&self.session, self.session.source());
        let request = Request {
            text: text.to_owned(),
            parsed: rows.first().cloned(),
            model: session.fold_models().ok_or_else(|| self.no_model())?.model().clone(),
            bare: self.typed.tagged.as_ref().and_then(|own| own.bare.clone()),
            recipe: source.recipe.clone(),
            known: if source.training.is_empty() {
                session.document.snapshot()
            } else {
                source.training.clone().into()
            },
        };
        self.typed.job = Some(session.job(|progress| request.tag(progress)));
        self.show(View::Typed)?;
        if rows.len() > 1 {
            say(format!("This is the first of the {} sentences pasted.", rows.len()))
        } else {
            Ok(Reply::Quiet)
        }
    }

    pub(in crate::tui) fn run_in_typed(&mut self, command: Command) -> Outcome {
        let view = &mut self.typed;
        let (words, candidates) =
            view.tagged.as_ref().map_or((1, 0), |own| (own.sentence.len(), own.prediction.candidates.len()));
        match (command, command.candidate()) {
            (_, Some(rank)) if rank < candidates => view.candidate = Some(rank),
            (Command::Answer, _) => view.candidate = None,
            (Command::NextWord, _) => view.word = (view.word + 1).min(words - 1),
            (Command::PreviousWord, _) => view.word = view.word.saturating_sub(1),
            (Command::Accept, _) => return self.ask_for_sentence(),
            (Command::Back, _) => return self.show(View::Review),
            _ => return not_here(command),
        }
        Ok(Reply::Quiet)
    }
}
