//! Where the thing that is named at a place is written.

use toxfmt_model::{Layout, Reference, Role};
use toxfmt_syntax::{self as syntax, Node};
use toxfmt_tox::braces::{self, Subject};
use toxfmt_tox::keys::ValueType;

use super::cursor::{Cursor, Spot};
use crate::finding::Span;
use crate::options::FileKind;

/// The key or table that a reference, a base or the name of an environment leads to.
pub fn definition(text: &str, kind: FileKind, offset: usize) -> Option<Span> {
    let cursor = Cursor::at(text, kind, offset)?;
    let document = syntax::parse_what_can_be(text);
    let layout = Layout::new(&document.root, kind)?;
    let word = &text[cursor.word.clone()];
    if let Some(group) =
        braces::groups(word).iter().find(|group| group.span.contains(&offset.wrapping_sub(cursor.word.start)))
    {
        return match group.subject {
            Subject::Name(name) => of_key(&layout, &cursor, name),
            _ => of_reference(&layout, &Reference::of_group(group, &layout)?),
        };
    }
    if cursor.spot == Spot::Value && cursor.field() == Some("env") {
        return of_environment(&layout, word);
    }
    if let Some(reference) = reference_around(&document.root, offset) {
        return of_reference(&layout, &reference);
    }
    match cursor.setting().map(|key| (key.name, key.value_type)) {
        _ if cursor.spot != Spot::Value => None,
        Some(("base", _)) => layout.base(word).next().map(|at| layout.sections[at].name_span.clone()),
        Some((_, ValueType::EnvList | ValueType::Labels)) => of_environment(&layout, word),
        Some(("package_env" | "wheel_build_env" | "provision_tox_env" | "venv_redirect_env", _)) => {
            of_environment(&layout, word)
        }
        _ => (cursor.path.first() == Some(&"gh")).then(|| of_environment(&layout, word))?,
    }
}

fn reference_around<'a>(node: &'a Node<'a>, offset: usize) -> Option<Reference<'a>> {
    let own = || node.span.contains(&offset).then(|| Reference::of_table(node))?;
    own().or_else(|| node.children().find_map(|child| reference_around(child, offset)))
}

fn of_reference<'a>(layout: &Layout<'a>, reference: &Reference<'a>) -> Option<Span> {
    match (reference.entry(layout), reference) {
        (Some(entry), _) => Some(entry.key_span.clone()),
        (None, Reference::Env { name, .. }) => of_environment(layout, name),
        (None, _) => None,
    }
}

/// Its own table, or else the first that it inherits from.
fn of_environment(layout: &Layout, name: &str) -> Option<Span> {
    let at = layout.find(Role::Env, name).or_else(|| layout.default_bases(name).first().copied())?;
    Some(layout.sections[at].name_span.clone())
}

/// `{name}` means the key of the environment, or else that of the root.
fn of_key(layout: &Layout, cursor: &Cursor, name: &str) -> Option<Span> {
    let section = match cursor.path[..] {
        ["env", own, ..] => layout.find(Role::Env, own),
        ["env_base", own, ..] => layout.find(Role::Template, own),
        [own, ..] => layout.find(Role::Shared, own),
        [] => None,
    };
    let entry = section.and_then(|at| layout.inherited(at, name)).or_else(|| layout.sections[0].own(name));
    entry.map(|entry| entry.key_span.clone())
}
