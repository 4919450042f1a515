use foldhash::HashSet;
use toxfmt_model::{Config, Shape, Site};
use toxfmt_tox::requirement::{self, canonical_name};

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "duplicate-item",
    summary: "A name or a requirement twice in one list",
    explanation: "tox takes a name once, and pip must meet both requirements. Often one of the two was meant to be \
        another.",
    mistake: r#"env_list = ["py313", "py313"]"#,
    remedy: r#"env_list = ["py314", "py313"]"#,
    run,
    ..Rule::ADVICE
};

fn run(config: &Config, report: &mut Report) {
    let mut seen = HashSet::default();
    let is_name = |site: &&Site| matches!(site.shape, Shape::Text | Shape::EnvItem) && site.key.name != "uv_sync_flags";
    for site in config.values.texts.iter().filter(is_name) {
        // What a reference brings into a list of INI may be narrowed there on purpose.
        let Some(list) = site.parent.filter(|list| list.is_array() && list.span.contains(&site.node.span.start)) else {
            continue;
        };
        if !seen.insert((list.id(), site.key.name, identity(site))) {
            let message = format!("{} is in this list already", code(site.text()));
            report.add(&site.node.span, message, "remove one of the two, or correct it");
        }
    }
    // In TOML a table cannot have a key twice.
    let variables = config.values.variables.iter().filter(|(site, entry)| {
        let own = site.parent.is_some_and(|list| list.span.contains(&entry.key_span.start));
        report.ini.is_some() && own && !site.is_conditional && entry.node.as_str().is_some() && entry.key != "file"
    });
    let twice: Vec<_> =
        variables.filter(|(site, entry)| !seen.insert((site.section, "set_env", entry.key.to_string()))).collect();
    for (_, entry) in twice {
        report.add(
            &entry.key_span,
            format!("{} is set above too", code(&entry.key)),
            "remove one of the two; the last counts",
        );
    }
}

/// What two items have in common if they ask for the same thing.
fn identity(site: &Site) -> String {
    match site.key.name {
        "extras" | "dependency_groups" => canonical_name(site.text()),
        "deps" | "requires" => requirement::parse(site.text()).map_or_else(
            |_| site.text().to_owned(),
            |it| {
                format!(
                    "{}[{}];{}",
                    canonical_name(it.name),
                    it.extras.unwrap_or_default(),
                    it.marker.unwrap_or_default()
                )
            },
        ),
        _ => site.text().to_owned(),
    }
}
