//! A parsed condition, and what it comes to for an environment.

use crate::platform;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Expression {
    /// A string in quotes; `None` if it has escapes or several pieces, which only Python would put together.
    Text(Option<String>),
    EnvName,
    /// `factor.NAME`; the name is `None` as for a text.
    Factor(Option<String>),
    /// `env.NAME`, a variable of the caller.
    Variable,
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    /// `==`. A `!=` is the `Not` of this.
    Equal(Box<[Self; 2]>),
}

/// tox's conditions know only these two types.
#[derive(PartialEq)]
enum Outcome<'e> {
    Text(&'e str),
    Truth(bool),
}

impl Expression {
    /// Whether it holds for the environment; `None` if that depends on the caller's variables or machine.
    pub fn decide(&self, env_name: &str) -> Option<bool> {
        Some(match self.evaluate(env_name)? {
            Outcome::Text(text) => !text.is_empty(),
            Outcome::Truth(holds) => holds,
        })
    }

    fn evaluate<'e>(&'e self, env_name: &'e str) -> Option<Outcome<'e>> {
        let holds = match self {
            Self::Text(text) => return text.as_deref().map(Outcome::Text),
            Self::EnvName => return Some(Outcome::Text(env_name)),
            Self::Variable => return None,
            Self::Factor(factor) => {
                let factor = factor.as_deref()?;
                let is_in_name = env_name.split('-').any(|part| part == factor);
                // tox adds the platform and the machine to the factors of the name.
                (is_in_name || !platform::is_implicit(factor)).then_some(is_in_name)?
            }
            Self::Not(inner) => !inner.decide(env_name)?,
            Self::All(terms) => !Self::has_term_that_is(false, terms, env_name)?,
            Self::Any(terms) => Self::has_term_that_is(true, terms, env_name)?,
            Self::Equal(sides) => sides[0].evaluate(env_name)? == sides[1].evaluate(env_name)?,
        };
        Some(Outcome::Truth(holds))
    }

    /// One term with the wanted value decides, even if others are unknown.
    fn has_term_that_is(wanted: bool, terms: &[Self], env_name: &str) -> Option<bool> {
        let mut found = Some(false);
        for term in terms {
            match term.decide(env_name) {
                Some(holds) if holds == wanted => return Some(true),
                Some(_) => {}
                None => found = None,
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use crate::condition::parse;

    #[test]
    fn decides_what_the_name_alone_settles() {
        for (text, expected) in [
            ("factor.cov and not factor['3.12']", Some(true)),
            ("factor.a or factor.b and factor.cov", Some(false)),
            ("factor.cov or factor.a and factor.b", Some(true)),
            ("not not env_name != '3.13-cov'", Some(false)),
            ("factor.cov == 'True'", Some(false)),
            ("factor.cov or env.CI", Some(true)),
            ("env.CI and factor.docs", Some(false)),
            ("factor.cov and env.CI == ''", None),
            ("factor.win32", None),
            ("env_name == '3.13' '-cov'", None),
        ] {
            assert_eq!(parse(text).unwrap().expression.decide("3.13-cov"), expected, "{text}");
        }
    }
}
