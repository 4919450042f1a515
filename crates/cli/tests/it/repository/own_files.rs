//! A search of a folder is for the project's own configurations.

use super::{case, migrate};

const OTHERS: [&str; 2] = ["tests/data/legacy/tox.ini", "vendor/tinyparse/tox.ini"];

#[test]
fn test_data_and_vendored_code_are_listed_and_not_touched() {
    let project = case("fixtures-and-vendored-code");
    let run = project.toxfmt(&["migrate", "--strict"]).assert_success();
    assert!(OTHERS.iter().all(|file| run.stderr.contains(&format!("{file} is left alone"))), "{run}");
    assert_eq!(project.file_names(), [OTHERS[0], "tox.ini.bak", "tox.toml", OTHERS[1]]);
}

#[test]
fn naming_the_file_or_a_folder_above_it_migrates_it() {
    for args in [OTHERS, ["tests", "vendor/tinyparse"]] {
        let project = case("fixtures-and-vendored-code");
        assert_eq!(migrate(&project, &args)["skipped"].as_array().unwrap().len(), 0);
        assert!(OTHERS.iter().all(|file| project.path(&file.replace(".ini", ".toml")).exists()));
        assert!(project.path("tox.ini").exists());
    }
}
