//! `py312: python3.12` in `base_python` says what tox reads from the name anyway. Such lines are switched off, since
//! TOML could keep them only with a table for each environment.

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::names;

use super::config::Config;
use super::line::Line;
use super::notes::ReadNote;
use super::sections::Kind;
use super::slot::Slot;
use crate::sink::Sink;

pub(super) fn drop_restated_interpreters(config: &mut Config<'_>, sink: &Sink<'_>) {
    for slot in candidates(config) {
        let lines = &config.lines(slot).lines;
        let others: Vec<&Line> = lines.iter().filter(|line| restated_factor(line).is_none()).collect();
        // Where another line applies too, tox tries the restated one first.
        let may_compete = |factor: &str| {
            others.iter().any(|other| {
                let is_path = other.text.literal().is_none_or(|text| text.contains(['/', '\\']));
                is_path || other.guard.holds(&|_| false) || other.guard.factors().any(|named| named == factor)
            })
        };
        let needless = lines.iter().filter(|line| restated_factor(line).is_some_and(|factor| !may_compete(factor)));
        let starts: Vec<usize> = needless.map(|line| line.span.start).collect();
        if !starts.is_empty() {
            sink.note(ReadNote::RestatedInterpreter, &config.entry(slot).key_span);
            config.lines_mut(slot).switch_off(|line| starts.binary_search(&line.span.start).is_ok());
        }
    }
}

/// The conditional `base_python` entries that have nothing behind them, and whose text nothing reads.
fn candidates(config: &Config<'_>) -> Vec<Slot> {
    const MOST_LINES: usize = 200;
    let Some(key) =
        keys::find(Scope::Env, "base_python").filter(|key| key.spellings().any(|name| config.sets_anywhere(name)))
    else {
        return Vec::new();
    };
    let run_base = config.section_of(Kind::RunBase);
    let base_sets_it = run_base.is_some_and(|base| config.slots_of(base, key).next().is_some());
    let has_bases = config.sets_anywhere("base");
    // Dropping a line leaves the key unset there. That is the same only if no base would then step in.
    let stands_alone = |&section: &usize| match config.kinds[section] {
        Kind::RunBase => !has_bases || (0..config.kinds.len()).all(|other| is_last_base(config, other)),
        Kind::Env => !base_sets_it && !has_bases,
        _ => false,
    };
    let sole_slot = |section| <[Slot; 1]>::try_from(config.slots_of(section, key).collect::<Vec<_>>()).ok();
    let slots = (0..config.kinds.len()).filter(stands_alone).filter_map(sole_slot).flatten();
    let is_plain = |slot: &Slot| {
        let lines = config.lines(*slot);
        !slot.is_default()
            && !config.referenced.contains(slot)
            && lines.is_conditional()
            && lines.lines.len() <= MOST_LINES
    };
    let found: Vec<Slot> = slots.filter(is_plain).collect();
    if found.is_empty() || config.substitutes_anywhere(key.name) { Vec::new() } else { found }
}

/// Whether no base follows `testenv` in the section's `base`.
fn is_last_base(config: &Config<'_>, section: usize) -> bool {
    let Some(slot) = config.slot(section, "base").filter(|_| config.kinds[section] == Kind::Env) else { return true };
    let mut bases = config.entry(slot).lines.iter().flat_map(|line| line.text.split(',')).map(str::trim);
    !bases.any(|base| base == "testenv") || bases.next().is_none()
}

/// The factor that the line needs, if its text names that factor's interpreter.
fn restated_factor(line: &Line) -> Option<&str> {
    let named = interpreter(line.text.literal()?)?;
    let is_needed = |factor: &&str| !line.guard.and(&!Guard::factor(factor)).is_possible();
    line.guard
        .factors()
        .filter(|factor| names::is_interpreter(factor))
        .filter(is_needed)
        .find(|factor| interpreter(factor).as_ref() == Some(&named))
}

/// The implementation, and the version without its first dot.
fn interpreter(spec: &str) -> Option<(&str, String)> {
    let (name, version) = spec.split_at(spec.find(|c: char| c.is_ascii_digit()).unwrap_or(spec.len()));
    let name = match name {
        "" | "py" | "python" => "",
        _ if names::is_interpreter(name) => name,
        _ => return None,
    };
    Some((name, version.replacen('.', "", 1)))
}

#[cfg(test)]
mod tests {
    use super::interpreter;

    #[test]
    fn spellings_of_one_interpreter_are_equal() {
        for (factor, spec, is_same) in [
            ("py39", "python3.9", true),
            ("3.13t", "python3.13t", true),
            ("pypy310", "pypy3.10", true),
            ("py310", "pypy3.10", false),
            ("py313", "python3.13t", false),
            ("py39", "python3", false),
            ("py39", "/usr/bin/python3.9", false),
        ] {
            assert_eq!(interpreter(factor) == interpreter(spec), is_same, "{factor} {spec}");
        }
    }
}
