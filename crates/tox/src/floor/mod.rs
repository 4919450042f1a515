//! The lowest tox that reads a TOML configuration correctly, with the place and the cause of each need.
//!
//! Where that depends on which environment is loaded, the answer holds for the most demanding one that there could be:
//! it may be too high, but never too low. A caller that must not raise a false alarm looks at [`Demand::is_certain`].

mod construct;
mod data;
mod position;
mod scan;
mod text;
mod values;
mod variables;

use toxfmt_syntax::{Node, Span};

pub use self::construct::Construct;
pub use self::data::Data;
use self::scan::Scan;
pub use self::text::{condition_floor, lowest_for_braces};
use crate::release::Release;
use crate::since;

/// One use of a construct, and the first tox that reads it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Demand<'a> {
    pub release: Release,
    pub construct: Construct,
    /// The key, substitution or package mode itself; empty for other constructs.
    pub written: &'a str,
    pub span: Span,
    /// The table and key that hold the construct, or refer to it.
    pub path: Vec<&'a str>,
    /// The release before `release` misreads it. Otherwise that depends on the values, the environment or the plugins.
    pub is_certain: bool,
}

/// The greatest [`Demand`] of some [`Data`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Need {
    pub release: Release,
    /// Words that can follow "cannot read".
    pub construct: &'static str,
    /// The table and key that hold the construct, or refer to it.
    pub path: Vec<String>,
}

/// A demand without its place.
#[derive(Clone, Copy)]
struct Floor {
    release: Release,
    construct: Construct,
    is_certain: bool,
}

impl Floor {
    const fn certain(release: Release, construct: Construct) -> Self {
        Self { release, construct, is_certain: true }
    }

    const fn possible(release: Release, construct: Construct) -> Self {
        Self { release, construct, is_certain: false }
    }
}

/// Everything below `root`, which is tox's root table, that `release` does not read. In the order of the text.
pub fn demands_above<'a>(release: Release, root: &'a Node<'a>) -> Vec<Demand<'a>> {
    let mut demands = Scan::for_all_above(release.max(since::TOML), root).run(|_| true);
    // A value is met again for each setting that refers to it.
    demands.sort_by_cached_key(|demand| {
        (demand.span.start, demand.construct as u8, demand.written, demand.release, !demand.is_certain)
    });
    demands.dedup_by_key(|demand| (demand.span.clone(), demand.construct, demand.written, demand.release));
    demands
}

/// What decides the lowest tox for tox's root table; `None` if the first release that reads TOML will do.
pub fn greatest_demand<'a>(root: &'a Node<'a>) -> Option<Demand<'a>> {
    Scan::for_greatest(root).run(|_| true).pop()
}

/// The lowest tox that reads `root`, a table in the shape of tox.toml, as the newest does.
#[deprecated(note = "use `greatest_demand`")]
pub fn lowest_tox(root: &Data) -> Release {
    Need::of(greatest_demand(&root.to_node())).release
}

/// What decides the lowest tox; of several constructs with that floor, the first that is found.
#[deprecated(note = "use `greatest_demand`")]
pub fn greatest_need(root: &Data) -> Need {
    Need::of(greatest_demand(&root.to_node()))
}

/// What decides the lowest tox that reads the lists of names, which it must do even to provision a newer one.
pub fn greatest_demand_to_provision<'a>(root: &'a Node<'a>) -> Option<Demand<'a>> {
    let demand = Scan::for_greatest(root).run(|key| matches!(key, "env_list" | "envlist" | "labels")).pop()?;
    Some(Demand { release: demand.release.min(since::EARLY_PROVISIONING), ..demand })
}

/// As [`greatest_demand_to_provision`], for [`Data`].
#[deprecated(note = "use `greatest_demand_to_provision`")]
pub fn lowest_to_provision(root: &Data) -> Need {
    Need::of(greatest_demand_to_provision(&root.to_node()))
}

