//! Applies the rewrites until none is left, then states the new lowest tox and formats the result.

use toxfmt_format::Settings;
use toxfmt_model::FileKind;
use toxfmt_syntax::Error;
use toxfmt_tox::release::Release;
use toxfmt_tox::since;

use crate::editor::Changes;
use crate::file::with_file;
use crate::rewrites::{self, REWRITES, Rewrite};
use crate::trial::{Trial, format, laid_out};
use crate::{own_comments, requires};

/// Each rewrite leaves less to rewrite, so this many are only reached by a file with as many shared tables.
const MOST_STEPS: usize = 200;

pub struct Options<'a> {
    pub kind: FileKind,
    /// The oldest tox that has to read the result.
    pub target: Release,
    /// Names that the project calls. They stay the same even if the file does not declare them.
    pub called: &'a [String],
    /// Whether the upper bound on tox may go that escaped placeholders needed. That changes which tox runs the file.
    pub lifts_bound: bool,
    pub settings: &'a Settings,
}

pub struct Upgraded {
    /// The input itself, byte for byte, if no rewrite applies.
    pub text: String,
    /// Each rewrite that was made, once.
    pub rewrites: Vec<&'static Rewrite>,
    /// The lowest tox that reads the result.
    pub floor: Release,
    /// Whether `lifts_bound` would change the result.
    pub is_bound: bool,
}

pub fn upgrade(text: &str, options: &Options<'_>) -> Result<Upgraded, Error> {
    // Errors are found in the text as it came, so that their places are true.
    let (floor, is_bound) = with_file(text, options.kind, options.called, |file| {
        let could_lift = !options.lifts_bound && options.target >= since::UNRESOLVED_BRACES;
        Trial::new(file, options)
            .map(|trial| (requires::floor(file), could_lift && rewrites::unescaped(file, &trial).is_some()))
    })??;
    let is_crlf = text.contains("\r\n") && text.matches('\n').count() == text.matches("\r\n").count();
    let mut result = Upgraded { text: text.to_owned(), rewrites: Vec::new(), floor, is_bound };
    let mut current = if is_crlf { text.replace("\r\n", "\n") } else { text.to_owned() };
    // The user's own format rules can open the way for a rewrite, which a second run must not find.
    for _ in 0..MOST_STEPS {
        let Some(rewritten) = rewrite_all(&current, options, &mut result.rewrites).map_err(without_place)? else {
            break;
        };
        (current, result.floor) = finish(&rewritten, options).map_err(without_place)?;
        result.text = if is_crlf { current.replace('\n', "\r\n") } else { current.clone() };
    }
    Ok(result)
}

/// The place is one in a text that the user never sees.
fn without_place(mut error: Error) -> Error {
    error.span = None;
    error
}

/// `None` if no rewrite applies.
fn rewrite_all(text: &str, options: &Options<'_>, made: &mut Vec<&'static Rewrite>) -> Result<Option<String>, Error> {
    let (mut current, mut has_changed) = (laid_out(text, options.kind, options.settings)?, false);
    for _ in 0..MOST_STEPS {
        let next = with_file(&current, options.kind, options.called, |file| {
            let trial = Trial::new(file, options)?;
            let mut possible = REWRITES.iter().filter(|rewrite| rewrite.since <= trial.target);
            Ok::<_, Error>(possible.find_map(|rewrite| {
                trial.begin();
                Some((rewrite, (rewrite.propose)(file, &trial)?))
            }))
        });
        let Some((rewrite, candidate)) = next?? else { break };
        made.extend(made.iter().all(|other| other.name != rewrite.name).then_some(rewrite));
        (current, has_changed) = (candidate.text, true);
    }
    Ok(has_changed.then_some(current))
}

fn finish(text: &str, options: &Options<'_>) -> Result<(String, Release), Error> {
    let (text, floor) = with_file(text, options.kind, &[], |file| {
        let (mut changes, floor) = (Changes::default(), requires::floor(file));
        own_comments::mend_orphaned_marks(&file.editor, &mut changes);
        requires::raise(file, floor, &mut changes);
        (changes.applied(file.text()), floor)
    })?;
    Ok((formatted(&text, options.kind, options.settings)?, floor))
}

/// The text as `toxfmt format` would leave it, as far as that changes nothing for tox.
pub(crate) fn formatted(text: &str, kind: FileKind, settings: &Settings) -> Result<String, Error> {
    let names = |text: &str| with_file(text, kind, &[], |file| file.names.clone());
    let (plain, order) = (laid_out(text, kind, settings)?, names(text)?);
    let with_order_kept = with_file(&plain, kind, &[], |file| {
        let mut changes = Changes::default();
        if let Some(list) = file.layout.sections[0].own("env_list").filter(|list| !file.keeps_order(list)) {
            changes.insert(file.editor.lines(&list.key_span).start, "# toxfmt: keep-order\n");
        }
        changes.applied(file.text())
    })?;
    let mut cautious = settings.clone();
    cautious.upgrade_use_develop = false;
    for (text, settings) in
        [(&plain, settings), (&with_order_kept, settings), (&plain, &cautious), (&with_order_kept, &cautious)]
    {
        let result = format(text, kind, settings)?;
        if result.warnings.iter().all(|warning| warning.code != "use-develop") && names(&result.text)? == order {
            return Ok(result.text);
        }
    }
    Ok(plain)
}
