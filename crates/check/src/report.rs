//! Where a rule puts its findings, and what it may ask beside the configuration.

use std::collections::BTreeMap;
use std::rc::Rc;

use toxfmt_model::Config;

use crate::finding::{Finding, Span};
use crate::ini::IniFile;
use crate::options::Options;
use crate::project::Project;
use crate::rule::Rule;
use crate::wording::Wording;

pub(crate) struct Report<'a> {
    pub options: &'a Options,
    /// The lines that the configuration was made from, if it is INI.
    pub ini: Option<&'a IniFile<'a>>,
    pub project: Rc<Project<'a>>,
    pub wording: Wording,
    rule: &'static str,
    findings: Vec<Finding>,
    /// By their starts, the parts of the text that one finding accounts for, each with its end and that finding's rule.
    explained: BTreeMap<usize, (usize, &'static str)>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        config: &Config,
        ini: Option<&'a IniFile<'a>>,
        pyproject: Option<&'a str>,
        options: &'a Options,
    ) -> Self {
        let (wording, project) = (Wording::new(config, ini), Rc::new(Project::new(pyproject)));
        Self { options, ini, project, wording, rule: "", findings: Vec::new(), explained: BTreeMap::new() }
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

    /// Says that this rule has found why tox misreads `span`, so that what other rules see there is the same mistake.
    /// Of two rules that say so, the earlier counts.
    pub(crate) fn explain(&mut self, span: &Span) {
        if self.explained.range(..span.end).next_back().is_none_or(|(_, (end, _))| *end <= span.start) {
            self.explained.insert(span.start, (span.end, self.rule));
        }
    }

    pub(crate) fn into_findings(mut self) -> Vec<Finding> {
        self.findings.retain(|finding| {
            let before = self.explained.range(..=finding.span.start).next_back();
            before.is_none_or(|(_, (end, rule))| *end <= finding.span.start || *rule == finding.rule)
        });
        self.findings
    }
}
