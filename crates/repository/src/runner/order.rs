//! Commands that run environments in the order in which tox lists them.

use crate::repository::Repository;
use crate::role::Role;
use crate::{path, text};

/// The files with such a command.
pub(super) fn find(repository: &Repository) -> Vec<String> {
    let selects = |line: &str| {
        let words: Vec<_> = line.split([' ', '\t', '=', ':', '"', '\'']).filter(|word| !word.is_empty()).collect();
        let is_tox = |word: &&&str| matches!(path::name(word), "tox" | "$(TOX)" | "TOXENV");
        let mut arguments =
            words.iter().skip_while(|word| !is_tox(word)).take_while(|word| !matches!(**word, "--" | "&&" | "|" | ";"));
        !text::has_word(line, &["install"])
            && arguments.any(|word| matches!(*word, "ALL" | "-eALL" | "-f" | "--factors"))
    };
    let has_one = |text: &str| {
        let places = text.match_indices("tox").chain(text.match_indices("TOX")).take(2000);
        places
            .map(|(at, _)| &text[text::logical_line(text, at)])
            .any(|line| !line.trim_start().starts_with('#') && selects(line))
    };
    let files =
        repository.files().filter(|(file, _)| Role::of(file) == Role::Build && !path::name(file).starts_with("tox."));
    files.filter(|(_, text)| has_one(text)).map(|(file, _)| file.to_owned()).collect()
}
