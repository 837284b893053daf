//! A sentence that the user types or pastes, tagged.

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::{
    analysis::{Guesser, without_trees},
    corpus::{Corpus, Sentence},
    learn::Progress,
    models::{Model, NBEST, Prediction, Recipe},
    review::{Job, Snapshot},
    tui::{
        command::Command,
        context::Context,
        overlay::Prompt,
        pen::Pen,
        view::{Hint, Outcome, Reply, Subject, View, ask_for, not_here, say},
        view_name::ViewName,
        widgets::{Layer, Scene, candidates::Candidates, stage::Stage},
    },
};

/// A model for sentences that have no tree, with the session's model that it stands in for.
type Bare = (Arc<Model>, Arc<Model>);

struct Tagged {
    sentence: Sentence,
    prediction: Prediction,
    is_guessed: bool,
    /// Whether a model that needs a tree had to do without.
    misses_tree: bool,
    bare: Option<Bare>,
}

#[derive(Default)]
pub struct TypedView {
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
    /// How to train a stand-in; `None` for a loaded model, whose training data is not at hand.
    recipe: Option<Recipe>,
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
        let needs_stand_in = !sentence.has_tree() && model.saw_trees();
        if let Some(recipe) = recipe.filter(|_| needs_stand_in && bare.is_none()) {
            // With nothing annotated to train on, the model at hand must do.
            let trained = without_trees(&known)
                .ok()
                .and_then(|known| Recipe { kind: model.kind(), ..recipe }.train(&known, progress).ok());
            bare = trained.map(|(stand_in, _)| (Arc::new(stand_in), model.clone()));
        }
        let tagger = bare.as_ref().filter(|_| needs_stand_in).map_or(&model, |(stand_in, _)| stand_in);
        let (prediction, misses_tree) = (tagger.predict(&sentence, NBEST), needs_stand_in && bare.is_none());
        Ok(Tagged { prediction, sentence, is_guessed, misses_tree, bare })
    }
}

impl TypedView {
    pub fn ask_for_sentence(context: &Context) -> Outcome {
        // While a model trains the box opens, or the sentence would be typed into the commands.
        if context.session.fold_models().is_none() && context.session.training().is_none() {
            return Err(context.no_model());
        }
        let help = "Plain text gets guessed lemmas and POS. Pasted CoNLL-U keeps its own, and its tree.";
        ask_for(Prompt::new("Type or paste a sentence", "").boxed(false).help(help), Self::tag_text)
    }

    fn tag_text(&mut self, context: &mut Context, text: &str) -> Outcome {
        if text.is_empty() {
            return Ok(Reply::Quiet);
        }
        // Rows are read at once, so that a fault in them leaves the box open to mend it.
        let rows = text.contains('\t').then(|| Corpus::parse("the pasted rows", text)).transpose();
        let rows =
            rows.map_err(|problem| problem.to_string())?.map(Corpus::into_sentences).unwrap_or_default();
        let (session, source) = (&context.session, context.session.source());
        let request = Request {
            text: text.to_owned(),
            parsed: rows.first().cloned(),
            model: session.fold_models().ok_or_else(|| context.no_model())?.model().clone(),
            bare: self.tagged.as_ref().and_then(|tagged| tagged.bare.clone()),
            recipe: (!session.uses_loaded_model()).then(|| source.recipe.clone()),
            known: if source.training.is_empty() {
                session.document().snapshot()
            } else {
                source.training.clone().into()
            },
        };
        self.job = Some(session.job(|progress| request.tag(progress)));
        context.show(ViewName::Typed);
        match rows.len() {
            0 | 1 => Ok(Reply::Quiet),
            count => say(format!("This is the first of the {count} sentences pasted.")),
        }
    }
}

impl View for TypedView {
    fn run(&mut self, context: &mut Context, command: Command) -> Outcome {
        let (words, candidates) = self
            .tagged
            .as_ref()
            .map_or((1, 0), |tagged| (tagged.sentence.len(), tagged.prediction.candidates.len()));
        match (command, command.candidate()) {
            (_, Some(rank)) if rank < candidates => self.candidate = Some(rank),
            (Command::Answer, _) => self.candidate = None,
            (Command::NextWord, _) => self.word = (self.word + 1).min(words - 1),
            (Command::PreviousWord, _) => self.word = self.word.saturating_sub(1),
            (Command::Accept, _) => return Self::ask_for_sentence(context),
            (Command::Back, _) => context.show(ViewName::Review),
            _ => return not_here(command),
        }
        Ok(Reply::Quiet)
    }

    fn draw(&self, pen: &mut Pen<'_>, area: Rect, context: &Context) {
        let labels = self.subject(context).and_then(|subject| subject.answer);
        let Some((Tagged { sentence, prediction, is_guessed, misses_tree, .. }, labels)) =
            self.tagged.as_ref().zip(labels).filter(|_| !self.is_busy())
        else {
            let inside = pen.frame(area, "Your sentence");
            let percent =
                self.job.as_ref().map(|job| format!(" Tagging… {:.0}%", 100.0 * job.progress().fraction()));
            pen.remark(inside, &percent.unwrap_or(" {accept} asks for a sentence.".into()));
            return;
        };
        let name = self.candidate.map_or("answer".to_owned(), |rank| format!("#{}", rank + 1));

        let in_view = Some(self.candidate.or(prediction.chosen));
        let remark = match (misses_tree, is_guessed) {
            (true, _) => {
                "The model learnt from trees and this sentence has none, so it finds much less. Paste CoNLL-U to give it one."
            }
            (false, true) => "The POS and lemmas under the words are guessed from the sentences at hand.",
            (false, false) => "",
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

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![
            (Command::Accept, "another sentence"),
            (Command::Candidate2, "candidate 2"),
            (Command::NextWord, "scroll"),
            (Command::Back, "back"),
            (Command::ExportSvg, "SVG"),
        ]
    }

    fn subject<'a>(&'a self, _: &'a Context) -> Option<Subject<'a>> {
        let Tagged { sentence, prediction, .. } = self.tagged.as_ref()?;
        let answer = self.candidate.map_or(&prediction.answer, |rank| &prediction.candidates[rank].labels);
        Some(Subject { sentence, number: None, answer: Some(answer) })
    }

    fn poll(&mut self) -> Outcome {
        if let Some((tagged, _)) = Job::finish(&mut self.job) {
            *self = Self { tagged: Some(tagged?), ..Self::default() };
        }
        Ok(Reply::Quiet)
    }

    fn is_busy(&self) -> bool {
        self.job.is_some()
    }
}
