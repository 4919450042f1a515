//! On a small file most of the time goes to starting the process, so the fully optimised build for Linux is linked for
//! a quick start. It stays position-independent.
//!
//! rustc's own switch for a static C library, `crt-static`, cannot be set for one profile, and fails where that library
//! is not installed. Here the link is tried first, and left as it is if the toolchain cannot do it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The system libraries that Rust's standard library asks for.
const REQUESTED: [&str; 7] = ["gcc_s", "util", "rt", "pthread", "m", "dl", "c"];
/// The archives that hold the same, since glibc 2.34.
const ARCHIVES: [&str; 4] = ["libgcc_eh.a", "libgcc.a", "libm.a", "libc.a"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name: &str| env::var(name).unwrap_or_default();
    // Whoever chooses a linker or flags, as distributions do, gets just those. The exception is `maturin --pgo`.
    let is_plain_native_release = variable("OPT_LEVEL") == "3"
        && variable("TARGET") == variable("HOST")
        && variable("TARGET").ends_with("-linux-gnu")
        && variable("RUSTC_LINKER").is_empty()
        && variable("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f').all(|flag| flag.starts_with("-Cprofile-"));
    if !is_plain_native_release {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    let flags = static_flags(&folder)?;
    if links_and_runs(&folder, &flags)? {
        flags.iter().for_each(|flag| println!("cargo::rustc-link-arg-bins={flag}"));
    }
    Ok(())
}

/// The linker searches `folder` first, and finds there for each library a script that stands for the archives.
fn static_flags(folder: &Path) -> io::Result<Vec<String>> {
    let archives = ARCHIVES.map(|name| {
        let answer = Command::new("cc").arg(format!("-print-file-name={name}")).output();
        format!("\"{}\"", String::from_utf8_lossy(&answer.map(|it| it.stdout).unwrap_or_default()).trim())
    });
    for library in REQUESTED {
        fs::write(folder.join(format!("lib{library}.so")), format!("GROUP({})\n", archives.join(" ")))?;
    }
    Ok(vec![format!("-L{}", folder.display()), "-static-pie".to_owned()])
}

/// Whether a small program works with these flags. It starts a thread and unwinds, as toxfmt does.
fn links_and_runs(folder: &Path, flags: &[String]) -> io::Result<bool> {
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, "fn main() { assert!(std::thread::spawn(|| panic!()).join().is_err()) }")?;
    let mut compiler = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    compiler.arg(source).arg("-o").arg(&program).args(flags.iter().map(|flag| format!("-Clink-arg={flag}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    Ok(succeeds(&mut compiler) && succeeds(&mut Command::new(program)))
}
