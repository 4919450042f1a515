use toxfmt_model::{Config, Reference, Role, Target, did_you_mean};
use toxfmt_syntax::{Node, quoted_items};
use toxfmt_tox::braces::{self, Subject};
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::substitution::setting_name;
use toxfmt_tox::tables;

use crate::finding::{Edit, Fix, code};
use crate::ini::{IniFile, Lookup};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-reference",
    summary: "A reference that leads to nothing",
    explanation: "tox fails on a `ref` that leads to nothing, and leaves such a `{[table]key}` in the text as it is. \
        A path counts from the top of the file, so in pyproject.toml it starts with `tool.tox`. `of` finds \
        only what is written in that very table, and cannot pass through a name with a dot; `env` and \
        `key` can do both.",
    mistake: r#"[env_run_base]
deps = ["pytest"]

[env.cov]
deps = [{ replace = "ref", of = ["testenv", "deps"], extend = true }]"#,
    remedy: r#"[env_run_base]
deps = ["pytest"]

[env.cov]
deps = [{ replace = "ref", of = ["env_run_base", "deps"], extend = true }]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

/// What is wrong with a reference.
struct Miss<'a> {
    what: String,
    remedy: String,
    /// The path that it must have meant.
    meant: Option<Vec<&'a str>>,
}

fn run(config: &Config, report: &mut Report) {
    if let Some(ini) = report.ini {
        return in_ini(config, ini, report);
    }
    for site in &config.values.replacements {
        let Some(Miss { what, remedy, meant }) =
            Reference::of_table(site.node).and_then(|reference| miss(config, &reference))
        else {
            continue;
        };
        let of = site.node.get("of");
        let fix = meant.zip(of).map(|(path, of)| new_path(config, of, &path).safe());
        report
            .add(&of.unwrap_or(site.node).span, format!("{what}, so tox cannot load `{}`", site.key.name), remedy)
            .fixed_by(fix);
    }
    in_strings(config, report);
}

/// Changes only the items of `of` that are wrong, so that comments between them stay.
fn new_path(config: &Config, of: &Node, path: &[&str]) -> Fix {
    let (items, whole) = (of.items(), Fix::replace(of.span.clone(), format!("[{}]", quoted_items(path))));
    if !config.document.source(of).contains('#') {
        return whole;
    }
    // The items are matched from the end. The first one takes all that the new path has more.
    let (dropped, kept) = items.split_at(items.len().saturating_sub(path.len()));
    let (first, rest) = path.split_at(path.len() + 1 - kept.len());
    let removal = |item: &Node| {
        let after = config.document.text[item.span.end..].trim_start_matches(' ').strip_prefix(',')?;
        Some(Edit::new(item.span.start..config.document.text.len() - after.trim_start_matches(' ').len(), ""))
    };
    let Some(mut edits) = dropped.iter().map(removal).collect::<Option<Vec<_>>>() else { return whole };
    let new_items = kept.iter().zip(std::iter::once(first).chain(rest.chunks(1)));
    let changed = new_items.filter(|(item, new)| !matches!(new, [only] if item.as_str() == Some(only)));
    edits.extend(changed.map(|(item, new)| Edit::new(item.span.clone(), quoted_items(new))));
    Fix::with_edits(whole.title, edits)
}

fn in_ini(config: &Config, ini: &IniFile, report: &mut Report) {
    let entries = ini.sections.iter().flat_map(|section| &section.entries);
    for line in entries.filter(|entry| entry.read_as.is_some() || entry.is_referenced).flat_map(|entry| &entry.lines) {
        // With a default, a key may be missing on purpose.
        for group in braces::groups(line.content).into_iter().filter(|group| group.arguments.is_none()) {
            let Subject::Reference { table: Some(name), key: Some(key) } = group.subject else { continue };
            let is_made_up =
                |name| ini.section(name).is_none() && !config.names().can_run(name) && !name.starts_with('.');
            let (what, remedy) = match ini.look_up(&group) {
                Some(Lookup::NoKey) => {
                    let keys =
                        ini.section(name).into_iter().flat_map(|section| &section.entries).map(|entry| entry.name);
                    let remedy =
                        did_you_mean(config.closest(key, keys), "name a key that is written there, or remove this");
                    (format!("{} has no key {}", code(&format!("[{name}]")), code(key)), remedy)
                }
                Some(Lookup::Computed) if !name.strip_prefix("testenv:").is_some_and(is_made_up) => continue,
                Some(Lookup::NoSection | Lookup::Computed) => {
                    let as_environment = format!("testenv:{name}");
                    let guess = config.closest(name, ini.sections.iter().map(|section| section.name));
                    let guess = ini.section(&as_environment).map(|section| section.name).or(guess);
                    (
                        format!("the file has no {}", code(&format!("[{name}]"))),
                        did_you_mean(guess, "name a section of this file"),
                    )
                }
                Some(Lookup::Written(_)) | None => continue,
            };
            report.add(
                &ini.place(&line.content[group.span]),
                format!("{what}, so tox leaves this in the text"),
                remedy,
            );
        }
    }
}

