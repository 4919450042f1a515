//! The tables that tox replaces with a value: `{ replace = "if", ... }` and the like.
