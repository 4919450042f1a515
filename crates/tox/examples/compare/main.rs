//! Compares the table of keys with an installed tox and its plugins, and prints what differs.
//!
//! `cargo run -p toxfmt-tox --example compare [PYTHON]`, where PYTHON is the interpreter that has tox. The exit code is
//! 1 if something differs, and 2 if tox could not be asked.

use std::collections::{BTreeMap, BTreeSet};
use std::process::{Command, ExitCode, Stdio};

use toxfmt_tox::keys::{self, Key, Runner, Scope, ValueType};
use toxfmt_tox::release::Release;
use toxfmt_tox::substitution;

/// What `keys.py` prints.
#[derive(Default)]
struct Installed<'a> {
    version: &'a str,
    plugins: BTreeSet<&'a str>,
    /// By whether it is a key of the root, and by its first name.
    keys: BTreeMap<(bool, &'a str), Registered<'a>>,
}

#[derive(Default)]
struct Registered<'a> {
    spellings: BTreeSet<&'a str>,
    /// Python's types; none for a constant.
    types: BTreeSet<&'a str>,
    /// The kinds of environment in which a file can set it.
    readers: BTreeSet<&'a str>,
}

fn main() -> ExitCode {
    let python = std::env::args().nth(1).unwrap_or_else(|| "python3".to_owned());
    let asked = Command::new(&python).args(["-c", include_str!("keys.py")]).stderr(Stdio::inherit()).output();
    let Some(answer) = asked.ok().filter(|output| output.status.success()) else {
        eprintln!("`{python}` could not list the keys of tox; name a Python that has tox installed");
        return ExitCode::from(2);
    };
    let answer = String::from_utf8_lossy(&answer.stdout);
    let installed = read(&answer);
    let differences = differences(&installed);
    differences.iter().for_each(|line| println!("{line}"));
    let plugins: String = installed.plugins.iter().map(|plugin| format!(", {plugin}")).collect();
    let (count, followed) = (differences.len(), Release::NEWEST);
    println!(
        "{count} differences in {} keys of tox {}{plugins}; toxfmt follows {followed}",
        installed.keys.len(),
        installed.version
    );
    ExitCode::from(u8::from(count > 0))
}

fn read(answer: &str) -> Installed<'_> {
    let mut installed = Installed::default();
    for line in answer.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["tox", version] => installed.version = version,
            // tox-uv is a shell around tox-uv-bare, which holds the plugin.
            ["plugin", name] => _ = installed.plugins.insert(name.trim_end_matches("-bare")),
            ["key", reader, kind, ref spellings @ ..] if !spellings.is_empty() => {
                let key = installed.keys.entry((reader == "core", spellings[0])).or_default();
                key.spellings.extend(spellings);
                if kind != "constant" {
                    key.types.insert(kind);
                    key.readers.insert(reader);
                }
            }
            _ => {}
        }
    }
    installed
}

fn differences(installed: &Installed) -> Vec<String> {
    let (mut found, mut met) = (Vec::new(), BTreeSet::new());
    for (&(is_core, name), registered) in &installed.keys {
        let (scope, place) = if is_core { (Scope::Core, "root") } else { (Scope::Env, "environment") };
        let ours = registered.spellings.iter().find_map(|spelling| keys::find(scope, spelling));
        met.extend(ours.map(|key| (is_core, key.name)));
        let problems = match ours {
            Some(key) => compare(key, registered),
            None if registered.types.is_empty() && (substitution::find(name).is_some() || is_of_plugin(name)) => {
                Vec::new()
            }
            None if registered.types.is_empty() => {
                vec!["tox has this constant, and substitution.rs lacks it".to_owned()]
            }
            None => vec![format!("tox has this key, of type {:?}, and the table lacks it", registered.types)],
        };
        found.extend(problems.into_iter().map(|problem| format!("{place} key `{name}`: {problem}")));
    }
    for key in [Scope::Core, Scope::Env].into_iter().flat_map(keys::all) {
        // tox reads these two before there are settings to register.
        let is_expected = key.plugin.is_none_or(|plugin| installed.plugins.contains(plugin))
            && !matches!(key.name, "base" | "factors");
        if is_expected && !met.contains(&(key.scope == Scope::Core, key.name)) {
            found.push(format!("{:?} key `{}`: the table has it, and tox does not", key.scope, key.name));
        }
    }
    found
}

/// Constants that a plugin keeps for itself.
fn is_of_plugin(name: &str) -> bool {
    name == "is_on_gh_action"
}

fn compare(key: &Key, registered: &Registered) -> Vec<String> {
    let mut problems = Vec::new();
    let spellings: BTreeSet<_> = key.spellings().collect();
    if spellings != registered.spellings {
        problems.push(format!("tox spells it {:?}, the table {spellings:?}", registered.spellings));
    }
    // A `Literal` lists its values between quotes.
    let is_choice = |kind: &str| {
        kind.contains("Literal[") && kind.split('\'').skip(1).step_by(2).all(|it| key.choices.contains(&it))
    };
    if let Some(odd) =
        registered.types.iter().find(|kind| !python_types(key.value_type).contains(kind) && !is_choice(kind))
    {
        problems.push(format!("its type is `{odd}` in tox, and {:?} in the table", key.value_type));
    }
    // The table may name more readers than there are. With fewer, `check` would call a key ignored that is not.
    let is_left_out = |id: &&&str| key.scope == Scope::Env && runner(id).is_some_and(|it| !key.runners.contains(&it));
    problems.extend(
        registered.readers.iter().filter(is_left_out).map(|id| format!("`{id}` reads it, and the table says not")),
    );
    problems
}

/// The kind of an environment, from the name of its runner or builder.
fn runner(id: &str) -> Option<Runner> {
    match id {
        _ if id.ends_with("-pep-517") => Some(Runner::Build),
        _ if id.ends_with("-cmd-builder") => Some(Runner::External),
        _ => Runner::named(id),
    }
}

fn python_types(value_type: ValueType) -> &'static [&'static str] {
    match value_type {
        ValueType::Bool => &["bool", "bool | None"],
        ValueType::Int => &["int"],
        ValueType::Float => &["float"],
        ValueType::String => &["str", "Version", "str | None"],
        ValueType::Path => &["Path"],
        ValueType::StringList => &["list[str]"],
        ValueType::StringOrList => &["list[str] | str"],
        ValueType::StringSet => &["set[str]"],
        ValueType::StringMap => &["dict[str, str]"],
        ValueType::Requirements => &["list[Requirement]"],
        ValueType::Deps => &["PythonDeps", "PythonConstraints", "list[Requirement]"],
        ValueType::EnvList => &["EnvList"],
        ValueType::Command => &["Command"],
        ValueType::Commands => &["list[Command]"],
        ValueType::SetEnv => &["SetEnv"],
        ValueType::Labels => &["dict[str, EnvList]"],
        ValueType::Factors => &[],
    }
}
