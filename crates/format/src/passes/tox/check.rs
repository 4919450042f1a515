//! Warnings for what tox would reject or ignore.

use foldhash::{HashMap, HashSet};
use toxfmt_tox::keys::{self, Key, Scope, ValueType};
use toxfmt_tox::tables;
use toxfmt_tox::tables::Table;

use super::setting::{KeyMention, settings};
use super::types;
use crate::diagnostic::{Edit, Warning};
use crate::passes::context::Context;
use crate::syntax::{Document, Section, Text, Value, is_bare_key};

pub(in crate::passes) fn check_keys(document: &mut Document, context: &mut Context) {
    let mut unknown = Vec::new();
    for section in &document.sections {
        check_variables(section, context);
        for setting in settings(section) {
            match keys::find(setting.scope, setting.name) {
                Some(key) if key.is_constant() => {
                    context.warnings.push(ignored("constant-key", setting.name, ", which it sets itself", "remove it"));
                }
                Some(key) => context.warnings.extend(setting.value.and_then(|value| check_type(key, value))),
                None => unknown.push(setting),
            }
        }
        if Table::of(&section.path) == Table::Unknown {
            unknown.push(KeyMention { table: &[], scope: Scope::Core, name: &section.path[0], value: None });
        }
    }
    context.warnings.extend(check_packaging_deps(document));
    if !unknown.is_empty() {
        check_unknown(&unknown, document, context);
    }
}

fn check_type(key: &Key, value: &Value) -> Option<Warning> {
    types::misfit(value, key.value_type).map(|misfit| wrong_type(key, misfit))
}

fn wrong_type(key: &Key, misfit: &Value) -> Warning {
    let (words, example) = types::describe(key.value_type);
    let message = format!("`{}` takes {words}, so tox rejects this value", key.name);
    Warning::new("wrong-type", message, format!("write it like `{} = {example}`", key.name), misfit.span())
}

/// Only with `package = "external"` are the `deps` of a packaging environment lines for pip.
fn check_packaging_deps(document: &Document) -> Vec<Warning> {
    let is_packaging = |section: &&Section| match &section.path[..] {
        [env, name] => &**env == "env" && &**name == ".pkg",
        path => Table::of(path) == Table::PkgBase,
    };
    let own = document.sections.iter().filter(is_packaging).flat_map(settings);
    let deps = own.filter(|setting| &**setting.name == "deps").filter_map(|setting| setting.value);
    let may_be_external = |setting: KeyMention| {
        let kind = setting.value.and_then(Value::as_str);
        &**setting.name == "package" && kind.is_none_or(|kind| kind == "external" || kind.contains('{'))
    };
    let misfits = deps.filter_map(types::not_a_requirement);
    let misfits = misfits.filter(|_| !document.sections.iter().flat_map(settings).any(may_be_external));
    let message = "`deps` of a packaging environment takes a list of requirements, so tox rejects this value";
    let remedy = r#"write it like `deps = ["name>=1"]`; options and paths need `package = "external"`"#;
    misfits.map(|misfit| Warning::new("wrong-type", message, remedy, misfit.span())).collect()
}

/// Checks `set_env.NAME = value`, with dotted keys or under a header.
fn check_variables(section: &Section, context: &mut Context) {
    let table = Table::of(&section.path);
    for entry in section.entries.iter().filter(|entry| section.path.len() + entry.keys.len() == table.depth() + 2) {
        let name = section.path.iter().chain(&entry.keys).nth(table.depth());
        if !types::is_string_or_table(&entry.value)
            && let Some(key) = table.scope().zip(name).and_then(|(scope, name)| keys::find(scope, name))
            && key.value_type == ValueType::SetEnv
            && entry.keys.last().is_some_and(|name| !matches!(&**name, "of" | "extend" | "then" | "else" | "default"))
        {
            context.warnings.push(wrong_type(key, &entry.value));
        }
    }
}

