//! Which settings of a TOML configuration carry a review mark.

use toml_edit::{DocumentMut, Item, Table, TableLike};
use toxfmt_tox::keys::{self, Scope};

use crate::sides::{Config, Kind};

const MARK: &str = "# toxfmt: review";
/// Their defaults do.
const FOLLOW_BASE_PYTHON: [&str; 2] = ["virtualenv_spec", "wheel_build_env"];

/// The table that holds tox's settings; empty for INI.
pub(crate) struct Marks(Table);

impl Marks {
    pub(crate) fn of(config: &Config) -> Self {
        let root = config.text.parse::<DocumentMut>().ok().and_then(|document| match config.kind {
            Kind::ToxToml => Some(document.into_table()),
            Kind::Pyproject => document.get("tool")?.get("tox")?.as_table().cloned(),
            Kind::ToxIni | Kind::SetupCfg => None,
        });
        Self(root.unwrap_or_default())
    }

    /// Whether a mark stands on the setting, or on a value that it may inherit or refer to.
    pub(crate) fn covers(&self, environment: Option<&str>, key: &str) -> bool {
        if FOLLOW_BASE_PYTHON.contains(&key) && self.covers(environment, "base_python") {
            return true;
        }
        let Some(environment) = environment else {
            // What a label runs also depends on the `labels` of each environment.
            return is_marked(&self.0, Scope::Core, key) || (key == "labels" && self.is_marked_anywhere(key, true));
        };
        let own_table = self.0.get("env").and_then(|tables| tables.get(environment)).and_then(Item::as_table_like);
        if own_table.is_some_and(|table| is_marked(table, Scope::Env, key)) {
            return true;
        }

        let own_value = own_table.and_then(|table| table.get(key)).map(Item::to_string);
        let refers = own_value.as_ref().is_some_and(|text| text.contains("\"ref\"") || text.contains("{["));
        if own_value.is_some() && !refers {
            return false;
        }
        let may_use_other_environments = refers || own_table.is_some_and(|table| table.contains_key("base"));
        self.is_marked_anywhere(key, may_use_other_environments)
    }

    /// For a name that nothing declares. A mark that warns of such names stands in the table of a declared one.
    pub(crate) fn covers_other_names(&self, key: &str) -> bool {
        self.is_marked_anywhere(key, true)
            || (FOLLOW_BASE_PYTHON.contains(&key) && self.covers_other_names("base_python"))
    }

    fn is_marked_anywhere(&self, key: &str, also_in_environments: bool) -> bool {
        // A key of both scopes, such as `skip_missing_interpreters`, takes its default from the root.
        if keys::find(Scope::Core, key).is_some() && is_marked(&self.0, Scope::Core, key) {
            return true;
        }
        self.0.iter().any(|(name, item)| match name {
            "env" if !also_in_environments => false,
            "env" | "env_base" => subtables(item).any(|table| is_marked(table, Scope::Env, key)),
            _ => item.as_table_like().is_some_and(|table| is_marked(table, Scope::Env, key)),
        })
    }
}

fn subtables(item: &Item) -> impl Iterator<Item = &dyn TableLike> {
    item.as_table_like().into_iter().flat_map(|table| table.iter()).filter_map(|(_, item)| item.as_table_like())
}

fn is_marked(table: &dyn TableLike, scope: Scope, key: &str) -> bool {
    let is_the_key = |name: &str| keys::find(scope, name).map_or(name, |known| known.name) == key;
    table.iter().any(|(name, _)| is_the_key(name) && entry_is_marked(table, name))
}

/// Looks above the key and inside its value.
fn entry_is_marked(table: &dyn TableLike, name: &str) -> bool {
    let Some((key, item)) = table.get_key_value(name) else { return false };
    let above = [Some(key.leaf_decor()), item.as_table().map(Table::decor)];
    above.into_iter().filter_map(|decor| decor?.prefix()?.as_str()).any(|comments| comments.contains(MARK))
        || match item.as_table() {
            Some(inner) => inner.iter().any(|(name, _)| entry_is_marked(inner, name)),
            None => item.to_string().contains(MARK),
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_covers_its_key_wherever_that_value_goes() {
        let toml = r#"
            # toxfmt: review: a default
            skip_missing_interpreters = false

            [env_run_base]
            # toxfmt: review: inherited
            commands = []
            # toxfmt: review: one variable
            set_env.A = "1"

            [env.own]
            commands = []
            deps = [
              # toxfmt: review: inside the value
              "a",
            ]

            [env.refers]
            commands = [{ replace = "ref", of = ["env_run_base", "commands"], extend = true }]
        "#;
        let marks = Marks::of(&Config::new("tox.toml", toml, ".".into()));
        for (environment, key) in [("py", "commands"), ("py", "set_env"), ("own", "deps"), ("refers", "commands")] {
            assert!(marks.covers(Some(environment), key), "{environment}.{key}");
        }
        for (environment, key) in [("own", "commands"), ("py", "deps"), ("py", "description")] {
            assert!(!marks.covers(Some(environment), key), "{environment}.{key}");
        }
        assert!(marks.covers(Some("own"), "skip_missing_interpreters"));
        assert!(marks.covers_other_names("skip_missing_interpreters"));
        assert!(!marks.covers(None, "env_list"));
    }
}
