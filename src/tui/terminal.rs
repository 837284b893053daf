//! The real terminal: taking it over, the event loop, and giving it back whatever happens.

use std::{
    io::{self, BufWriter, stdout},
    sync::{Arc, mpsc},
    thread,
    time::Duration,
};

use crossterm::{
    clipboard::CopyToClipboard,
    cursor,
    event::{
        self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
        MouseEventKind,
    },
    execute,
    terminal::{self, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::{Terminal, backend::CrosstermBackend};

use super::App;
use crate::review::Waker;

/// How often a progress bar is redrawn. With no job running, nothing wakes the loop.
const TICK: Duration = Duration::from_millis(100);

enum Wake {
    Input(Event),
    Job,
    /// A signal, or the loss of the terminal.
    Stop,
}

/// Everything that the loop waits for, on one channel.
pub struct Events {
    sender: mpsc::Sender<Wake>,
    receiver: mpsc::Receiver<Wake>,
}

/// The terminal in raw mode, for as long as this lives.
struct Screen;

impl Screen {
    fn enter() -> io::Result<Self> {
        let (ours, earlier) = (thread::current().id(), std::panic::take_hook());
        // A job's panic becomes a message on the screen. Ours must wait for the screen to go, or be lost with it.
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().id() == ours {
                Self::leave();
                earlier(panic);
                eprintln!(
                    "mwelab failed. Your edits are in the journal, and reopening the file restores them."
                );
            }
        }));
        terminal::enable_raw_mode()?;
        let screen = Self;
        execute!(stdout(), EnterAlternateScreen, EnableMouseCapture, EnableBracketedPaste)?;
        Ok(screen)
    }

    fn leave() {
        if terminal::is_raw_mode_enabled().unwrap_or(true) {
            let _ = execute!(
                stdout(),
                DisableBracketedPaste,
                DisableMouseCapture,
                LeaveAlternateScreen,
                cursor::Show
            );
            let _ = terminal::disable_raw_mode();
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        Self::leave();
    }
}

impl Events {
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::channel();
        Self { sender, receiver }
    }

    pub fn waker(&self) -> Waker {
        let sender = self.sender.clone();
        Arc::new(move || drop(sender.send(Wake::Job)))
    }

    fn listen(&self) -> io::Result<()> {
        let sender = self.sender.clone();
        thread::Builder::new().spawn(move || {
            while let Ok(event) = event::read() {
                let is_motion = matches!(&event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved);
                if !is_motion && sender.send(Wake::Input(event)).is_err() {
                    break;
                }
            }
            let _ = sender.send(Wake::Stop);
        })?;
        #[cfg(unix)]
        {
            use signal_hook::{consts::*, iterator::Signals};
            let (sender, mut signals) =
                (self.sender.clone(), Signals::new([SIGHUP, SIGINT, SIGTERM, SIGQUIT, SIGXFSZ])?);
            // Catching SIGXFSZ turns a file past its size limit into an error that can be shown.
            thread::Builder::new().spawn(move || {
                signals.forever().find(|&signal| signal != SIGXFSZ).map(|_| sender.send(Wake::Stop))
            })?;
        }
        Ok(())
    }

    /// Runs the interface until the user quits or the terminal goes.
    pub fn run(self, app: &mut App) -> io::Result<()> {
        let _screen = Screen::enter()?;
        self.listen()?;
        // Dropping a `Terminal` reports a lost terminal with `eprintln!`, which would then panic.
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, stdout()));
        let mut terminal = std::mem::ManuallyDrop::new(Terminal::new(backend)?);
        while !app.is_done {
            app.poll();
            terminal.draw(|frame| app.draw(frame.buffer_mut()))?;
            if let Some(text) = app.clipboard.for_terminal.take() {
                execute!(stdout(), CopyToClipboard::to_clipboard_from(text))?;
            }
            let first =
                if app.is_busy() { self.receiver.recv_timeout(TICK).ok() } else { self.receiver.recv().ok() };
            // Keys that came while we drew are all taken before the next frame, so a held key never lags.
            for wake in first.into_iter().chain(self.receiver.try_iter()) {
                match wake {
                    Wake::Input(event) if !app.is_done => app.handle(event),
                    Wake::Stop => return Ok(()),
                    Wake::Input(_) | Wake::Job => {}
                }
            }
        }
        Ok(())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// The test runs itself again in a pseudo-terminal, and there it panics.
    #[test]
    fn a_panic_restores_the_terminal_before_it_speaks() {
        if std::env::var_os("MWELAB_TEST_PANIC").is_some() {
            let _screen = Screen::enter().unwrap();
            panic!("on purpose");
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let before = pty.master.get_termios().unwrap().local_flags;
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_restores_the_terminal", "--nocapture"]);
        command.env("MWELAB_TEST_PANIC", "1");
        command.env("RUST_BACKTRACE", "0");
        assert!(!pty.slave.spawn_command(command).unwrap().wait().unwrap().success());
        assert_eq!(pty.master.get_termios().unwrap().local_flags, before);
        drop(pty.slave);
        let (mut output, mut screen) = (Vec::new(), vt100::Parser::default());
        let _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut output);
        screen.process(&output);
        assert!(
            output.windows(8).any(|bytes| bytes == b"\x1b[?1049h") && !screen.screen().alternate_screen()
        );
        assert!(
            screen.screen().contents().contains("on purpose")
                && screen.screen().contents().contains("edits are in the journal")
        );
    }
}
