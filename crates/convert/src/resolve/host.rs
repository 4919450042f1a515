//! What is known about the tox that will read the result, and the folder that it runs in.

use toxfmt_tox::keys::{self, Scope};
use toxfmt_tox::release::Release;

use crate::read::config::Config;
use crate::read::sections::Kind;
use crate::request::Request;

pub(crate) struct Host {
    target: Option<Release>,
    /// The folder held a file to build the project from.
    pub could_build: bool,
    /// A plugin's runner may be in use, which has defaults of its own.
    pub has_other_runner: bool,
    /// tox is called with `-e ALL` or `-f`, so the order of every environment matters.
    pub lists_in_order: bool,
}

/// Plugins that make their own runner the default.
const RUNNERS: [&str; 3] = ["tox-uv", "tox-pdm", "tox-conda"];

impl Host {
    pub(super) fn new(config: &Config<'_>, request: &Request<'_>) -> Self {
        let requires = config.section_of(Kind::Core).and_then(|core| config.slot(core, "requires"));
        let written = requires.into_iter().flat_map(|slot| &config.entry(slot).lines).map(|line| line.text);
        let is_runner = |text: &str| RUNNERS.iter().any(|name| text.to_lowercase().replace('_', "-").contains(name));
        // The plugin may be named in `requires`, be installed by the project, or show only through one of its keys.
        let has_other_runner = config.sets_anywhere("runner")
            || written.chain(request.plugins.iter().map(String::as_str)).any(is_runner)
            || keys::all(Scope::Env)
                .any(|key| key.plugin.is_some_and(|name| RUNNERS.contains(&name)) && config.sets_anywhere(key.name));
        Self {
            target: request.target_tox,
            could_build: request.packaging.before,
            has_other_runner,
            lists_in_order: request.keep_listing_order,
        }
    }

    /// Whether the target reads a construct that came with this release.
    pub(crate) fn reads(&self, since: Release) -> bool {
        self.target.is_none_or(|target| target >= since)
    }
}
