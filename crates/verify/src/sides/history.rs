//! What a folder held before its migration. That matters because tox builds a package only if it sees a setup.py, a
//! setup.cfg or a pyproject.toml.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use toml_edit::{Document, Item};
use toxfmt_ini_reader::Ini;

use super::config::{Config, Kind, backup_of};
use super::revision::Revision;

pub(crate) const BUILD_FILES: [&str; 3] = ["pyproject.toml", "setup.cfg", "setup.py"];

/// Makes the folder of `old` what it was when `old` was in use, as far as `revision` or the files themselves tell.
/// Gives the revision back if it has `old`, and so the whole repository of that time.
pub fn restore(old: &mut Config, revision: Option<Revision>) -> Option<Revision> {
    // git may have changed the line ends on the way.
    let has_old =
        |revision: &Revision| revision.text(&old.file_name).is_some_and(|text| text.lines().eq(old.text.lines()));
    let revision = revision.filter(has_old);
    let ini_text = old.ini_text().unwrap_or_default();
    let ini = toxfmt_ini_reader::parse(&ini_text).ok().filter(|ini| !ini.sections.is_empty());

    for name in BUILD_FILES.into_iter().filter(|&name| name != old.kind.file_name()) {
        let now = old.neighbour(name);
        let recorded = revision.as_ref().and_then(|revision| revision.text(name));
        // A backup of a file that is gone may be of any age, unless it holds the configuration.
        let backup = now.as_ref().and(backups(&old.root, name).first()).and_then(|path| fs::read_to_string(path).ok());
        let before = match (recorded.or(backup), &now) {
            (Some(text), _) => Some(text),
            // No migration makes a setup.py; a build may, and have git ignore it.
            (None, Some(_)) if revision.is_some() && name != "setup.py" => None,
            (None, Some(text)) if ini.as_ref().is_some_and(|ini| was_made_from(ini, name, text)) => None,
            (None, _) => continue,
        };
        if before != now {
            old.files.insert(name.to_owned(), before);
        }
    }
    revision
}

/// The backups of the file `original` in `folder`, the latest first.
pub fn backups(folder: &Path, original: &str) -> Vec<PathBuf> {
    let names =
        fs::read_dir(folder).into_iter().flatten().filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    // Tox.ini.bak counts just where the file system also opens it as tox.ini.bak.
    let backup = |name: String| {
        let (of, number) = backup_of(&name).filter(|(of, _)| of.eq_ignore_ascii_case(original))?;
        let path = folder.join(format!("{original}{}", &name[of.len()..]));
        path.exists().then_some((number, path))
    };
    let numbered: BTreeMap<_, _> = names.filter_map(backup).collect();
    numbered.into_values().rev().collect()
}

/// Whether the file holds nothing but tox's settings and what moved there from other tools' sections of `ini`.
fn was_made_from(ini: &Ini, name: &str, text: &str) -> bool {
    if name == Kind::SetupCfg.file_name() {
        let Ok(file) = toxfmt_ini_reader::parse(text) else { return false };
        let has_moved = |section: &toxfmt_ini_reader::Section| {
            let names = [section.name, section.name.trim_start_matches("tool:"), &format!("tool:{}", section.name)];
            names.into_iter().filter_map(|name| ini.section(name)).any(|origin| {
                section
                    .entries
                    .iter()
                    .all(|entry| origin.entry(&entry.key).is_some_and(|old| old.value() == entry.value()))
            })
        };
        return !file.sections.is_empty() && file.sections.iter().all(has_moved);
    }
    let document =
        Document::parse(text).ok().filter(|document| name == Kind::Pyproject.file_name() && document.len() == 1);
    let tools = document.as_ref().and_then(|document| document.get("tool")?.as_table_like());
    let letters = |text: &str| text.to_lowercase().replace(['-', '_'], "");
    let ini_text = letters(ini.text);
    let is_known = |key: &str| ini_text.contains(&letters(key));
    let has_section = |tool: &str| ini.sections.iter().any(|section| letters(section.name).contains(&letters(tool)));
    tools.is_some_and(|tools| {
        tools.iter().all(|(tool, item)| tool == "tox" || (has_section(tool) && all_keys(item, &is_known)))
    })
}

/// Leaves out the names of tables, which a tool chooses differently in TOML.
fn all_keys(item: &Item, test: &impl Fn(&str) -> bool) -> bool {
    let mut entries = item.as_table_like().into_iter().flat_map(|table| table.iter());
    entries.all(
        |(key, item)| if item.is_table_like() || item.is_array_of_tables() { all_keys(item, test) } else { test(key) },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backup_in_another_case_counts_if_the_file_system_says_so() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["Tox.ini.bak", "tox.ini.2.bak"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let candidates = ["tox.ini.2.bak", "tox.ini.bak"].map(|name| folder.path().join(name));
        let expected = if candidates[1].exists() { &candidates[..] } else { &candidates[..1] };
        assert_eq!(backups(folder.path(), "tox.ini"), expected);
    }

    #[test]
    fn a_file_with_anything_of_its_own_is_older_than_the_migration() {
        let ini = toxfmt_ini_reader::parse("[tox]\n[flake8]\nmax-line-length = 100\n[pytest]\naddopts = -q\n").unwrap();
        for (name, text, is_new) in [
            ("setup.cfg", "[flake8]\nmax-line-length = 100\n[tool:pytest]\naddopts = -q\n", true),
            ("setup.cfg", "[flake8]\nmax-line-length = 80\n", false),
            ("setup.cfg", "[metadata]\nname = a\n[flake8]\nmax-line-length = 100\n", false),
            ("setup.cfg", "", false),
            ("pyproject.toml", "[tool.tox]\nenv_list = []\n[tool.pytest.ini_options]\naddopts = '-q'\n", true),
            ("pyproject.toml", "[tool.pytest.ini_options]\ntestpaths = ['a']\n", false),
            ("pyproject.toml", "[tool.tox]\n[tool.black]\n", false),
            ("pyproject.toml", "[project]\n[tool.tox]\n", false),
            ("setup.py", "", false),
        ] {
            assert_eq!(was_made_from(&ini, name, text), is_new, "{name}: {text}");
        }
    }
}
