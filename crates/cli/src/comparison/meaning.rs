//! What counts when two values of a setting are compared.

use std::collections::BTreeSet;

use serde_json::Value;

use super::requirement;
use super::resolve::Settings;

/// These say where other values came from or which tox may read them, and those values are compared.
const NO_EFFECT_OF_THEIR_OWN: [&str; 5] = ["base", "config_file_path", "min_version", "tox_root_name", "type"];

/// Ways to choose `package`, the weaker first.
const PACKAGE_SWITCHES: [(&str, &str); 2] = [("use_develop", "editable"), ("skip_install", "skip")];

const SETS: [&str; 7] =
    ["allowlist_externals", "dependency_groups", "depends", "disallow_pass_env", "extras", "labels", "pass_env"];

/// Leaves the settings that decide what tox does.
pub(super) fn effective(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    settings.retain(|key, _| !NO_EFFECT_OF_THEIR_OWN.contains(&key.as_str()));
    if settings.contains_key("package") {
        for (switch, package) in PACKAGE_SWITCHES {
            if settings.remove(switch) == Some(Value::Bool(true)) {
                settings.insert("package".to_owned(), package.into());
            }
        }
    }
    if let Some(Value::Array(requires)) = settings.get_mut("requires") {
        // A migration raises the version of tox on purpose.
        requires.retain(|entry| requirement::canonical(&text(entry)).is_none_or(|(name, _)| name != "tox"));
    }
    settings
}

/// The lines of each value that make the difference; `None` if the values mean the same.
pub(super) fn contrast(key: &str, old: &Value, new: &Value) -> Option<[Vec<String>; 2]> {
    let shown = match (old, new) {
        _ if old == new => return None,
        (Value::Number(old), Value::Number(new)) if old.as_f64() == new.as_f64() => return None,
        (Value::Array(_), Value::Array(_)) => {
            let lists = [old, new].map(lines);
            match key {
                "env_list" => lists.map(|names| vec![names.join(", ")]),
                "deps" | "requires" | "constraints" => contrast_requirements(lists),
                _ if SETS.contains(&key) => contrast_sets(&lists, str::to_owned),
                _ => contrast_sequences(lists),
            }
        }
        _ => [old, new].map(lines),
    };
    shown.iter().any(|side| !side.is_empty()).then_some(shown)
}

pub(super) fn lines(value: &Value) -> Vec<String> {
    match value {
        Value::Null => Vec::new(),
        Value::Array(items) => items.iter().map(text).collect(),
        _ => vec![text(value)],
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// pip's options count by text and order; requirements by meaning, in any order.
fn contrast_requirements(lists: [Vec<String>; 2]) -> [Vec<String>; 2] {
    let [(old_options, old), (new_options, new)] =
        lists.map(|lines| lines.into_iter().partition::<Vec<_>, _>(|line| line.starts_with('-')));
    let [old_options, new_options] = contrast_sequences([old_options, new_options]);
    let spelling = |line: &str| requirement::canonical(line).map_or_else(|| line.to_owned(), |(_, spelling)| spelling);
    let [old, new] = contrast_sets(&[old, new], spelling);
    [[old_options, old].concat(), [new_options, new].concat()]
}

fn contrast_sets(lists: &[Vec<String>; 2], identity: impl Fn(&str) -> String) -> [Vec<String>; 2] {
    [(0, 1), (1, 0)].map(|(side, other)| {
        let others: BTreeSet<_> = lists[other].iter().map(|item| identity(item)).collect();
        lists[side].iter().filter(|item| !others.contains(&identity(item))).cloned().collect()
    })
}

/// Drops the items with which both start, and those with which both end.
fn contrast_sequences([old, new]: [Vec<String>; 2]) -> [Vec<String>; 2] {
    let start = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    [old, new].map(|items| items[..items.len() - end].to_vec())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::contrast;

    #[test]
    fn order_counts_only_where_tox_or_pip_heed_it() {
        let differs = |key, one: &str, other: &str| contrast(key, &json!([one, other]), &json!([other, one])).is_some();
        assert!(!differs("deps", "a", "b"));
        assert!(!differs("pass_env", "A", "B"));
        assert!(differs("deps", "-r a.txt", "-r b.txt"));
        assert!(differs("commands", "a", "b"));
        assert!(differs("base_python", "a", "b"));
        assert!(differs("env_list", "a", "b"));
    }

    #[test]
    fn an_empty_string_is_not_an_absent_value() {
        assert_eq!(contrast("set_env", &json!(""), &json!(null)), Some([vec![String::new()], vec![]]));
    }

    #[test]
    fn a_repeated_command_is_a_difference() {
        assert_eq!(contrast("commands", &json!(["a"]), &json!(["a", "a"])), Some([vec![], vec!["a".to_owned()]]));
    }
}
