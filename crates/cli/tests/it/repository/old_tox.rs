//! Pins and Pythons that keep a project's tox from running the result.

use super::{case, migrate, reviews};

#[test]
fn a_pin_before_toml_is_reported() {
    let project = case("tox-pinned-before-toml");
    project.toxfmt(&["migrate", "--dry-run", "--strict"]).assert_code(1);
    assert_eq!(reviews(&migrate(&project, &["--dry-run"])), ["old-tox requirements-dev.txt:2"]);
    project.write("requirements-dev.txt", "tox==4.70.0\n");
    migrate(&project, &["--strict"]);
}

#[test]
fn an_old_python_is_reported_with_the_release_to_write_for() {
    let document = migrate(&case("ci-runs-tox-on-python-39"), &[]);
    assert_eq!(reviews(&document), ["old-python .github/workflows/test.yml:7"]);
    assert!(document.to_string().contains("--target-tox 4.30.3"));
    let questions = document["migrations"][0]["questions"].as_array().unwrap();
    let choices = &questions.iter().find(|question| question["kind"] == "target-tox").unwrap()["choices"];
    assert_eq!([&choices[0]["name"], &choices[1]["name"]], ["latest", "4.30.3"]);
}

#[test]
fn a_flag_an_answer_or_a_setting_names_the_target() {
    let project = case("ci-runs-tox-on-python-39");
    let alarms = |args: &[&str]| {
        reviews(&migrate(&project, &[&["--dry-run"], args].concat())).iter().any(|note| note.starts_with("old-python"))
    };
    assert!(!alarms(&["--target-tox", "4.30.3"]) && !alarms(&["--answer", "target-tox=4.25"]));
    project.toxfmt(&["migrate", "--answer", "target-tox=old"]).assert_code(2);
    project.write("toxfmt.toml", "target_tox = \"4.30.3\"\n");
    assert!(!alarms(&[]) && alarms(&["--target-tox", "latest"]));
}

#[test]
fn a_call_of_a_name_that_the_older_tox_cannot_work_out_is_reported() {
    let project = case("ci-runs-tox-on-python-39");
    project.write("run.sh", "tox -e py39-cov,py\n");
    let mut notes = reviews(&migrate(&project, &["--target-tox", "4.30.3"]));
    notes.retain(|note| note.starts_with("unlisted-call"));
    assert_eq!(notes, ["unlisted-call .github/workflows/test.yml:14"]);
}

#[test]
fn a_plugin_beside_a_pinned_tox_is_required() {
    let project = case("plugin-only-in-ci");
    assert_eq!(reviews(&migrate(&project, &[])), ["old-tox .github/workflows/test.yml:7"]);
    assert!(project.read("tox.toml").contains("\"tox-gh-actions\""));
}

#[test]
fn a_tox_that_stops_at_setup_cfg_is_reported() {
    let project = case("tox-pinned-before-toml");
    project.write("requirements-dev.txt", "tox==4.32.0\n");
    project.write("setup.cfg", "[metadata]\n");
    let run = project.toxfmt(&["migrate", "--strict"]).assert_code(1);
    assert!(run.stderr.contains("that tox stops at setup.cfg") && run.stderr.contains("except 4.30 to 4.38."), "{run}");
}
