//! The values of `--target-tox` and `--to`, which `migrate` and `upgrade` share.

use std::fmt;
use std::str::FromStr;

use toxfmt_tox::release::Release;

use crate::settings::LATEST;

/// The value of `--target-tox`. `None` is the latest.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TargetTox(pub(crate) Option<Release>);

impl FromStr for TargetTox {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text == LATEST {
            return Ok(Self(None));
        }
        text.parse().map(|release| Self(Some(release))).map_err(|remedy| format!("{remedy}, or `{LATEST}`"))
    }
}

impl fmt::Display for TargetTox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or_else(|| LATEST.to_owned(), |release| release.to_string()).fmt(f)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum To {
    #[value(name = "tox.toml")]
    ToxToml,
    #[value(alias = "pyproject.toml")]
    Pyproject,
}
