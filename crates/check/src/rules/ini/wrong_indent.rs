use toxfmt_model::Config;
use toxfmt_tox::ini::SectionKind;
use toxfmt_tox::keys::{self, ValueType};

use crate::finding::code;
use crate::ini::{IniEntry, IniFile, IniSection, Line};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "wrong-indent",
    summary: "A key that is indented, or a line of a value that is not",
    explanation: "A line that is indented further than the key above it belongs to that key's value, even if it looks \
        like a key or a header. Any other line starts a key: tox takes `pytest>=8` for a key `pytest>`, and ignores it.",
    mistake: "[testenv]\npass_env = CI\n  commands = pytest",
    remedy: "[testenv]\npass_env = CI\ncommands = pytest",
    run,
    ..Rule::INI
};

fn run(config: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    for section in ini.sections.iter().filter(|section| section.scope().is_some()) {
        let mut list = None;
        for entry in &section.entries {
            if let Some(line) = swallowed(ini, section, entry) {
                let place = ini.place(line.code);
                let message = format!("this is indented, so tox reads it as a part of {}", code(entry.name));
                report.add(&place, message, "start it in the same column as the key above");
                report.explain(&(place.start..entry.span.end));
            }
            match list.filter(|&above| is_item_of(config, ini, entry, above)) {
                Some(above) => {
                    let key = code(&ini.text[entry.key_span.clone()]);
                    let message = format!("this is not indented, so tox takes {key} for a key, and ignores it");
                    report.add(
                        &entry.key_span,
                        message,
                        format!("indent it, to make it a line of {}", code(above.name)),
                    );
                    report.explain(&entry.span);
                }
                None => list = Some(entry),
            }
        }
    }
}

/// The first line of a value that was meant to start a key or a section.
fn swallowed<'e, 'a>(ini: &IniFile, section: &IniSection, entry: &'e IniEntry<'a>) -> Option<&'e Line<'a>> {
    let is_key = |line: &Line| {
        let name = line.code.split_once('=').filter(|(_, value)| !value.starts_with('=')).map(|(name, _)| name.trim());
        let key = section.scope().zip(name).and_then(|(scope, name)| keys::find(scope, name));
        // Where lines are `name = value` anyway, a plain word may well be a variable or a label.
        let takes_names = entry
            .read_as
            .is_none_or(|own| matches!(own.value_type, ValueType::SetEnv | ValueType::Labels | ValueType::StringMap));
        key.is_some_and(|key| {
            key.plugin.is_none()
                && (!takes_names || key.name.contains('_') || matches!(key.name, "commands" | "deps" | "extras"))
        })
    };
    let is_header = |line: &Line| {
        let name = line.code.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        name.is_some_and(|name| SectionKind::of(name, ini.dialect) != SectionKind::Foreign)
    };
    // The key's own line starts nothing, nor does one that a backslash continues.
    let starts_line = |line: &Line| ini.text[entry.key_span.end..ini.place(line.code).start].contains(['\n', '\r']);
    let lines = entry.lines.iter().enumerate().filter(|(at, line)| match at.checked_sub(1) {
        Some(before) => !entry.lines[before].goes_on(),
        None => starts_line(line),
    });
    lines.map(|(_, line)| line).find(|line| is_key(line) || is_header(line))
}

/// Whether a key that tox does not know reads like a line of the value above it.
fn is_item_of(config: &Config, ini: &IniFile, entry: &IniEntry, above: &IniEntry) -> bool {
    let Some(key) = above.read_as.filter(|_| entry.read_as.is_none() && !entry.is_referenced) else { return false };
    let (name, rest) = (&ini.text[entry.key_span.clone()], ini.text[entry.key_span.end..entry.span.end].trim_start());
    let is_factor = |factor: &str| config.names().factors.contains(factor.trim_start_matches('!'));
    let is_condition = rest.starts_with(':') && (name.contains('{') || name.split(['-', ',']).all(is_factor));
    is_condition
        || match key.value_type {
            ValueType::Deps | ValueType::Requirements => name.ends_with(['<', '>', '~', '!']) || rest.starts_with("=="),
            ValueType::SetEnv => !name.contains(char::is_lowercase),
            ValueType::Commands => name.contains([' ', '{']),
            _ => false,
        }
}
