//! Files as people save them, and writes that lose nothing.

use std::fs;
use std::process::Stdio;

use crate::format_command::{MESSY, TIDY};
use crate::support::{Project, TOXFMT};

const INI: &str = "[tox]\nenv_list = a\n\n[testenv]\n# Grüße, 世界 🐍\nskip_install = true\ndeps =\n    a\n    b\n";

/// `text` in UTF-8 with a byte-order mark, in UTF-16LE and in UTF-16BE.
fn marked_encodings(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{feff}{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    [marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn format_keeps_the_encoding_and_the_line_ends() {
    let saved = |text: &str| marked_encodings(&format!("# 世界 🐍\n{text}").replace('\n', "\r\n"));
    for (before, after) in saved(MESSY).iter().zip(saved(TIDY)) {
        let project = Project::new();
        project.write("tox.toml", before);
        assert!(project.toxfmt(&["format"]).assert_success().stderr.contains("which tox cannot read"));
        assert_eq!(project.files()["tox.toml"], after);
    }
}

#[test]
fn migrate_reads_any_saved_form_as_the_clean_one() {
    let migrated = |name: &str, bytes: &[u8]| {
        let project = Project::new();
        project.write(name, bytes);
        project.toxfmt(&["migrate"]).assert_success();
        assert_eq!(project.files()[&format!("{name}.bak")], bytes);
        project.read("tox.toml").replace("\r\n", "\n")
    };
    let clean = migrated("tox.ini", INI.as_bytes());
    assert!(clean.contains("# Grüße, 世界 🐍\n"));
    let retyped = [
        INI.replace('\n', "\r\n"),
        INI.replace('\n', "\r"),
        INI.replacen('\n', "\r\n", 3),
        INI.replace('\n', "  \n"),
        INI.replace("    ", "\t"),
        INI.replace("skip_install = true", "SKIP_INSTALL = True"),
        INI.trim_end().to_owned(),
    ];
    for bytes in marked_encodings(INI).into_iter().chain(retyped.map(String::into_bytes)) {
        assert_eq!(migrated("tox.ini", &bytes), clean, "{:?}", String::from_utf8_lossy(&bytes));
    }
    assert_eq!(migrated("TOX.INI", INI.as_bytes()), clean);
}

#[test]
fn what_is_ambiguous_is_refused_by_cause_and_line() {
    let cases: [(&[u8], &str, usize); 9] = [
        (b"[tox]\n# caf\xe9\n", "legacy code page", 2),
        (b"[\0t\0o\0x\0]\0\n\0", "UTF-16 without a byte-order mark", 1),
        (b"\xff\xfe#\0\n\0\0\xd8", "half a character", 2),
        (b"\xff\xfe\0\0[\0\0\0", "UTF-32", 1),
        (b"\xef\xbb\xbf\xef\xbb\xbf[tox]\n", "stray byte-order mark", 1),
        (b"[tox]\n\n\0\0\0", "NUL byte", 3),
        (b"```\n[tox]\n```\n", "Markdown", 1),
        (b"Try this\n\n```toml\n[tox]\n```\n", "Markdown", 3),
        (b"[tox]\n<<<<<<< HEAD\na = 1\n=======\na = 2\n>>>>>>> other\n", "merge conflict", 2),
    ];
    for (command, name) in [("format", "tox.toml"), ("migrate", "tox.ini")] {
        for (bytes, cause, line) in cases {
            let project = Project::new();
            project.write(name, bytes);
            let before = project.files();
            let run = project.toxfmt(&[command, name]).assert_code(4);
            assert!(run.stderr.contains(cause) && run.stderr.contains(&format!("{name}:{line}:")), "{cause}: {run}");
            assert_eq!(project.files(), before);
        }
    }
}

#[test]
fn a_no_break_space_is_named_only_where_it_matters() {
    let project = Project::new();
    let format = |text: &str| project.toxfmt_with_input(&["format", "-"], text);
    insta::assert_snapshot!(format("no_package =\u{a0}true\n"));
    let innocent = "[env.a]\ndescription = \"\"\"\n10\u{a0}km\n```\n=======\n\"\"\"\n";
    assert_eq!(format(innocent).assert_success().stdout, innocent);

    let migrate = |text: &str| project.toxfmt_with_input(&["migrate", "-"], text).assert_success().stderr;
    assert!(migrate("[testenv]\ncommands = pytest\u{a0}-v\n").contains("no-break space"));
    assert!(!migrate("[testenv]\n# 10\u{a0}km\ncommands =\u{a0}pytest\n").contains("no-break space"));
}

#[test]
fn bare_carriage_returns_are_named_in_toml() {
    let run = Project::new().toxfmt_with_input(&["format", "-"], "a = 1\rb = 2\r").assert_code(4);
    assert!(run.stderr.contains("bare CR"), "{run}");
}

#[test]
fn an_empty_file_is_named() {
    let project = Project::with_files(&[("a/tox.toml", ""), ("b/tox.ini", "\n")]);
    assert!(project.toxfmt(&["format", "a"]).assert_success().stderr.contains("is empty"));
    assert!(project.toxfmt(&["migrate", "b"]).assert_code(4).stderr.contains("is empty"));
}

#[test]
fn only_tox_files_are_taken_in_utf16() {
    let project = Project::new();
    project.write("other.toml", &marked_encodings("a = 1\n")[1]);
    assert!(project.toxfmt(&["format", "other.toml"]).assert_code(4).stderr.contains("TOML is UTF-8"));
}

#[test]
fn input_past_16_mib_is_refused() {
    let project = Project::new();
    fs::File::create(project.path("tox.toml")).unwrap().set_len((16 << 20) + 1).unwrap();
    assert!(project.toxfmt(&["format"]).assert_code(4).stderr.contains("limit of 16 MiB"));
    let run = project.toxfmt_with_input(&["format", "-"], vec![b'\n'; (16 << 20) + 1]);
    assert!(run.assert_code(4).stderr.contains("limit of 16 MiB"));
}

#[test]
fn a_message_shows_a_long_line_in_part_with_its_true_column() {
    let run = Project::new().toxfmt_with_input(&["format", "-"], format!("a = \"{}\" ?\n", "é".repeat(5000)));
    assert!(run.stderr.contains("<stdin>:1:5008\n") && run.stderr.len() < 1000, "{run}");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::with_files(&[("tox.toml", MESSY)]);
    for (args, code) in [(["format", "--stdout"], 0), (["format", "--diff"], 1), (["completion", "bash"], 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = project.command(TOXFMT);
        command.args(args).stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(code));
    }
}

#[cfg(unix)]
mod unix {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_write_follows_links_and_keeps_permissions() {
        let project = Project::with_files(&[("shared/real.toml", MESSY)]);
        fs::set_permissions(project.path("shared/real.toml"), fs::Permissions::from_mode(0o640)).unwrap();
        symlink("shared/real.toml", project.path("tox.toml")).unwrap();
        project.toxfmt(&["format"]).assert_success();
        assert!(project.path("tox.toml").is_symlink());
        assert_eq!(project.read("shared/real.toml"), TIDY);
        assert_eq!(project.path("shared/real.toml").metadata().unwrap().mode() & 0o777, 0o640);
        assert_eq!(project.file_names(), ["shared/real.toml", "tox.toml"]);
    }

    #[test]
    fn an_unchanged_file_is_not_written() {
        let project = Project::with_files(&[("tox.toml", TIDY)]);
        let identity =
            || project.path("tox.toml").metadata().map(|file| (file.ino(), file.modified().unwrap())).unwrap();
        let before = identity();
        project.toxfmt(&["format"]).assert_success();
        assert_eq!(identity(), before);
    }

    #[test]
    fn a_read_only_file_is_written_only_by_whoever_may() {
        let project = Project::with_files(&[("tox.toml", MESSY)]);
        fs::set_permissions(project.path("tox.toml"), fs::Permissions::from_mode(0o444)).unwrap();
        let is_root = fs::File::options().write(true).open(project.path("tox.toml")).is_ok();
        let (code, text) = if is_root { (0, TIDY) } else { (3, MESSY) };
        project.toxfmt(&["format"]).assert_code(code);
        assert_eq!(project.read("tox.toml"), text);
        assert_eq!(project.path("tox.toml").metadata().unwrap().mode() & 0o777, 0o444);
    }

    #[test]
    fn a_write_that_fails_halfway_leaves_the_file_as_it_was() {
        let project = Project::with_files(&[("tox.toml", &("# a comment\n".repeat(1000) + MESSY))]);
        let before = project.files();
        let script = r#"trap "" XFSZ; ulimit -f 4; exec "$0" format"#;
        let run = project.run(project.command("sh").args(["-c", script, TOXFMT])).assert_code(3);
        assert!(run.stderr.contains("cannot write tox.toml"), "{run}");
        assert_eq!(project.files(), before);
    }

    #[test]
    fn odd_folder_names_work_and_are_escaped() {
        let project = Project::new();
        let mut names = vec![OsStr::new("-a [b] {c} *"), OsStr::new("日本 語"), OsStr::new("red\x1b[31m\n\u{202e}")];
        if cfg!(target_os = "linux") {
            names.push(OsStr::from_bytes(b"caf\xe9"));
        }
        for folder in names.iter().map(|name| project.root().join(name)) {
            fs::create_dir(&folder).unwrap();
            fs::write(folder.join("toxfmt.toml"), "[[rule]]\ninclude = ['/tox.toml']\nformatting.indent = 1\n")
                .unwrap();
            fs::write(folder.join("tox.toml"), "a=[1,]\n").unwrap();
        }
        let run = project.toxfmt(&["format"]).assert_success();
        assert!(run.stderr.contains(r"reformatted red\u{1b}[31m\n\u{202e}/tox.toml"), "{run}");
        for name in names {
            assert_eq!(fs::read_to_string(project.root().join(name).join("tox.toml")).unwrap(), "a = [\n 1,\n]\n");
        }
    }
}
