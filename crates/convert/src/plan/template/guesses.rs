//! Where taking an expression for one unknown word would give a wrong migration.

use toxfmt_ini_reader::Span;
use toxfmt_marks::Mark;
use toxfmt_tox::keys::{self, Scope, ValueType};

use super::refusal::Refusal;
use super::stand_ins::StandIns;
use crate::plan::Plan;

/// The first such place in a rendering, which `plan` is the migration of.
pub(super) fn unsafe_guess(text: &str, plan: &Plan, stand_ins: &StandIns) -> Option<(Refusal<'static>, Span)> {
    let ini = toxfmt_ini_reader::parse(text).ok()?;
    let mut unknown_name = None;
    for section in &ini.sections {
        if stand_ins.find_in(section.name).is_some() {
            if !section.name.contains(':') {
                return Some((Refusal::NotInAString, section.header.clone()));
            }
            unknown_name.get_or_insert(section.header.clone());
        }
        for entry in &section.entries {
            let key = keys::find(Scope::Core, &entry.key).or_else(|| keys::find(Scope::Env, &entry.key));
            let is_scalar =
                key.is_some_and(|key| matches!(key.value_type, ValueType::Bool | ValueType::Int | ValueType::Float));
            let is_toxes = section.name.starts_with("testenv") || matches!(section.name, "tox" | "tox:tox" | "pkgenv");
            let mut typed = entry.lines.iter().map(|line| line.text).filter(|_| is_scalar).chain([&*entry.key]);
            if is_toxes && typed.any(|text| stand_ins.find_in(text).is_some()) {
                return Some((Refusal::NotInAString, entry.span.clone()));
            }
            for line in &entry.lines {
                // What is a whole entry of such a list, or a whole command, is likelier to be several than one.
                let is_whole = match key.map(|key| key.value_type) {
                    Some(ValueType::EnvList) => {
                        unknown_name = unknown_name.or(stand_ins.find_in(line.text).map(|_| line.span.clone()));
                        line.text.split([',', '{', '}']).any(|name| stand_ins.is_one(name.trim()))
                    }
                    Some(ValueType::Commands | ValueType::Command) => {
                        stand_ins.is_one(line.text) && !entry.lines.iter().any(|line| line.text.ends_with('\\'))
                    }
                    _ => false,
                };
                if is_whole {
                    return Some((Refusal::MayBeSeveralWords, line.span.clone()));
                }
            }
        }
    }
    unknown_name.filter(|_| decides_by_name(text, plan)).map(|span| (Refusal::DecidesByName, span))
}

/// Whether the migration settled a condition, or spelt out an interpreter, by the names of the environments.
fn decides_by_name(text: &str, plan: &Plan) -> bool {
    let is_by_name = |mark: &Mark| matches!(mark, Mark::PerEnvironment { .. } | Mark::UnlistedExample { .. });
    plan.notes
        .iter()
        .any(|note| note.mark.as_ref().is_some_and(is_by_name) || matches!(note.code, "dead-line" | "unmet-condition"))
        || (plan.toml.contains("{host_python}") && !text.contains("{host_python}"))
}
