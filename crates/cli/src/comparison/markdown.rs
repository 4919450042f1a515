//! A report as Markdown, for a pull request.

use toxfmt_verify::{Gap, Report};

use super::findings::{self, Body, Finding};
use crate::report::escape;
use crate::report::markdown::{block, code, prose, section};

/// `level` is the `#` signs of its heading.
pub(crate) fn markdown(report: &Report, level: &str) -> String {
    let Report { old, new, tox_version, .. } = report;
    let rows = findings::summary(report).into_iter().filter(|(_, values)| !values.is_empty());
    let rows: String = rows.map(|(label, values)| format!("- {label} {}\n", prose(&values.join("; ")))).collect();
    let (verdict, version) = (findings::verdict(report), prose(tox_version));
    let mut parts = vec![
        format!("{level} What tox says\n"),
        format!("**{verdict}** `toxfmt verify` asked tox {version} about {} and {}.\n", code(old), code(new)),
        rows,
    ];
    parts.extend(findings::findings(report).iter().map(finding));
    let level = format!("{level}#");
    parts.extend(section(&level, "Changed as intended", report.intended.iter().map(|reason| prose(reason))));
    parts.extend(section(&level, "Not compared", report.not_compared.iter().map(gap)));
    parts.extend(section(&level, "Not replayed", findings::not_replayed(report).iter().map(|line| prose(line))));
    parts.join("\n")
}

fn finding(finding: &Finding) -> String {
    let lines: Vec<_> = finding.lines.iter().map(|line| code(line)).collect();
    let places = if lines.is_empty() {
        String::new()
    } else {
        format!(", at {}", findings::some_of(lines.iter().map(String::as_str)))
    };
    let signed = |sign: &str, lines: &[String]| {
        lines.iter().map(|line| format!("{sign} {}\n", escape(line))).collect::<String>()
    };
    let diff = match &finding.body {
        Body::Contrast([old, new]) => signed("-", old) + &signed("+", new),
        Body::Settings { is_new, settings } => {
            let lines = settings.iter().flat_map(|(label, lines)| {
                [format!("{label}:")].into_iter().chain(lines.iter().map(|line| format!("  {line}")))
            });
            signed(if *is_new { "+" } else { "-" }, &lines.collect::<Vec<_>>())
        }
    };
    // The bold start also keeps a title that begins with a user's key from being read as a list or a heading.
    let title = format!("**{}**{places}\n", prose(&finding.title));
    if diff.is_empty() { title } else { format!("{title}\n{}", block("diff", &diff)) }
}

fn gap(gap: &Gap) -> String {
    let keys = findings::some_of(gap.keys.iter().map(String::as_str));
    let details = [("in", findings::names(gap.environments.iter())), ("keys", keys)];
    let details =
        details.iter().filter(|(_, detail)| !detail.is_empty()).map(|(label, detail)| format!("; {label}: {detail}"));
    prose(&format!("{}{}", gap.reason, details.collect::<String>()))
}
