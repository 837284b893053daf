//! The sentence in view, copied or written as a picture.

use super::state::App;
use crate::{
    corpus::{Envelope, Format, Labels, Sentence, Writer, atomic},
    report,
    tui::{
        command::Command,
        view::{Outcome, Subject, say},
        widgets::{Layer, Scene, tree::Tree},
    },
};

type NamedLabels = (&'static str, Labels);

const COPIED_TREE_WIDTH: usize = 120;

impl App {
    /// The sentence on the screen, its number if it is the corpus's, and the labellings that belong with it.
    fn subject(&self) -> Result<(Sentence, Option<usize>, Vec<NamedLabels>), String> {
        let subject = self.workspace.view().subject(&self.workspace.context);
        let Subject { sentence, number, answer } = subject.ok_or("There is no sentence in view.")?;
        let gold = Some(sentence.labels()).filter(|labels| !labels.is_blank());
        let layers =
            [("gold", gold), ("system", answer.filter(|&answer| Some(answer) != gold && !answer.is_blank()))];
        Ok((
            sentence.clone(),
            number,
            layers.into_iter().filter_map(|(name, labels)| Some((name, labels?.clone()))).collect(),
        ))
    }

    pub(super) fn copy(&mut self, command: Command) -> Outcome {
        let (mut sentence, number, layers) = self.subject()?;
        let (what, text) = match command {
            Command::CopyCupt => {
                if number.is_none() {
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
        say(self.clipboard.copy(what, text))
    }

    pub(super) fn export(&mut self, command: Command) -> Outcome {
        let (sentence, number, layers) = self.subject()?;
        let layers: Vec<report::Layer<'_>> = layers.iter().map(|(name, labels)| (*name, labels)).collect();
        let (extension, text) = match command {
            Command::ExportSvg => ("svg", report::sentence_svg(&sentence, &layers)),
            _ => ("tex", report::tikz(&sentence, &layers)),
        };
        let number = number.map(|number| format!("-{}", number + 1));
        self.ask_for_new_file(
            "Write the picture to",
            &format!("sentence{}.{extension}", number.unwrap_or_default()),
            move |path| {
                atomic::write(path, |out| out.write_all(text.as_bytes()))
                    .map_err(|problem| problem.to_string())
            },
        )
    }
}
