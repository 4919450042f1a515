//! A key's value as tox sees it: without comments, each line with its condition, continuations joined.

use toxfmt_ini_reader::Entry;
use toxfmt_tox::braces;
use toxfmt_tox::condition::Guard;
use toxfmt_tox::ini::{ConditionReader, comment_start};

use super::continuation;
use super::line::{Comment, Line, SourceLine};
use super::substitution::Resolve;
use super::text::Part;
use crate::Error;
use crate::limits::Budget;

#[derive(Debug)]
pub(crate) struct Lines {
    pub lines: Vec<Line>,
    /// tox leaves the escapes of a referenced value alone unless the value holds a substitution.
    has_substitution: bool,
    presence: Guard,
}

impl Lines {
    pub(super) fn parse(entry: &Entry<'_>, resolve: Resolve<'_>, budget: &Budget) -> Result<Self, Error> {
        let mut source = Vec::with_capacity(entry.lines.len());
        let mut conditions = ConditionReader::default();
        for line in &entry.lines {
            // The order is that of tox: comments go first, then conditions, and only then are continued lines joined.
            let (code, beside) = strip_comment(line.text, line.span.start);
            let (condition, content) =
                match conditions.split(&code).map_err(|limit| Error::from(limit).at(&line.span))? {
                    Some((condition, content)) => {
                        budget.spend(condition.alternatives.len() * 16).map_err(|error| error.at(&line.span))?;
                        (Some(condition.guard().clone()), content.to_owned())
                    }
                    None => (None, code),
                };
            let above = line.leading.iter().map(Comment::from).collect();
            source.push(SourceLine { condition, content, span: line.span.clone(), above, beside });
        }
        let has_substitution = source.iter().any(|line| has_group(&line.content));
        let lines = continuation::join(&source, resolve, budget).map_err(|error| error.at(&entry.key_span))?;
        let applying = lines.iter().filter(|line| !line.text.is_empty()).map(|line| line.guard.clone());
        // A key with no line at all is set, to nothing. Only conditions can make it count as unset.
        let presence = if lines.is_empty() { Guard::Always } else { Guard::any(applying) };
        Ok(Self { lines, has_substitution, presence })
    }

    /// Where at least one line applies. Elsewhere tox takes the key for unset.
    pub(crate) fn presence(&self) -> Guard {
        self.presence.clone()
    }

    /// Makes the lines that `is_needless` takes apply nowhere.
    pub(super) fn switch_off(&mut self, is_needless: impl Fn(&Line) -> bool) {
        self.lines.iter_mut().filter(|line| is_needless(line)).for_each(|line| line.guard = Guard::Never);
        self.presence =
            Guard::any(self.lines.iter().filter(|line| !line.text.is_empty()).map(|line| line.guard.clone()));
    }

    pub(crate) fn is_conditional(&self) -> bool {
        let is_condition = |part: &&Part| matches!(part, Part::When { .. });
        self.lines.iter().any(|line| line.guard != Guard::Always || line.text.walk().iter().any(is_condition))
    }

    /// The lines as a reference gives them, if that is not as they are.
    pub(super) fn as_referenced(&self) -> Option<Self> {
        let is_escape = |part: &&Part| matches!(part, Part::Escaped(_));
        if self.has_substitution || !self.lines.iter().any(|line| line.text.walk().iter().any(is_escape)) {
            return None;
        }
        let keep_backslash = |part: &Part| match part {
            Part::Escaped(c) => Some(format!("\\{c}").as_str().into()),
            _ => None,
        };
        let lines = self.lines.iter().map(|line| Line { text: line.text.replace(&keep_backslash), ..line.clone() });
        Some(Self { lines: lines.collect(), has_substitution: false, presence: self.presence() })
    }
}

fn has_group(content: &str) -> bool {
    braces::pairs(braces::unescaped_braces(content)).next().is_some()
        || content.contains("[]") && braces::unescaped(content).any(|(at, _)| content[at..].starts_with("[]"))
}

/// The line without its comment, and the comment. `\#` is a `#`.
pub(crate) fn strip_comment(line: &str, start: usize) -> (String, Option<Comment>) {
    let at = comment_start(line);
    let code = line[..at.unwrap_or(line.len())].trim_end();
    let code = if code.contains('#') { code.replace("\\#", "#") } else { code.to_owned() };
    (code, at.map(|at| Comment { at: start + at, text: line[at..].into(), ends_paragraph: false }))
}

/// Every comment of an entry, in the order of the file.
pub(crate) fn comments(entry: &Entry<'_>) -> Vec<Comment> {
    let mut found: Vec<Comment> = entry.leading.iter().map(Comment::from).collect();
    for line in &entry.lines {
        found.extend(line.leading.iter().map(Comment::from));
        found.extend(line.text.contains('#').then(|| strip_comment(line.text, line.span.start).1).flatten());
    }
    found.extend(entry.trailing.iter().map(Comment::from));
    found
}
