//! Tests of the library. Those of the binary have real tox compare the results.

#![allow(clippy::panic, clippy::unwrap_used, reason = "a test fails by panicking")]

mod properties;
mod relocation;
mod rewrites;

use toxfmt_format::Settings;
use toxfmt_tox::release::Release;
use toxfmt_upgrade::{FileKind, Options, Upgraded, upgrade};

fn upgrade_with(text: &str, change: impl FnOnce(&mut Options)) -> Upgraded {
    let settings = Settings::default();
    let mut options = Options {
        kind: FileKind::ToxToml,
        target: Release::NEWEST,
        called: &[],
        lifts_bound: true,
        settings: &settings,
    };
    change(&mut options);
    let upgraded = upgrade(text, &options).unwrap();
    assert_eq!(upgrade(&upgraded.text, &options).unwrap().text, upgraded.text, "a second run changes it");
    upgraded
}

fn upgraded(text: &str) -> String {
    upgrade_with(text, |_| {}).text
}
