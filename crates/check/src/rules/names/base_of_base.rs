use toxfmt_model::{Config, Role, graph};
use toxfmt_syntax::Node;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::tables;

use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "base-of-base",
    summary: "A base whose own base does not count",
    explanation: "tox reads only the tables that an environment's own `base` lists, and does not go on to their \
        bases. So a chain loses the keys of its far end, and a circle never reaches `env_run_base`.",
    mistake: r#"[shared]
description = "run the tests"

[env.unit]
base = ["shared"]

[env.cov]
base = ["unit"]"#,
    remedy: r#"[shared]
description = "run the tests"

[env.unit]
base = ["shared"]

[env.cov]
base = ["unit", "shared"]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    let (layout, sections) = (&config.layout, &config.layout.sections);
    let named = |at: usize| {
        sections[at]
            .node
            .get("base")
            .map_or(&[][..], Node::items)
            .iter()
            .filter_map(|item| Some((item, item.as_str()?)))
    };
    // A table of the root and an environment may share a name; the first is then what is meant.
    let edges = |at| named(at).filter_map(|(item, name)| Some((layout.base(name).next()?, (item, name)))).collect();
    for circle in graph::circles(1..sections.len(), |at| at, edges) {
        let message = format!(
            "these bases form a circle ({}), which tox does not follow",
            graph::describe(circle.iter().map(|(_, name)| *name))
        );
        let remedy =
            format!("list the {}s to inherit from, such as {}", report.wording.table(), report.wording.run_base());
        report.add(&circle[0].0.span, message, remedy);
    }
    for at in (0..sections.len()).filter(|&at| sections[at].role == Role::Env) {
        for (item, name) in named(at) {
            let further = layout
                .base(name)
                .flat_map(named)
                .take_while(|_| config.may_compare(1))
                .flat_map(|(_, name)| layout.base(name).map(move |far| (name, far)));
            let lost =
                further.filter(|(_, far)| *far != at && !sections[at].bases.contains(far)).find_map(|(name, far)| {
                    let mut keys = sections[far]
                        .node
                        .entries()
                        .iter()
                        .take_while(|_| config.may_compare(1))
                        .filter_map(|entry| keys::find(Scope::Env, &entry.key));
                    Some((name, keys.find(|key| key.name != "base" && layout.inherited(at, key.name).is_none())?))
                });
            if let Some((far, key)) = lost {
                let far = if far == tables::RUN_BASE { report.wording.pick(far, "testenv") } else { far };
                let message = format!(
                    "tox does not go on to the bases of {}, so `{}` of {} is not inherited",
                    code(name),
                    key.name,
                    code(far)
                );
                report.add(&item.span, message, format!("list {} here too", code(far)));
            }
        }
    }
}
