//! What the key or substitution at a place does.

use toxfmt_tox::braces::{self, Subject};
use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::{replacement, substitution};

use super::cursor::{Cursor, Spot};
use super::describe::{self, MATRIX_FIELDS, TABLES, VARIABLE_FIELDS};
use crate::finding::Span;
use crate::options::FileKind;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub fn hover(text: &str, kind: FileKind, offset: usize) -> Option<Hover> {
    let cursor = Cursor::at(text, kind, offset)?;
    let word = &text[cursor.word.clone()];
    let markdown = match cursor.spot {
        Spot::Header | Spot::Key => of_key(&cursor, word)?,
        Spot::Value if cursor.field() == Some("replace") => describe::kind(replacement::find(word)?),
        Spot::Value if cursor.field() == Some("key") => describe::key(keys::find(Scope::Env, word)?),
        Spot::Value => return of_substitution(word, cursor.word.start, offset),
    };
    Some(Hover { span: cursor.word, markdown })
}

fn of_key(cursor: &Cursor, name: &str) -> Option<String> {
    let among = |rows: &[(&str, &str)]| {
        rows.iter().find(|row| row.0 == name).map(|(name, about)| describe::card(name, about, &[]))
    };
    match (cursor.in_table(), cursor.replacement, cursor.setting().map(|key| key.value_type)) {
        ((scope, []), ..) => {
            keys::find(scope, name).map(describe::key).or_else(|| among(&TABLES).filter(|_| scope == Scope::Core))
        }
        (_, Some(kind), _) => kind.field(name).map(describe::field),
        _ if name == "replace" => replacement::KINDS.first()?.field(name).map(describe::field),
        (.., Some(ValueType::EnvList | ValueType::Labels | ValueType::Factors)) if cursor.is_in_inline_table => {
            among(&MATRIX_FIELDS)
        }
        ((_, [_, _]), _, Some(ValueType::SetEnv)) => among(&VARIABLE_FIELDS),
        _ => None,
    }
}

fn of_substitution(string: &str, start: usize, offset: usize) -> Option<Hover> {
    let group = braces::groups(string).into_iter().find(|group| group.span.contains(&offset.wrapping_sub(start)))?;
    let key = |name| keys::find(Scope::Env, name).or_else(|| keys::find(Scope::Core, name)).map(describe::key);
    let markdown = match group.subject {
        Subject::Name(name) => substitution::find(name).map(describe::substitution).or_else(|| key(name))?,
        Subject::Reference { .. } => {
            let about = "The value of a key in another table, as text. A list gives one line for each item.";
            describe::card("{[table]key:default}", about, &[])
        }
        Subject::Other => return None,
    };
    Some(Hover { span: start + group.span.start..start + group.span.end, markdown })
}
