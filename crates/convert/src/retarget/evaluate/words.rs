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

/// Whether a text is empty, as far as that is known before tox is called.
#[derive(Default)]
struct Content {
    /// It is not empty in a plain call.
    is_there: bool,
    /// What can make that otherwise in another call.
    deciders: Vec<Decider>,
}

#[derive(PartialEq)]
enum Decider {
    Variable(String),
    Terminal,
    /// Arguments, a glob, an env file or another environment.
    Other,
}

impl Content {
    const CERTAIN: Self = Self { is_there: true, deciders: Vec::new() };

    fn is_certain(&self) -> bool {
        self.is_there && self.deciders.is_empty()
    }

    fn or_by(mut self, decider: Decider) -> Self {
        self.deciders.push(decider);
        self
    }
}

impl Evaluation<'_, '_> {
    /// The word is there, or is not, as in a plain call. What other calls lose by that is recorded.
    pub(super) fn optional_word(&mut self, text: Text) -> Result<Vec<Item>, Error> {
        // pip skips an empty line.
        if self.value_type == Some(ValueType::Deps) || self.settles_all {
            return Ok((!text.is_empty()).then(|| Item::text(text)).into_iter().collect());
        }
        let Content { is_there, deciders } = self.content(&text, None)?;
        let target = self.target;
        if let [Decider::Variable(name)] = deciders.as_slice()
            && !is_there
            && target >= since::IF
        {
            return Ok(Item::when(Guard::Is(Atom::VariableSet(name.clone())), vec![Item::text(text)]));
        }
        // In a terminal, `{tty::--plain}` would be an empty word.
        let without_terminal = |part: &Part| if let Part::Tty { off, .. } = part { Some(off.clone()) } else { None };
        let word = if deciders.contains(&Decider::Terminal) { text.replace(&without_terminal) } else { text };
        let needs = since::ENV_TABLE_READS_SET_ENV;
        for decider in deciders {
            self.lose(match decider {
                Decider::Variable(variable) if is_there => Mark::EmptyVariableIsWord { variable },
                Decider::Variable(variable) => Mark::VariableLeftOut { target, variable, needs: since::IF },
                Decider::Terminal => Mark::TerminalWords {},
                Decider::Other if is_there => Mark::OptionalWordKept { target, needs },
                Decider::Other => Mark::OptionalWordLeftOut { target, needs },
            });
        }
        Ok(is_there.then(|| Item::text(word)).into_iter().collect())
    }

    /// `inside` is the variable whose value the text is.
    fn content(&mut self, text: &Text, inside: Option<&str>) -> Result<Content, Error> {
        let _level = self.all.context.file.budget.descend(0)?;
        let mut whole = Content::default();
        for part in text.parts() {
            let content = self.content_of_part(part, inside)?;
            if content.is_certain() {
                return Ok(content);
            }
            whole.is_there |= content.is_there;
            whole.deciders.extend(content.deciders);
        }
        Ok(whole)
    }

    fn content_of_part(&mut self, part: &Part, inside: Option<&str>) -> Result<Content, Error> {
        let unknown = || Content::CERTAIN.or_by(Decider::Other);
        Ok(match part {
            Part::Literal(_) | Part::Escaped(_) | Part::Setting(_) => Content::CERTAIN,
            Part::Variable(variable) => {
                let default = self.content(&variable.default, inside)?;
                let Some(name) = variable.name.literal() else { return Ok(default.or_by(Decider::Other)) };
                // In its own value, a name means the caller's variable.
                match if inside == Some(name) { None } else { self.definition(name)? } {
                    Some(Value::Text(text)) => self.content(&text, Some(name))?,
                    Some(_) => unknown(),
                    None => default.or_by(Decider::Variable(name.to_owned())),
                }
            }
            Part::Tty { on, off } => match self.content(off, inside)? {
                content if content.is_there != on.is_empty() => content,
                // The word cannot be rewritten where it is a variable that holds the substitution.
                content if content.is_there && inside.is_some() => content.or_by(Decider::Other),
                content => content.or_by(Decider::Terminal),
            },
            // Arguments and matches are never empty, so these matter only beside a default that can be.
            Part::Posargs(default) | Part::Glob { default, .. } => match self.content(default, inside)? {
                content if content.is_there => content,
                content => content.or_by(Decider::Other),
            },
            Part::Shared(path) => match row_at(self.all.document, path).and_then(|row| row.value.as_text()) {
                Some(text) => self.content(text, inside)?,
                None => unknown(),
            },
            _ => unknown(),
        })
    }
}
