use foldhash::HashMap;
use toxfmt_model::{Condition, Config, Role, did_you_mean};
use toxfmt_tox::braces::Subject;
use toxfmt_tox::names::is_interpreter;
use toxfmt_tox::platform;

use crate::finding::code;
use crate::ini::IniFile;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-factor",
    summary: "A condition on a factor or name that no environment has",
    explanation: "Such a condition never holds, and `tox -e` refuses a factor that the file does not declare. \
        Versions of Python, values of `sys.platform` and kinds of machine always count as factors. \
        `{factor:LABEL}` needs a group with that label. In tox.ini a condition makes its factors selectable, so \
        the rule reports those that look like a slip, and lines that no environment of their section gets.",
    mistake: r#"env_list = ["unit", "unit-cov"]

[env_run_base]
deps = [{ replace = "if", condition = "factor.coverage", then = ["pytest-cov"], extend = true }]"#,
    remedy: r#"env_list = ["unit", "unit-cov"]

[env_run_base]
deps = [{ replace = "if", condition = "factor.cov", then = ["pytest-cov"], extend = true }]"#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    if let Some(ini) = report.ini {
        return in_ini(config, ini, report);
    }
    for Condition { node, text, parsed } in &config.values.conditions {
        let (Ok(mentions), names) = (parsed, config.names()) else { continue };
        for span in mentions.factors.iter().filter(|_| !names.is_open) {
            let factor = &text[span.clone()];
            if !names.factors.contains(factor) && !is_always_known(factor) {
                let message = format!("no environment has the factor {}, so it is always false", code(factor));
                report.add(&config.document.span_in(node, span), message, factor_remedy(config, factor));
            }
        }
        for span in &mentions.environments {
            let name = &text[span.clone()];
            if !names.can_run(name) && !name.starts_with('.') && !name.is_empty() && !config.layout.is_packaging(name) {
                let remedy = did_you_mean(
                    config.closest(name, names.all()),
                    "give the whole name, or test a factor with `factor.NAME`",
                );
                report.add(
                    &config.document.span_in(node, span),
                    format!("there is no environment {}, so `env_name` is never that", code(name)),
                    remedy,
                );
            }
        }
    }
    for (site, group) in config.values.groups.iter().filter(|(_, group)| group.subject == Subject::Name("factor")) {
        let (Some(label), names) = (group.first_argument(), config.names()) else { continue };
        if !names.is_open
            && !names.group_labels.contains(label)
            && !label.parse().is_ok_and(|at: usize| at < names.most_groups)
        {
            let remedy = did_you_mean(
                config.closest(label, names.group_labels.iter().copied()),
                r#"label a group of `product` or `factors`, as in `{ db = ["pg", "sqlite"] }`"#,
            );
            let message = format!(
                "no group of factors has the label {}, so this always gives its default or nothing",
                code(label)
            );
            report.add(&config.document.span_in(site.node, &group.span), message, remedy);
        }
    }
}

/// In INI a condition declares its factors for `tox -e`, so only one that cannot hold or looks like a slip is reported.
fn in_ini(config: &Config, ini: &IniFile, report: &mut Report) {
    let mut slips = HashMap::default();
    for (section, entry, _) in ini.values() {
        let is_for_own_names = !section.names.is_empty() && !section.is_base && !entry.is_referenced;
        for line in &entry.lines {
            let Some((written, guard)) = &line.condition else { continue };
            let slip = guard.factors().find_map(|factor| {
                let meant = || {
                    if is_stranger(config, factor) { meant_factor(config, factor) } else { same_python(config, factor) }
                };
                Some((factor, (*slips.entry(factor).or_insert_with(meant))?))
            });
            if let Some((factor, meant)) = slip {
                let message = format!("no environment has the factor {}", code(factor));
                report.add(&ini.place(written), message, did_you_mean(Some(meant), ""));
            } else if is_for_own_names
                && config.may_compare(section.names.len() * (1 + written.len() / 16))
                && section.names.iter().all(|name| line.applies_in(name) == Some(false))
            {
                let message = format!(
                    "no environment of {} meets this condition, so tox never reads the line",
                    code(&ini.text[section.header.clone()])
                );
                report.add(
                    &ini.place(written),
                    message,
                    "a section serves only the names in its header: add one there, or remove the line",
                );
            }
        }
    }
}

