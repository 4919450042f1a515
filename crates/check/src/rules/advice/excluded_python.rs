use foldhash::HashSet;
use toxfmt_model::Config;
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{ANY, Operator, Specifiers, numbers};

use super::listed::{full_version, placed_names, python_of};
use crate::finding::code;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "excluded-python",
    summary: "A Python that `requires-python` excludes",
    explanation: "pip refuses to install the project there. Where that Python is missing, the environment may be skipped \
        for years without a word.",
    pyproject: Some("[project]\nname = \"kiln\"\nversion = \"1\"\nrequires-python = \">=3.11\""),
    mistake: r#"env_list = ["py311", "py310"]"#,
    remedy: r#"env_list = ["py311"]"#,
    run,
    ..Rule::ADVICE
};

fn run(config: &Config, report: &mut Report) {
    let project = report.project.clone();
    let project = project.static_metadata("requires-python");
    let Some(required) = project.and_then(|project| project.get_str("requires-python")) else { return };
    let installs =
        |name: &str| !config.layout.effective(name, "skip_install").is_some_and(|entry| entry.node.is_true());
    let names = placed_names(config).into_iter().filter(|(name, _)| installs(name));
    let in_names = names.filter_map(|(name, span)| Some((python_of(name)?, span)));
    let in_keys =
        config.values.texts.iter().filter(|site| matches!(site.key.name, "base_python" | "default_base_python"));
    let in_keys = in_keys.filter(|site| installs(config.layout.sections[site.section].name));
    let in_keys = in_keys.filter_map(|site| Some(((site.text(), full_version(site.text())?), site.node.span.clone())));
    let mut seen = HashSet::default();
    for ((python, version), span) in in_names.chain(in_keys) {
        if excludes(Specifiers::new(required), version) && seen.insert(python) {
            let message = format!("{} is outside the project's `requires-python`, {}", code(python), code(required));
            report.add(&span, message, "drop this Python here, or allow it there");
        }
    }
}

/// Whether no release of that Python meets the specifiers.
fn excludes(specifiers: Specifiers, (major, minor): (u16, u16)) -> bool {
    let is_left_out = specifiers.iter().any(|it| {
        it.operator == Operator::NotEqual && it.version.ends_with(".*") && numbers(it.version).eq([major, minor])
    });
    is_left_out
        || specifiers.lowest().is_some_and(|lowest| Release::new(major, minor, ANY) < lowest)
        || specifiers.newest_allowed().is_some_and(|newest| newest < Release::new(major, minor, 0))
}
