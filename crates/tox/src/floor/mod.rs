//! The lowest tox that reads a TOML configuration correctly. Where that depends on which environment is loaded, the
//! answer holds for the most demanding one that there could be: it may be too high, but never too low.

mod node;
mod scan;
mod text;
mod variables;

pub use self::node::Data;
use self::node::Node;
pub use self::scan::Need;
use self::scan::Scan;
pub use self::text::{condition_floor, lowest_for_braces};
use crate::release::Release;
use crate::since;

/// The lowest tox that reads `root`, a table in the shape of tox.toml, as the newest does.
pub fn lowest_tox(root: &Data) -> Release {
    greatest_need(root).release
}

/// What decides the lowest tox; of several constructs with that floor, the first that is found.
pub fn greatest_need(root: &Data) -> Need {
    Scan::new(Node::of(root)).everything()
}

/// The lowest tox that reads the lists of names, which it must do even to provision a newer one.
pub fn lowest_to_provision(root: &Data) -> Need {
    let need = Scan::new(Node::of(root)).only(&["env_list", "envlist", "labels"]);
    Need { release: need.release.min(since::EARLY_PROVISIONING), ..need }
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
        lowest_tox(&parse(toml)).to_string()
    }

    #[test]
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
