//! `mwelab open`

use std::{
    fs,
    io::{self, IsTerminal},
    path::PathBuf,
};

use anyhow::Context as _;
use itertools::Itertools;

use super::{Common, console, sources::SourceArguments};
use crate::{
    analysis::Origin,
    corpus::{Input, Problem, counted},
    review::{Document, Session, saved_work},
    tui::{App, Events, Folders, Lesson, Look, SAMPLES},
};

/// Review, correct and study a corpus on the screen
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwelab open dev.cupt                         find doubtful labels by cross-validation
  mwelab open test.cupt --train train.cupt     study a model's errors
  mwelab open new.conllu --model my.model      pre-annotate, then review
  mwelab open mine.cupt --system theirs.cupt   adjudicate")]
pub struct Arguments {
    /// The corpus [default: a scratch copy of the English sample]
    corpus: Option<PathBuf>,
    /// default, vim, emacs or a file
    #[arg(long, value_name = "NAME|FILE")]
    keymap: Option<String>,
    /// dark, light, plain or a file
    #[arg(long, value_name = "NAME|FILE")]
    theme: Option<String>,
    /// Start with this lesson
    #[arg(long, value_name = "FILE")]
    lesson: Option<PathBuf>,
    #[command(flatten)]
    sources: SourceArguments,
}

/// A copy, in a folder of its own, of a corpus that has no file to be saved to.
struct Scratch {
    folder: tempfile::TempDir,
    path: PathBuf,
}

impl Scratch {
    fn new(name: &str, mut source: impl io::Read) -> anyhow::Result<Self> {
        let made = tempfile::Builder::new().prefix("mwelab-").tempdir().and_then(|folder| {
            let path = folder.path().join(name);
            io::copy(&mut source, &mut fs::File::create(&path)?)?;
            Ok(Self { folder, path })
        });
        made.context("cannot make a scratch copy")
    }
}

/// Removes the folder unless the user left work in it, also after a panic.
impl Drop for Scratch {
    fn drop(&mut self) {
        if fs::read_dir(&self.folder).is_ok_and(|entries| entries.count() > 1) {
            self.folder.disable_cleanup(true);
            console::tell(format_args!(
                "Your work on the scratch copy is in {}.",
                self.folder.path().display()
            ));
        }
    }
}

pub fn run(arguments: Arguments, common: &Common) -> anyhow::Result<()> {
    let named = arguments.corpus.as_deref().map(|path| common.input(path));
    let scratch = match &named {
        None => Some(Scratch::new(SAMPLES[0].0, SAMPLES[0].1.as_bytes())?),
        Some(input)
            if input.is_stdin() || (input.path.exists() && !input.path.is_file() && !input.path.is_dir()) =>
        {
            Some(Scratch::new("input.cupt", io::Read::take(input.open()?, Document::MOST_BYTES + 1))?)
        }
        Some(_) => None,
    };
    let input = scratch
        .as_ref()
        .map(|scratch| common.input(&scratch.path))
        .or(named)
        .unwrap_or_else(|| Input::new(""));
    let folders = Folders::of_user();
    let look = Look::load(folders.clone(), arguments.theme.as_deref(), arguments.keymap.as_deref())?;
    let lesson = arguments.lesson.map(|path| Lesson::load(&common.input(&path))).transpose()?;
    let spare_folder = folders.state.map(|state| state.join("journals"));
    let (input, resumed) = saved_work(input, &arguments.sources.files(), spare_folder.as_deref());
    let (document, mut news) = Document::open(&[input], spare_folder.as_deref())?;
    news.splice(..0, resumed);
    let (systems, source) =
        arguments.sources.load(document.files()[0].corpus(), Origin::Annotator, common)?;
    anyhow::ensure!(
        io::stdout().is_terminal(),
        "the review screen needs a terminal; `mwelab analyze` and `mwelab check` print instead"
    );

    anyhow::ensure!(
        std::env::var_os("TERM").is_none_or(|name| name != "dumb"),
        "TERM is `dumb`, and the review screen needs a terminal that can move its cursor; use another terminal, or set TERM to the name of this one, such as xterm-256color"
    );

    news.extend(warnings(document.files()[0].corpus().warnings()));
    let events = Events::new();
    let mut app = App::new(Session::new(document, systems, source, events.waker()), look, &news);
    lesson.map(|lesson| app.start_lesson(lesson)).transpose()?;
    let ended = events.run(&mut app);
    app.close().into_iter().for_each(console::tell);
    ended.context("the terminal failed")
}

fn warnings(problems: &[Problem]) -> Option<String> {
    let first = problems.first()?;
    let place = first.line.iter().map(|line| format!("Line {line}: ")).join("");
    let more = Some(problems.len() - 1)
        .filter(|&more| more > 0)
        .map(|more| format!(" `mwelab check` lists {}.", counted(more, "more warning")));
    Some(format!("{place}{}.{}", first.cause, more.unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_on_a_scratch_copy_outlives_a_panic() {
        let scratch = Scratch::new("a.cupt", &b""[..]).unwrap();
        let journal = scratch.path.with_added_extension("mwelab-journal");
        fs::write(&journal, "").unwrap();
        let crashed = std::panic::catch_unwind(move || {
            let _held = scratch;
            panic!("on the screen");
        });
        assert!(crashed.is_err() && journal.exists());
        fs::remove_dir_all(journal.parent().unwrap()).unwrap();
    }
}
