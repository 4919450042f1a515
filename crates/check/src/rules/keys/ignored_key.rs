use toxfmt_model::{Config, Role, Section};
use toxfmt_syntax::{Node, Value, quoted};
use toxfmt_tox::keys::{Key, Runner};

use crate::rule::{Report, Rule};
use crate::wording::Wording;

pub(super) static RULE: Rule = Rule {
    name: "ignored-key",
    summary: "A key that the environment's runner does not read",
    explanation: "Each kind of environment has its own keys. `uv-venv-lock-runner` installs only what uv.lock holds, \
        and ignores `deps` and `skip_install`. A packaging environment runs no commands. `base` counts \
        only in `[env.NAME]`, and `factors` only in `[env_base.NAME]`.",
    mistake: r#"[env.release]
script = "tools/release.py""#,
    remedy: r#"[env.release]
runner = "virtualenv-pep-723"
script = "tools/release.py""#,
    run,
    ..Rule::ANY
};

fn run(config: &Config, report: &mut Report) {
    for setting in &config.layout.settings {
        let section = &config.layout.sections[setting.section];
        let Some(key) = setting.key.filter(|_| section.role != Role::Root) else { continue };
        // A key with its default asks for nothing, and gets it.
        let is_default = |node: &Node| match &node.value {
            Value::Bool(is_on) => key.default == Some(if *is_on { "true" } else { "false" }),
            Value::Array(items) if items.is_empty() => key.default == Some("[]"),
            _ => key.default.is_some_and(|it| {
                it == config.document.source(node) || Some(it) == node.as_str().map(quoted).as_deref()
            }),
        };
        let matters = |node: &Node| !is_default(node) && !config.is_used(node);
        if let Some((reason, remedy)) =
            why_ignored(key, section, report.wording).filter(|_| matters(&setting.entry.node))
        {
            report.add(&setting.entry.key_span, format!("tox ignores `{}` {reason}", setting.entry.key), remedy);
        }
    }
}

fn why_ignored(key: &Key, section: &Section, wording: Wording) -> Option<(&'static str, String)> {
    match key.name {
        _ if key.is_constant() => return Some(("and works the value out itself", "remove it".to_owned())),
        "factors" if section.role != Role::Template => {
            return Some(("outside `env_base`", "make this table an `env_base.NAME`".to_owned()));
        }
        "base" if section.role == Role::Template => {
            return Some(("in an `env_base` table", "take each key that it needs with a `ref`".to_owned()));
        }
        _ => {}
    }
    let runners =
        section.runners.as_ref().filter(|runners| !runners.iter().any(|runner| key.runners.contains(runner)))?;
    let reason = match runners.first()? {
        Runner::Installing => "with this environment's runner",
        Runner::Locked => "with `uv-venv-lock-runner`",
        Runner::Script => "with a PEP 723 runner",
        Runner::Build | Runner::External => "in a packaging environment",
    };
    let runner = |name| wording.setting("runner", name);
    let remedy = match (key.runners, runners.first()?, key.name) {
        (_, Runner::Build | Runner::External, _) => {
            "move it to the environment that runs the commands, or remove it".into()
        }
        ([Runner::Build | Runner::External, ..], ..) => {
            format!("move it to {}", wording.pick("`env_pkg_base`", "`[pkgenv]`"))
        }
        ([Runner::Locked], ..) => format!("set {}, or remove it", runner("uv-venv-lock-runner")),
        ([Runner::Script], ..) => format!("set {}", runner("virtualenv-pep-723")),
        (_, Runner::Locked, "deps") => format!("use `dependency_groups`, or set {}", runner("uv-venv-runner")),
        (_, Runner::Locked, "skip_install") => {
            format!("to leave the project out, write {}", wording.setting("package", "skip"))
        }
        (_, Runner::Script, "deps") => "list them in the script's metadata".into(),
        _ => "remove it, or choose another `runner`".into(),
    };
    Some((reason, remedy))
}
