//! The tables that tox replaces with a value: `{ replace = "if", ... }` and the like. A new kind is one new row.

use crate::keys::ValueType;
use crate::release::Release;
use crate::since;

/// A value of `replace`.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kind {
    pub name: &'static str,
    pub since: Release,
    /// What the table gives, in Markdown.
    pub about: &'static str,
    own_fields: &'static [Field],
}

#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    pub name: &'static str,
    /// `None` if the field's value becomes the result, and so has the type of the place where the table stands.
    pub value_type: Option<ValueType>,
    pub is_required: bool,
    pub about: &'static str,
}

pub static KINDS: &[Kind] = &[
    Kind {
        name: "posargs",
        since: since::TOML,
        about: "The arguments after `--`, as a list of words.",
        own_fields: &[
            result("default", "The words to use if there are no arguments."),
            typed("substitute", ValueType::Bool, "Replace substitutions in the arguments too."),
        ],
    },
    Kind {
        name: "ref",
        since: since::TOML,
        about: "Another value of this file: give either `of`, or `env` and `key`.",
        own_fields: &[
            typed("of", ValueType::StringList, "The path to the value, from the top of the file."),
            typed("env", ValueType::String, "The environment whose `key` to take, with what it inherits."),
            typed("key", ValueType::String, "The key to take from `env`."),
        ],
    },
    Kind {
        name: "if",
        since: since::IF,
        about: "One of two values, chosen by a condition on factors, variables or the environment's name.",
        own_fields: &[
            typed("condition", ValueType::String, "Such as `factor.cov and not env.CI`, or `env_name == 'docs'`.")
                .required(),
            result("then", "The value if the condition holds.").required(),
            result("else", "The value if it does not; by default an empty string."),
        ],
    },
    Kind {
        name: "env",
        since: since::TOML,
        about: "A variable from `set_env` or the shell.",
        own_fields: &[
            typed("name", ValueType::String, "The variable's name.").required(),
            typed("default", ValueType::String, "The text to use if the variable is not set."),
        ],
    },
    Kind {
        name: "glob",
        since: since::GLOB,
        about: "The paths that match a pattern: a list with `extend`, or else one string.",
        own_fields: &[
            typed("pattern", ValueType::String, "The pattern, from `tox_root`. `**` crosses folders.").required(),
            result("default", "The value if nothing matches."),
        ],
    },
];

static COMMON_FIELDS: &[Field] = &[
    typed("replace", ValueType::String, "The kind of replacement.").required(),
    typed(
        "extend",
        ValueType::Bool,
        "Put the items of the result into the surrounding list, not the result as one item.",
    ),
    typed("marker", ValueType::String, "In `set_env`: set the variable only where this PEP 508 marker holds."),
];

pub fn find(name: &str) -> Option<&'static Kind> {
    KINDS.iter().find(|kind| kind.name == name)
}

impl Kind {
    /// Its own fields, and then those that every kind has.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.own_fields.iter().chain(COMMON_FIELDS)
    }

    pub fn field(&self, name: &str) -> Option<&'static Field> {
        self.fields().find(|field| field.name == name)
    }
}

const fn result(name: &'static str, about: &'static str) -> Field {
    Field { name, value_type: None, is_required: false, about }
}

const fn typed(name: &'static str, value_type: ValueType, about: &'static str) -> Field {
    Field { value_type: Some(value_type), ..result(name, about) }
}

impl Field {
    const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }
}
