//! Lessons: pages of text, each of which sets up the real interface on a copy of a corpus.
//! `docs/teaching.md` describes the file format.

use std::{fs, path::Path};

use itertools::Itertools;
use ratatui::layout::{Margin, Rect};

use super::{
    App,
    app::{Outcome, Reply, say},
    desk::{Desk, View},
    files::ask_for_new_file,
    overlay::{Item, Picker},
    pen::{Pen, split_rows},
    review::{Pane, Scope},
    text::wrap,
};
use crate::{
    analysis::{Query, Source},
    corpus::{Corpus, Input, Problem, atomic, quoted},
    models::{Kind, Recipe},
    review::{Document, Session},
};

pub const SAMPLES: [(&str, &str); 2] = [
    ("en.cupt", include_str!("../../sample-corpora/en.cupt")),
    ("fr.cupt", include_str!("../../sample-corpora/fr.cupt")),
];

/// The tour comes first.
pub const BUILT_IN: [(&str, &str); 8] = [
    ("tour.txt", include_str!("../../assets/lessons/tour.txt")),
    ("categories.txt", include_str!("../../assets/lessons/categories.txt")),
    ("reflexives.txt", include_str!("../../assets/lessons/reflexives.txt")),
    ("gaps.txt", include_str!("../../assets/lessons/gaps.txt")),
    ("overlaps.txt", include_str!("../../assets/lessons/overlaps.txt")),
    ("literal.txt", include_str!("../../assets/lessons/literal.txt")),
    ("top-10.txt", include_str!("../../assets/lessons/top-10.txt")),
    ("groups.txt", include_str!("../../assets/lessons/groups.txt")),
];

const VIEWS: [(&str, View, Pane); 8] = [
    ("review", View::Review, Pane::Tree),
    ("arcs", View::Review, Pane::Arcs),
    ("why", View::Review, Pane::Why),
    ("queue", View::Review, Pane::Tree),
    ("present", View::Present, Pane::Tree),
    ("quiz", View::Quiz, Pane::Tree),
    ("expressions", View::Expressions, Pane::Tree),
    ("analysis", View::Analysis, Pane::Tree),
];

#[derive(Clone, Default)]
struct Page {
    text: String,
    /// Into [`VIEWS`].
    view: usize,
    query: String,
    step: usize,
    table: String,
}

#[derive(Clone)]
pub struct Lesson {
    title: String,
    corpus: Input,
    kind: Kind,
    pages: Vec<Page>,
}

impl Lesson {
    pub fn load(input: &Input) -> Result<Self, Problem> {
        Self::parse(&input.path, &input.small_text()?)
    }

    pub fn parse(path: &Path, text: &str) -> Result<Self, Problem> {
        let mut lesson = Self {
            title: String::new(),
            corpus: Input::new(SAMPLES[0].0),
            kind: Kind::default(),
            pages: Vec::new(),
        };
        for (line, number) in text.lines().map(str::trim).zip(1..) {
            lesson.read_line(path, line).map_err(|cause| Problem::at(path.display(), number, cause))?;
        }
        if lesson.title.is_empty() || lesson.pages.is_empty() {
            return Err(Problem::in_file(
                path.display(),
                "a lesson needs a `title:` line, and a `---` line before each page",
            ));
        }
        Ok(lesson)
    }

    fn read_line(&mut self, path: &Path, line: &str) -> Result<(), String> {
        let setting = line.split_once(':').map(|(key, value)| (key, value.trim()));
        match (self.pages.last_mut(), setting) {
            _ if line == "---" => self.pages.push(Page::default()),
            (None, _) if line.is_empty() || line.starts_with('#') => {}
            (None, Some(("version", "1"))) => {}
            (None, Some(("version", _))) => {
                return Err("this mwelab reads lessons of version 1; upgrade it".into());
            }
            (None, Some(("title", title))) => title.clone_into(&mut self.title),
            (None, Some(("kind", kind))) => self.kind = kind.parse()?,
            (None, Some(("corpus", name))) if SAMPLES.iter().any(|(own, _)| *own == name) => {
                self.corpus = Input::new(name)
            }
            (None, Some(("corpus", name))) => {
                self.corpus = Input::new(Path::new(".").join(path).with_file_name(name))
            }
            (None, _) => {
                return Err(format!("found {}; expected title:, corpus:, kind: or ---", quoted(line)));
            }
            (Some(page), Some(("view", name))) => {
                let unknown = || {
                    format!(
                        "no view {}; expected {}",
                        quoted(name),
                        VIEWS.iter().map(|view| view.0).join(", ")
                    )
                };
                page.view = VIEWS.iter().position(|view| view.0 == name).ok_or_else(unknown)?;
            }
            (Some(page), Some(("show", query))) => {
                page.query = query.parse::<Query>().map(|_| query.to_owned())?
            }
            (Some(page), Some(("step", step))) => {
                page.step = step
                    .parse()
                    .ok()
                    .filter(|step| (1..=4).contains(step))
                    .ok_or("expected a step from 1 to 4")?
            }
            (Some(page), Some(("table", id))) => id.clone_into(&mut page.table),
            (Some(page), _) => page.text.extend([line, if line.is_empty() { "\n" } else { " " }]),
        }
        Ok(())
    }

    fn corpus(&self) -> Result<Corpus, Problem> {
        match SAMPLES.iter().find(|(name, _)| self.corpus.path == Path::new(name)) {
            Some((name, text)) => Corpus::parse(name, text),
            None => Corpus::load(&self.corpus),
        }
    }
}

