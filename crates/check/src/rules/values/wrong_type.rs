use toxfmt_model::{Cause, Config, Found, Misfit, Shape, Site, is_replacement};
use toxfmt_syntax::{Form, Node, quoted, quoted_items};
use toxfmt_tox::{braces, replacement, tables};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};
use crate::words;

pub(super) static RULE: Rule = Rule {
    name: "wrong-type",
    summary: "A value of the wrong type",
    explanation: "tox.ini has only text, but in TOML tox converts next to nothing: a boolean has no quotes, a list \
        has brackets even for one item, a command is a list of words, and the value of a variable is a \
        string. tox fails when it first needs the value.",
    mistake: r#"[env_run_base]
skip_install = "true""#,
    remedy: "[env_run_base]
skip_install = true",
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    for misfit in config.values.misfits.iter().filter(|misfit| misfit.cause() == Cause::WrongType) {
        let Misfit { site, found } = misfit;
        // `3.13 = [...]` has its own rule.
        if site.shape == Shape::EnvList
            && site.node.form() == Some(Form::Dotted)
            && site.parent.is_some()
            && !is_replacement(site.node)
        {
            continue;
        }
        if report.ini.is_some() {
            in_ini(site, report);
            continue;
        }
        let (wanted, example) = site.shape.describe();
        let is_written_here = site.via.is_none() && !is_replacement(site.node);
        let subject = if is_written_here { "this is" } else { "this gives" };
        let message =
            format!("{subject} {} where `{}` takes {wanted}, so tox rejects it", found.describe(), site.key.name);
        let corrected = is_written_here.then(|| corrected(config, misfit)).flatten();
        let remedy = match &corrected {
            Some(text) => format!("write {}", code(text)),
            None if is_written_here && lacks_replace(site.node) => {
                "if this is a replacement, say which with `replace = \"...\"`".to_owned()
            }
            None => format!("write it like `{example}`"),
        };
        let finding = report.add(&site.via.unwrap_or(site.node).span, message, remedy);
        finding.fixed_by(corrected.map(|text| Fix::replace(site.node.span.clone(), text).safe()));
    }
    for site in config.values.texts.iter().filter(|site| is_no_number(site)) {
        let (wanted, example) = site.shape.describe();
        report.add(
            &site.node.span,
            format!("`{}` takes {wanted}, so tox rejects this", site.key.name),
            format!("write it like `{example}`"),
        );
    }
    own_tables(config, report);
}

/// In INI all is text, and only a switch or a line that needs a `=` can be of the wrong kind.
fn in_ini(site: &Site, report: &mut Report) {
    let (wanted, remedy) = match site.shape {
        Shape::Bool => ("true or false", "write `true` or `false`; a comment after it starts with `#`"),
        Shape::Variables | Shape::Labels | Shape::TextMap => ("lines of `NAME = value`", "put a `=` after the name"),
        _ => return,
    };
    report.add(&site.node.span, format!("`{}` takes {wanted}, so tox rejects this", site.key.name), remedy);
}

fn is_no_number(site: &Site) -> bool {
    let number = || site.text().trim().replace('_', "");
    let is_wrong = match site.shape {
        Shape::Int => number().parse::<i64>().is_err(),
        Shape::Float => number().parse::<f64>().is_err(),
        _ => false,
    };
    is_wrong && !site.text().contains('{')
}

fn lacks_replace(node: &Node) -> bool {
    node.entries().iter().any(|entry| replacement::KINDS.iter().any(|kind| kind.field(&entry.key).is_some()))
}

fn corrected(config: &Config, Misfit { site, found }: &Misfit) -> Option<String> {
    let (source, text) = (config.document.source(site.node), site.text());
    let is_plain = || !text.trim().contains('\n') && !text.trim().is_empty();
    match (site.shape, found) {
        (Shape::Bool, Found::Text | Found::Int) => match source.trim_matches(['"', '\'']).to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Some("true".to_owned()),
            "false" | "no" | "off" | "0" => Some("false".to_owned()),
            _ => None,
        },
        (Shape::Text | Shape::Word | Shape::Variable | Shape::EnvItem, Found::Int | Found::Float) => {
            Some(quoted(source))
        }
        (Shape::Word | Shape::Variable, Found::Bool) => Some(quoted(source)),
        (Shape::TextOrTexts, Found::Float) => Some(format!("[{}]", quoted(source))),
        (Shape::Texts | Shape::EnvList, Found::Text) if !text.contains('#') => {
            Some(format!("[{}]", quoted_items(text.lines().map(str::trim).filter(|line| !line.is_empty()))))
        }
        (Shape::Command, Found::Text) if is_plain() && braces::whole(text).is_none() && !has_other_strings(site) => {
            Some(format!("[{}]", quoted_items(words::split(text.trim())?)))
        }
        (Shape::Commands, Found::Text) if is_plain() => {
            Some(format!("[[{}]]", quoted_items(words::split(text.trim())?)))
        }
        (Shape::Commands, Found::Words) if !source.contains('#') => commands(site.node, source),
        _ => None,
    }
}

/// A lone word among commands may have been meant for its neighbour.
fn has_other_strings(site: &Site) -> bool {
    site.is_item() && !site.text().contains(' ')
}

/// A flat list is one command if it starts with a program and has an option, or several if each item is a line.
fn commands(list: &Node, source: &str) -> Option<String> {
    let lines: Option<Vec<_>> = list
        .items()
        .iter()
        .map(|item| item.as_str().filter(|line| line.contains(' ') && !line.starts_with('-')))
        .collect();
    if let Some(lines) = lines {
        let each: Option<Vec<_>> =
            lines.iter().map(|line| Some(format!("[{}]", quoted_items(words::split(line)?)))).collect();
        return Some(format!("[{}]", each?.join(", ")));
    }
    let (first, rest) = list.items().split_first()?;
    let is_argument = |item: &Node| item.as_str().is_none_or(|word| word.starts_with(['-', '{', '.']));
    (!first.as_str()?.contains(' ') && (rest.is_empty() || rest.iter().any(is_argument))).then(|| format!("[{source}]"))
}

/// `env`, `env_run_base` and the like.
fn own_tables(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    for entry in layout.root.entries() {
        let (name, node) = (&*entry.key, &entry.node);
        let is_list_of_names =
            name == "env" && node.is_array() && node.items().iter().all(|item| item.as_str().is_some());
        if tables::OWN.contains(&name) && !node.is_table() && !is_list_of_names {
            report.add(
                &entry.key_span,
                format!("`{name}` must be a table, so tox rejects the file"),
                "give it a header in single brackets",
            );
        }
        for inner in node.entries().iter().filter(|inner| matches!(name, "env" | "env_base") && !inner.node.is_table())
        {
            let message =
                format!("tox takes {} for an environment, and rejects it since it is no table", code(&inner.key));
            let remedy = format!(
                "settings stand under {}, or for all under {}",
                layout.header(&[name, "NAME"]),
                layout.header(&[tables::RUN_BASE])
            );
            report.add(&inner.key_span, message, remedy);
        }
    }
}
