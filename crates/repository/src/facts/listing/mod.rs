//! Files that list packages: requirements, project metadata, conda environments and lock files.

pub(super) mod requirement;

use toml_edit::{Item, TableLike, Value};

use self::requirement::Wanted;
use crate::facts::document::{Document, toml_string};
use crate::facts::pin::{Keeper, Pin};
use crate::facts::source::Source;
use crate::text::{self, span_of};
use crate::{path, role, yaml};

#[derive(Default)]
pub(super) struct Listing {
    pub(super) wanted: Vec<Wanted>,
    /// The paths after `-r` and `-c`, each with whether it is a file of constraints.
    pub(super) includes: Vec<(String, bool)>,
}

pub(super) fn is_listing(file: &str) -> bool {
    let name = path::name(file);
    is_lock(name)
        || role::is_requirements(file)
        || matches!(name, "pyproject.toml" | "setup.cfg" | "setup.py" | "Pipfile")
        || name.starts_with("environment") && role::is_yaml(name)
}

fn is_lock(name: &str) -> bool {
    name.ends_with(".lock") || name.starts_with("pylock.")
}

impl Listing {
    pub(super) fn read(source: &Source) -> Self {
        let (mut listing, name) = (Self::default(), path::name(&source.file));
        match name {
            "Pipfile.lock" => listing.read_json_lock(source),
            // rye's lock files are in pip's format.
            _ if is_lock(name) && !name.starts_with("requirements") => listing.read_toml_lock(source),
            "pyproject.toml" | "Pipfile" => listing.read_toml(source),
            "setup.cfg" => listing.read_setup_cfg(source),
            "setup.py" => listing.read_setup_py(source),
            _ if role::is_yaml(name) => listing.read_conda(source),
            _ => listing.read_requirements(source),
        }
        listing
    }

    pub(super) fn pins(&self, python: Option<(u16, u16)>) -> Vec<Pin> {
        requirement::pins(&self.wanted, python)
    }

    fn add(&mut self, wanted: Option<Wanted>, group: &str, keeper: Keeper) {
        self.wanted.extend(wanted.map(|wanted| Wanted { group: group.to_owned(), keeper, ..wanted }));
    }

    fn read_requirements(&mut self, source: &Source) {
        let all = source.text.as_str();
        let mut heading = all.lines().take_while(|line| line.is_empty() || line.starts_with('#'));
        let says_generated = heading.any(|line| text::has_part(line, &["generated", "pip-compile", "do not edit"]));
        let keeper = if says_generated || all.contains("--hash=") || all.contains("# via") {
            Keeper::Generator
        } else {
            Keeper::Person
        };
        for line in all.lines() {
            let code = line.split(" #").next().unwrap_or(line).trim_end_matches('\\').trim();
            let options = [("--requirement", false), ("--constraint", true), ("-r", false), ("-c", true)];
            match options.iter().find_map(|(option, is_constraint)| Some((code.strip_prefix(option)?, *is_constraint)))
            {
                Some((file, is_constraint)) => {
                    self.includes.push((file.trim_start_matches([' ', '=']).to_owned(), is_constraint))
                }
                None => {
                    let requirement = code.split(" --").next().unwrap_or(code);
                    self.add(Wanted::parse(&source.word(span_of(all, requirement))), "", keeper);
                }
            }
        }
    }

    /// Lock files run to megabytes, and every tool writes `name` and `version` on lines of their own.
    fn read_toml_lock(&mut self, source: &Source) {
        let mut name = None;
        for line in source.text.lines() {
            let value = |key: &str| line.strip_prefix(key)?.strip_prefix(" = \"")?.strip_suffix('"');
            if let Some((name, version)) = name.zip(value("version")) {
                let wanted = Wanted::new(name, &source.word(span_of(&source.text, version)), None);
                self.add(wanted.filter(Wanted::brings_tox), "", Keeper::Lock);
            }
            name = value("name").or(name).filter(|_| !line.starts_with('['));
        }
    }

