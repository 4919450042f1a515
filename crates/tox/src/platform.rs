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
