//! An older tox gets as far as installing a newer one, or a note says which releases do not.

use super::migrate;
use super::real_tox::release;
use crate::support::Project;

const FEW: &str = "[tox]\nenv_list = py{311,312,313}-django{42,52,60}\n[testenv]\ndeps = django42: django==4.2.*\n";
const MANY: &str = "[tox]\nenv_list = py{310,311,312,313}-django{42,51,52,60}\n";
const GENERATED: &str =
    "[tox]\nenv_list = unit\n[testenv:check-{types,style,docs}]\ncommands = check {env_name} --all\n";

#[test]
fn a_few_names_are_written_out() {
    let run = migrate(FEW, &[]).assert_success();
    assert!(run.stdout.contains("\"py313-django60\"") && !run.stderr.contains("provision"), "{run}");
}

#[test]
fn a_note_names_the_releases_that_stop_first() {
    for (ini, words) in
        [(MANY, "a tox before 4.43 cannot read `product`"), (GENERATED, "a tox before 4.46 rejects `-e check-types`")]
    {
        let run = migrate(ini, &["--strict"]).assert_success();
        assert!(run.stderr.contains("note[provisioning]") && run.stderr.contains(words), "{run}");
    }
}

#[test]
fn a_pin_of_virtualenv_moves_only_if_no_tox_that_reads_the_result_can_have_it() {
    let with =
        |pin: &str, rest: &str| migrate(&format!("[tox]\nrequires = {pin}\n{rest}"), &[]).assert_success().stdout;
    let moved = with("virtualenv<20.22", "");
    assert!(moved.starts_with("requires = [\"tox>=4.42\"]\n"), "{moved}");
    assert_eq!(moved.matches("virtualenv_spec = \"virtualenv<20.22\"").count(), 2, "{moved}");
    assert!(!with("virtualenv<20.27", "").contains("virtualenv_spec"));
    assert!(with("virtualenv<20.27", "[testenv]\ndeps = cov: coverage\n").contains("virtualenv_spec"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn real_releases_provision_or_stop_as_the_notes_say() {
    for (ini, name, version, provisions) in [
        (FEW, "py312-django52", "4.21.1", true),
        (FEW, "py312-django52", "4.30.3", true),
        (MANY, "py312-django52", "4.42.0", false),
        (GENERATED, "unit", "4.45.0", true),
        (GENERATED, "check-types", "4.45.0", false),
    ] {
        let project = Project::with_files(&[("tox.ini", ini)]);
        project.toxfmt(&["migrate"]).assert_success();
        let run = release(&project, version, &["run", "-e", name]);
        assert!(run.stdout.contains("will run in automatically provisioned tox"), "{run}");
        assert_eq!(run.stdout.contains("install_deps>"), provisions, "tox {version}: {run}");
    }
}
