//! The arguments that say where predictions come from.

use std::path::PathBuf;

use super::{Common, console};
use crate::{
    analysis::{Judged, Source},
    corpus::Corpus,
    models::{Kind, Model, Options, Recipe},
};

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub struct ModelArguments {
    #[arg(long, value_enum, help = format!("The kind of model [default: {}]", Kind::default()))]
    kind: Option<Kind>,
    #[command(flatten)]
    options: Options,
}

impl ModelArguments {
    pub fn recipe(self, common: &Common) -> anyhow::Result<Recipe> {
        let cache =
            directories::ProjectDirs::from("", "", "mwelab").map(|folders| folders.cache_dir().to_owned());
        let recipe = Recipe {
            kind: self.kind.unwrap_or_default(),
            options: self.options,
            legacy: common.encoding,
            cache,
        };
        recipe.check_files()?;
        Ok(recipe)
    }
}

#[derive(clap::Args)]
pub struct SourceArguments {
    /// Train on this corpus [default: cross-validate]
    #[arg(long, value_name = "FILE")]
    train: Vec<PathBuf>,
    /// Use this trained model
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Load another system's predictions, or a second annotator's file
    #[arg(long, value_name = "FILE")]
    system: Vec<PathBuf>,
    #[command(flatten)]
    arguments: ModelArguments,
}

impl SourceArguments {
    pub fn files(&self) -> Vec<PathBuf> {
        self.train.iter().chain(&self.model).chain(&self.system).cloned().collect()
    }

    /// Reads the files. Returns the loaded systems, and how to get our own predictions.
    pub fn load(self, corpus: &Corpus, common: &Common) -> anyhow::Result<(Vec<Judged>, Source)> {
        let mut systems = Vec::new();
        for path in &self.system {
            let (system, warnings) = Judged::load(corpus, &common.input(path))?;
            console::warn_of(&warnings);
            systems.push(system);
        }
        let model = self.model.map(Model::load).transpose()?;
        let named_kind = self.arguments.kind;
        let mut recipe = self.arguments.recipe(common)?;
        recipe.kind = named_kind.or(model.as_ref().map(Model::kind)).unwrap_or_default();
        let wanted = systems.is_empty() || model.is_some() || named_kind.is_some() || !self.train.is_empty();
        let training = common.read_all(&self.train)?.into();
        Ok((systems, Source { recipe, training, model: model.map(Into::into), wanted, ..Source::default() }))
    }
}
