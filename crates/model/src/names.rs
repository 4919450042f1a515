//! The environments that a file declares, and their factors.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashSet;
use toxfmt_syntax::Node;
use toxfmt_tox::keys::ValueType;
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::{braces, ini};

use crate::layout::{Layout, Role};
use crate::matrix::{self, Allowance, Group};
use crate::shape::Shape;
use crate::values::{Condition, Site, Values};

#[derive(Default)]
pub struct Names<'a> {
    /// The names in `env_list`.
    pub listed: BTreeSet<Cow<'a, str>>,
    /// The listed names, those with a table, and those that `env_base` makes.
    pub declared: BTreeSet<Cow<'a, str>>,
    /// The factors of the declared names, and of the names in `labels`.
    pub factors: BTreeSet<String>,
    /// The factors that some condition asks about.
    pub asked_for: HashSet<&'a str>,
    /// What `{factor:LABEL}` can name, beside the numbers of groups.
    pub group_labels: BTreeSet<&'a str>,
    pub most_groups: usize,
    /// There may be more names than the file shows, as when a variable gives some.
    pub is_open: bool,
    /// The factors from which `tox -e` lets a caller make a new name.
    combinable: HashSet<String>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(layout: &Layout<'a>, values: &Values<'a>) -> Self {
        let mut names = Self::default();
        let mut labelled = names.read_lists(values);
        let generated = layout.generated();
        names.is_open |= generated.is_none() || layout.root.get("base").is_some();
        let generated = generated.into_iter().flat_map(|generated| generated.keys());

        names.combinable =
            factors_of(names.listed.iter().map(|name| &**name).chain(generated.clone().map(String::as_str))).collect();

        names.declared.clone_from(&names.listed);
        names.declared.extend(generated.map(|name| name.clone().into()));
        names.declared.extend(layout.with_role(Role::Env).map(|section| section.name.into()));
        names
            .declared
            .extend(layout.root.get("env").map_or(&[][..], Node::items).iter().filter_map(Node::as_str).map(Cow::from));
        // `[env.3.13]` is a finding of its own; what names `3.13` need not be one too.
        for section in layout.with_role(Role::Env) {
            let halves = section
                .node
                .entries()
                .iter()
                .filter(|entry| entry.node.is_table() && entry.key.starts_with(|c: char| c.is_ascii_digit()));
            labelled.extend(
                halves
                    .filter(|_| section.name.len() < 100)
                    .map(|entry| format!("{}.{}", section.name, entry.key).into()),
            );
        }
        names.factors = factors_of(names.declared.iter().chain(&labelled).map(|name| &**name)).collect();

        for &Condition { text, ref parsed, .. } in &values.conditions {
            let spans = parsed.iter().flat_map(|parsed| parsed.factors.iter().chain(&parsed.environments));
            names.asked_for.extend(spans.map(|span| &text[span.clone()]));
        }
        for factors in layout.with_role(Role::Template).filter_map(|section| section.node.get("factors")) {
            names.note_groups(&matrix::of_factors(factors).unwrap_or_default());
        }
        names
    }

    /// Fills `listed`, and returns the names in `labels`.
    fn read_lists(&mut self, values: &Values<'a>) -> Vec<Cow<'a, str>> {
        let declares = |site: &&Site| site.key.name == "env_list" || site.key.value_type == ValueType::Labels;
        let (mut labelled, mut allowance) = (Vec::new(), Allowance::new());
        for site in
            values.texts.iter().filter(|site| site.shape == Shape::EnvItem).chain(&values.matrices).filter(declares)
        {
            let found: Option<Vec<Cow<str>>> = match site.node.as_str() {
                Some(name) if braces::has_substitution(name) => None,
                // Braces are a finding of their own, so the names count as they were meant.
                Some(name) if name.contains(['{', ',']) => ini::few_names(name).map(owned),
                Some(name) => Some(vec![name.into()]),
                None => self.expand(site.node, &mut allowance).map(owned),
            };
            self.is_open |=
                found.as_ref().is_none_or(|found| site.node.is_table() && found.iter().any(|name| name.contains('{')));
            if site.key.name == "env_list" {
                self.listed.extend(found.into_iter().flatten())
            } else {
                labelled.extend(found.into_iter().flatten())
            }
        }
        // The values that `if` and `of` lead to have been visited above; any other replacement gives unknown names.
        let is_dynamic = |site: &Site| site.node.get_str("replace") != Some("if") && site.node.get("of").is_none();
        self.is_open |= values.replacements.iter().filter(declares).any(is_dynamic);
        self.is_open |= values.misfits.iter().any(|misfit| declares(&&misfit.site));
        labelled
    }

    fn expand(&mut self, item: &'a Node<'a>, allowance: &mut Allowance) -> Option<Vec<String>> {
        self.note_groups(&matrix::of_item(item).ok()?);
        allowance.names_of_item(item)
    }

    fn note_groups(&mut self, groups: &[Group<'a>]) {
        self.most_groups = self.most_groups.max(groups.len());
        self.group_labels.extend(groups.iter().filter_map(|group| Some(&*group.label?.key)));
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(|name| &**name)
    }

    /// Whether a name that is not declared is made of parts that mean something in this file.
    pub fn is_deliberate(&self, name: &str) -> bool {
        let is_known = |factor: &str| self.asked_for.contains(factor) || self.can_run(factor);
        self.asked_for.contains(name) || self.can_run(name) || name.split('-').all(is_known)
    }

    /// Whether `tox -e` takes the name.
    pub fn can_run(&self, name: &str) -> bool {
        let is_combinable = |factor: &str| {
            factor == "py"
                || is_interpreter(factor)
                || self.combinable.contains(factor)
                || self.declared.contains(factor)
        };
        self.is_open || self.declared.contains(name) || name.split('-').all(is_combinable)
    }
}

/// Each factor once: a large matrix has many names and few factors.
fn factors_of<'n>(names: impl Iterator<Item = &'n str>) -> impl Iterator<Item = String> {
    names.flat_map(|name| name.split('-')).collect::<HashSet<_>>().into_iter().map(str::to_owned)
}

fn owned<'a>(names: Vec<String>) -> Vec<Cow<'a, str>> {
    names.into_iter().map(Cow::from).collect()
}
