//! Other tools' sections.
