use toxfmt_model::{Config, Role, Setting, is_replacement};
use toxfmt_syntax::{Entry, Form, Node, quoted};
use toxfmt_tox::keys::{self, Scope};

use crate::finding::{Edit, Fix, Span, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "dotted-name",
    summary: "A name with a dot that is not quoted",
    explanation: "In TOML a dot separates keys. `[env.3.13]` is the table `13` inside an environment named `3`, and \
        the environment `3.13` gets none of its settings. The same holds for a label, and for a version in \
        `[gh.python]`.",
    mistake: r#"[env.3.13]
description = "the newest Python""#,
    remedy: r#"[env."3.13"]
description = "the newest Python""#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let layout = &config.layout;
    for Setting { entry, section, .. } in config.strays().filter(|setting| setting.entry.node.is_table()) {
        let section = &layout.sections[*section];
        let parent = match section.role {
            Role::Env => layout.root.get("env"),
            Role::Template => layout.root.get("env_base"),
            _ => continue,
        };
        let is_version =
            section.name.ends_with(|c: char| c.is_ascii_digit()) && entry.key.starts_with(|c: char| c.is_ascii_digit());
        let holds_settings = entry.node.entries().iter().any(|inner| keys::find(Scope::Env, &inner.key).is_some());
        if is_version || (holds_settings && section.node.form() == Some(Form::Implied)) {
            add(config, parent, section.name, entry, report);
        }
    }
    let github = layout.root.get("gh").and_then(|table| table.get("python"));
    for table in [layout.root.get("labels"), github].into_iter().flatten() {
        for outer in table
            .entries()
            .iter()
            .filter(|outer| outer.node.form() == Some(Form::Dotted) && !is_replacement(&outer.node))
        {
            outer.node.entries().iter().for_each(|entry| add(config, Some(table), &outer.key, entry, report));
        }
    }
}

/// Reports the name that `stem` and `entry` spell together, or each such name if it has more dots.
fn add(config: &Config, parent: Option<&Node>, stem: &str, entry: &Entry, report: &mut Report) {
    const MOST_BYTES: usize = 255;
    if stem.len() > MOST_BYTES {
        return;
    }
    let name = format!("{stem}.{}", entry.key);
    let goes_on = |inner: &&Entry| inner.node.is_table() && inner.key.starts_with(|c: char| c.is_ascii_digit());
    let longer: Vec<_> = entry.node.entries().iter().filter(goes_on).collect();
    if !longer.is_empty() {
        return longer.into_iter().for_each(|inner| add(config, parent, &name, inner, report));
    }
    let whole =
        |span: &Span| config.document.text[..span.end].ends_with(&name).then(|| span.end - name.len()..span.end);
    let edits: Option<Vec<_>> = entry.key_spans().map(|span| Some(Edit::new(whole(span)?, quoted(&name)))).collect();
    let fix = edits
        .filter(|_| parent.is_some_and(|parent| parent.get(&name).is_none()))
        .map(|edits| Fix::with_edits("Quote the name", edits).safe());
    let message = format!(
        "TOML reads this as {} inside {}, so nothing here counts for {}",
        code(&entry.key),
        code(stem),
        code(&name)
    );
    let span = whole(&entry.key_span).unwrap_or(entry.key_span.clone());
    report.add(&span, message, format!("write {}", code(&quoted(&name)))).fixed_by(fix);
}
