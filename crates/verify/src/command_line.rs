//! The command that starts tox, split and found as this system's shell would.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// What Windows tries if `PATHEXT` is not set.
const DEFAULT_EXTENSIONS: &str = ".COM;.EXE;.BAT;.CMD";

/// The program and its arguments. Empty if `command` has no word, or a quote that is not closed.
pub(crate) fn split(command: &str) -> Vec<String> {
    if Path::new(command).is_file() {
        vec![command.to_owned()]
    } else if cfg!(windows) {
        split_as_on_windows(command)
    } else {
        shlex::split(command).unwrap_or_default()
    }
}

/// The standard library tries only `.exe` on Windows, where a wrapper is often a `tox.bat`.
pub(crate) fn find(program: &str) -> PathBuf {
    let found = cfg!(windows).then(|| {
        let extensions = env::var("PATHEXT").unwrap_or_else(|_| DEFAULT_EXTENSIONS.to_owned());
        find_with_extensions(program, &env::var_os("PATH").unwrap_or_default(), &extensions)
    });
    found.flatten().unwrap_or_else(|| program.into())
}

/// A bare name is not sought in the working folder, as cmd would: the project's files must not stand in for tox.
fn find_with_extensions(program: &str, path: &OsStr, extensions: &str) -> Option<PathBuf> {
    let extensions: Vec<_> = extensions.split(';').filter(|it| !it.is_empty()).map(str::to_ascii_lowercase).collect();
    let names = match extensions.iter().any(|extension| program.to_ascii_lowercase().ends_with(extension)) {
        true => vec![program.to_owned()],
        false => extensions.iter().map(|extension| format!("{program}{extension}")).collect(),
    };
    let folders = match program.contains(['/', '\\']) {
        true => vec![PathBuf::new()],
        false => env::split_paths(path).filter(|folder| !folder.as_os_str().is_empty()).collect(),
    };
    folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name))).find(|file| file.is_file())
}

/// Only double quotes group. A backslash is itself, but before a quote each pair gives one, and one more escapes it.
fn split_as_on_windows(command: &str) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), None::<String>);
    let (mut is_quoted, mut backslashes) = (false, 0);
    for character in command.chars() {
        match character {
            ' ' | '\t' if !is_quoted => words.extend(word.take()),
            '"' => {
                let word = word.get_or_insert_default();
                word.truncate(word.len() - usize::div_ceil(backslashes, 2));
                if backslashes % 2 == 1 {
                    word.push('"');
                } else {
                    is_quoted = !is_quoted;
                }
            }
            _ => word.get_or_insert_default().push(character),
        }
        backslashes = if character == '\\' { backslashes + 1 } else { 0 };
    }
    words.extend(word);
    if is_quoted { Vec::new() } else { words }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn windows_keeps_backslashes_and_single_quotes() {
        for (command, words) in [
            (r"C:\py\python.exe  -m tox", &[r"C:\py\python.exe", "-m", "tox"][..]),
            (r#""C:\Program Files\tox.exe" 'a b'"#, &[r"C:\Program Files\tox.exe", "'a", "b'"]),
            (r#"a\"b "c d\\" "" \\server\share"#, &["a\"b", r"c d\", "", r"\\server\share"]),
            (r#"tox "open"#, &[]),
        ] {
            assert_eq!(split_as_on_windows(command), words, "{command}");
        }
    }

    #[test]
    fn the_first_folder_wins_and_in_it_the_first_extension() {
        let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let [first, second] = folders.each_ref().map(|folder| folder.path());
        for file in [first.join("tox"), first.join("tox.cmd"), first.join("tox.bat"), second.join("tox.exe")] {
            fs::write(file, "").unwrap();
        }
        let path = env::join_paths([first, second]).unwrap();
        let find = |program: &str| find_with_extensions(program, &path, DEFAULT_EXTENSIONS);
        assert_eq!(find("tox"), Some(first.join("tox.bat")));
        assert_eq!(find("tox.exe"), Some(second.join("tox.exe")));
        assert_eq!(find(second.join("tox").to_str().unwrap()), Some(second.join("tox.exe")));
        assert_eq!(find("nox"), None);
    }
}
