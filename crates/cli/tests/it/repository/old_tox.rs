//! Pins and Pythons that hold a project's tox back: the plan, and what is said where there is none.

use super::{case, migrate, reviews};
use crate::support::Project;

const CI: &str = ".github/workflows/ci.yml";

/// A pin before TOML, Python 3.9 and a setup.cfg.
fn held_back() -> Project {
    case("pinned-and-on-python-39")
}

fn edit(project: &Project, file: &str, old: &str, new: &str) {
    project.write(file, project.read(file).replace(old, new));
}

fn alarms(project: &Project, flags: &[&str]) -> Vec<String> {
    let mut notes = reviews(&migrate(project, &[&["--dry-run"], flags].concat()));
    notes.retain(|note| note.starts_with("old-"));
    notes
}

#[test]
fn the_summary_says_what_was_chosen_and_why() {
    let project = held_back();
    insta::assert_snapshot!(project.toxfmt(&["migrate", "-q", "--dry-run"]).assert_success().stdout);
    let printed = project.toxfmt(&["migrate"]).assert_success().stderr;
    insta::assert_snapshot!(printed[printed.find("Migrated").unwrap()..]);
}

#[test]
fn json_has_the_plan_and_its_question() {
    let document = migrate(&held_back(), &[]);
    let (plan, questions) = (&document["migrations"][0]["tox_plan"], &document["migrations"][0]["questions"]);
    assert_eq!([&plan["target_tox"], &plan["verdict"]], ["4.30.3", "runs"]);
    assert_eq!([&plan["steps"][0]["code"], &plan["steps"][1]["code"]], ["chosen-target", "lifted-pin"]);
    let question = questions.as_array().unwrap().iter().find(|question| question["kind"] == "target-tox").unwrap();
    assert_eq!([&question["chosen"], &question["choices"][1]["name"]], ["auto", "latest"]);
}

#[test]
fn a_lifted_pin_keeps_the_readable_spelling_and_the_plugins() {
    let project = case("plugin-only-in-ci");
    migrate(&project, &["--strict"]);
    assert!(project.read("tox.toml").contains("factor.") && !project.read("tox.toml").contains("\"tox-gh-actions\""));
    assert!(!project.read(".github/workflows/test.yml").contains("4.32"));
}

#[test]
fn a_plugin_beside_a_pin_that_stays_is_required() {
    let project = case("plugin-only-in-ci");
    assert_eq!(reviews(&migrate(&project, &["--target-tox", "latest"])), ["old-tox .github/workflows/test.yml:7"]);
    assert!(project.read("tox.toml").contains("\"tox-gh-actions\""));
}

#[test]
fn a_flag_an_answer_or_a_setting_overrules_the_plan() {
    let project = case("ci-runs-tox-on-python-39");
    let alarm = ["old-python .github/workflows/test.yml:7"];
    for flags in [&[][..], &["--target-tox", "4.30.3"], &["--answer", "target-tox=4.25"]] {
        assert_eq!(alarms(&project, flags), [""; 0], "{flags:?}");
    }
    assert_eq!(alarms(&project, &["--target-tox", "latest"]), alarm);
    assert_eq!(alarms(&project, &["--answer", "mentions=report"]), alarm);
    project.toxfmt(&["migrate", "--answer", "target-tox=old"]).assert_code(2);
    project.write("toxfmt.toml", "target_tox = \"latest\"\n");
    assert_eq!(alarms(&project, &[]), alarm);
    assert_eq!(alarms(&project, &["--target-tox", "auto"]), [""; 0]);
}

#[test]
fn a_named_target_lifts_no_pin() {
    for flags in [["--target-tox", "4.29"], ["--target-tox", "latest"], ["--answer", "mentions=report"]] {
        let project = held_back();
        let before = project.read(CI);
        let printed = project.toxfmt(&[&["migrate"], &flags[..]].concat()).assert_success().stderr;
        assert!(printed.contains("Not ready: CI will pass without running a test"), "{printed}");
        assert_eq!(project.read(CI), before);
    }
}

