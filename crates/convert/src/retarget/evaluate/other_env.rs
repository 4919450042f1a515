//! `ref` with `env`, where an older tox hands over its own objects in the place of strings and lists.

use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::since;

use super::{Evaluation, Findings, Subject};
use crate::Error;
use crate::read::text::{Part, Text};
use crate::retarget::environments::inherited;
use crate::retarget::walk::{each_value, row_at};
use crate::tree::value::Value;

impl Evaluation<'_, '_> {
    /// The value that another environment ends up with, if the reference to it cannot stay.
    pub(super) fn of_env(&mut self, env: &str, key: &'static str) -> Result<Option<Value>, Error> {
        let Some(row) = keys::find(Scope::Env, key) else { return Ok(None) };
        let floor = match row.value_type {
            ValueType::String
            | ValueType::Bool
            | ValueType::StringList
            | ValueType::StringOrList
            | ValueType::StringSet => since::TOML,
            ValueType::Deps => since::REF_TO_RESOLVED_DEPS,
            _ => since::REF_TO_RESOLVED_VALUE,
        };
        if !self.lacks(floor) {
            return Ok(None);
        }
        if row.value_type == ValueType::Path {
            return Ok(Some(Value::Text(Part::OtherEnv { env: env.to_owned(), key }.into())));
        }
        let all = self.all;
        let other = all.environments.get(env).map(|&other| Subject::from(other));
        let subject = other.unwrap_or_else(|| Subject { factors: env.split('-').collect(), ..all.anyone() });
        let Some(path) = inherited(all.document, subject.chain, row.name) else {
            let is_empty = matches!(row.value_type, ValueType::Deps | ValueType::Commands | ValueType::EnvList);
            return Ok(is_empty.then(|| Value::Array(Vec::new())));
        };
        let (theirs, found) = all.settled(&path, &subject)?;
        found.losses.into_iter().for_each(|loss| self.lose(loss));
        let mut there = Evaluation { subject: &subject, found: Findings::default(), variables: None, ..*self };
        let value = there.pinned_to(env, theirs.clone())?;
        // A value that depends on no environment can be referred to where it is written.
        let is_the_same_anywhere = value == theirs
            && row_at(all.document, &path).is_some_and(|row| row.value == value)
            && !path.iter().any(|key| key.contains('.'));
        Ok(Some(if is_the_same_anywhere { Value::Reference(path) } else { value }))
    }

    /// The value with each substitution that depends on the environment tied to the subject, which is called `env`.
    fn pinned_to(&mut self, env: &str, mut value: Value) -> Result<Value, Error> {
        let (variables, mut result) = (self.variables()?, Ok(()));
        let pin = |part: &Part| match part {
            Part::Setting("env_name") => Some(Text::from(env)),
            Part::Setting(name) if name.len() > 1 && keys::find(Scope::Core, name).is_none() => {
                Some(Part::OtherEnv { env: env.to_owned(), key: name }.into())
            }
            _ => None,
        };
        each_value(&mut value, &mut |value| {
            if let Value::Text(text) = value {
                match self.with_variables(text, &variables, "") {
                    Ok(new) => *text = new.replace(&pin),
                    Err(error) => result = Err(error),
                }
            }
        });
        result.map(|()| value)
    }
}
