//! `{opts}` and `{packages}` lose the backslashes that an old tox needed, and `requires` loses the bound that they needed.

use toxfmt_marks::Mark;
use toxfmt_syntax::{Node, quoted};
use toxfmt_tox::since;

use super::Rewrite;
use crate::editor::Changes;
use crate::file::File;
use crate::trial::{Candidate, Size, Trial};
use crate::{own_comments, requires};

pub(super) const REWRITE: Rewrite = Rewrite {
    name: "placeholders",
    summary: "{opts} and {packages} have no backslashes",
    since: since::UNRESOLVED_BRACES,
    reaches_other_names: false,
    example: (
        r#"requires = ["tox>=4.21.1,<4.68.4"]

[env_run_base]
install_command = ["pip", "install", "\\{packages\\}", "--no-deps"]
"#,
        r#"requires = ["tox>=4.37"]

[env_run_base]
install_command = ["pip", "install", "{packages}", "--no-deps"]
"#,
    ),
    propose,
};

fn propose<'a>(file: &'a File<'a>, trial: &Trial<'_>) -> Option<Candidate> {
    trial.options.lifts_bound.then(|| unescaped(file, trial))?
}

pub(crate) fn unescaped(file: &File<'_>, trial: &Trial<'_>) -> Option<Candidate> {
    let mut changes = Changes::default();
    for setting in file.layout.settings.iter().filter(|setting| setting.entry.key == "install_command") {
        for (word, placeholder) in setting.entry.node.items().iter().filter_map(with_placeholder) {
            changes.replace(word.span.clone(), quoted(placeholder));
        }
    }
    if changes.is_empty() {
        return None;
    }
    for (node, pin) in requires::pins(file) {
        let uncapped = pin.without_cap(since::LITERAL_PLACEHOLDER);
        match file.layout.root.entry("requires").filter(|list| list.node.items().len() == 1 && uncapped == pin.name) {
            // The file states its lowest tox in `min_version`, and the list was only there for the bound.
            Some(list) => changes.cut(Some(file.editor.lines(&list.node.span))),
            None => changes.replace(node.span.clone(), quoted(&uncapped)),
        }
    }
    let marks = own_comments::marks(&file.editor, &(0..file.text().len())).collect::<Vec<_>>().into_iter();
    changes
        .cut(marks.filter(|(_, mark)| matches!(mark, Some(Mark::EscapedPlaceholders { .. }))).map(|(lines, _)| lines));
    trial.accept(&changes.applied(file.text()), Size::ANY)
}

fn with_placeholder<'n, 'a>(word: &'n Node<'a>) -> Option<(&'n Node<'a>, &'static str)> {
    Some((word, toxfmt_model::resolve::escaped_placeholder(word.as_str()?)?))
}
