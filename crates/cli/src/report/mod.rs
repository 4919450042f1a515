//! Results go to standard output and messages to standard error, both through one `Reporter`.

mod github;
pub(crate) mod markdown;
mod progress;
mod render;

use std::io::{self, Write};
use std::path::Path;

use anstream::AutoStream;
use anstyle::Style;
use foldhash::HashSet;
pub(crate) use progress::Progress;
pub(crate) use render::escape;
use serde::Serialize;

use crate::failure::{Exit, Failure};
use crate::global::{Global, OutputFormat};
use crate::message::{Level, Message};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reporter {
    /// The least important level that is shown.
    threshold: Level,
    format: OutputFormat,
    stdout_color: bool,
    stderr_color: bool,
}

impl Reporter {
    pub(crate) fn new(global: &Global) -> Self {
        let threshold = match global.verbose {
            _ if global.quiet => Level::Error,
            0 => Level::Info,
            1 => Level::Verbose,
            _ => Level::Debug,
        };
        match global.color {
            clap::ColorChoice::Auto => {}
            clap::ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
            clap::ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
        }
        let json = global.output_format == OutputFormat::Json;
        Self {
            threshold,
            format: global.output_format,
            stdout_color: !json && takes_color(io::stdout()),
            stderr_color: !json && takes_color(io::stderr()),
        }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.format == OutputFormat::Json
    }

    pub(crate) fn is_markdown(&self) -> bool {
        self.format == OutputFormat::Markdown
    }

    pub(crate) fn stdout_color(&self) -> bool {
        self.stdout_color
    }

    pub(crate) fn stderr_color(&self) -> bool {
        self.stderr_color
    }

    pub(crate) fn shows(&self, level: Level) -> bool {
        level <= self.threshold
    }

    pub(crate) fn message(&self, message: &Message) {
        if !self.shows(message.level) {
            return;
        }
        if !self.is_json() {
            self.print_to_stderr(&self.in_words(message, self.stderr_color));
        } else if let Ok(line) = serde_json::to_string(message) {
            self.print_to_stderr(&(line + "\n"));
        }
    }

    /// Reports one file's messages and its failure, without those in `said`: a fault in a settings file comes back with
    /// every file below it.
    pub(crate) fn messages_once<'a>(
        &self,
        messages: &'a [Message],
        failure: Option<&'a Failure>,
        said: &mut HashSet<&'a Message>,
    ) {
        let error = failure.map(|failure| &*failure.message);
        for message in messages.iter().chain(error).filter(|message| said.insert(*message)) {
            self.message(message);
        }
    }

    /// Prints a message that is what the command was asked for.
    pub(crate) fn result(&self, message: &Message) -> Result<(), Failure> {
        self.print(&self.in_words(message, self.stdout_color))
    }

    fn in_words(&self, message: &Message, color: bool) -> String {
        let is_annotation = self.format == OutputFormat::Github && message.level <= Level::Warning;
        if is_annotation { github::annotation(message) } else { render::render(message, color) }
    }

    /// Shows a failure, and returns the exit code for it.
    pub(crate) fn failure(&self, failure: &Failure) -> Exit {
        self.message(&failure.message);
        failure.kind.exit()
    }

    /// A line of summary for people: neither `-q` nor JSON output has it. The caller escapes users' text.
    pub(crate) fn summary(&self, line: &str) {
        if self.shows(Level::Info) && !self.is_json() {
            self.print_to_stderr(&format!("{line}\n"));
        }
    }

    /// Writes to standard output, byte for byte. If the reader has gone, the work goes on unheard.
    pub(crate) fn print(&self, text: &str) -> Result<(), Failure> {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::io("write", Path::new("<stdout>"), &error))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn print_json(&self, value: &impl Serialize) -> Result<(), Failure> {
        let json = serde_json::to_string_pretty(value).map_err(|error| Failure::bug(error.to_string()))?;
        self.print(&(json + "\n"))
    }

    fn print_to_stderr(&self, text: &str) {
        // There is nowhere left to report that standard error is broken.
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Making the stream is also what turns colour on in a Windows console.
fn takes_color(stream: impl anstream::stream::RawStream) -> bool {
    AutoStream::auto(stream).current_choice() == anstream::ColorChoice::AlwaysAnsi
}

/// `text` in `style`, if `color` is on.
pub(crate) fn paint(text: &str, style: Style, color: bool) -> String {
    if color { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

/// "1 file", "2 files".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