fn in_strings(config: &Config, report: &mut Report) {
    for (site, group) in &config.values.groups {
        let Some(reference) = Reference::of_group(group, &config.layout) else { continue };
        // `{[tool.tox]key}` also finds the defaults of the root table.
        let is_core_key = match (&reference, group.subject) {
            (Reference::Path(_), Subject::Reference { table: Some("tool.tox"), key: Some(key) }) => {
                !config.layout.prefix.is_empty() && setting_name(key).is_some()
            }
            _ => false,
        };
        let Some(Miss { what, remedy, meant }) = miss(config, &reference).filter(|_| !is_core_key) else { continue };
        // With a default, a key may be missing on purpose.
        if group.arguments.is_some() && meant.is_none() {
            continue;
        }
        let exact = config
            .document
            .exact_span(site.node, &group.span)
            .filter(|_| group.arguments.is_none() && matches!(reference, Reference::Path(_)));
        let text = meant
            .as_deref()
            .and_then(<[_]>::split_last)
            .filter(|(_, table)| !table.is_empty())
            .map(|(key, table)| format!("{{[{}]{key}}}", table.join(".")));
        let consequence =
            if group.arguments.is_some() { "always takes the default" } else { "leaves this in the text" };
        let finding = report.add(
            &config.document.span_in(site.node, &group.span),
            format!("{what}, so tox {consequence}"),
            remedy,
        );
        finding.fixed_by(exact.zip(text).map(|(span, text)| Fix::replace(span, text).safe()));
    }
}

fn miss<'a>(config: &Config<'a>, reference: &Reference<'a>) -> Option<Miss<'a>> {
    match reference {
        Reference::Path(path) | Reference::AnyKeyOf(path) => missing_path(config, path),
        Reference::Env { name, key } => missing_in_environment(config, name, *key),
    }
}

fn missing_path<'a>(config: &Config<'a>, path: &[&'a str]) -> Option<Miss<'a>> {
    let layout = &config.layout;
    let Target::Missing { index, table } = Target::of(layout.file, path) else { return None };
    let what = format!("the file has no {}", code(&path[..=index].join(".")));
    let inner = path.strip_prefix(&["tool", "tox"]).unwrap_or(path);
    let meant = respelt(inner)
        .into_iter()
        .map(|inner| [layout.prefix, &inner].concat())
        .find(|path| Target::of(layout.file, path).found().is_some());
    let remedy = match (&meant, inner) {
        (Some(path), _) => did_you_mean(Some(&path.join(".")), ""),
        (None, ["env", name @ .., key])
            if name.len() > 1 && layout.find(Role::Env, &name.join(".")).is_some()
                || name.len() == 1 && layout.effective(name[0], key).is_some() =>
        {
            format!("write {}", code(&format!("env = \"{}\", key = \"{key}\"", name.join("."))))
        }
        _ => did_you_mean(
            config.closest(path[index], table.entries().iter().map(|entry| &*entry.key)),
            "name a key that is written in this file",
        ),
    };
    Some(Miss { what, remedy, meant })
}

/// The path with TOML's names for the sections of tox.ini, and with each spelling of its key.
fn respelt<'a>(path: &[&'a str]) -> Vec<Vec<&'a str>> {
    let Some((key, table)) = path.split_last() else { return Vec::new() };
    let table = match table {
        ["testenv"] | [tables::ENV, tables::RUN_BASE] => vec![tables::RUN_BASE],
        ["pkgenv"] => vec![tables::PKG_BASE],
        ["tox"] => Vec::new(),
        [section] if section.starts_with("testenv:") => vec!["env", &section["testenv:".len()..]],
        _ => table.to_vec(),
    };
    let aliases =
        keys::find(Scope::Env, key).or(keys::find(Scope::Core, key)).into_iter().flat_map(|key| key.spellings());
    let mut spellings = vec![*key];
    spellings.extend(aliases.map(|alias| -> &'a str { alias }));
    spellings.into_iter().map(|key| [&table[..], &[key]].concat()).collect()
}

fn missing_in_environment<'a>(config: &Config<'a>, name: &str, key: Option<&str>) -> Option<Miss<'a>> {
    let (layout, names) = (&config.layout, config.names());
    // tox reads `set_env` and `base` of any name.
    let needs_environment = !matches!(key, Some("set_env" | "setenv" | "base"))
        || names.can_run(name)
        || layout.base(name).next().is_none();
    let (what, remedy) = if needs_environment && !names.can_run(name) && !layout.is_packaging(name) {
        let remedy = match layout.root.get(name) {
            Some(_) => format!(
                "it is a table, not an environment: write {}",
                code(&format!("of = [{}]", quoted_items([layout.prefix, &[name, key.unwrap_or("KEY")]].concat())))
            ),
            None => did_you_mean(config.closest(name, names.all()), "name an environment of this file"),
        };
        (format!("there is no environment {}", code(name)), remedy)
    } else {
        let key = key.filter(|key| {
            keys::find(Scope::Env, key).is_none()
                && (setting_name(key).is_none() || keys::find(Scope::Core, key).is_some())
        })?;
        let guess = config.closest_key(Scope::Env, key).map(|key| key.name);
        let remedy = did_you_mean(guess, "keep a value of your own in a table outside `env`, and refer to it there");
        (guess.is_some() || !config.requires_other_plugin())
            .then(|| (format!("an environment has no key {}", code(key)), remedy))?
    };
    Some(Miss { what, remedy, meant: None })
}
