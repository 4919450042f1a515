use super::*;
use crate::samples::{migration, repository};

const CI: &str = ".github/workflows/ci.yml";
const FLOOR: Release = Release::new(4, 42, 0);

fn verdict(migration: &Migration, files: &[(&str, &str)], gap: Option<&RangeInclusive<Release>>) -> Verdict {
    let repository = repository(migration.source, files);
    Runners::find(&repository).verdict(&repository, migration, FLOOR, gap)
}

/// Each case is a file, its text, and the words at which the one alarm points, or nothing.
#[track_caller]
fn assert_alarms(cases: &[(&str, impl AsRef<str>, &str)]) {
    let mut wrong = String::new();
    for (file, text, expected) in cases {
        let text = text.as_ref();
        let reports = verdict(&migration("tox.ini"), &[(file, text)], None).reports;
        let found: String = reports.iter().map(|report| text[report.span.clone()].trim_matches('\'')).collect();
        if found != *expected {
            wrong += &format!("{text:?} gave {found:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn workflow(steps: &str) -> String {
    let matrix = "    strategy:\n      matrix:\n        py: [\n          '3.9', '3.13'\n        ]\n";
    let steps = steps.replace("MATRIX", "{uses: actions/setup-python@v6, with: {python-version: '${{ matrix.py }}'}}");
    let steps = steps.replace("NEW", "{uses: actions/setup-python@v6, with: {python-version: '3.13'}}");
    format!("name: é\njobs:\n  a:\n{matrix}    steps: [{steps}]\n")
}

#[test]
fn a_pin_below_the_floor_is_found_in_any_syntax() {
    assert_alarms(&[
        ("requirements/dev.txt", "pytest\ntox==4.11.4 \\\n --hash=a\n", "tox==4.11.4"),
        ("constraints.txt", "tox >=3, <4", "tox >=3, <4"),
        ("pyproject.toml", "[dependency-groups]\ndev = [\"a\", \"tox~=4.30.1\"]", "tox~=4.30.1"),
        ("pyproject.toml", "[tool.poetry.dev-dependencies]\ntox = \"^3.0\"", "tox = \"^3.0"),
        ("setup.cfg", "[options.extras_require]\ndev =\n  tox<4", "tox<4"),
        ("uv.lock", "[[package]]\nname = \"tox\"\nversion = \"4.20.0\"\n", "4.20.0"),
        ("Pipfile.lock", "{\"tox\": {\n\"hashes\": [],\n\"version\": \"==4.1.0\"\n}}", "==4.1.0"),
        ("Dockerfile", "ARG V_TOX=4.5.1\nRUN pip install tox==${V_TOX}", "4.5.1"),
        (".travis.yml", "install:\n- pip install 'tox<4'", "tox<4"),
        ("run.sh", "uvx tox@4.11 run", "tox@4.11"),
    ]);
}

#[test]
fn a_current_tox_is_no_alarm() {
    assert_alarms(&[
        ("requirements.txt", "tox>=3\ntox~=4.2\ntox==4.42.0\ntox-uv==1.0\ndetox==0.1\n# tox==3.0", ""),
        ("requirements.txt", "tox==4.25.0 ; python_version < '3.9'\ntox==4.60.0 ; python_version >= '3.9'", ""),
        ("uv.lock", "\nname = \"tox\"\nversion = \"4.30.3\"\n\nname = \"tox\"\nversion = \"4.60.0\"\n", ""),
        ("tests/data/requirements.txt", "tox==3.0", ""),
        ("README.md", "pip install tox==3.0", ""),
    ]);
}

#[test]
fn only_the_python_that_runs_tox_counts() {
    let cases = [
        ("MATRIX, {run: pip install tox}, {run: tox}", "3.9"),
        ("MATRIX, {run: pip install -r dev.txt}, {run: python -m tox}", "3.9"),
        ("MATRIX, {run: pip install tox}, {run: make test}", "3.9"),
        ("NEW, {run: pip install tox}, MATRIX, {run: tox}", ""),
        ("MATRIX, NEW, {run: pip install tox}, {run: tox}", ""),
        ("MATRIX, {run: pipx install tox}, {run: tox}", ""),
        ("MATRIX, {run: uv tool install --python 3.13 tox}, {run: tox}", ""),
        ("{run: 'uvx --python ${{ matrix.py }} tox'}", "3.9"),
        ("MATRIX, {run: pip install tox}, {run: tox, if: \"matrix.py == '3.13'\"}", ""),
        ("MATRIX, {run: pytest}", ""),
        ("MATRIX, {run: cd examples/a && tox}", ""),
    ];
    assert_alarms(&cases.map(|(steps, expected)| (CI, workflow(steps), expected)));
}

#[test]
fn images_are_followed_through_templates_and_parameters() {
    let gitlab = ".base:\n  image: python:$PY-slim\n  script: [pip install tox, tox]\na:\n  extends: .base\n  parallel:\n    matrix:\n    - PY: ['3.8', '3.13']\n";
    let anchors = "c: &c\n  steps:\n  - run: pip install tox && tox\njobs:\n  a:\n    <<: *c\n    docker:\n    - image: cimg/python:3.9\n";
    let parameters = "jobs:\n  a:\n    docker:\n    - image: cimg/python:<< parameters.v >>\n    steps:\n    - run: {command: tox}\nworkflows:\n  w:\n    jobs:\n    - a: {matrix: {parameters: {v: ['3.9']}}}\n";
    assert_alarms(&[
        (".gitlab-ci.yml", gitlab, "3.8"),
        (".gitlab-ci.yml", "image: python:3.9\na: {script: pytest}\nb: {image: 'python:3.13', script: tox}", ""),
        (".circleci/config.yml", anchors, "cimg/python:3.9"),
        (".circleci/config.yml", parameters, "3.9"),
    ]);
}

#[test]
fn the_target_suits_the_oldest_tox_that_reads_toml() {
    let ci = workflow("MATRIX, {run: tox}");
    let files = [(CI, ci.as_str()), ("requirements.txt", "tox<4.29"), ("constraints.txt", "tox<4")];
    assert_eq!(verdict(&migration("tox.ini"), &files, None).target, Some(Release::new(4, 28, 0)));
}

#[test]
fn a_tox_that_provisioned_before_goes_on_doing_so() {
    let asking = Migration { source_text: "[tox]\nrequires =\n  tox >= 4.35\n", ..migration("tox.ini") };
    assert_eq!(verdict(&asking, &[("requirements.txt", "tox==4.32.0")], None).reports, []);
    assert_eq!(verdict(&asking, &[("requirements.txt", "tox==4.11.0")], None).reports.len(), 1);
    let gap = Release::new(4, 30, 0)..=Release::new(4, 38, 0);
    let stopped = verdict(&asking, &[("requirements.txt", "tox==4.32.0")], Some(&gap));
    assert!(stopped.reports[0].message.contains("stops at setup.cfg"));
}

#[test]
fn only_harmless_plugins_are_required() {
    let verdict = verdict(&migration("tox.ini"), &[(CI, "- run: pip install tox==4.32.0 tox-gh tox-uv")], None);
    assert_eq!(verdict.plugins, ["tox-gh"]);
    assert!(verdict.reports[0].message.contains("tox-uv"));
}

#[test]
fn selecting_by_factor_relies_on_the_order() {
    for (script, relies) in [("tox -e ALL", true), ("tox run -f py312", true), ("tox -e a -- -f; rm -f a", false)] {
        let repository = repository("tox.ini", &[("run.sh", script)]);
        assert_eq!(Runners::find(&repository).rely_on_order(&repository, "tox.ini"), relies, "{script}");
    }
}
