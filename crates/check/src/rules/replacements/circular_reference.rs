use foldhash::HashMap;
use toxfmt_model::{Config, Reference, Shape, Site, graph};
use toxfmt_syntax::{Entry, Node, NodeId};
use toxfmt_tox::braces::{self, Group, Subject};

use crate::finding::Span;
use crate::ini::{EntryId, IniFile, Line, Lookup};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "circular-reference",
    summary: "References that lead back to where they start",
    explanation: "tox follows a reference until it meets a plain value, and fails if it comes back to the start. \
        That is easy to do with `env` and `key`, since the environment may inherit the very value that \
        refers to it.",
    mistake: r#"[env.cov]
deps = [{ replace = "ref", env = "cov", key = "deps", extend = true }, "coverage"]"#,
    remedy: r#"[env_run_base]
deps = ["pytest"]

[env.cov]
deps = [{ replace = "ref", of = ["env_run_base", "deps"], extend = true }, "coverage"]"#,
    run,
    ..Rule::ANY
};

/// A reference's place, and the key that it leads to.
type Link<'a> = (Span, &'a Entry<'a>);

fn run(config: &Config, report: &mut Report) {
    let mut links = HashMap::<NodeId, Vec<Link>>::default();
    let mut starts = Vec::new();
    let tables = config.values.replacements.iter().filter_map(|site| {
        Some((site, site.node.span.clone(), Reference::of_table(site.node)?.entry(&config.layout)?))
    });
    let strings = config.values.groups.iter().filter_map(|(site, group)| {
        Some((site, config.document.span_in(site.node, &group.span), target(config, site, group)?))
    });
    // A condition may keep a circle from ever closing.
    for (site, span, entry) in tables.chain(strings).filter(|(site, ..)| !site.is_conditional) {
        links.entry(site.node.id()).or_default().push((span, entry));
        starts.push(site.node);
    }
    let circles = graph::circles(starts, Node::id, |node| {
        let followed = links.get(&node.id()).into_iter().flatten().map(|link| (&link.1.node, Some(link)));
        followed.chain(node.children().map(|child| (child, None))).collect()
    });
    for circle in circles {
        let links: Vec<_> = circle.into_iter().flatten().collect();
        let Some((span, _)) = links.first() else { continue };
        let message = format!(
            "this leads back to itself ({}), so tox cannot resolve it",
            graph::describe(links.iter().map(|link| &*link.1.key))
        );
        report.add(span, message, remedy(report));
    }
    if let Some(ini) = report.ini {
        in_ini(ini, report);
    }
}

fn remedy(report: &Report) -> String {
    format!(
        "refer to the {} that holds the value itself, such as {}",
        report.wording.table(),
        report.wording.run_base()
    )
}

fn in_ini(ini: &IniFile, report: &mut Report) {
    let links = |id: EntryId| {
        let lines = ini.at(id).lines.iter().filter(|line| line.condition.is_none());
        let groups = lines.flat_map(|line| braces::groups(line.content).into_iter().map(move |group| (line, group)));
        let link = |(line, group): (&Line<'_>, Group)| match ini.look_up(&group)? {
            Lookup::Written(target) => Some((target, ini.place(&line.content[group.span]))),
            _ => None,
        };
        groups.filter_map(link).collect()
    };
    let all = ini.sections.iter().enumerate().flat_map(|(at, it)| (0..it.entries.len()).map(move |entry| (at, entry)));
    for circle in graph::circles(all.filter(|&id| ini.at(id).read_as.is_some()), |id| id, links) {
        let way = graph::describe(circle.iter().map(|span| &ini.text[span.clone()]));
        report.add(&circle[0], format!("this leads back to itself ({way}), so tox cannot resolve it"), remedy(report));
    }
}

fn target<'a>(config: &Config<'a>, site: &Site<'a>, group: &Group<'a>) -> Option<&'a Entry<'a>> {
    match group.subject {
        // A variable that names itself reads the shell's.
        Subject::Name("env") if site.shape == Shape::Variable => site
            .parent?
            .entry(group.first_argument()?)
            .filter(|entry| entry.node.id() != site.node.id() && entry.node.as_str().is_some()),
        Subject::Name(name) if site.key.name != "set_env" => config.layout.sections[site.section].own(name),
        _ => match Reference::of_group(group, &config.layout)? {
            Reference::AnyKeyOf(_) => None,
            reference => reference.entry(&config.layout),
        },
    }
}