fn check_unknown(unknown: &[KeyMention], document: &Document, context: &mut Context) {
    let all = || document.sections.iter().flat_map(settings);
    let present: HashSet<_> =
        all().filter_map(|setting| Some((setting.table, keys::find(setting.scope, setting.name)?.name))).collect();
    let bases = all().filter(|setting| &**setting.name == "base").filter_map(|setting| setting.value?.strings());
    let bases: HashSet<_> = bases.flatten().map(|base| base.strip_prefix("tool.tox.").unwrap_or(base)).collect();
    let mut mentions = HashMap::<_, usize>::default();
    unknown.iter().for_each(|setting| *mentions.entry((setting.table, setting.name)).or_default() += 1);
    let mut suggestions = HashMap::default();

    for setting @ &KeyMention { table, scope, name, value } in unknown {
        // A key that something refers to, or a table that is a base, is a helper and has its use.
        let is_helper = context.references.reach(table, name) || (table.is_empty() && bases.contains(&**name));
        let Some(count) = mentions.remove(&(table, name)).filter(|_| !is_helper) else { continue };
        let mut near_miss = || {
            let key = (*suggestions.entry((scope, name)).or_insert_with(|| keys::suggest(scope, name)))?;
            let edit = Edit::new(name.span.clone(), key.name);
            let fix = (count == 1 && !present.contains(&(table, key.name))).then_some(edit);
            Some(Warning { fix, ..ignored("near-miss", name, "", format!("did you mean `{}`?", key.name)) })
        };
        let is_table = value.is_none_or(|value| matches!(value, Value::Table(_)));
        let warning =
            (table.is_empty() && is_table).then(|| check_table_name(name, context.options.prefix())).flatten();
        context.warnings.extend(warning.or_else(|| check_place(setting)).or_else(&mut near_miss));
    }
}

/// Tables with the names of tox.ini's sections, or with nearly the right name.
fn check_table_name(name: &Text, prefix: &[&str]) -> Option<Warning> {
    const TABLES: [&str; 4] = tables::OWN;
    let header = |path: &str| format!("`[{}]`", [prefix, &[path]].concat().join("."));
    let remedy = match (&**name, name.strip_prefix("testenv:")) {
        ("tox", _) if prefix.is_empty() => "its keys belong at the top of the file, under no header".to_owned(),
        ("tox", _) => "its keys belong under `[tool.tox]`".to_owned(),
        ("testenv", _) => format!("write {} for it, and {} for one environment", header(TABLES[0]), header("env.NAME")),
        ("pkgenv", _) => format!("write {}", header(TABLES[1])),
        (_, Some(env)) if is_bare_key(env) => format!("write {}", header(&format!("env.{env}"))),
        (_, Some(env)) => format!("write {}", header(&format!("env.{env:?}"))),
        _ => {
            let is_near = |table: &&str| name.len() < 16 && strsim::osa_distance(&name.replace('-', "_"), table) <= 1;
            let table = TABLES.into_iter().find(is_near).filter(|_| !TABLES.contains(&&**name))?;
            return Some(ignored("near-miss", name, "", format!("did you mean `{table}`?")));
        }
    };
    Some(ignored("ini-table", name, ", a section of tox.ini", remedy))
}

/// Keys of the other scope, and keys of tox 3.
fn check_place(&KeyMention { scope, name, value, .. }: &KeyMention) -> Option<Warning> {
    const TOX_3: [&str; 6] = ["distdir", "distshare", "downloadcache", "indexserver", "isolated_build", "sdistsrc"];
    if &**name == "whitelist_externals" {
        return Some(ignored("tox3-key", name, ", a key of tox 3", "it is now `allowlist_externals`"));
    }
    if TOX_3.contains(&&**name) {
        return Some(ignored("tox3-key", name, ", a key of tox 3", "remove it"));
    }
    let (other, remedy) = match scope {
        Scope::Core => (Scope::Env, "it is a key of an environment: move it to `env_run_base` or to one environment"),
        Scope::Env => (Scope::Core, "it is a key of the root table: move it there"),
    };
    // A table at the root that shares a name with a key is a plugin's or a helper, unless that key is a table.
    let key = keys::find(other, name).filter(|key| value.is_some() || key.value_type == ValueType::SetEnv);
    key.map(|_| ignored("wrong-table", name, " in this table", remedy))
}

fn ignored(code: &'static str, name: &Text, detail: &str, remedy: impl Into<String>) -> Warning {
    Warning::new(code, format!("tox ignores `{}`{detail}", name.escape_debug()), remedy, name.span.clone())
}
