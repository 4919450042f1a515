use toxfmt_model::{Config, Shape, Site};
use toxfmt_tox::ini;
use toxfmt_tox::keys::Runner;
use toxfmt_tox::requirement::{self, Invalid};

use crate::finding::code;
use crate::rule::{Report, Rule};
use crate::wording::Wording;

pub(super) static RULE: Rule = Rule {
    name: "invalid-requirement",
    summary: "A requirement that pip cannot read",
    explanation: "Each item of `deps` is one line of a requirements file. An item of `requires`, or of `deps` in a \
        packaging environment, is a plain requirement without options. `constraints` lists files, not \
        versions.",
    mistake: r#"[env_run_base]
deps = ["pytest pytest-cov"]"#,
    remedy: r#"[env_run_base]
deps = ["pytest", "pytest-cov"]"#,
    run,
    ..Rule::ANY
};

/// The options that tox reads in `deps`, and whether each takes a value.
const OPTIONS: [(&str, bool); 17] = [
    ("--index-url", true),
    ("--pypi-url", true),
    ("--extra-index-url", true),
    ("--constraint", true),
    ("--requirement", true),
    ("--editable", true),
    ("--find-links", true),
    ("--no-binary", true),
    ("--only-binary", true),
    ("--trusted-host", true),
    ("--use-feature", true),
    ("--config-settings", true),
    ("--no-index", false),
    ("--prefer-binary", false),
    ("--require-hashes", false),
    ("--pre", false),
    ("--no-deps", false),
];

fn run(config: &Config, report: &mut Report) {
    let wording = report.wording;
    let is_about_packages =
        |site: &&Site| site.shape != Shape::Any && matches!(site.key.name, "deps" | "requires" | "constraints");
    // Most are a bare name.
    let needs_a_look = |text: &str| {
        (!text.starts_with(char::is_alphabetic)
            || !text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-'))
            && !text.contains("\\\n")
    };
    for site in config.values.texts.iter().filter(is_about_packages).filter(|site| needs_a_look(site.text())) {
        let is_plain =
            site.key.name == "requires" || config.layout.sections[site.section].is_only_read_by(Runner::Build);
        let mut start = 0;
        for whole in site.text().split('\n') {
            let span = config.document.span_in(site.node, &(start..start + whole.len()));
            start += whole.len() + 1;
            let line = whole.split(" #").next().unwrap_or(whole).trim();
            let remedy = match site.key.name {
                _ if ini::split_condition(line).is_some() => None,
                "constraints" => constraint(line),
                _ if is_plain => plain(whole.trim(), wording),
                _ => pip_line(line, wording),
            };
            if let Some(remedy) = remedy {
                report.add(
                    &span,
                    format!("{} is not valid in `{}`, so the install fails", code(whole.trim()), site.key.name),
                    remedy,
                );
            }
        }
    }
}

fn remedy(invalid: Invalid, wording: Wording) -> &'static str {
    let in_ini = match invalid {
        Invalid::FactorCondition => "put a space after the colon of a condition",
        Invalid::SeveralRequirements => "give each requirement a line of its own, without commas",
        Invalid::Marker => "after `;` comes a marker such as `python_version < '3.12'`; a comment starts with `#`",
        Invalid::Name => "start with the name of a package; a list of one line is split at each comma",
        _ => invalid.remedy(),
    };
    wording.pick(invalid.remedy(), in_ini)
}

fn constraint(line: &str) -> Option<&'static str> {
    let is_pin = requirement::parse(line).is_ok_and(|requirement| !requirement.specifiers.is_empty());
    (is_pin || line.starts_with('-')).then_some("give the path or URL of a constraints file, and nothing else")
}

fn plain(line: &str, wording: Wording) -> Option<&'static str> {
    match line.chars().next() {
        Some('-' | '.' | '/') => Some("only requirements such as `name>=1` can stand here, no options or paths"),
        _ if line.contains('{') => None,
        _ => requirement::parse(line).err().map(|invalid| remedy(invalid, wording)),
    }
}

fn pip_line(line: &str, wording: Wording) -> Option<&'static str> {
    if line.starts_with('-') {
        return option(line, wording);
    }
    let line = line.split(" -").next().unwrap_or(line);
    let ends_with = |endings: &[&str]| endings.iter().any(|ending| line.ends_with(ending));
    match line.chars().next() {
        None | Some('#') => None,
        _ if ends_with(&[".txt", ".in"]) && !line.contains("://") && !line.starts_with('{') => {
            Some("put `-r` before a requirements file")
        }
        Some('.' | '~') => None,
        _ if line.contains(['{', '/', '\\', '$'])
            || line.starts_with("file:")
            || ends_with(&[".whl", ".gz", ".zip"]) =>
        {
            None
        }
        _ => requirement::parse(line).err().map(|invalid| remedy(invalid, wording)),
    }
}

fn option(line: &str, wording: Wording) -> Option<&'static str> {
    let name = line.split([' ', '\t', '=']).next().unwrap_or(line);
    let (is_known, lacks_value) = match OPTIONS.iter().find(|(known, _)| name.len() > 2 && known.starts_with(name)) {
        Some((known, takes_value)) => (true, *takes_value && *known == line),
        None => (line[1..].starts_with(['i', 'c', 'r', 'e', 'f', 'C', '{']) || name.contains('{'), line.len() == 2),
    };
    match (is_known, lacks_value) {
        (false, _) => Some("a requirements file cannot hold this option: put it into `install_command`"),
        (true, true) => Some(
            wording.pick("put the option and its value into one string", "put the option and its value on one line"),
        ),
        (true, false) => None,
    }
}
