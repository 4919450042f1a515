//! Finding a file's name in a line of text.

use toxfmt_ini_reader::Span;

/// The end of tox's substitution for the path of its own configuration.
pub(super) const PLACEHOLDER: &str = "config_file_path}";

/// Each place outside a comment where `name`, in any case, is a whole file name, with what its line holds before it.
pub(super) fn occurrences<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = (Span, &'a str)> {
    let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '-');
    let starts: Vec<_> = text.to_ascii_lowercase().match_indices(name).map(|(start, _)| start).collect();
    starts.into_iter().filter_map(move |start| {
        let end = start + name.len();
        let before = line_before(text, start);
        let after = text[end..].strip_prefix('.').unwrap_or(&text[end..]);
        let continues_a_word = before.ends_with(is_word) && !before.ends_with(" -c") || before.ends_with('.');
        (!is_comment(before) && !continues_a_word && !after.starts_with(is_word)).then_some((start..end, before))
    })
}

/// Each `{config_file_path}` outside a comment.
pub(super) fn placeholders(text: &str) -> impl Iterator<Item = Span> {
    text.match_indices(PLACEHOLDER).filter_map(|(at, _)| {
        let opening = ["{", "{[tox]", "{[tox:tox]"].into_iter().find(|opening| text[..at].ends_with(opening))?;
        let span = at - opening.len()..at + PLACEHOLDER.len();
        let before = line_before(text, span.start);
        (!is_comment(before) && !before.ends_with('\\')).then_some(span)
    })
}

fn line_before(text: &str, offset: usize) -> &str {
    /// Enough for any command, and keeps the work on one huge line in step with its length.
    const CONTEXT: usize = 400;
    let from = (offset.saturating_sub(CONTEXT)..offset).find(|&at| text.is_char_boundary(at)).unwrap_or(offset);
    text[from..offset].rsplit(['\n', '\r']).next().unwrap_or_default()
}

fn is_comment(before: &str) -> bool {
    before.trim_start().starts_with(['#', ';']) || before.contains(" # ")
}

/// The folder that a path leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Location {
    WorkingFolder,
    /// `{tox_root}`.
    Root,
    /// A folder below one of those.
    Elsewhere,
    Unknown,
}

/// Where the folders lead that the text `before` a file's name ends with.
pub(super) fn location(before: &str) -> Location {
    let command =
        before.trim_end_matches(|character: char| !character.is_whitespace() && !"=\"',:".contains(character));
    let command = if before[command.len()..].starts_with("-c") { &before[..command.len() + 2] } else { command };
    let path = before[command.len()..].replace("{/}", "/").replace('\\', "/");
    let below_root = ["{toxinidir}/", "{tox_root}/"].into_iter().find_map(|root| path.strip_prefix(root));
    match below_root.unwrap_or(&path).trim_start_matches("./") {
        "" if below_root.is_some() => Location::Root,
        "" => Location::WorkingFolder,
        rest if rest.ends_with('/') && !rest.contains(['{', '}', '*', '$']) && !rest.contains("..") => {
            Location::Elsewhere
        }
        _ => Location::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(text: &str) -> usize {
        occurrences(text, "tox.ini").count()
    }

    #[test]
    fn a_mention_is_a_whole_name_outside_comments() {
        for text in ["include tox.ini", "--rcfile={toxinidir}/tox.ini", "a,TOX.INI,b", "x -ctox.ini", "see tox.ini."] {
            assert_eq!(count(text), 1, "{text}");
        }
        for text in ["  # tox.ini", "run # tox.ini", "old-tox.ini", "tox.ini.bak", "tox.init", "docs.tox.ini"] {
            assert_eq!(count(text), 0, "{text}");
        }
    }

    #[test]
    fn the_folders_before_a_name_say_whose_it_is() {
        assert_eq!(location("a --rcfile={toxinidir}{/}"), Location::Root);
        assert_eq!(location("a -c./"), Location::WorkingFolder);
        assert_eq!(location("a {tox_root}/docs/"), Location::Elsewhere);
        assert_eq!(location("a ../"), Location::Unknown);
        assert_eq!(location("a {env:HOME}/"), Location::Unknown);
    }
}
