//! The `sh` and `bat` steps of a Jenkinsfile. The Groovy around them is not understood.

use toxfmt_shell::Dialect;

use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::text::{self, span_of};

pub(in crate::facts) fn read_jenkinsfile(reader: &mut Reader, file: &str) {
    let Some(source) = reader.source(file) else { return };
    let (all, mut shell) = (source.text.as_str(), Shell::assumed_near(reader.repository, file));
    // Which steps a `dir` block holds is not worked out.
    shell.folder = shell.folder.filter(|_| !all.contains("dir(") && !all.contains("dir ("));
    let mut done = 0;
    for (start, line) in text::lines(all) {
        let steps = [("sh", Dialect::Posix), ("bat", Dialect::Windows)];
        let step = steps.into_iter().find_map(|(name, dialect)| Some((line.trim_start().strip_prefix(name)?, dialect)));
        let Some((rest, dialect)) = step.filter(|_| start >= done) else { continue };
        let rest =
            &all[span_of(all, rest.trim_start_matches([' ', '(']).trim_start_matches("script:").trim_start()).start..];
        let Some(quote) = ["'''", "\"\"\"", "'", "\""].into_iter().find(|quote| rest.starts_with(quote)) else {
            continue;
        };
        let Some((script, _)) = rest[quote.len()..].split_once(quote) else { break };
        let script = source.part(span_of(all, script));
        done = start + script.text.len();
        // Groovy fills in double quotes itself.
        let of_groovy = |inner| quote.starts_with('"').then(|| Word::unknown(format!("${{{}}}", script.word(inner))));
        reader.run(&script.filled(("${", "}"), of_groovy), dialect, &mut shell.clone());
    }
}
