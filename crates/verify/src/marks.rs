//! The review marks of a TOML configuration, by the settings that they bear on.

use std::collections::HashSet;

use toxfmt_marks::Mark;
use toxfmt_model::{Layout, Reference};
use toxfmt_syntax::{Document, Entry, Form, Node, Span};
use toxfmt_tox::braces::{self, Subject};
use toxfmt_tox::tables;

use crate::sides::Kind;

/// tox works each first key out from the second, so the second one's marks bear on it too.
const DERIVED_KEYS: [(&str, &str); 4] = [
    ("package", "skip_install"),
    ("package", "use_develop"),
    ("virtualenv_spec", "base_python"),
    ("wheel_build_env", "base_python"),
];

pub(crate) struct Marks<'a> {
    /// `None` if the file is INI, or has no mark.
    layout: Option<Layout<'a>>,
    /// Each mark with the first line below it that is no comment. A comment in a person's own words is not among them.
    placed: Vec<(Span, Mark)>,
}

impl<'a> Marks<'a> {
    pub(crate) fn of(document: &'a Document<'a>, kind: Kind) -> Self {
        let found = toxfmt_marks::find(document.text).into_iter();
        let placed: Vec<_> =
            found.filter_map(|found| Some((line_below(document.text, found.span.end)?, found.mark?))).collect();
        Self {
            layout: kind.as_toml().filter(|_| !placed.is_empty()).and_then(|kind| Layout::new(&document.root, kind)),
            placed,
        }
    }

    /// The marks on the entry that gives a setting its value, and on all that this value reads. An `environment` of
    /// `None` stands for the core.
    pub(crate) fn on(&self, environment: Option<&str>, key: &str) -> Vec<&Mark> {
        let Some(layout) = &self.layout else { return Vec::new() };
        let entries = keys_behind(key).filter_map(|key| setting(layout, environment, key));
        let mut marks = self.reached_from(layout, environment, entries.collect());
        // Where a shared value is written out for each name, the marks about the caller stay on the shared one alone.
        let shared = environment.and(layout.root.get(tables::RUN_BASE)).and_then(|table| table.entry(key));
        marks.extend(
            self.reached_from(layout, environment, Vec::from_iter(shared))
                .into_iter()
                .filter(|mark| is_about_the_caller(mark)),
        );
        marks
    }

    /// The same for every table that has the key. A mark that warns of undeclared names stands in a declared one's table.
    pub(crate) fn anywhere_on(&self, environment: Option<&str>, key: &str) -> Vec<&Mark> {
        let Some(layout) = &self.layout else { return Vec::new() };
        let entries =
            keys_behind(key).flat_map(|key| layout.sections.iter().filter_map(move |section| section.own(key)));
        self.reached_from(layout, environment, entries.collect())
    }

    fn reached_from(&self, layout: &Layout<'a>, environment: Option<&str>, mut open: Vec<&'a Entry<'a>>) -> Vec<&Mark> {
        let (mut marks, mut seen) = (Vec::new(), HashSet::new());
        while let Some(entry) = open.pop() {
            // References may go round in a circle.
            if seen.insert(entry.node.id()) {
                marks.extend(self.placed.iter().filter(|(line, _)| takes_up(entry, line)).map(|(_, mark)| mark));
                add_entries_read(&entry.node, layout, environment, &mut open);
            }
        }
        marks
    }
}

fn is_about_the_caller(mark: &Mark) -> bool {
    matches!(
        mark,
        Mark::Unsplit { .. }
            | Mark::SeveralUnsplit { .. }
            | Mark::VariableCountsAsUnset { .. }
            | Mark::VariableLeftOut { .. }
            | Mark::SeveralCountAsUnset { .. }
            | Mark::PosargsDefaultWithoutVariables {}
            | Mark::TerminalWords {}
    )
}

fn keys_behind(key: &str) -> impl Iterator<Item = &str> {
    [key].into_iter().chain(DERIVED_KEYS.iter().filter(move |(derived, _)| *derived == key).map(|(_, source)| *source))
}

