//! What a rule is, and where it puts its findings.

use toxfmt_model::Config;

use crate::finding::{Finding, Span};
use crate::options::Options;

/// One kind of mistake. `toxfmt rule` and docs/rules.md are made from these fields.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    pub name: &'static str,
    /// One line that names the mistake.
    pub summary: &'static str,
    /// What tox does with it, in Markdown.
    pub explanation: &'static str,
    /// A tox.toml with the mistake.
    pub mistake: &'static str,
    /// The same without it.
    pub remedy: &'static str,
    /// Whether at least some of its findings come with a fix.
    pub has_fix: bool,
    pub(crate) run: fn(&Config, &mut Report),
}

impl Rule {
    /// All about the rule but its name, in Markdown.
    pub fn documentation(&self) -> String {
        let Self { summary, mistake, remedy, .. } = self;
        let fix = if self.has_fix { " `--fix` mends it where there is one right answer." } else { "" };
        let explanation = wrap(&format!("{}{fix}", self.explanation));
        format!("{summary}.\n\n{explanation}\n\n```toml\n{mistake}\n```\n\nWrite instead:\n\n```toml\n{remedy}\n```\n")
    }
}

fn wrap(paragraph: &str) -> String {
    const WIDTH: usize = 100;
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split_whitespace() {
        // A line that starts with a sign could be a list or a quotation in Markdown.
        let may_start_line = word.starts_with(|c: char| c.is_alphabetic() || c == '`');
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH || !may_start_line => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

pub(crate) struct Report<'a> {
    pub(crate) options: &'a Options,
    rule: &'static str,
    findings: Vec<Finding>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { options, rule: "", findings: Vec::new() }
    }

    pub(crate) fn run(&mut self, rule: &Rule, config: &Config) {
        self.rule = rule.name;
        (rule.run)(config, self);
    }

    pub(crate) fn add(&mut self, span: &Span, message: impl Into<String>, remedy: impl Into<String>) -> &mut Finding {
        let (at, message, remedy) = (self.findings.len(), message.into(), remedy.into());
        self.findings.push(Finding { rule: self.rule, span: span.clone(), message, remedy, fix: None });
        &mut self.findings[at]
    }

    pub(crate) fn into_findings(self) -> Vec<Finding> {
        self.findings
    }
}
