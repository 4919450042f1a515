//! One line on standard error that says what is under way.

use console::Term;

use super::escape;

/// It draws nothing unless standard error is a terminal, and clears itself when it is dropped.
pub(crate) struct Progress(Option<Term>);

impl Progress {
    pub(crate) fn new(is_wanted: bool) -> Self {
        let is_dumb = || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self(is_wanted.then(Term::stderr).filter(|terminal| terminal.is_term() && !is_dumb()))
    }

    pub(crate) fn show(&self, text: &str) {
        let Some(terminal) = &self.0 else { return };
        // A line that wraps could not be cleared.
        let room = usize::from(terminal.size().1).saturating_sub(1);
        self.clear();
        let _ = terminal.write_str(&console::truncate_str(&escape(text), room, ""));
    }

    pub(crate) fn clear(&self) {
        let _ = self.0.as_ref().map(Term::clear_line);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
