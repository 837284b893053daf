//! The sentence in view, copied or written as a picture.

use super::{
    App,
    app::{Outcome, say},
    command::Command,
    files::ask_for_new_file,
    widgets::{Layer, Scene, tree::Tree},
    workspace::View,
};
use crate::{
    analysis::Facts,
    corpus::{Envelope, Format, Labels, Sentence, Writer, atomic},
    report,
};

type NamedLabels = (&'static str, Labels);

const COPIED_TREE_WIDTH: usize = 120;

impl App {
    /// The number of the corpus's sentence that is on the screen.
    fn number_in_view(&self) -> Option<usize> {
        match self.workspace.view {
            View::Review | View::Present | View::Quiz => self.workspace.review.sentence(),
            View::Expressions => self.workspace.line_place().ok().map(|place| place.sentence),
            View::Analysis | View::Typed => None,
        }
    }

    /// The sentence on the screen, with the labellings that belong with it.
    fn subject(&self) -> Result<(Sentence, Vec<NamedLabels>), String> {
        let (none, workspace) = ("There is no sentence in view.", &self.workspace);
        let (sentence, answer) = match (workspace.view, self.number_in_view()) {
            (View::Typed, _) => {
                workspace.typed.in_view().map(|(sentence, labels)| (sentence, Some(labels))).ok_or(none)?
            }
            (_, None) => return Err(none.into()),
            (View::Expressions, Some(number)) => (&workspace.session.sentences()[number], None),
            (_, Some(number)) => {
                (&workspace.session.sentences()[number], workspace.review.labels_in_view(&workspace.session))
            }
        };
        let gold =
            Some(sentence.labels()).filter(|labels| labels.is_complete() || !labels.expressions().is_empty());
        let layers = [("gold", gold), ("system", answer.filter(|&answer| Some(answer) != gold))];
        Ok((
            sentence.clone(),
            layers.into_iter().filter_map(|(name, labels)| Some((name, labels?.clone()))).collect(),
        ))
    }

    pub(super) fn copy(&mut self, command: Command) -> Outcome {
        let (mut sentence, layers) = self.subject()?;
        let (what, text) = match command {
            Command::CopyCupt => {
                if self.workspace.view == View::Typed {
                    layers.last().into_iter().for_each(|(_, labels)| sentence.set_labels(labels.clone()));
                }
                let mut writer = Writer::new(Vec::new(), Format::Cupt, Envelope::PLAIN);
                let bytes = writer
                    .write(&sentence)
                    .and_then(|()| writer.finish(""))
                    .map_err(|error| error.to_string())?;
                ("the cupt rows", String::from_utf8_lossy(&bytes).into_owned())
            }
            Command::CopyTree => {
                let layers = layers
                    .iter()
                    .map(|(name, labels)| Layer { name, labels, style: Default::default() })
                    .collect();
                ("the tree", Tree::new(&Scene::still(&sentence, layers), COPIED_TREE_WIDTH).text())
            }
            _ => ("the text", sentence.text()),
        };
        say(format!("Copied {what} {}.", self.clipboard.copy(text)))
    }

    pub(super) fn export(&self, command: Command) -> Outcome {
        let (sentence, layers) = self.subject()?;
        let layers: Vec<report::Layer<'_>> = layers.iter().map(|(name, labels)| (*name, labels)).collect();
        let (extension, text) = match command {
            Command::ExportSvg => ("svg", report::sentence_svg(&sentence, &layers)),
            _ => ("tex", report::tikz(&sentence, &layers)),
        };
        let number = self.number_in_view().map(|number| format!("-{}", number + 1));
        ask_for_new_file(
            "Write the picture to",
            &format!("sentence{}.{extension}", number.unwrap_or_default()),
            move |_, path| {
                atomic::write(path, |out| out.write_all(text.as_bytes()))
                    .map_err(|problem| problem.to_string())
            },
        )
    }
}
