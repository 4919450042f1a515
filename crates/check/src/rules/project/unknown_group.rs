use toxfmt_model::Config;
use toxfmt_syntax::Node;

use super::wanted::{is_own_project, report_missing};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-group",
    summary: "A dependency group that the project does not have",
    explanation: "tox fails when it sets the environment up. Names are compared as those of extras are.",
    pyproject: Some("[dependency-groups]\ntest = []"),
    mistake: r#"[env_run_base]
dependency_groups = ["tests"]"#,
    remedy: r#"[env_run_base]
dependency_groups = ["test"]"#,
    run,
    ..Rule::ANY
};

const KEYS: [&str; 2] = ["dependency_groups", "only_groups"];

fn run(config: &Config, report: &mut Report) {
    if !config.values.texts.iter().any(|site| KEYS.contains(&site.key.name)) || !is_own_project(config) {
        return;
    }
    let project = report.project.clone();
    let Some(file) = project.get(&[]) else { return };
    let groups = file.get("dependency-groups").map_or(&[][..], Node::entries).iter().map(|entry| &*entry.key);
    // For uv, its older list of development dependencies is a group too.
    let groups: Vec<_> = groups.chain(project.get(&["tool", "uv", "dev-dependencies"]).map(|_| "dev")).collect();
    report_missing(config, &KEYS, &groups, "dependency-groups", report);
}
