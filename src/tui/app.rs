//! The whole interface: input in, a frame out.

use std::path::Path;

use crokey::KeyCombination;
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{
    Look,
    clipboard::Clipboard,
    command::Command,
    keymap::{Lookup, combination, spell},
    lesson::Class,
    overlay::{Help, Overlay, Response},
    pen::{Pen, Target},
    workspace::Workspace,
};
use crate::review::Session;

/// What a command has to say. In any text, `{command}` stands for that command's key.
pub enum Reply {
    Quiet,
    Say(String),
    Ask(Box<Overlay>),
}

/// An error is a warning for the user.
pub type Outcome = Result<Reply, String>;

pub fn say(text: impl Into<String>) -> Outcome {
    Ok(Reply::Say(text.into()))
}

/// A line in the hint bar, until the next key.
pub struct Message {
    pub text: String,
    pub is_warning: bool,
}

pub struct App {
    pub(super) workspace: Workspace,
    /// A lesson under way, which has put the user's own workspace aside.
    pub(super) class: Option<Class>,
    pub(super) look: Look,
    pub(super) clipboard: Clipboard,
    pub(super) message: Option<Message>,
    pub(super) overlay: Option<Overlay>,
    pub(super) is_done: bool,
    told_of_spare: bool,
    /// The start of a key sequence.
    pending: Vec<KeyCombination>,
    /// What lay where in the last frame.
    targets: Vec<(Rect, Target)>,
}

impl App {
    /// `news` is what opening the corpus had to report.
    pub fn new(session: Session, look: Look, news: &[String]) -> Self {
        let is_first_start = look.folders.is_first_start();
        let mut app = Self {
            workspace: Workspace::new(session),
            class: None,
            look,
            clipboard: Clipboard::default(),
            message: None,
            overlay: None,
            is_done: false,
            told_of_spare: false,
            pending: Vec::new(),
            targets: Vec::new(),
        };
        news.iter().for_each(|line| app.add_message(line.clone(), true));
        if is_first_start {
            app.add_message(
                "New here? {tour} starts a two-minute tour, and {help} lists the keys.".into(),
                false,
            );
        }
        app
    }

    /// The user's own workspace, even during a lesson.
    pub(super) fn own_workspace(&mut self) -> &mut Workspace {
        self.class.as_mut().map_or(&mut self.workspace, |class| &mut class.own_workspace)
    }

    fn add_message(&mut self, text: String, is_warning: bool) {
        self.message = Some(match self.message.take() {
            Some(earlier) => Message {
                text: format!("{} {text}", earlier.text),
                is_warning: earlier.is_warning || is_warning,
            },
            None => Message { text, is_warning },
        });
    }

    fn show(&mut self, outcome: Outcome) {
        match outcome {
            Ok(Reply::Quiet) => {}
            Ok(Reply::Say(text)) => self.add_message(text, false),
            Ok(Reply::Ask(overlay)) => self.overlay = Some(*overlay),
            Err(text) => self.add_message(text, true),
        }
    }

    pub(super) fn conclude(&mut self, outcome: Outcome) {
        self.show(outcome);
        self.workspace.settle();
        let spare = self.workspace.session.document.spare_journal().map(Path::to_owned);
        if let Some(path) = spare.filter(|_| !std::mem::replace(&mut self.told_of_spare, true)) {
            self.add_message(
                format!("The journal cannot be written beside the corpus, so it is {}.", path.display()),
                true,
            );
        }
    }

    /// Takes in the results of background jobs.
    pub fn poll(&mut self) {
        let outcomes = self.workspace.poll();
        // A job's result outdates the news that it had started, but not a warning.
        let has_news = outcomes.iter().any(|outcome| !matches!(outcome, Ok(Reply::Quiet)));
        self.message.take_if(|message| !message.is_warning && has_news);
        for outcome in outcomes {
            // A list that comes late must not take the place of a note that is being typed.
            if self.overlay.is_none() || !matches!(outcome, Ok(Reply::Ask(_))) {
                self.show(outcome);
            }
        }
        self.conclude(Ok(Reply::Quiet));
    }

    pub fn is_busy(&self) -> bool {
        self.workspace.is_busy()
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            // Outside a text field, pasted text would run as commands.
            Event::Paste(text) => match self.overlay.as_mut().map(|overlay| overlay.paste(&text)) {
                Some(response) => self.respond(response),
                None => self.conclude(say("To tag pasted text, press {type-sentence} first.")),
            },
            _ => {}
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let own = self.look.keymap.look_up(&[combination(key)]);
        // Esc and a key in quick succession arrive as that key with Alt.
        if key.modifiers == KeyModifiers::ALT
            && matches!((key.code, &own), (KeyCode::Char(_), Lookup::Unbound))
        {
            self.key(KeyCode::Esc.into());
            return self.key(key.code.into());
        }
        self.message = None;
        if let Some(overlay) = &mut self.overlay {
            let response =
                overlay.key(key, if let Lookup::Found(command) = own { Some(command) } else { None });
            return self.respond(response);
        }
        self.pending.push(combination(key));
        match self.look.keymap.look_up(&self.pending) {
            Lookup::Partial => return,
            Lookup::Found(command) => {
                let outcome = self.run(command);
                self.conclude(outcome);
            }
            Lookup::Unbound if key.code == KeyCode::Esc => {}
            Lookup::Unbound => {
                // With another script's keyboard, every letter is dead, and nothing else would say why.
                let is_foreign = key.code.as_char().is_some_and(|c| c.is_alphabetic() && !c.is_ascii());
                let layout = if is_foreign {
                    " The keys are Latin letters, so switch the keyboard's layout."
                } else {
                    ""
                };
                self.add_message(
                    format!("`{}` is not a command; {{help}} lists the keys.{layout}", spell(&self.pending)),
                    true,
                );
            }
        }
        self.pending.clear();
    }

