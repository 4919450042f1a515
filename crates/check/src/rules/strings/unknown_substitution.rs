use toxfmt_model::{Config, Shape, Site, did_you_mean};
use toxfmt_tox::braces::{self, Group, Subject};
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::substitution::{self, is_key_char};

use crate::finding::{Fix, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "unknown-substitution",
    summary: "A substitution that tox does not know",
    explanation: "tox leaves an unknown `{name}` in the text, and replaces `{name:text}` with `text`. A key of your \
        own is not a substitution; refer to it as `{[table]key}`. Braces that seem meant for a program, as \
        in Python code or a format string, get no finding unless tox changes them. `\\{` and `\\}` keep \
        tox away from them.",
    mistake: r#"[env_run_base]
change_dir = "{tox_rot}/tests""#,
    remedy: r#"[env_run_base]
change_dir = "{tox_root}/tests""#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::ANY
};

/// Substitutions of tox 3, with what to write now.
const DROPPED: [(&str, &str); 3] =
    [("homedir", "{home}"), ("distdir", "{work_dir}{/}dist"), ("distshare", "{work_dir}{/}dist")];
/// What cibuildwheel and the like replace themselves.
const OF_OTHER_TOOLS: [&str; 5] = ["project", "package", "wheel", "dest_dir", "delocate_archs"];

fn run(config: &Config, report: &mut Report) {
    for (site, group) in config.values.groups.iter().filter(|(site, _)| site.shape != Shape::EnvItem) {
        let span = || config.document.span_in(site.node, &group.span);
        let lacks_argument = || group.arguments.is_none_or(|text| text.is_empty() || text.starts_with(':'));
        match group.subject {
            Subject::Name(name @ ("env" | "glob" | "factor")) if lacks_argument() => {
                let message = format!("`{{{name}}}` needs a name after a colon, so tox rejects it");
                report.add(&span(), message, r"add one, or keep tox away with `\{` and `\}`");
            }
            Subject::Name("opts" | "packages") if site.key.name == "install_command" => {}
            Subject::Name(name) if !group.is_known() => unknown(config, site, group, name, report),
            Subject::Other if site.text()[group.span.clone()].starts_with("{env.") && !is_code(site) => {
                let message = report.wording.pick(
                    "only a condition has `env.NAME`, so tox leaves this in the text",
                    "a variable's name follows a colon, so tox leaves this in the text",
                );
                report.add(&span(), message, "write `{env:NAME}`");
            }
            _ => {}
        }
    }
    for site in config.values.texts.iter().filter(|site| site.text().contains('{') && !is_code(site)) {
        let Some(inside) = braces::left_open(site.text()) else { continue };
        let name = &inside[..inside.find(|c| !is_key_char(c)).unwrap_or(inside.len())];
        if matches!(name, "env" | "posargs") || substitution::setting_name(name).is_some() {
            report.add(
                &site.node.span,
                format!("`{{{name}` is never closed, so tox leaves it in the text"),
                "add the `}`",
            );
        }
    }
}

fn unknown(config: &Config, site: &Site, group: &Group, name: &str, report: &mut Report) {
    let guess = guess(config, name).filter(|_| name.len() > 5 || group.arguments.is_some());
    let dropped = DROPPED.iter().find(|(old, _)| *old == name);
    let is_own_key = [0, site.section].iter().any(|&at| config.layout.sections[at].node.get(name).is_some())
        && !config.requires_other_plugin();
    if guess.is_none() && dropped.is_none() && !is_own_key && !is_meant_for_tox(site, group, name) {
        return;
    }
    let remedy = match dropped {
        Some((_, new)) => format!("tox 4 dropped it; write `{new}`"),
        None if is_own_key => report
            .wording
            .pick(
                "put the value into a table of your own, and write `{[table]key}`",
                "name its section too, as in `{[section]key}`",
            )
            .to_owned(),
        None if is_upper(name) && guess.is_none() => {
            format!("for a variable, write {}", code(&format!("{{env:{name}}}")))
        }
        None => {
            let quotes = report.wording.pick(" in single quotes", "");
            did_you_mean(guess, format!(r"if the braces are meant for the program, write `\{{` and `\}}`{quotes}"))
        }
    };
    let outcome =
        if group.arguments.is_some() { "puts what follows the colon in its place" } else { "leaves it in the text" };
    let message = format!("tox knows no substitution {}, and {outcome}", code(name));
    let start = group.span.start + 1;
    let name_span = config.document.exact_span(site.node, &(start..start + name.len())).filter(|_| !is_code(site));
    // A program may have a placeholder of its own such as `{workdir}`, but hardly one that starts as tox's do.
    let is_safe =
        |guess: &str| !is_free_text(site) || ["tox", "env", "posargs", "py_"].iter().any(|it| guess.starts_with(it));
    let fix = name_span.zip(guess).map(|(span, guess)| Fix::replace(span, guess).safe_if(is_safe(guess)));
    report.add(&config.document.span_in(site.node, &group.span), message, remedy).fixed_by(fix);
}

fn guess(config: &Config, typo: &str) -> Option<&'static str> {
    let own = substitution::ALL.iter().flat_map(|row| [Some(row.name), row.alias]).flatten();
    let paths =
        [Scope::Core, Scope::Env].into_iter().flat_map(keys::all).filter(|key| key.value_type == ValueType::Path);
    config.closest(typo, own.chain(paths.flat_map(|key| key.spellings())))
}

/// Whether the string may be a program or a sentence, whose braces are its own.
fn is_code(site: &Site) -> bool {
    site.text().len() > 200 || site.text().contains([' ', '\n', '('])
}

fn is_free_text(site: &Site) -> bool {
    matches!(site.shape, Shape::Word | Shape::Any) || matches!(site.key.name, "set_env" | "description" | "platform")
}

fn is_meant_for_tox(site: &Site, group: &Group, name: &str) -> bool {
    let (before, after) = (&site.text()[..group.span.start], &site.text()[group.span.end..]);
    if group.arguments.is_some() || !is_free_text(site) {
        return true;
    }
    let looks_like_tox = ["tox", "env_", "py_"].iter().any(|start| name.starts_with(start))
        || name.ends_with("dir")
        || name.ends_with("_root");
    let is_path = after.starts_with('/') || after.starts_with("{/}");
    let is_alone = before.is_empty() && after.is_empty();
    (looks_like_tox || is_path || is_alone || is_upper(name))
        && !is_code(site)
        && !before.ends_with(['$', '%', '@', '{', '^'])
        && !OF_OTHER_TOOLS.contains(&name)
        && name.starts_with(char::is_alphabetic)
}

fn is_upper(name: &str) -> bool {
    name.len() > 1 && !name.contains(|c: char| c.is_ascii_lowercase())
}
