//! What counts when two values of a setting are compared.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::answer::{Answer, Environment, error_in};
use crate::{Change, requirement};

/// These say where other values came from or which tox may read them, and those values are compared.
const NO_EFFECT_OF_THEIR_OWN: [&str; 6] =
    ["base", "config_file_path", "min_version", "skip_install", "tox_root_name", "use_develop"];

/// These follow from `base_python` and `env_dir`, and the probe makes them up.
const OF_THE_INTERPRETER: [&str; 8] = [
    "env_bin_dir",
    "env_python",
    "env_site_packages_dir",
    "env_site_packages_dir_plat",
    "py_debug",
    "py_dot_ver",
    "py_free_threaded",
    "py_impl",
];

/// The bytes of a list of names that fits on a line.
const SHORT_LIST: usize = 70;

const SETS: [&str; 6] =
    ["allowlist_externals", "dependency_groups", "depends", "disallow_pass_env", "extras", "pass_env"];

/// Leaves the settings that decide what tox does. `listed` is the order in which tox lists the environments.
pub(crate) fn effective(mut answer: Answer, listed: &[String], change: Change) -> Answer {
    let labels = run_order_of_labels(&answer, listed);
    answer.core.settings.extend(labels.map(|labels| ("labels".to_owned(), labels)));
    if let Some(Value::Array(requires)) = answer.core.settings.get_mut("requires")
        && change != Change::Edit
    {
        // A migration or an upgrade raises the version of tox on purpose.
        requires.retain(|entry| requirement::canonical(&text(entry)).is_none_or(|(name, _)| name != "tox"));
    }
    for Environment { settings, .. } in answer.environments.values_mut().chain([&mut answer.core]) {
        settings.retain(|key, _| !NO_EFFECT_OF_THEIR_OWN.iter().chain(&OF_THE_INTERPRETER).any(|other| other == key));
    }
    answer
}

/// What `tox -m` runs for each label: those that the core's `labels` names, and those that have it, as they are listed.
fn run_order_of_labels(answer: &Answer, listed: &[String]) -> Option<Value> {
    let of_the_core = answer.core.settings.get("labels").filter(|labels| error_in(labels).is_none())?.as_object()?;
    let mut labels_by_name = BTreeMap::<String, BTreeSet<String>>::new();
    for (label, name) in
        of_the_core.iter().flat_map(|(label, names)| lines(names).into_iter().map(move |name| (label, name)))
    {
        labels_by_name.entry(name).or_default().insert(label.clone());
    }
    let mut runs = BTreeMap::<String, Vec<&str>>::new();
    for name in listed {
        let env = answer.environments.get(name).filter(|env| !env.is_packaging);
        let mut labels = labels_by_name.remove(name).unwrap_or_default();
        labels.extend(
            env.and_then(|env| env.settings.get("labels")).filter(|own| own.is_array()).into_iter().flat_map(lines),
        );
        labels.into_iter().for_each(|label| runs.entry(label).or_default().push(name));
    }
    Some(json!(runs))
}

/// As [`contrast`], for the keys whose meaning depends on where they stand.
pub(crate) fn contrast_in(
    is_core: bool,
    key: &str,
    sides: [&Environment; 2],
    values: [&Value; 2],
) -> Option<[Vec<String>; 2]> {
    let [old, new] = values;
    match key {
        _ if old == new => None,
        "labels" if is_core => Some(in_one_line(values.map(lines))),
        // They count through what each label runs.
        "labels" => None,
        "platform" if (sides[0].runs, &sides[0].also_runs_on) == (sides[1].runs, &sides[1].also_runs_on) => None,
        "deps" if !sides.into_iter().all(installs_with_pip_or_uv) => contrast("", old, new),
        _ => contrast(key, old, new),
    }
}

fn installs_with_pip_or_uv(env: &Environment) -> bool {
    let command = env.settings.get("install_command").and_then(Value::as_str);
    let is_known = |word: &str| word == "uv" || word.trim_end_matches(|c: char| c.is_ascii_digit()) == "pip";
    command.is_none_or(|command| command.split(|c: char| !c.is_ascii_alphanumeric()).any(is_known))
}

/// The lines of each value that make the difference; `None` if the values mean the same.
fn contrast(key: &str, old: &Value, new: &Value) -> Option<[Vec<String>; 2]> {
    let shown = match (old, new) {
        _ if old == new => return None,
        (Value::Number(old), Value::Number(new)) if old.as_f64() == new.as_f64() => return None,
        (Value::Array(_), Value::Array(_)) => {
            let lists = [old, new].map(lines);
            match key {
                "env_list" => in_one_line(lists),
                "base_python" | "default_base_python" if interpreters(&lists[0]) == interpreters(&lists[1]) => {
                    return None;
                }
                "deps" | "requires" | "constraints" => contrast_requirements(lists),
                _ if SETS.contains(&key) => contrast_sets(&lists, str::to_owned),
                _ => contrast_sequences(lists),
            }
        }
        _ => [old, new].map(lines),
    };
    shown.iter().any(|side| !side.is_empty()).then_some(shown)
}

