//! Copying: to the desktop's clipboard or, with no display, through the terminal by OSC 52.

#[derive(Default)]
pub struct Clipboard {
    /// Under X11 the text lasts only as long as this does.
    desktop: Option<arboard::Clipboard>,
    /// Text for the event loop to send to the terminal.
    pub for_terminal: Option<String>,
}

impl Clipboard {
    /// Says where the text, which is `what`, went.
    pub fn copy(&mut self, what: &str, text: String) -> String {
        // Over SSH the desktop that can be reached is not the one the user sits at.
        let is_remote = std::env::var_os("SSH_TTY").is_some() && std::env::var_os("DISPLAY").is_none();
        if self.desktop.is_none() && !is_remote && !cfg!(test) {
            self.desktop = arboard::Clipboard::new().ok();
        }
        if self.desktop.as_mut().is_some_and(|desktop| desktop.set_text(&text).is_ok()) {
            return format!("Copied {what} to the clipboard.");
        }
        self.for_terminal = Some(text);
        // No terminal answers whether it took the text.
        format!(
            "Sent {what} to the terminal (OSC 52). It is on the clipboard only if the terminal allows that."
        )
    }
}
