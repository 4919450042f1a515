use toxfmt_model::Config;
use toxfmt_syntax::Node;

use super::wanted::{is_own_project, report_missing};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-extra",
    summary: "An extra that the project does not have",
    explanation: "A recent tox refuses it; an older one installs nothing for it. Names are compared without regard to \
        case, `-`, `_` and `.`. The rule is silent unless `[project]` lists the extras itself.",
    pyproject: Some("[project]\nname = \"kiln\"\nversion = \"1\"\noptional-dependencies.test = []"),
    mistake: r#"[env_run_base]
package = "deps-only"
extras = ["tests"]"#,
    remedy: r#"[env_run_base]
package = "deps-only"
extras = ["test"]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if !config.values.texts.iter().any(|site| site.key.name == "extras") || !is_own_project(config) {
        return;
    }
    let project = report.project.clone();
    // Poetry takes its own extras where `[project]` has none, even if they are not called dynamic.
    let metadata = project
        .static_metadata("optional-dependencies")
        .filter(|_| project.get(&["tool", "poetry", "extras"]).is_none());
    let Some(metadata) = metadata else { return };
    let extras = metadata.get("optional-dependencies").map_or(&[][..], Node::entries);
    let extras: Vec<_> = extras.iter().map(|entry| &*entry.key).collect();
    report_missing(config, &["extras"], &extras, "project.optional-dependencies", report);
}
