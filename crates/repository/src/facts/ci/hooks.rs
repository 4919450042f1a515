//! The hooks of pre-commit, which runs each at the top of the checkout.

use crate::facts::document::Document;
use crate::facts::invocation::Invocation;
use crate::facts::reader::Reader;
use crate::facts::shell::Shell;
use crate::facts::word::Word;
use crate::path;
use crate::yaml;

pub(super) fn read(reader: &mut Reader, document: &Document) {
    let folder = path::folder(&document.source.file);
    let shell = if folder.is_empty() { Shell::at("") } else { Shell::assumed_in(folder) };
    for hook in yaml::items(document.root.get("repos")).flat_map(|repository| yaml::items(repository.get("hooks"))) {
        // A hook of another repository is most often named after its program.
        let mut words = match hook.get("entry") {
            Some(entry) => reader.words_of(&document.scalar(entry), &Shell::default()),
            None => vec![Word::plain(hook.text_at(&["id"]).unwrap_or_default())],
        };
        words.extend(yaml::items(hook.get("args")).map(|argument| document.word(argument)));
        reader.start(&Invocation::new(document.source.place(hook.span.clone()), words), &shell);
    }
}
