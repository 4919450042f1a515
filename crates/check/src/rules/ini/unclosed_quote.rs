use toxfmt_model::Config;
use toxfmt_tox::keys::ValueType;

use crate::ini::{Statement, statements};
use crate::rule::{Report, Rule};
use crate::words;

pub(super) static RULE: Rule = Rule {
    name: "unclosed-quote",
    summary: "A quote in a command that is never closed",
    explanation: "tox passes the rest of the line as one argument, with the quote. A command ends with its line unless \
        a backslash continues it, and a `#` after a space starts a comment even between quotes; `\\#` does not.",
    mistake: "[testenv]\ncommands = python -c \"print('issue #', 6 * 7)\"",
    remedy: "[testenv]\ncommands = python -c \"print('issue \\#', 6 * 7)\"",
    run,
    ..Rule::INI
};

fn run(_: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    for (_, entry, _) in
        ini.values().filter(|(.., key)| matches!(key.value_type, ValueType::Command | ValueType::Commands))
    {
        // `echo` prints the rest of the line all the same.
        let is_told = |statement: &Statement| !statement.has_optional_parts() && !statement.text.starts_with("echo ");
        let open =
            |statement: Statement| words::scan(&statement.text).open_quote.map(|at| statement.place(&(at..at + 1)));
        // The line that was meant to close it has an open quote too, so only the first is reported.
        if let Some(quote) = statements(ini, &entry.lines).into_iter().filter(is_told).find_map(open) {
            let line = ini.text[quote.end..entry.span.end].lines().next().unwrap_or_default();
            let remedy = match line.contains('#') {
                true => r"write `\#` for a `#` that starts no comment",
                false => "close it, or end the line with a backslash to go on in the next",
            };
            report.add(
                &quote,
                "this quote is never closed, so the program gets it as a part of its last argument",
                remedy,
            );
        }
    }
}
