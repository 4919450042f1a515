use toxfmt_tox::release::Release;

use super::*;
use crate::finding::edited;
use crate::samples::{INI, repository};

const CI: &str = ".github/workflows/ci.yml";
const ALL_MEANS: Means = Means { lifts_pins: true, names_the_file: true };

fn demands(floor: &str, has_setup_cfg: bool) -> Demands<'static> {
    let (first, last) = Release::STOP_AT_SETUP_CFG;
    let gap = has_setup_cfg.then_some(first..=last);
    Demands { file: "tox.toml", toml: "", floor: floor.parse().unwrap(), gap, target: None, can_provision: true }
}

fn workflow(pythons: &str, commands: &[&str]) -> String {
    let steps: String = commands.iter().map(|command| format!("    - run: {command}\n")).collect();
    format!(
        "jobs:\n  a:\n    strategy: {{matrix: {{py: [{pythons}]}}}}\n    steps:\n    - uses: actions/checkout@v5\n    \
         - uses: actions/setup-python@v6\n      with: {{python-version: '${{{{ matrix.py }}}}'}}\n{steps}"
    )
}

/// Each changed line, and then each mend.
fn outcome(files: &[(&str, &str)], ini: &str, demands: &Demands) -> Vec<String> {
    let repository = repository("tox.ini", files);
    let fit = Setups::of(&repository, "tox.ini", ini).fit(demands, ALL_MEANS);
    let line = |change: &Change| {
        let old = repository.text(&change.place.file).unwrap();
        let new = edited(old, std::slice::from_ref(&change.edit));
        new.lines().nth(change.place.line(old) - 1).unwrap().trim().trim_start_matches("- run: ").to_owned()
    };
    let mend = |trouble: &Trouble| match &trouble.mend {
        Mend::WriteLine { line, .. } => format!("write {line}"),
        Mend::Run { words, folder } => format!("run {} in '{folder}'", words.join(" ")),
        other => format!("{other:?}"),
    };
    fit.changes.iter().map(line).chain(fit.troubles.iter().map(mend)).collect()
}

fn targets(files: &[(&str, &str)], demands: &Demands) -> Vec<String> {
    let repository = repository("tox.ini", files);
    let setups = Setups::of(&repository, "tox.ini", INI);
    setups.targets(demands).iter().map(|limit| limit.newest().to_string()).collect()
}

fn lock(version: &str) -> String {
    format!("version = 1\n\n[[package]]\nname = \"tox\"\nversion = \"{version}\"\n")
}

#[test]
fn a_target_is_for_what_no_edit_overcomes() {
    let latest = demands("4.42", false);
    let ci = workflow("'3.7', '3.8', '3.9', '3.13'", &["pip install tox", "tox"]);
    assert_eq!(targets(&[(CI, &ci)], &latest), ["4.25", "4.30.3"]);
    assert_eq!(targets(&[("uv.lock", &lock("4.32.0"))], &latest), ["4.32"]);
    assert_eq!(targets(&[("requirements.txt", "tox==4.23.2\nvirtualenv==20.27.0\n")], &latest), ["4.23.2"]);
    for pin in ["tox==4.32.0", "tox==3.28.0", "tox==4.50.0"] {
        assert_eq!(targets(&[("requirements.txt", pin)], &latest), [""; 0], "{pin}");
    }
    // There is no call to give `-c`, so this lock has to move in any case.
    assert_eq!(targets(&[("uv.lock", &lock("4.32.0"))], &demands("4.42", true)), [""; 0]);
}

#[test]
fn a_pin_is_lifted_as_little_as_serves_every_python() {
    for (pythons, pin, floor, target, lifted) in [
        ("'3.13'", "4.11.3", "4.42", None, "4.42.0"),
        ("'3.13'", "4.11.3", "4.33", None, "4.39.0"),
        ("'3.13'", "4.32.0", "4.21.1", None, "4.39.0"),
        ("'3.9', '3.13'", "4.11.3", "4.21.1", Some("4.30.3"), "4.29.0"),
        ("'3.8', '3.9'", "4.11.3", "4.21.1", Some("4.25"), "4.25.0"),
    ] {
        let ci = workflow(pythons, &[&format!("pip install tox=={pin}"), "tox"]);
        let demands = Demands { target: target.map(|it| it.parse().unwrap()), ..demands(floor, true) };
        assert_eq!(outcome(&[(CI, &ci)], INI, &demands), [format!("pip install tox=={lifted}")]);
    }
}

#[test]
fn a_call_names_the_file_where_no_lift_gets_past_setup_cfg() {
    let calls = ["pip install tox", "tox run -e a", "cd docs && python -m tox", "tox -c tox.ini", "tox --version"];
    let files = [(CI, &*workflow("'3.9', '3.13'", &calls))];
    let named = ["tox run -c tox.toml -e a", "cd docs && python -m tox -c ../tox.toml", "tox -c tox.toml --version"];
    assert_eq!(outcome(&files, INI, &demands("4.21.1", true)), named);
    assert_eq!(outcome(&files, INI, &demands("4.21.1", false)), [""; 0]);
}