/// A lesson under way.
pub struct Class {
    lesson: Lesson,
    page: usize,
    pub own_desk: Desk,
}

impl Class {
    /// Draws the page at the top of `area`, and returns the rest.
    pub fn draw(&self, pen: &mut Pen<'_>, area: Rect) -> Rect {
        let text = pen.with_keys(self.lesson.pages[self.page].text.trim(), Default::default());
        let rows = wrap(&text, usize::from(area.width).saturating_sub(4)).len();
        let (top, rest) = split_rows(area, (rows + 2).min(usize::from(area.height) * 2 / 3));
        let inside =
            pen.frame(top, &format!("{} · {}/{}", self.lesson.title, self.page + 1, self.lesson.pages.len()));
        pen.footer(inside, "{next-page} next page  {previous-page} previous  {back} leave");
        pen.paragraph(inside.inner(Margin::new(1, 0)), &text);
        rest
    }
}

fn built_in() -> impl Iterator<Item = Result<Lesson, Problem>> {
    BUILT_IN.iter().map(|(name, text)| Lesson::parse(Path::new(name), text))
}

impl App {
    pub fn start_lesson(&mut self, lesson: Lesson) -> Result<(), Problem> {
        let source = Source {
            recipe: Recipe { kind: lesson.kind, ..Recipe::default() },
            wanted: true,
            ..Source::default()
        };
        let session = Session::new(
            Document::in_memory(lesson.corpus()?),
            Vec::new(),
            source,
            self.desk.session.waker(),
        );
        let left = std::mem::replace(&mut self.desk, Desk::new(session));
        let own_desk = self.class.take().map_or(left, |class| class.own_desk);
        (self.class, self.message) = (Some(Class { lesson, page: 0, own_desk }), None);
        let outcome = self.set_up_page();
        self.conclude(outcome);
        Ok(())
    }

    fn begin(&mut self, lesson: Result<Lesson, Problem>) -> Outcome {
        lesson
            .and_then(|lesson| self.start_lesson(lesson))
            .map(|()| Reply::Quiet)
            .map_err(|problem| problem.to_string())
    }

    pub(super) fn start_tour(&mut self) -> Outcome {
        self.begin(Lesson::parse(Path::new(BUILT_IN[0].0), BUILT_IN[0].1))
    }

    pub(super) fn end_lesson(&mut self) -> Outcome {
        self.class.take().into_iter().for_each(|class| self.desk = class.own_desk);
        say("Back to your corpus. {lessons} lists the lessons.")
    }

    pub(super) fn turn_page(&mut self, forward: bool) -> Outcome {
        let class = self.class.as_mut().ok_or("No lesson is open; {lessons} lists them.")?;
        class.page = if forward { class.page + 1 } else { class.page.saturating_sub(1) };
        if class.page == class.lesson.pages.len() { self.end_lesson() } else { self.set_up_page() }
    }

    fn set_up_page(&mut self) -> Outcome {
        let (Some(class), desk) = (&self.class, &mut self.desk) else { return Ok(Reply::Quiet) };
        let page = &class.lesson.pages[class.page];
        let (name, view, pane) = VIEWS[page.view];
        desk.review.list.set_scope(&desk.session, if name == "queue" { Scope::Queue } else { Scope::All });
        desk.search(&page.query)?;
        desk.review.list.select(0);
        (desk.review.pane, desk.analysis.shown) = (pane, page.table.clone());
        desk.show(view)?;
        desk.reveal_to(page.step.saturating_sub(1));
        Ok(Reply::Quiet)
    }

    /// The built-in lessons, then those in the user's `lessons` folder.
    pub(super) fn lesson_menu(&self) -> Outcome {
        let folder =
            self.look.folders.config.as_ref().and_then(|config| fs::read_dir(config.join("lessons")).ok());
        let paths = folder
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|own| own == "txt"))
            .sorted()
            .collect_vec();
        let names = BUILT_IN.iter().map(|(name, _)| name.trim_end_matches(".txt").to_owned());
        let names = names.chain(
            paths.iter().map(|path| path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
        );
        let lessons = names
            .zip(built_in().chain(paths.iter().map(|path| Lesson::load(&Input::new(path)))))
            .collect_vec();
        let items = lessons
            .iter()
            .map(|(name, lesson)| Item::new(name, lesson.as_ref().map_or("cannot be read", |own| &own.title)))
            .collect();
        let then = move |app: &mut App, name: &str| {
            app.begin(lessons.iter().find(|(own, _)| own == name).ok_or("No such lesson.")?.1.clone())
        };
        Picker::new("Lessons", items, then).ask()
    }

    pub(super) fn copy_lessons(&self) -> Outcome {
        let suggestion =
            self.look.folders.config.as_ref().map_or("lessons".into(), |config| config.join("lessons"));
        ask_for_new_file("Write the lessons to the folder", &suggestion.to_string_lossy(), |_, folder| {
            fs::create_dir_all(folder)
                .map_err(|error| Problem::io(folder.display(), "write", &error).to_string())?;
            let written = BUILT_IN.iter().try_for_each(|(name, text)| {
                atomic::write(&folder.join(name), |out| out.write_all(text.as_bytes()))
            });
            written.map_err(|problem| problem.to_string())
        })
    }
}
