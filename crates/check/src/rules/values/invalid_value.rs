use toxfmt_model::{Config, Shape, Site, did_you_mean};
use toxfmt_syntax::Value;
use toxfmt_tox::keys::Runner;
use toxfmt_tox::platform::is_platform;
use toxfmt_tox::requirement;

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "invalid-value",
    summary: "A value that the key does not take",
    explanation: "`package`, `runner` and some keys of tox-uv take one of a fixed set. `platform` must match all of \
        `sys.platform`, or the environment is always skipped. `min_version` is a version alone, and a \
        `marker` is written as in PEP 508.",
    mistake: r#"[env_run_base]
package = "wheeel""#,
    remedy: r#"[env_run_base]
package = "wheel""#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

/// What `uv-venv-lock-runner` takes for `package`.
const LOCKED_MODES: &[&str] = &["editable", "wheel", "skip", "uv", "uv-editable"];

fn run(config: &Config, report: &mut Report) {
    for site in config.values.texts.iter().filter(|site| site.shape == Shape::Text && !site.text().contains('{')) {
        let (span, text) = (&site.node.span, site.text());
        match site.key.name {
            _ if !site.key.choices.is_empty() => choice(config, site, report),
            "min_version" if !requirement::is_version(text.trim()) => {
                let remedy = format!("write it like `{}`", report.wording.string("4.22"));
                report.add(span, "this is no version, so tox rejects it", remedy);
            }
            "pass_env" if text.contains('=') => {
                report.add(span, "no variable has this name, so tox passes nothing", "give a value in `set_env`");
            }
            "platform" if !may_be_regular_expression(text) => {
                report.add(
                    span,
                    "this is no regular expression, so the environment fails",
                    "write it like `linux|darwin`",
                );
            }
            "platform" if matches_no_platform(text) => {
                let message = format!("no `sys.platform` is {}, so tox always skips the environment", code(text));
                report.add(span, message, "write `linux`, `darwin` or `win32`, with `|` between several");
            }
            _ => {}
        }
    }
    for setting in
        config.layout.settings.iter().filter(|setting| setting.key.is_some_and(|key| key.name == "commands_retry"))
    {
        if matches!(setting.entry.node.value, Value::Integer(..0)) {
            report.add(&setting.entry.node.span, "tox rejects a negative number of retries", "write 0 for none");
        }
    }
    for command in &config.values.commands {
        if matches!(command.node.items(), [only] if matches!(only.as_str(), Some("-" | "!"))) {
            report.add(
                &command.node.span,
                "this command has no program, so tox rejects it",
                "put the mark before the words of a command",
            );
        }
    }
    for marker in config.values.variables.iter().filter_map(|(_, entry)| entry.node.get("marker")) {
        if marker.as_str().is_some_and(|text| !text.is_empty() && !requirement::is_marker(text)) {
            let remedy = report.wording.pick(
                "write it like `sys_platform == 'linux'`",
                r"a `;` starts a marker; for the sign itself write `\;`, and between paths `{:}`",
            );
            report.add(&marker.span, "this is no marker, so tox rejects it", remedy);
        }
    }
}

fn choice(config: &Config, site: &Site, report: &mut Report) {
    let (key, text) = (site.key, site.text());
    let is_locked = key.name == "package" && config.layout.sections[site.section].is_only_read_by(Runner::Locked);
    let choices = if is_locked { LOCKED_MODES } else { key.choices };
    if choices.contains(&text) || (text.is_empty() && key.plugin.is_some()) {
        return;
    }
    let guess = config.closest(text, choices.iter().copied());
    let consequence = match key.name {
        // Plugins bring their own runners.
        "runner" if guess.is_none() && !matches!(text.split('-').next(), Some("uv" | "venv" | "")) => return,
        "runner" => "so tox cannot run the environment",
        _ => "so tox rejects it",
    };
    let remedy = did_you_mean(guess, format!("write one of `{}`", choices.join("`, `")));
    // A plugin may bring a runner with nearly the name of another.
    let is_safe = key.name != "runner" || !config.requires_other_plugin();
    let fix = guess.map(|guess| Fix::replace(site.node.span.clone(), report.wording.string(guess)).safe_if(is_safe));
    let finding =
        report.add(&site.node.span, format!("{} is no value of `{}`, {consequence}", code(text), key.name), remedy);
    finding.fixed_by(fix);
}

/// False only for what Python's `re` certainly rejects: a repeat of nothing, or a bracket without its partner.
fn may_be_regular_expression(pattern: &str) -> bool {
    let (mut chars, mut depth) = (pattern.chars().peekable(), 0_isize);
    while let Some(c) = chars.next().filter(|_| depth >= 0) {
        match c {
            '\\' => _ = chars.next(),
            '(' => depth += 1,
            ')' => depth -= 1,
            '[' => {
                // In a set, parentheses are plain characters, and so is a `]` that comes first.
                chars.next_if_eq(&'^');
                chars.next_if_eq(&']');
                if !chars.any(|c| c == ']') {
                    return false;
                }
            }
            _ => {}
        }
    }
    depth == 0 && !pattern.starts_with(['*', '+', '?'])
}

fn matches_no_platform(pattern: &str) -> bool {
    const NEVER: [&str; 12] =
        ["win", "windows", "win64", "nt", "mac", "macos", "macosx", "osx", "linux2", "posix", "unix", "ubuntu"];
    let is_never = |name: &str| {
        let lower = name.to_lowercase();
        !is_platform(name) && (is_platform(&lower) || NEVER.contains(&lower.as_str()))
    };
    pattern.split(['|', ',']).map(str::trim).all(is_never)
        || (pattern.contains(',') && pattern.split(',').map(str::trim).all(is_platform))
}
