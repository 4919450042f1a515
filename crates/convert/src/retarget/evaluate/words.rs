//! A word that is left out when it is empty, for a tox that would make a word of each letter.

use toxfmt_marks::Mark;
use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::keys::ValueType;
use toxfmt_tox::since;

use super::Evaluation;
use crate::Error;
use crate::read::text::{Part, Text};
use crate::retarget::walk::row_at;
use crate::tree::value::{Item, Value};

/// What is known of a text before tox is called.
enum Content {
    Something,
    Nothing,
    /// It is a variable of the caller's, whose default is or is not empty.
    Variable {
        name: String,
        has_default: bool,
    },
    /// The call decides in some other way; in a plain one there is or is not something.
    Unknown(bool),
}

impl Evaluation<'_, '_> {
    pub(super) fn optional_word(&mut self, text: Text) -> Result<Vec<Item>, Error> {
        if self.value_type == Some(ValueType::Deps) || self.settles_all {
            return Ok((!text.is_empty()).then(|| Item::text(text)).into_iter().collect());
        }
        let (target, later) = (self.target, since::ENV_TABLE_READS_SET_ENV);
        let is_kept = match self.content(&text, None)? {
            Content::Something => true,
            Content::Nothing => false,
            Content::Variable { name, has_default: true } => {
                self.lose(Mark::EmptyVariableIsWord { variable: name.to_string() }, false);
                true
            }
            Content::Variable { name, .. } if target >= since::IF => {
                let then = Box::new(Value::Array(vec![Item::text(text)]));
                return Ok(vec![Item::many(Value::If {
                    guard: Guard::Is(Atom::VariableSet(name)),
                    then,
                    otherwise: None,
                })]);
            }
            Content::Variable { name, .. } => {
                let mark = Mark::VariableLeftOut { target, variable: name.to_string(), needs: since::IF };
                self.lose(mark, !self.all.assigned.is_switch(&name));
                false
            }
            Content::Unknown(is_there) => {
                let mark = if is_there {
                    Mark::OptionalWordKept { target, needs: later }
                } else {
                    Mark::OptionalWordLeftOut { target, needs: later }
                };
                self.lose(mark, true);
                is_there
            }
        };
        Ok(is_kept.then(|| Item::text(text)).into_iter().collect())
    }

    /// `inside` is the variable whose value the text is.
    fn content(&mut self, text: &Text, inside: Option<&str>) -> Result<Content, Error> {
        let _level = self.all.context.file.budget.descend(0)?;
        let mut content = Content::Nothing;
        for part in text.parts() {
            content = match (content, self.content_of_part(part, inside)?) {
                (_, Content::Something) => return Ok(Content::Something),
                (Content::Nothing, only) | (only, Content::Nothing) => only,
                (first, second) => Content::Unknown(first.is_there() || second.is_there()),
            };
        }
        Ok(content)
    }

    fn content_of_part(&mut self, part: &Part, inside: Option<&str>) -> Result<Content, Error> {
        Ok(match part {
            Part::Variable(variable) => {
                let Some(name) = variable.name.literal() else {
                    return Ok(Content::Unknown(!variable.default.is_empty()));
                };
                let definition = if inside == Some(name) { None } else { self.definition(name)? };
                match (definition, self.content(&variable.default, inside)?) {
                    (Some(Value::Text(text)), _) => self.content(&text, Some(name))?,
                    (Some(_), _) => Content::Unknown(true),
                    (None, Content::Nothing) => Content::Variable { name: name.to_owned(), has_default: false },
                    (None, default) if default.is_there() => {
                        Content::Variable { name: name.to_owned(), has_default: true }
                    }
                    (None, _) => Content::Unknown(false),
                }
            }
            Part::Tty { on, off } if !on.is_empty() && !off.is_empty() => self.content(off, inside)?,
            Part::Posargs(plain) | Part::Tty { off: plain, .. } | Part::Glob { default: plain, .. } => {
                Content::Unknown(self.content(plain, inside)?.is_there())
            }
            Part::Literal(_) | Part::Escaped(_) | Part::Setting(_) => Content::Something,
            Part::Shared(path) => match row_at(self.all.document, path).and_then(|row| row.value.as_text()) {
                Some(text) => self.content(text, inside)?,
                None => Content::Unknown(true),
            },
            _ => Content::Unknown(true),
        })
    }
}

impl Content {
    /// In a plain call.
    fn is_there(&self) -> bool {
        matches!(self, Self::Something | Self::Variable { has_default: true, .. } | Self::Unknown(true))
    }
}
