//! The values of `--target-tox` and `--to`.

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

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum To {
    #[value(name = "tox.toml")]
    ToxToml,
    #[value(alias = "pyproject.toml")]
    Pyproject,
}
