//! The lowest tox that reads a TOML configuration correctly. Where that depends on which environment is loaded, the
//! answer holds for the most demanding one that there could be: it may be too high, but never too low.

mod node;
mod scan;
mod text;

pub use self::node::Data;
use crate::release::Release;

/// The lowest tox that reads `root`, a table in the shape of tox.toml, as tox 4.70 does.
pub fn lowest_tox(root: &Data) -> Release {
    scan::Scan::new(node::Node::of(root)).run()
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

    fn floor(toml: &str) -> String {
        let root = toml.parse::<DocumentMut>().unwrap().into_table().into_inline_table();
        lowest_tox(&data(&root.into())).to_string()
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
        assert_eq!(floor("vars.a = '{[vars]a}'\nenv.a.description = '{[vars]a}'"), "4.21.1");
    }
}
