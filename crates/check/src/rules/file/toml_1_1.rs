use toxfmt_model::Config;
use toxfmt_syntax::Newer;

use crate::finding::{Edit, Fix};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "toml-1-1",
    summary: "Syntax of TOML 1.1, which tox cannot parse",
    explanation: "tox parses with Python's `tomllib`, which before Python 3.15 knows only TOML 1.0. There an inline \
        table stands on one line and has no comma at its end, strings have no `\\e` or `\\xHH`, and a time \
        has seconds.",
    mistake: r#"[env_run_base]
set_env = {
  MODE = "test",
}"#,
    remedy: r#"[env_run_base]
set_env = { MODE = "test" }"#,
    has_fix: true,
    has_safe_fix: true,
    run,
    ..Rule::TOML
};

fn run(config: &Config, report: &mut Report) {
    let rejected = |what| format!("{what} is TOML 1.1, so tox cannot parse the file before Python 3.15");
    for newer in &config.document.newer {
        match newer {
            Newer::InlineTable { span, gaps, has_comments } => {
                let edits = gaps.iter().map(|gap| Edit::new(gap.clone(), " ")).collect();
                let fix = Fix::with_edits("Put the table on one line", edits).safe();
                let message = rejected("a line break or a last comma in an inline table");
                let remedy = "put it on one line without the last comma, or give the table a header";
                report.add(&(span.start..span.start + 1), message, remedy).fixed_by((!has_comments).then_some(fix));
            }
            Newer::Escape(span) => {
                let digits = &config.document.text[span.start + 2..span.end];
                let escape = format!("\\u00{}", if digits.is_empty() { "1b" } else { digits });
                let remedy = format!("write `{escape}`; for a backslash itself, write `\\\\`");
                // In a path such as "docs\examples", a backslash was meant.
                let fix = (!digits.is_empty() || config.document.text[span.end..].starts_with('['))
                    .then(|| Fix::replace(span.clone(), escape).safe());
                report.add(span, rejected("this escape"), remedy).fixed_by(fix);
            }
            Newer::TimeWithoutSeconds(span) => {
                _ = report.add(span, rejected("a time without seconds"), "add the seconds")
            }
        }
    }
}
