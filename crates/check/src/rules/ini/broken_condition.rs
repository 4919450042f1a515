use toxfmt_model::Config;
use toxfmt_tox::keys::{Key, ValueType};
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::{braces, ini, platform};

use crate::finding::{Fix, code};
use crate::ini::{IniFile, Line};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "broken-condition",
    summary: "A condition that tox does not take for one, or that covers nothing",
    explanation: "tox 4 needs a space after the colon, and commas between alternatives; otherwise the whole line counts \
        for every environment. A condition covers only its own line, however the next ones are indented.",
    mistake: "[testenv]\ndeps = py312:pytest",
    remedy: "[testenv]\ndeps = py312: pytest",
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::INI
};

fn run(config: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    for (_, entry, key) in ini.values() {
        for (at, line) in entry.lines.iter().enumerate() {
            let is_continued = at > 0 && entry.lines[at - 1].goes_on();
            match &line.condition {
                Some((written, _)) if braces::has_substitution(written) => {
                    let message = format!("tox takes {} for a condition, which no environment meets", code(written));
                    report.add(&ini.place(written), message, r"write the colon as `\:`, or leave it out");
                    report.explain(&ini.place(line.code));
                }
                // A sentence may have any colon.
                _ if key.name == "description" => {}
                Some((written, _)) if line.content.is_empty() => heading(ini, written, entry.lines.get(at + 1), report),
                Some(_) => {}
                None => misspelt(config, ini, line, key, is_continued, report),
            }
        }
    }
}

/// A condition on a line of its own, above lines that are indented further.
fn heading(ini: &IniFile, written: &str, next: Option<&Line>, report: &mut Report) {
    let indent = |text: &str| ini.indent_at(ini.place(text).start).len();
    // On the key's own line, the indent is the key's.
    let starts_line = ini.text[..ini.place(written).start].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    if starts_line && next.is_some_and(|next| next.condition.is_none() && indent(next.code) > indent(written)) {
        let message = "a condition covers only its own line, so every environment gets the lines below";
        report.add(&ini.place(written), message, format!("start each of them with {}", code(&format!("{written}:"))));
    }
}

fn misspelt(config: &Config, ini: &IniFile, line: &Line, key: &Key, is_continued: bool, report: &mut Report) {
    let Some((written, rest)) = line.code.split_once(':') else { return };
    let is_factor = |factor: &str| {
        let factor = factor.trim_start_matches('!');
        let names = config.names();
        names.factors.contains(factor)
            || names.asked_for.contains(factor)
            || is_interpreter(factor)
            || platform::is_platform(factor)
    };
    let are_factors = |list: &str| {
        ini::few_names(list).is_some_and(|names| names.iter().flat_map(|name| name.split('-')).all(is_factor))
    };
    let colon = ini.place(written).end;
    let (remedy, fix) = if rest.starts_with(char::is_whitespace) {
        // `py311 py312: ...`
        let mut parts = written.split([' ', '|']).filter(|part| !matches!(*part, "" | "or" | "and"));
        if written.is_empty() || !parts.all(are_factors) {
            return;
        }
        ("put `,` between alternatives, and `-` between factors that must all be there", None)
    } else {
        // A URL, a drive, a test's name and an argument such as `app:main` have such a colon by right.
        let is_argument = is_continued && !rest.starts_with('-');
        if rest.starts_with(['/', '\\', ':']) || is_argument || written.contains(' ') || !are_factors(written) {
            return;
        }
        // A path may be spelt so. No requirement, variable or program is.
        let is_safe = !matches!(key.value_type, ValueType::Path | ValueType::String);
        ("put a space after the colon", Some(Fix::new("Add a space", colon + 1..colon + 1, " ").safe_if(is_safe)))
    };
    let message = format!("tox takes {} for a part of the value, not for a condition", code(&format!("{written}:")));
    report.add(&(ini.place(written).start..colon + 1), message, remedy).fixed_by(fix);
    report.explain(&ini.place(line.code));
}
