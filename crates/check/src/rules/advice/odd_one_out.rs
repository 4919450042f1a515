use std::collections::BTreeMap;

use toxfmt_model::{Config, Role};
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::platform::is_machine_name;

use super::listed::placed_names;
use crate::finding::{Span, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "odd-one-out",
    summary: "A factor or name that lacks what all its siblings have",
    explanation: "Siblings differ only in their numbers. If each but one has a condition, or each but one a `base`, a \
        new release was probably added in one place only. That environment passes, but tests something else.",
    mistake: r#"env_list = ["django42", "django52"]

[env_run_base]
deps = [{ replace = "if", condition = "factor.django42", then = ["django<5"], extend = true }]"#,
    remedy: r#"env_list = ["django42", "django52"]

[env_run_base]
deps = [
  { replace = "if", condition = "factor.django42", then = ["django<5"], extend = true },
  { replace = "if", condition = "factor.django52", then = ["django<6"], extend = true },
]"#,
    run,
    ..Rule::ADVICE
};

/// By what is left of them without numbers, the members of each family with their places.
type Families<'c> = BTreeMap<String, BTreeMap<&'c str, Span>>;

fn run(config: &Config, report: &mut Report) {
    let (layout, names) = (&config.layout, config.names());
    let (mut factors, mut environments) = (Families::new(), Families::new());
    for (name, span) in placed_names(config) {
        name.split('-').for_each(|factor| join(&mut factors, factor, &span));
        join(&mut environments, name, &span);
    }
    let has_condition = |factor: &str| {
        names.asked_for.contains(factor) || layout.find(Role::Env, factor).is_some() || is_machine_name(factor)
    };
    for family in factors.values().filter(|family| family.keys().any(|factor| names.asked_for.contains(factor))) {
        // One Python often needs something of its own, which says nothing about another.
        let least = if family.keys().all(|factor| is_interpreter(factor)) { 2 } else { 1 };
        if let Some((odd, span, sibling)) = odd_one(family, least, has_condition) {
            let message = format!("no condition names {}, though one names each of its siblings", code(odd));
            report.add(span, message, format!("give it what {} has", code(sibling)));
        }
    }
    let is_ini = report.ini.is_some();
    let has_base = |name: &str| match layout.find(Role::Env, name) {
        Some(at) if is_ini || layout.sections[at].node.get("base").is_some() => true,
        _ => layout.generated().is_none_or(|generated| generated.contains_key(name)),
    };
    for (odd, span, sibling) in environments.values().filter_map(|family| odd_one(family, 2, has_base)) {
        let message = format!(
            "{} has no {}, though each of its siblings has",
            code(odd),
            report.wording.pick("`base`", "section")
        );
        report.add(span, message, format!("give it what {} has", code(sibling)));
    }
}

fn join<'c>(families: &mut Families<'c>, name: &'c str, span: &Span) {
    let stem = name.replace(|c: char| c.is_ascii_digit() || c == '.', "");
    if stem.len() < name.len() {
        families.entry(stem).or_default().entry(name).or_insert_with(|| span.clone());
    }
}

/// The only member that fails the test, with its place and a sibling, if at least `least` pass.
fn odd_one<'f>(
    family: &'f BTreeMap<&str, Span>,
    least: usize,
    passes: impl Fn(&str) -> bool,
) -> Option<(&'f str, &'f Span, &'f str)> {
    let (usual, odd): (Vec<_>, Vec<_>) = family.iter().partition(|(name, _)| passes(name));
    match (odd.as_slice(), usual.last()) {
        ([(name, span)], Some((sibling, _))) if usual.len() >= least => Some((name, span, sibling)),
        _ => None,
    }
}
