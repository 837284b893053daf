//! Lessons: pages of text, each of which sets up the real interface on a copy of a corpus.

mod file;

use std::{fs, path::Path};

use file::VIEWS;
pub use file::{BUILT_IN, Lesson, SAMPLES};
use itertools::Itertools;
use ratatui::layout::{Margin, Rect};

use super::{
    App,
    app::{Outcome, Reply, say},
    command::Command,
    files::ask_for_new_file,
    overlay::{Item, Picker},
    pen::{Pen, split_rows},
    review::Scope,
    settings::own_text,
    text::wrap,
    workspace::{View, Workspace},
};
use crate::{
    analysis::Source,
    corpus::{Problem, atomic},
    models::Recipe,
    review::{Document, Session},
};

/// A lesson under way.
pub struct Class {
    lesson: Lesson,
    page: usize,
    pub own_workspace: Workspace,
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
            self.workspace.session.waker(),
        );
        let left = std::mem::replace(&mut self.workspace, Workspace::new(session));
        let own_workspace = self.class.take().map_or(left, |class| class.own_workspace);
        (self.class, self.message) = (Some(Class { lesson, page: 0, own_workspace }), None);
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
        self.class.take().into_iter().for_each(|class| self.workspace = class.own_workspace);
        say("Back to your corpus. {lessons} lists the lessons.")
    }

    /// Back from wherever the student has strayed to the page, and only from there out of the lesson.
    pub(super) fn back_in_lesson(&mut self) -> Outcome {
        let (Some(class), review) = (&self.class, &self.workspace.review) else { return Ok(Reply::Quiet) };
        let page = &class.lesson.pages[class.page];
        let (_, view, pane) = VIEWS[page.view];
        if review.has_marks()
            || (self.workspace.view == View::Review && matches!(review.list.scope(), Scope::Picked { .. }))
        {
            self.workspace.run(Command::Back)
        } else if (self.workspace.view, review.pane, review.list.query_text()) != (view, pane, &*page.query) {
            self.set_up_page()
        } else {
            self.end_lesson()
        }
    }

    pub(super) fn turn_page(&mut self, forward: bool) -> Outcome {
        let class = self.class.as_mut().ok_or("No lesson is open; {lessons} lists them.")?;
        class.page = if forward { class.page + 1 } else { class.page.saturating_sub(1) };
        if class.page == class.lesson.pages.len() { self.end_lesson() } else { self.set_up_page() }
    }

    fn set_up_page(&mut self) -> Outcome {
        let (Some(class), workspace) = (&self.class, &mut self.workspace) else { return Ok(Reply::Quiet) };
        let page = &class.lesson.pages[class.page];
        let (name, view, pane) = VIEWS[page.view];
        workspace
            .review
            .list
            .set_scope(&workspace.session, if name == "queue" { Scope::Queue } else { Scope::All });
        workspace.search(&page.query)?;
        workspace.review.list.select(0);
        workspace.review.pane = pane;
        workspace.analysis.show(page.table.clone());
        workspace.show(view)?;
        workspace.reveal_to(page.step.saturating_sub(1));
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
            .filter(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case("txt")))
            .sorted()
            .collect_vec();
        let names = BUILT_IN.iter().map(|(name, _)| name.trim_end_matches(".txt").to_owned());
        let names = names.chain(
            paths.iter().map(|path| path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
        );
        let lessons = names
            .zip(built_in().chain(paths.iter().map(|path| Lesson::parse(path, &own_text(path)?))))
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