/// A key of both scopes, such as `skip_missing_interpreters`, takes its default from the root.
fn setting<'a>(layout: &Layout<'a>, environment: Option<&str>, key: &str) -> Option<&'a Entry<'a>> {
    let of_environment = environment.and_then(|name| {
        // tox's table of keys, and so the model's inheritance, lacks those of unknown plugins.
        let own_table = layout.root.get(tables::ENV).and_then(|all| all.get(name));
        let mut homes = own_table.into_iter().chain(layout.root.get(tables::RUN_BASE));
        layout.effective(name, key).or_else(|| homes.find_map(|table| table.entry(key)))
    });
    of_environment.or_else(|| layout.sections.first()?.own(key)).or_else(|| layout.root.entry(key))
}

/// Adds the entries that a value takes in through references and substitutions.
fn add_entries_read<'a>(
    node: &'a Node<'a>,
    layout: &Layout<'a>,
    environment: Option<&str>,
    read: &mut Vec<&'a Entry<'a>>,
) {
    for group in node.as_str().map(braces::groups).unwrap_or_default() {
        read.extend(match group.subject {
            Subject::Name("env") => setting(layout, environment, "set_env"),
            Subject::Name(key) => setting(layout, environment, key),
            _ => Reference::of_group(&group, layout).and_then(|reference| reference.entry(layout)),
        });
    }
    read.extend(Reference::of_table(node).and_then(|reference| reference.entry(layout)));
    node.children().for_each(|child| add_entries_read(child, layout, environment, read));
}

/// Whether the line holds the entry's key, or a part of its value.
fn takes_up(entry: &Entry, line: &Span) -> bool {
    let has_key = entry.key_spans().any(|key| line.contains(&key.start));
    match entry.node.form() {
        // Other keys may stand between those of such a table.
        Some(Form::Header | Form::Implied | Form::Dotted) => {
            has_key || entry.node.entries().iter().any(|inner| takes_up(inner, line))
        }
        Some(Form::Inline) | None => has_key || entry.node.span.contains(&line.start),
    }
}

fn line_below(text: &str, mut start: usize) -> Option<Span> {
    for line in text.get(start..)?.split_inclusive('\n') {
        if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
            return Some(start..start + line.len());
        }
        start += line.len();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_bears_on_its_key_wherever_that_value_goes() {
        let mark = |variable: &str| Mark::EnvFile { variable: variable.to_owned() };
        let comment = |variable| mark(variable).comment_lines().concat();
        let toml = format!(
            "{}\nskip_missing_interpreters = false\n[env_run_base]\n{}\ncommands = []\nset_env.A = '1'\n\
            description = 'x'\n{}\n# another comment\nset_env.B = '1'\n# toxfmt: review: by a person\nextras = []\n\
            [env.own]\ncommands = [['{{env:B}}']]\ndeps = [\n{}\n'a',\n]\n\
            [env.refers]\ncommands = [{{ replace = 'ref', of = ['env_run_base', 'commands'], extend = true }}]\n",
            comment("ROOT"),
            comment("BASE"),
            comment("VARIABLE"),
            comment("INSIDE"),
        );
        let document = toxfmt_syntax::parse(&toml).unwrap();
        let marks = Marks::of(&document, Kind::ToxToml);
        for (environment, key, expected) in [
            ("py", "commands", Some("BASE")),
            ("py", "set_env", Some("VARIABLE")),
            ("own", "commands", Some("VARIABLE")),
            ("own", "deps", Some("INSIDE")),
            ("own", "skip_missing_interpreters", Some("ROOT")),
            ("refers", "commands", Some("BASE")),
            ("py", "deps", None),
            ("py", "description", None),
            ("py", "extras", None),
        ] {
            let expected = expected.map(mark);
            assert_eq!(marks.on(Some(environment), key), Vec::from_iter(&expected), "{environment}.{key}");
        }
        assert_eq!(marks.anywhere_on(Some("py"), "deps"), [&mark("INSIDE")]);
        assert!(marks.on(None, "env_list").is_empty());
    }
}