impl Need {
    fn of(demand: Option<Demand>) -> Self {
        let (release, construct, path) = match demand {
            Some(Demand { release, construct, path, .. }) => (release, construct, path),
            None => (since::TOML, Construct::Toml, Vec::new()),
        };
        Self { release, construct: construct.describe(), path: path.into_iter().map(str::to_owned).collect() }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use toml_edit::{DocumentMut, Value};

    use super::*;

    fn data(value: &Value) -> Data {
        match value {
            Value::String(text) => Data::String(text.value().clone()),
            Value::Boolean(value) => Data::Bool(*value.value()),
            Value::Array(items) => Data::Array(items.iter().map(data).collect()),
            Value::InlineTable(table) => Data::table(table.iter().map(|(key, value)| (key, data(value)))),
            _ => Data::Number,
        }
    }

    fn parse(toml: &str) -> Data {
        data(&toml.parse::<DocumentMut>().unwrap().into_table().into_inline_table().into())
    }

    fn floor(toml: &str) -> String {
        let document = toxfmt_syntax::parse(toml).unwrap();
        greatest_demand(&document.root).map_or(since::TOML, |demand| demand.release).to_string()
    }

    #[test]
    fn gives_each_demand_once_with_its_place() {
        let toml =
            "vars.a = '{home}'\nenv.a = { description = '{[vars]a}', change_dir = '{[vars]a}', extras = ['{x}'] }";
        let document = toxfmt_syntax::parse(toml).unwrap();
        let demands = demands_above(since::TOML, &document.root);
        let found = demands.iter().map(|demand| (&toml[demand.span.clone()], demand.construct, demand.is_certain));
        let expected = [("'{home}'", Construct::Substitution, true), ("'{x}'", Construct::WordInBraces, false)];
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }

    /// No fixture can show these: 4.71.0 is not on the index.
    #[test]
    fn knows_what_only_the_newest_releases_read() {
        assert_eq!(floor("env_list = [{ product = [{ py = { prefix = 'py3', start = 14, stop = 12 } }] }]"), "4.71");
        let command = "{ replace = 'if', condition = 'env.A', then = ['pip', '{packages}'], else = ['uv'] }";
        assert_eq!(floor(&format!("env.a.install_command = {command}")), "4.71");
    }

    #[test]
    fn a_setting_that_set_env_reads_cannot_read_it_back_in_older_releases() {
        let folder = "env.a.change_dir = 'suites{env:PART:}'\nenv.a.set_env.PART = '/a'";
        assert_eq!(floor(folder), "4.21.1");
        assert_eq!(floor(&format!("{folder}\nenv.a.set_env.CONFIG = '{{change_dir}}/ssh.conf'")), "4.39");
    }

    #[test]
    fn references_that_double_at_each_step_are_not_followed_for_ever() {
        let step = |n: usize| {
            let next = format!("{{ replace = 'ref', of = ['v', 'a{}'] }}", n + 1);
            format!("v.a{n} = {{ replace = 'if', condition = 'env.A', then = {next}, else = {next} }}\n")
        };
        let chain: String = (0..35).map(step).collect();
        let start = "env.a.set_env = [{ replace = 'ref', of = ['v', 'a0'], extend = true }]";
        assert_eq!(floor(&format!("{chain}v.a35 = [{{ A = '1' }}]\n{start}")), Release::NEWEST.to_string());
    }

    #[test]
    #[allow(deprecated, reason = "the released functions must keep working")]
    fn names_the_construct_and_the_key_that_reaches_it() {
        let root = parse("env_list = [{ product = [['a']] }]\nvars.a = '{}'\nenv.a.description = '{[vars]a}'");
        let need = greatest_need(&root);
        assert_eq!((need.construct, need.path.join(".")), ("braces around other text", "env.a.description".into()));
        let names = lowest_to_provision(&root);
        assert_eq!((names.release, names.path.join(".")), (since::PRODUCT, "env_list".into()));
    }

    /// The binary's tests run the real releases on the same files.
    #[test]
    fn gives_each_fixture_its_measured_floor() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/floors");
        let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        assert!(!paths.is_empty());
        for path in paths {
            let toml = fs::read_to_string(&path).unwrap();
            let measured = toml.lines().find_map(|line| line.strip_prefix("# floor: ")).unwrap();
            assert_eq!(floor(&toml), measured, "{}", path.display());
        }
    }

    #[test]
    fn is_not_raised_by_what_the_first_releases_read() {
        for toml in [
            r#"env.a.commands = [["-", "a", "{tty:y:n}", "{/}{:}", '\{\}', { replace = "posargs", extend = true }]]"#,
            r#"env.a.commands = [["{env_python}", "{env:A:{tox_root}}", { replace = "env", name = "A" }]]"#,
            r#"env.a.set_env = { PATH = "{env:PATH}:{env_dir}", B = "{env:OUTSIDE}" }"#,
            "env.a.set_env.A = '1'\nenv.b.set_env.B = '{env:A}'",
            "env.a.set_env = { A = '{env:A:x}', B = 'of {env:A:x}' }",
            r"env.a.set_env.UNREAD = '\{name\}'",
            "[env.'3.13']",
            "shared.deps = ['a']\nenv.a.base = ['shared', 'env_run_base']",
            "vars.a = ['a']\nenv.a.deps = [{ replace = 'ref', of = ['vars', 'a'], extend = true }]",
            "env_list = ['3.13']\ngh-actions.python = '3.13: {a,b}'",
        ] {
            assert_eq!(floor(toml), "4.21.1", "{toml}");
        }
    }

    #[test]
    fn follows_references_in_both_layouts_and_survives_a_loop() {
        assert_eq!(floor("vars.a = '{env_python}'\nenv.a.set_env.A = '{[tool.tox.vars]a}'"), "4.39");
        let spread = "env.a.deps = [{ replace = 'ref', of = ['tool', 'tox', 'vars', 'a'], extend = true }]";
        assert_eq!(floor(&format!("vars.a = 'word'\n{spread}")), "4.56.1");
        let optional = "vars.a = [{ replace = 'if', condition = 'env.A', then = [{ A = '1' }], extend = true }]";
        assert_eq!(floor(&format!("{optional}\n{}", spread.replace("deps", "set_env"))), "4.61.5");
        assert_eq!(floor("sizes.a = '{home}'\nenv.a.description = '{[sizes]{env_name}}'"), "4.60");
        assert_eq!(floor("vars.a = '{[vars]a}'\nenv.a.description = '{[vars]a}'"), "4.21.1");
    }
}
