//! The prompts. However one ends, the terminal is left as it was found.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dialoguer::console::{self, Key, Term};
use dialoguer::theme::{ColorfulTheme, SimpleTheme, Theme};
use dialoguer::{Confirm, Select};
use signal_hook::consts::SIGINT;

use crate::failure::{Failure, FailureKind};
use crate::report::{Reporter, escape};

pub(super) struct Terminal {
    term: Term,
    theme: Box<dyn Theme>,
    pub(super) color: bool,
    interrupted: Arc<AtomicBool>,
}

/// Why the questions ended early.
pub(super) enum Stop {
    /// No, or Esc.
    Declined,
    /// Ctrl-C.
    Interrupted,
    Broken(io::Error),
}

impl Terminal {
    pub(super) fn open(reporter: &Reporter) -> Result<Self, Failure> {
        if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
            let remedy = "decide with --answer KIND=CHOICE instead; `toxfmt migrate --help` lists the kinds";
            return Err(Failure::new(FailureKind::Usage, "--interactive needs a terminal", remedy));
        }
        // Left to itself, Ctrl-C would end the process while a prompt has the cursor hidden.
        let interrupted = Arc::default();
        signal_hook::flag::register(SIGINT, Arc::clone(&interrupted)).map_err(|error| broken(&error))?;
        let color = reporter.stderr_color();
        console::set_colors_enabled_stderr(color);
        let theme: Box<dyn Theme> = if color { Box::new(ColorfulTheme::default()) } else { Box::new(SimpleTheme) };
        Ok(Self { term: Term::stderr(), theme, color, interrupted })
    }

    pub(super) fn width(&self) -> usize {
        usize::from(self.term.size().1)
    }

    /// Prints a line. If the terminal has gone, the next prompt finds that out.
    pub(super) fn say(&self, text: &str) {
        let _ = self.term.write_line(text);
    }

    /// The index of the chosen item. The first is preselected.
    pub(super) fn select<'a>(&self, prompt: &str, items: impl Iterator<Item = &'a str>) -> Result<usize, Stop> {
        let select = Select::with_theme(&*self.theme).with_prompt(prompt).items(items.map(escape)).default(0);
        self.prompt(|| Ok(select.interact_on_opt(&self.term)?))
    }

    pub(super) fn confirm(&self, prompt: &str, default: bool) -> Result<bool, Stop> {
        let confirm = Confirm::with_theme(&*self.theme).with_prompt(prompt).default(default);
        self.prompt(|| Ok(confirm.interact_on_opt(&self.term)?))
    }

    /// dialoguer's own text prompt ignores Esc.
    pub(super) fn read_line(&self, prompt: &str) -> Result<String, Stop> {
        self.prompt(|| {
            let mut line = String::new();
            self.term.write_str(&format!("{prompt}: "))?;
            loop {
                match self.term.read_key()? {
                    key @ (Key::Enter | Key::Escape) => {
                        self.term.write_line("")?;
                        return Ok((key == Key::Enter).then_some(line));
                    }
                    Key::Backspace => {
                        let last = line.pop().map(String::from).unwrap_or_default();
                        self.term.clear_chars(console::measure_text_width(&last))?;
                    }
                    Key::Char(character) if !character.is_control() => {
                        line.push(character);
                        self.term.write_str(character.encode_utf8(&mut [0; 4]))?;
                    }
                    _ => {}
                }
            }
        })
    }

    /// `interact` gives `None` for Esc.
    fn prompt<T>(&self, interact: impl FnOnce() -> io::Result<Option<T>>) -> Result<T, Stop> {
        self.check_interrupt()?;
        let answer = interact();
        if answer.is_err() {
            let _ = self.term.show_cursor();
            self.say("");
        }
        self.check_interrupt()?;
        answer.map_err(Stop::Broken)?.ok_or(Stop::Declined)
    }

    pub(super) fn check_interrupt(&self) -> Result<(), Stop> {
        if self.interrupted.load(Ordering::SeqCst) { Err(Stop::Interrupted) } else { Ok(()) }
    }

    /// After Ctrl-C the process dies of that signal, so that a shell loop around it ends too.
    pub(super) fn close(&self, stop: Stop) -> Result<(), Failure> {
        match stop {
            Stop::Declined => Ok(()),
            Stop::Interrupted => {
                self.say("Interrupted; no file was changed.");
                signal_hook::low_level::emulate_default_handler(SIGINT).map_err(|error| broken(&error))
            }
            Stop::Broken(error) => Err(broken(&error)),
        }
    }
}

fn broken(error: &io::Error) -> Failure {
    Failure::io("use", Path::new("the terminal"), error)
}