    pub(super) fn respond(&mut self, response: Response) {
        let (then, text, stays) = match response {
            Response::Stay => return,
            Response::Close => return self.overlay = None,
            Response::Finish(then, text) => (then, text, false),
            Response::Preview(then, text) => (then, text, true),
        };
        let overlay = self.overlay.take();
        match (then(self, &text), overlay) {
            // What was typed stays, to be mended.
            (Err(complaint), Some(Overlay::Prompt(prompt))) => {
                self.overlay = Some(Overlay::Prompt(prompt.complaining(complaint)))
            }
            (_, overlay) if stays => self.overlay = overlay,
            (outcome, _) => self.conclude(outcome),
        }
        self.workspace.settle();
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let here = self
            .targets
            .iter()
            .rev()
            .filter(|(area, _)| area.contains(Position::new(mouse.column, mouse.row)));
        let (wheel, click): (Vec<Target>, Vec<Target>) =
            here.map(|(_, target)| *target).partition(|target| matches!(target, Target::Wheel(..)));
        let outcome = match (mouse.kind, &mut self.overlay) {
            (MouseEventKind::ScrollUp, Some(overlay)) => return overlay.wheel(Command::Previous),
            (MouseEventKind::ScrollDown, Some(overlay)) => return overlay.wheel(Command::Next),
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, None) => {
                let Some(&Target::Wheel(up, down)) = wheel.first() else { return };
                self.run(if mouse.kind == MouseEventKind::ScrollUp { up } else { down })
            }
            (MouseEventKind::Down(button), overlay) => match (click.first(), overlay) {
                (Some(&Target::Item(at)), Some(Overlay::Picker(picker))) => {
                    let response = picker.pick(at);
                    return self.respond(response);
                }
                (Some(&Target::Command(command)), None) => self.run(command),
                (Some(&target), None) => self.workspace.click(target, button == MouseButton::Right),
                _ => return,
            },
            _ => return,
        };
        self.message = None;
        self.conclude(outcome);
    }

    pub(super) fn run(&mut self, command: Command) -> Outcome {
        match command {
            Command::Help => Ok(Reply::Ask(Box::new(Overlay::Help(Help::default())))),
            Command::Palette => self.palette(),
            Command::Theme => self.theme_menu(),
            Command::Keymap => self.keymap_menu(),
            Command::Lessons => self.lesson_menu(),
            Command::Tour => self.start_tour(),
            Command::NextPage | Command::PreviousPage => self.turn_page(command == Command::NextPage),
            Command::CopyLessons => self.copy_lessons(),
            Command::Back if self.class.is_some() => self.back_in_lesson(),
            Command::Quit if self.class.is_some() => self.end_lesson(),
            Command::Quit => self.quit(),
            Command::Save | Command::SaveAs if self.class.is_some() => {
                Err("A lesson works on a copy, which is not saved; {back} leaves it.".into())
            }
            Command::Save => self.save(false),
            Command::SaveAs => self.save_as(None, false),
            Command::SaveModel => self.save_model(),
            Command::CopyText | Command::CopyCupt | Command::CopyTree => self.copy(command),
            Command::ExportSvg | Command::ExportTikz => self.export(command),
            _ => self.workspace.run(command),
        }
    }

    pub fn draw(&mut self, buffer: &mut Buffer) {
        let area = buffer.area;
        let mut pen = Pen { buffer, theme: &self.look.theme, keymap: &self.look.keymap, targets: Vec::new() };
        self.draw_screen(&mut pen, area);
        self.overlay.iter().for_each(|overlay| overlay.draw(&mut pen, area));
        pen.hold_columns();
        self.targets = pen.targets;
    }

    /// Keeps a note that is being typed, and tidies the journal. Returns what to tell the user afterwards.
    pub fn close(mut self) -> Option<String> {
        if let Some(Overlay::Prompt(prompt)) = &self.overlay {
            self.respond(prompt.escape());
        }
        let document = &mut self.own_workspace().session.document;
        document.rewrite_journal();
        let kept = !document.unsaved().is_empty() && document.path().is_some();
        let path = document.path().map(|path| path.display().to_string()).unwrap_or_default();
        match document.journal_failure() {
            Some(problem) => Some(format!("warning: the journal could not be written: {problem}")),
            None => {
                kept.then(|| format!("The unsaved edits are in the journal; `mwelab {path}` restores them."))
            }
        }
    }
}
