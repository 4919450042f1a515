use toxfmt_model::{Config, Found, Shape, Site, did_you_mean, is_replacement};
use toxfmt_syntax::{Entry, Node, quoted, quoted_items};
use toxfmt_tox::replacement::{self, Field, Kind};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};
use crate::words;

pub(super) static RULE: Rule = Rule {
    name: "replacement-field",
    summary: "A field of a replacement that is unknown, missing or of the wrong type",
    explanation: "tox ignores a field that the kind does not have, and fails on one that is missing. The `default` \
        of `posargs` is a list: of a string, tox passes each letter as a word.",
    mistake: r#"[env_run_base]
commands = [["pytest", { replace = "posargs", default = "tests", extend = true }]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest", { replace = "posargs", default = ["tests"], extend = true }]]"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    for site in &config.values.replacements {
        let Some(kind) = site.node.get_str("replace").and_then(replacement::find) else { continue };
        let mut meant = Vec::new();
        for entry in site.node.entries() {
            match kind.field(&entry.key) {
                Some(field) => known(config, site, kind, field, entry, report),
                None => unknown(config, site.node, kind, entry, &mut meant, report),
            }
        }
        let has = |name| site.node.get(name).is_some() || meant.contains(&name);
        let lacking = match kind.name {
            "ref" if has("of") || (has("env") && has("key")) => None,
            "ref" => Some("`of`, or both `env` and `key`".to_owned()),
            _ => kind.fields().find(|field| field.is_required && !has(field.name)).map(|field| code(field.name)),
        };
        if let Some(lacking) = lacking {
            report.add(
                &site.node.span,
                format!("`{}` needs {lacking}, so tox rejects this table", kind.name),
                format!("add {lacking}"),
            );
        }
    }
}

fn unknown(
    config: &Config,
    table: &Node,
    kind: &Kind,
    entry: &Entry,
    meant: &mut Vec<&'static str>,
    report: &mut Report,
) {
    let names = || kind.fields().map(|field| field.name);
    let guess = config.closest(&entry.key, names()).filter(|name| table.get(name).is_none() && !meant.contains(name));
    meant.extend(guess);
    let remedy = did_you_mean(guess, format!("its fields are `{}`", names().collect::<Vec<_>>().join("`, `")));
    let finding = report.add(
        &entry.key_span,
        format!("`{}` has no field {}, so tox ignores it", kind.name, code(&entry.key)),
        remedy,
    );
    finding.fixed_by(
        guess
            .filter(|_| entry.key_spans().count() == 1)
            .map(|guess| Fix::replace(entry.key_span.clone(), guess).safe()),
    );
}

fn known(
    config: &Config,
    site: &Site,
    kind: &Kind,
    field: &Field,
    Entry { node, key_span, .. }: &Entry,
    report: &mut Report,
) {
    if field.name == "marker" && !matches!(site.shape, Shape::Variable | Shape::Any) {
        report.add(
            key_span,
            "only a variable of `set_env` can have a `marker`, so tox rejects this",
            "use an `if`; a requirement can end in `; marker`",
        );
    }
    let gives_list = kind.name == "posargs" || site.node.get("extend").is_some_and(Node::is_true);
    let shape = match (field.value_type, field.name) {
        (Some(value_type), _) => Shape::of(value_type),
        (None, "default") if gives_list => Shape::Texts,
        (None, "default") => Shape::Text,
        (None, _) => return,
    };
    let has_odd_item =
        field.name == "of" && (node.items().is_empty() || node.items().iter().any(|item| item.as_str().is_none()));
    let is_resolved = is_replacement(node) && kind.name != "posargs" && matches!(field.name, "default" | "pattern");
    if is_resolved || (shape.takes(Found::of(node)) && !has_odd_item) {
        return;
    }
    let corrected = match (shape, node.as_str(), Found::of(node)) {
        (Shape::Texts, Some(path), _) if field.name == "of" => Some(format!("[{}]", quoted_items(path.split('.')))),
        (Shape::Texts, Some(line), _) => words::split(line).map(|words| format!("[{}]", quoted_items(words))),
        (Shape::Bool, Some(text @ ("true" | "false")), _) => Some(text.to_owned()),
        (Shape::Text, _, Found::Int | Found::Float) => Some(quoted(config.document.source(node))),
        _ => None,
    };
    let consequence = match (shape, node.as_str()) {
        // Both work, for all their type.
        (Shape::Bool, Some("true")) if field.name == "extend" => return,
        (Shape::Texts, Some("")) if kind.name == "posargs" => return,
        (Shape::Bool, Some(_)) if field.name == "extend" => "tox takes any text for true",
        (Shape::Texts, Some(_)) if kind.name == "posargs" => "tox makes a word of each letter of a string",
        _ => "tox rejects this",
    };
    let (wanted, example) = shape.describe();
    let remedy =
        corrected.as_ref().map_or(format!("write it like `{example}`"), |text| format!("write {}", code(text)));
    let finding = report.add(&node.span, format!("`{}` takes {wanted}; {consequence}", field.name), remedy);
    // tox takes `extend = "false"` for true, and the list around it may need that.
    let is_safe = field.name != "extend";
    finding.fixed_by(corrected.map(|text| Fix::replace(node.span.clone(), text).safe_if(is_safe)));
}