#[test]
fn a_version_is_lifted_in_the_variable_that_holds_it() {
    let ci = workflow("'3.13'", &["V=4.11.3; pip install tox==$V", "tox"]);
    assert_eq!(outcome(&[(CI, &ci)], INI, &demands("4.42", false)), ["V=4.42.0; pip install tox==$V"]);
}

#[test]
fn asking_for_the_version_needs_no_target() {
    let ci = workflow("'3.9'", &["pip install tox", "tox --version"]);
    assert_eq!(targets(&[(CI, &ci)], &demands("4.42", false)), [""; 0]);
    assert_eq!(outcome(&[(CI, &ci)], INI, &demands("4.42", false)), [""; 0]);
}

#[test]
fn a_tox_that_provisions_may_get_one_that_stops() {
    let ci = workflow("'3.9'", &["pip install tox==4.25.0", "tox"]);
    let requiring = Demands { toml: "requires = ['tox>=4.21.1', 'tox-uv']", ..demands("4.21.1", true) };
    assert_eq!(outcome(&[(CI, &ci)], INI, &requiring), ["tox -c tox.toml"]);
    assert_eq!(outcome(&[(CI, &ci)], INI, &demands("4.21.1", true)), [""; 0]);
}

#[test]
fn a_call_that_serves_other_projects_too_is_not_edited() {
    let ci = workflow("'3.9'", &["pip install tox", "for p in . other; do (cd $p && tox); done"]);
    assert_eq!(outcome(&[(CI, &ci), ("other/tox.ini", INI)], INI, &demands("4.21.1", true)), ["NameFile"]);
}

#[test]
fn what_a_tool_writes_or_reads_is_left_to_a_person() {
    let latest = demands("4.42", false);
    let group = "[dependency-groups]\ndev = [\"tox==4.11.3\"]\n";
    assert_eq!(
        outcome(&[("pyproject.toml", group), ("uv.lock", &lock("4.11.3"))], INI, &latest),
        ["write dev = [\"tox==4.42.0\"]", "run uv lock --upgrade-package tox in ''"]
    );
    let compiled = "# This file is autogenerated by pip-compile\n#    pip-compile requirements/dev.in\ntox==4.11.3\n";
    assert_eq!(
        outcome(&[("requirements/dev.txt", compiled)], INI, &latest),
        ["run pip-compile requirements/dev.in --upgrade-package tox in ''"]
    );
    assert_eq!(outcome(&[("requirements.txt", "tox>=3,<4\n")], INI, &latest), ["write tox>=4.42"]);
}

#[test]
fn a_tox_that_provisioned_before_goes_on_doing_so() {
    let (asking, files) = ("[tox]\nrequires =\n  tox >= 4.35\n", [("uv.lock", &*lock("4.32.0"))]);
    assert_eq!(outcome(&files, asking, &demands("4.42", false)), [""; 0]);
    assert_eq!(outcome(&files, asking, &demands("4.42", true)).len(), 1);
    assert_eq!(outcome(&files, asking, &Demands { can_provision: false, ..demands("4.43", false) }).len(), 1);
}

#[test]
fn the_selection_has_what_the_calls_name() {
    let selection = |script: &str| {
        let repository = repository("tox.ini", &[("run.sh", script)]);
        Setups::of(&repository, "tox.ini", INI).selection()
    };
    let named = selection("FLAG=1 tox -e b,a -- -f\nrm -f a\n");
    assert_eq!((named.environments, named.variables), (vec!["a".into(), "b".into()], vec!["FLAG".into()]));
    assert!(
        !named.relies_on_order && selection("tox -e ALL").relies_on_order && selection("tox r -f a").relies_on_order
    );
}

#[test]
fn a_project_of_a_monorepo_has_its_own_calls_and_the_pins_that_none_uses() {
    let calls =
        |pin: &str, folder: &str| workflow("'3.13'", &[&format!("pip install {pin}"), &format!("tox -c {folder}")]);
    let strictest = |repository: &crate::Repository, source| {
        Setups::of(repository, source, INI).strictest().map(|limit| limit.newest().to_string())
    };
    let mut repository = repository("a/tox.ini", &[("b/tox.ini", INI), (CI, &calls("tox==4.25.0", "a"))]);
    assert_eq!(strictest(&repository, "a/tox.ini").as_deref(), Some("4.25"));
    assert_eq!(strictest(&repository, "b/tox.ini"), None);

    repository.set_text(CI, calls("tox==4.26.0", "b/tox.ini"));
    assert_eq!(strictest(&repository, "a/tox.ini"), None);
    assert_eq!(strictest(&repository, "b/tox.ini").as_deref(), Some("4.26"));

    repository.set_text("requirements.txt", "tox==4.24.0\n".to_owned());
    assert_eq!(strictest(&repository, "a/tox.ini").as_deref(), Some("4.24"));
}