pub(crate) fn lines(value: &Value) -> Vec<String> {
    match value {
        Value::Null => Vec::new(),
        Value::Array(items) => items.iter().map(text).collect(),
        _ => vec![text(value)],
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// `python3.12`, `py312` and `3.12` ask for the same interpreter.
fn interpreters(specs: &[String]) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let canonical = |spec: &String| {
        let (name, version) = spec.split_at(spec.find(|c: char| c.is_ascii_digit()).unwrap_or(spec.len()));
        let name = if matches!(name, "" | "py") { "python" } else { name };
        let digits = version.chars().take_while(char::is_ascii_digit).count();
        match digits > 1 && !spec.contains(['.', '/', '\\']) {
            true => format!("{name}{}.{}", &version[..1], &version[1..]),
            false => format!("{name}{version}"),
        }
    };
    specs.iter().map(canonical).filter(|spec| seen.insert(spec.clone())).collect()
}

/// pip's options count by text and order; requirements by meaning, in any order.
fn contrast_requirements(lists: [Vec<String>; 2]) -> [Vec<String>; 2] {
    let [(old_options, old), (new_options, new)] =
        lists.map(|lines| lines.into_iter().partition::<Vec<_>, _>(|line| line.starts_with('-')));
    let [old_options, new_options] = contrast_sequences([old_options, new_options].map(|mut options| {
        let mut seen = BTreeSet::new();
        options.retain(|option| seen.insert(option.clone()));
        options
    }));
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

/// Two lists of environments that differ. Long ones are cut down to the names that only one has, or else to the stretch
/// whose order changed.
pub(crate) fn contrast_names(lists: [&Vec<String>; 2]) -> [Vec<String>; 2] {
    if lists.iter().all(|names| names.join(", ").len() <= SHORT_LIST) {
        return lists.map(Vec::clone);
    }
    let sets = lists.map(BTreeSet::from_iter);
    let [(old_shared, only_old), (new_shared, only_new)] =
        [0, 1].map(|side| lists[side].iter().cloned().partition::<Vec<_>, _>(|name| sets[1 - side].contains(name)));
    if old_shared == new_shared { [only_old, only_new] } else { contrast_sequences(lists.map(Vec::clone)) }
}

fn in_one_line(lists: [Vec<String>; 2]) -> [Vec<String>; 2] {
    contrast_names(lists.each_ref()).map(|names| Vec::from_iter((!names.is_empty()).then(|| names.join(", "))))
}

/// The lines of each setting that `text`, the environment's file, gives it.
pub(crate) fn written_settings(environment: &Environment, text: &str) -> BTreeMap<String, Vec<String>> {
    let own_lines = |key: &str, value: &Value| match (key, value) {
        // tox adds variables of its own to these two.
        ("set_env", Value::Object(variables)) => {
            let own = variables.iter().filter(|(name, _)| text.contains(*name));
            own.map(|(name, value)| format!("{name}={}", self::text(value))).collect()
        }
        ("pass_env", _) => lines(value).into_iter().filter(|name| text.contains(name)).collect(),
        _ => lines(value),
    };
    let settings = environment.settings.iter().filter(|(key, _)| environment.written.contains(key));
    let settings = settings.map(|(key, value)| (key.clone(), own_lines(key, value)));
    settings.filter(|(_, lines)| lines.iter().any(|line| !line.is_empty())).collect()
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
    fn an_interpreter_counts_by_what_it_asks_for() {
        let differs = |one: &str, other: &str| contrast("base_python", &json!([one]), &json!([other])).is_some();
        for (one, other) in [("python3.10", "py310"), ("3.13t", "py313t"), ("pypy3.9", "pypy39"), ("python3", "py3")] {
            assert!(!differs(one, other), "{one}");
        }
        for (one, other) in [("python3.1", "py310"), ("pypy3", "pypy"), ("pypy39", "py39"), ("/a/py39", "/a/py3.9")] {
            assert!(differs(one, other), "{one}");
        }
    }

    #[test]
    fn a_long_list_of_names_shows_only_what_changed() {
        let names =
            |numbers: &[u32]| json!(numbers.iter().map(|number| format!("py312-django{number}")).collect::<Vec<_>>());
        let shown = |new: &[u32]| {
            contrast("env_list", &names(&[1, 2, 3, 4, 5, 6]), &names(new)).unwrap().map(|lines| lines.concat())
        };
        assert_eq!(shown(&[2, 3, 4, 5, 6, 7]), ["py312-django1", "py312-django7"]);
        assert_eq!(shown(&[1, 2, 4, 3, 5, 6]), ["py312-django3, py312-django4", "py312-django4, py312-django3"]);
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
