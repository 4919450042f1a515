use toxfmt_model::{Config, is_replacement};
use toxfmt_syntax::{Entry, Form, Node};
use toxfmt_tox::plugins::{MAPPINGS, Mapping};

use super::mapping::{rows_of_table, values};
use crate::finding::{Edit, Fix};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "mapping-shape",
    summary: "A mapping of tox-gh or tox-gh-actions in the other's form",
    explanation: "tox-gh reads a table of lists, or in INI lines with `=`. tox-gh-actions reads lines with `:`, in TOML \
        as one string. Either looks at its mapping only in GitHub Actions, and there it crashes or ignores it.",
    mistake: r#"env_list = ["py313"]

[gh-actions.python]
"3.13" = ["py313"]"#,
    remedy: r#"env_list = ["py313"]

[gh-actions]
python = """
3.13: py313
""""#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    for mapping @ Mapping { plugin, separator, .. } in MAPPINGS {
        for line in values(config, report.ini, mapping).iter().flat_map(|value| &value.odd_lines) {
            let space = if *separator == '=' { " " } else { "" };
            let remedy = format!("write it like `3.13{space}{separator} py313, lint`");
            report.add(line, format!("{plugin} cannot read a line without `{separator}`"), remedy);
        }
        if report.ini.is_none() {
            in_toml(config, mapping, report);
        }
    }
}

fn in_toml(config: &Config, mapping @ Mapping { plugin, table: name, .. }: &Mapping, report: &mut Report) {
    let layout = &config.layout;
    let has_mapping = |entry: &&Entry| entry.node.get(mapping.key).is_some();
    let outside =
        [layout.file.get("tool"), Some(layout.file)].into_iter().flatten().filter(|_| !layout.prefix.is_empty());
    let misspelt =
        layout.root.entries().iter().filter(|entry| entry.key == *plugin || entry.key.replace('_', "-") == *name);
    let strays = outside
        .flat_map(|table| [table.entry(name), table.entry(plugin)])
        .flatten()
        .chain(misspelt.filter(|it| it.key != *name));
    for entry in strays.filter(has_mapping) {
        report.add(
            &entry.key_span,
            format!("{plugin} does not read this table"),
            format!("write {}", layout.header(&[name])),
        );
    }
    let own = layout.root.get(name);
    if let Some((variables, entry)) = mapping.variables.and_then(|it| Some((it, own?.entry(it.rsplit(':').next()?)?))) {
        let remedy = format!("write {}, with a string of lines for each variable", layout.header(&[variables]));
        report.add(&entry.key_span, format!("{plugin} does not read this table"), remedy);
    }
    let variables = mapping.variables.and_then(|name| layout.root.get(name));
    let of_variables = variables.into_iter().flat_map(|table| table.entries().iter().map(move |entry| (table, entry)));
    for (table, entry) in own.and_then(|table| Some((table, table.entry(mapping.key)?))).into_iter().chain(of_variables)
    {
        if mapping.is_text && entry.node.as_str().is_none() {
            let message = format!("{plugin} reads only a string of lines, and crashes on this in GitHub Actions");
            let remedy = r#"write lines such as `3.13: py313, lint` between `"""`"#;
            report.add(&entry.key_span, message, remedy).fixed_by(as_text(config, table, entry));
        } else if !mapping.is_text && !is_replacement(&entry.node) {
            // A table in the place of a list comes of `3.13` without quotes, which has its own rule.
            let odd =
                entry.node.entries().iter().map(|row| &row.node).filter(|list| !list.is_array() && !list.is_table());
            for node in odd.chain((!entry.node.is_table()).then_some(&entry.node)) {
                let message = format!("{plugin} reads only a table of lists, and fails on this in GitHub Actions");
                let remedy =
                    format!(r#"write `"3.13" = ["py313", "lint"]` under {}"#, layout.header(&[name, mapping.key]));
                report.add(&node.span, message, remedy);
            }
        }
    }
}

/// Writes the rows of a table as one string, where the first of them stood. Comments between them stay.
fn as_text(config: &Config, parent: &Node, Entry { node, key_span, .. }: &Entry) -> Option<Fix> {
    let (document, mut lines) = (config.document, Vec::new());
    for (row, entry) in rows_of_table(node).iter().zip(node.entries()) {
        let list = row.items.as_ref().map(|items| items.iter().map(|(item, _)| *item).collect::<Vec<_>>().join(", "));
        lines.push(format!("{}: {}", row.key, list.as_deref().or(entry.node.as_str())?));
    }
    let is_plain = lines.iter().all(|line| !line.contains(|c: char| c == '"' || c == '\\' || c.is_control()));
    let (first, others) = node.entries().split_first().filter(|_| is_plain)?;
    let end = if document.text.contains("\r\n") { "\r\n" } else { "\n" };
    let text = format!(r#""""{end}{}{end}""""#, lines.join(end));
    let mut edits = match (node.form()?, parent.form()?) {
        (Form::Inline, _) => return Some(Fix::new("Write it as text", node.span.clone(), text).safe()),
        (Form::Header, Form::Implied) => {
            let dot = document.text[..key_span.start].trim_end().strip_suffix('.')?.len();
            let row = format!("{} = {text}", &document.text[key_span.clone()]);
            vec![Edit::new(dot..key_span.end, ""), Edit::new(first.key_span.start..first.node.span.end, row)]
        }
        (Form::Dotted, Form::Header | Form::Dotted) => {
            vec![Edit::new(key_span.end..first.node.span.end, format!(" = {text}"))]
        }
        _ => return None,
    };
    for entry in others {
        let before = &document.text[..entry.key_span.start];
        let statement = before.rfind('\n').filter(|&end| end >= first.node.span.end)? + 1..entry.node.span.end;
        edits.push(Edit::new(document.own_lines(&statement).unwrap_or(statement), ""));
    }
    Some(Fix::with_edits("Write it as text", edits).safe())
}
