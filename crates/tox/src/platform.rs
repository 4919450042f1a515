//! The factors that the machine supplies, whatever the environment is called.

/// Whether the machine, and not only the environment's name, can make this factor hold.
pub fn is_implicit(factor: &str) -> bool {
    is_platform(factor) || is_architecture(factor)
}

/// A value of Python's `sys.platform`.
pub fn is_platform(factor: &str) -> bool {
    const PLATFORMS: [&str; 10] =
        ["linux", "darwin", "win32", "cygwin", "msys", "aix", "android", "ios", "emscripten", "wasi"];
    let release =
        |system: &str| factor.strip_prefix(system).is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit()));
    PLATFORMS.contains(&factor) || ["freebsd", "openbsd", "netbsd", "sunos"].into_iter().any(release)
}

/// What tox makes of `platform.machine()`.
const ARCHITECTURES: [&str; 13] = [
    "x86_64",
    "x86",
    "arm64",
    "armv6l",
    "armv7l",
    "ppc",
    "ppc64",
    "ppc64le",
    "riscv64",
    "s390x",
    "sparc64",
    "loongarch64",
    "universal2",
];

/// Spellings that tox turns into one of those, so that no machine has them as a factor.
const ARCHITECTURE_ALIASES: [&str; 4] = ["aarch64", "amd64", "i386", "i686"];

fn is_architecture(factor: &str) -> bool {
    ARCHITECTURES.contains(&factor)
}

/// Whether tox takes this factor of an environment's name for a kind of machine.
pub fn is_machine_name(factor: &str) -> bool {
    is_architecture(factor) || ARCHITECTURE_ALIASES.contains(&factor)
}

/// Whether an environment with this `platform` pattern runs on Windows alone (`true`) or never there (`false`).
/// `None` if it does both, or the pattern is more than names, `|` and a trailing `.*`.
pub fn windows_only(pattern: &str) -> Option<bool> {
    let pattern = pattern.trim().trim_start_matches('^').trim_end_matches('$');
    if let Some((excluded, rest)) = pattern.strip_prefix("(?!").and_then(|rest| rest.split_once(')')) {
        let excludes_windows = excluded.split('|').any(|name| matches!(name.trim_start_matches(".*"), "win" | "win32"));
        return (excludes_windows && rest == ".*").then_some(false);
    }
    let is_windows = |choice: &str| {
        let stem = choice.trim_end_matches(".*");
        let is_name = !stem.is_empty() && stem.chars().all(|c| c.is_ascii_alphanumeric());
        is_name.then(|| if stem == choice { stem == "win32" } else { "win32".starts_with(stem) })
    };
    let choices: Vec<bool> =
        pattern.trim_start_matches('(').trim_end_matches(')').split('|').map(is_windows).collect::<Option<_>>()?;
    choices.iter().all(|choice| *choice == choices[0]).then_some(choices[0])
}

/// The variables that tox gives every environment, each as one word. A condition's `env.NAME` does not see them.
pub fn is_set_by_tox(variable: &str) -> bool {
    const SET: [&str; 8] = [
        "TOX_ENV_NAME",
        "TOX_WORK_DIR",
        "TOX_ENV_DIR",
        "VIRTUAL_ENV",
        "PIP_USER",
        "PIP_DISABLE_PIP_VERSION_CHECK",
        "PYTHONIOENCODING",
        "PYTHONHASHSEED",
    ];
    SET.contains(&variable)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_a_pattern_says_about_windows() {
        for (pattern, expected) in [
            ("win32", Some(true)),
            ("^win.*$", Some(true)),
            ("(linux|darwin)", Some(false)),
            ("^(?!.*win32).*$", Some(false)),
            ("win", Some(false)),
            ("win32|cygwin", None),
            (".*", None),
            ("", None),
            ("[wW]in32", None),
        ] {
            assert_eq!(windows_only(pattern), expected, "{pattern}");
        }
    }
}