/// Whether no declared environment has the factor, and nothing else can make it hold.
pub(in crate::rules) fn is_stranger(config: &Config, factor: &str) -> bool {
    let names = config.names();
    !names.is_open && !names.factors.contains(factor) && !is_always_known(factor)
}

/// The factor that one which nothing has was probably meant to be.
pub(in crate::rules) fn meant_factor<'c>(config: &'c Config, factor: &str) -> Option<&'c str> {
    let names = config.names();
    let letters = |name: &str| name.replace(|c: char| !c.is_alphabetic(), "");
    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
    // `django41` beside `django42` is another release, unless `django42` has no condition of its own.
    let is_candidate = |other: &&str| {
        let is_neglected = !names.asked_for.contains(other) && config.layout.find(Role::Env, other).is_none();
        let is_same_release = digits(other) == digits(factor) && !digits(factor).is_empty();
        (is_neglected && !is_interpreter(other))
            || (is_same_release && !letters(other).is_empty())
            || is_mistyped(factor, other)
    };
    let candidates =
        || names.factors.iter().map(String::as_str).take_while(|_| config.may_compare(1)).filter(is_candidate);
    let is_shortened = |other: &&str| {
        let (own, others) = (letters(factor), letters(other));
        let (short, long) = if own.len() < others.len() { (own, others) } else { (others, own) };
        let is_long_enough = short.len() >= if digits(factor).is_empty() { 3 } else { 2 };
        digits(other) == digits(factor)
            && is_long_enough
            && long.starts_with(&short)
            && !names.asked_for.contains(other)
    };
    let machine = machine_name(factor).filter(|_| !has_factors_for_the_command_line(config));
    machine.or_else(|| config.closest(factor, candidates())).or_else(|| candidates().find(is_shortened))
}

/// Whether letters are swapped, or a short word has one too many or too few inside. `mssql` for `mysql`, `tests` for
/// `test` or `pytestmin` for `pytestmain` is more likely another word.
fn is_mistyped(factor: &str, other: &str) -> bool {
    let sorted = |name: &str| {
        let mut letters: Vec<_> = name.chars().collect();
        letters.sort_unstable();
        letters
    };
    let ends = |name: &str| (name.chars().next(), name.chars().next_back());
    let is_word = factor.chars().all(char::is_alphabetic);
    is_word
        && (sorted(factor) == sorted(other)
            || (factor.len() <= 6 && factor.len() != other.len() && ends(factor) == ends(other)))
}

/// The factor of the file for the same Python, as `py311` is for `py3.11`, if no condition names that one.
fn same_python<'c>(config: &'c Config, factor: &str) -> Option<&'c str> {
    let (names, bare) = (config.names(), |name: &str| name.strip_prefix("py").unwrap_or(name).replace('.', ""));
    let mut others = names.factors.iter().map(String::as_str).take_while(|_| config.may_compare(1));
    let is_meant =
        |other: &&str| is_interpreter(other) && bare(other) == bare(factor) && !names.asked_for.contains(other);
    (is_interpreter(factor) && !names.factors.contains(factor)).then(|| others.find(is_meant))?
}

/// Whether the file leaves it to `tox -e` to say which platform is meant, or to give other factors.
fn has_factors_for_the_command_line(config: &Config) -> bool {
    let mut factors = config.names().asked_for.iter().take_while(|_| config.may_compare(1));
    config.values.texts.iter().any(|site| site.key.name == "platform" && site.is_conditional)
        || factors.any(|factor| is_stranger(config, factor) && machine_name(factor).is_none())
}

/// What tox calls a platform or a kind of machine that people call otherwise.
fn machine_name(factor: &str) -> Option<&'static str> {
    match factor {
        "win" | "windows" | "nt" => Some("win32"),
        "mac" | "macos" | "osx" => Some("darwin"),
        "aarch64" => Some("arm64"),
        "amd64" => Some("x86_64"),
        _ => None,
    }
}

fn is_always_known(factor: &str) -> bool {
    is_interpreter(factor)
        || platform::is_implicit(factor)
        || factor.starts_with('.')
        || matches!(factor, "py" | "alpha" | "beta" | "rc" | "dev")
}

fn factor_remedy(config: &Config, factor: &str) -> String {
    if factor.contains('-') {
        return "a name is split at each `-`: test each factor, and join them with `and`".to_owned();
    }
    let guess =
        machine_name(factor).or_else(|| config.closest(factor, config.names().factors.iter().map(String::as_str)));
    did_you_mean(guess, "add an environment with that factor to `env_list`, or remove the condition")
}