#[test]
fn a_named_target_gets_its_calls_past_setup_cfg() {
    let project = held_back();
    edit(&project, CI, "tox==4.11.3", "tox");
    let ini = project.read("tox.ini").replace("[tox]", "[metadata]\n[tox:tox]");
    project.write("setup.cfg", ini);
    std::fs::remove_file(project.path("tox.ini")).unwrap();
    project.toxfmt(&["migrate", "--target-tox", "4.30.3", "--answer", "mentions=report"]).assert_code(5);
    migrate(&project, &["--target-tox", "4.30.3"]);
    assert!(project.read(CI).ends_with("run: tox -c tox.toml\n"));
}

#[cfg(unix)]
#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn the_command_that_is_offered_gives_the_plan_in_any_state() {
    let planned = held_back();
    migrate(&planned, &[]);
    for (has_git, dry_run) in [(true, None), (false, None), (false, Some("--dry-run"))] {
        let project = held_back();
        if has_git {
            project.run(project.command("git").args(["init", "--quiet"])).assert_success();
        }
        let flags: Vec<_> = ["migrate", "--target-tox", "latest"].into_iter().chain(dry_run).collect();
        let printed = project.toxfmt(&flags).assert_success().stderr;
        project.run_printed(&printed, "toxfmt migrate tox.ini");
        assert_eq!([CI, "tox.toml"].map(|file| project.read(file)), [CI, "tox.toml"].map(|file| planned.read(file)));
    }
}

#[cfg(unix)]
#[test]
#[cfg_attr(under_wine, ignore = "needs git")]
fn with_no_plan_the_last_lines_say_what_mends_ci() {
    let project = held_back();
    edit(&project, CI, "tox==4.11.3", "tox<4");
    edit(&project, CI, "\"3.12\"", "\"3.7\"");
    project.run(project.command("git").args(["init", "--quiet"])).assert_success();
    let printed = project.toxfmt(&["migrate"]).assert_success().stderr;
    insta::assert_snapshot!(printed[printed.find("Migrated").unwrap()..]);
    project.run_printed(&printed, "toxfmt migrate --undo");
    assert!(project.path("tox.ini").exists());
}

#[test]
fn a_target_that_would_be_refused_is_not_advised() {
    let project = case("ci-runs-tox-on-python-39");
    project.write("tox.ini", "[testenv]\nset_env = TOOLS = {env_bin_dir}\n");
    let printed = project.toxfmt(&["migrate", "--dry-run"]).assert_success().stderr;
    assert!(printed.contains("A target does not help") && !printed.contains("--target-tox"), "{printed}");

    // The first refusal is for the 4.32 that the file asks for, which cannot read the rest.
    project.write("tox.ini", "[tox]\nrequires = tox>=4.32\n[testenv]\nset_env = TOOLS = {env_bin_dir}\n");
    let refused = project.toxfmt(&["migrate", "--target-tox", "4.25"]).assert_code(5).stderr;
    let advised = refused.split_once("pass --target-tox ").unwrap().1.trim();
    project.toxfmt(&["migrate", "--target-tox", advised]).assert_success();
}

#[test]
fn releases_that_the_project_does_not_run_are_not_spoken_of() {
    let project = held_back();
    edit(&project, CI, "tox==4.11.3", "tox");
    edit(&project, CI, "\"3.9\"", "\"3.13\"");
    project.write("tox.ini", "[tox]\nenv_list = py3{9,10,11,12,13}-{a,b,c,d}\n");
    let printed = project.toxfmt(&["migrate"]).assert_success().stderr;
    assert!(printed.starts_with("Migrated") && !printed.contains("4.38"), "{printed}");
}

#[test]
fn a_pin_that_ci_does_not_use_is_a_note_and_no_obstacle() {
    let project = case("ci-runs-tox-on-python-39");
    project.write("requirements-dev.txt", "tox==3.14.0\n");
    let printed = project.toxfmt(&["migrate"]).assert_success().stderr;
    assert!(printed.contains("review[old-tox]") && printed.ends_with("commit.\n"), "{printed}");
}

#[test]
fn a_call_that_moves_to_a_newer_python_keeps_its_pin() {
    let document = migrate(&held_back(), &["--target-tox", "latest"]);
    let mends = document["migrations"][0]["tox_plan"]["mends"].as_array().unwrap();
    assert_eq!(mends.len(), 1);
    assert!(mends[0]["message"].as_str().unwrap().contains("`uvx --python 3.11 tox`"));
}