    fn read_json_lock(&mut self, source: &Source) {
        let Ok(document) = Document::parse(source.clone()) else { return };
        let sections = document.root.entries().into_iter().map(|(_, section)| section).chain([&*document.root]);
        for (name, package) in sections.flat_map(yaml::Node::entries) {
            let wanted = package.get("version").and_then(|version| Wanted::new(name, &document.word(version), None));
            self.add(wanted.filter(Wanted::brings_tox), "", Keeper::Lock);
        }
    }

    fn read_toml(&mut self, source: &Source) {
        if let Ok(document) = toml_edit::Document::parse(source.text.as_str()) {
            self.read_table(source, document.as_table(), "", 0);
        }
    }

    /// The tools differ in where they keep their lists, but each has `dependenc` or `packages` in a key on the way.
    fn read_table(&mut self, source: &Source, table: &dyn TableLike, parent: &str, depth: usize) {
        let is_list = |key: &str| key.contains("dependenc") || matches!(key, "packages" | "dev-packages");
        for (key, item) in table.iter().filter(|(key, _)| (parent, *key) != ("tool", "tox") && depth < 6) {
            match item {
                Item::Value(Value::Array(items)) if is_list(key) || is_list(parent) => {
                    let group = if key == "dependencies" && parent == "project" { "" } else { key };
                    for text in items.iter().filter_map(|item| toml_string(source, item)) {
                        let is_constraint = key.starts_with("constraint");
                        self.add(
                            Wanted::parse(&text.whole()).map(|wanted| Wanted { is_constraint, ..wanted }),
                            group,
                            Keeper::Person,
                        );
                    }
                }
                // Poetry and Pipenv write `tox = "^3"`, or `tox = { version = "^3" }`.
                _ if is_list(parent) => {
                    let version =
                        item.get("version").unwrap_or(item).as_value().and_then(|value| toml_string(source, value));
                    let version = version.map(|version| version.whole()).unwrap_or_default();
                    let start = table.key(key).and_then(toml_edit::Key::span).map(|span| span.start);
                    let whole = start.zip(version.exact_place()).map(|(start, end)| source.place(start..end.span.end));
                    self.add(Wanted::new(key, &version, whole), parent, Keeper::Person);
                }
                _ => item.as_table_like().into_iter().for_each(|inner| self.read_table(source, inner, key, depth + 1)),
            }
        }
    }

    fn read_setup_cfg(&mut self, source: &Source) {
        let Ok(ini) = toxfmt_ini_reader::parse(&source.text) else { return };
        for section in ini
            .sections
            .iter()
            .filter(|section| matches!(section.name, "options" | "options.extras_require" | "extras"))
        {
            for entry in
                section.entries.iter().filter(|entry| section.name != "options" || entry.key.contains("require"))
            {
                let group = if entry.key == "install_requires" { "" } else { &entry.key };
                for line in &entry.lines {
                    let code = line.text.split(" #").next().unwrap_or_default();
                    let word = source.word(line.span.start..line.span.start + code.len());
                    self.add(Wanted::parse(&word), group, Keeper::Person);
                }
            }
        }
    }

    /// Takes each string that reads as a requirement, for an extra that is not known.
    fn read_setup_py(&mut self, source: &Source) {
        for mut rest in source.text.lines() {
            while let Some(at) = rest.find(['"', '\'', '#']).filter(|at| !rest[*at..].starts_with('#')) {
                let Some((string, after)) = rest[at + 1..].split_once(&rest[at..=at]) else { break };
                self.add(Wanted::parse(&source.word(span_of(&source.text, string))), "*", Keeper::Person);
                rest = after;
            }
        }
    }

    fn read_conda(&mut self, source: &Source) {
        let Ok(document) = Document::parse(source.clone()) else { return };
        for item in
            yaml::items(document.root.get("dependencies")).flat_map(|item| item.get("pip").unwrap_or(item).items())
        {
            self.add(Wanted::parse(&document.word(item)), "", Keeper::Person);
        }
    }
}
