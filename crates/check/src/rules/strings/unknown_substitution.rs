use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::substitution;

use crate::finding::{Fix, code};
use crate::model::{Config, Shape, Site, did_you_mean};
use crate::rule::{Report, Rule};
use crate::text::braces::{Group, Subject};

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
    run,
};

/// Substitutions of tox 3, with what to write now.
const DROPPED: [(&str, &str); 3] =
    [("homedir", "{home}"), ("distdir", "{work_dir}{/}dist"), ("distshare", "{work_dir}{/}dist")];
/// What cibuildwheel and the like replace themselves.
const OF_OTHER_TOOLS: [&str; 5] = ["project", "package", "wheel", "dest_dir", "delocate_archs"];

fn run(config: &Config, report: &mut Report) {
    for (site, group) in config.values.groups.iter().filter(|(site, _)| site.shape != Shape::EnvItem) {
        let Subject::Name(name) = group.subject else { continue };
        let span = config.document.span_in(site.node, &group.span);
        if matches!(name, "env" | "glob" | "factor")
            && group.arguments.is_none_or(|text| text.is_empty() || text.starts_with(':'))
        {
            report.add(
                &span,
                format!("`{{{name}}}` needs a name after a colon, so tox rejects it"),
                r"add one, or keep tox away with `\{` and `\}`",
            );
        }
        let is_placeholder = matches!(name, "opts" | "packages") && site.key.name == "install_command";
        if group.is_known() || is_placeholder {
            continue;
        }
        let known = substitution::ALL.iter().flat_map(|row| [Some(row.name), row.alias]).flatten();
        let paths = [Scope::Core, Scope::Env]
            .into_iter()
            .flat_map(keys::all)
            .filter(|key| key.value_type == keys::ValueType::Path);
        let guess = config
            .closest(name, known.chain(paths.flat_map(|key| key.spellings())))
            .filter(|_| name.len() > 5 || group.arguments.is_some());
        let dropped = DROPPED.iter().find(|(old, _)| *old == name);
        let is_own_key = [0, site.section].iter().any(|&at| config.layout.sections[at].node.get(name).is_some())
            && !config.requires_other_plugin();
        if guess.is_none() && dropped.is_none() && !is_own_key && !is_meant_for_tox(site, group, name) {
            continue;
        }
        let remedy = match dropped {
            Some((_, new)) => format!("tox 4 dropped it; write `{new}`"),
            None if is_own_key => "put the value into a table of your own, and write `{[table]key}`".to_owned(),
            None if is_upper(name) && guess.is_none() => {
                format!("for a variable, write {}", code(&format!("{{env:{name}}}")))
            }
            None => did_you_mean(
                guess,
                r"if the braces are meant for the program, write `\{` and `\}` in a string with single quotes",
            ),
        };
        let consequence = if group.arguments.is_some() {
            "puts what follows the colon in its place"
        } else {
            "leaves it in the text"
        };
        let name_span =
            config.document.exact_span(site.node, &(group.span.start + 1..group.span.start + 1 + name.len()));
        let fix =
            name_span.zip(guess).filter(|_| !site.text().contains(' ')).map(|(span, guess)| Fix::replace(span, guess));
        report.add(&span, format!("tox knows no substitution {}, and {consequence}", code(name)), remedy).fixed_by(fix);
    }
}

fn is_meant_for_tox(site: &Site, group: &Group, name: &str) -> bool {
    let (before, after) = (&site.text()[..group.span.start], &site.text()[group.span.end..]);
    let is_free_text = matches!(site.shape, Shape::Word | Shape::Any)
        || matches!(site.key.name, "set_env" | "description" | "platform");
    if group.arguments.is_some() || !is_free_text {
        return true;
    }
    let is_code = || site.text().len() > 200 || site.text().contains([' ', '\n', '(']);
    let looks_like_tox = ["tox", "env_", "py_"].iter().any(|start| name.starts_with(start))
        || name.ends_with("dir")
        || name.ends_with("_root");
    let is_path = after.starts_with('/') || after.starts_with("{/}");
    let is_alone = before.is_empty() && after.is_empty();
    (looks_like_tox || is_path || is_alone || is_upper(name))
        && !is_code()
        && !before.ends_with(['$', '%', '@', '{', '^'])
        && !OF_OTHER_TOOLS.contains(&name)
        && name.starts_with(char::is_alphabetic)
}

fn is_upper(name: &str) -> bool {
    name.len() > 1 && !name.contains(|c: char| c.is_ascii_lowercase())
}
