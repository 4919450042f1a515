use super::*;

/// The versions of Python that run tox, as they are written.
fn pythons(files: &[(&str, &str)]) -> String {
    let repository = repository("tox.ini", files);
    let pythons = repository.facts().tox_calls().filter_map(|tox| tox.installation.python.as_ref());
    let mut versions: Vec<_> = pythons.map(|python| format!("{}.{}", python.version.0, python.version.1)).collect();
    versions.dedup();
    versions.join(" ")
}

#[test]
fn only_the_python_that_runs_tox_counts() {
    let action =
        "inputs: {v: {}}\nruns: {steps: [{uses: actions/setup-python@v6, with: {python-version: '${{ inputs.v }}'}}]}";
    for (steps, expected) in [
        ("MATRIX, {run: pip install tox}, {run: tox}", "3.9 3.13"),
        ("MATRIX, {run: pip install -r dev.txt}, {run: python -m tox}", "3.9 3.13"),
        ("MATRIX, {run: pip install tox}, {run: make test}", "3.9 3.13"),
        ("MATRIX, {run: tox -e install}", "3.9 3.13"),
        ("NEW, {run: pip install tox}, MATRIX, {run: tox -e install}, {run: tox}", "3.13"),
        ("MATRIX, NEW, {run: pip install tox}, {run: tox}", "3.13"),
        ("MATRIX, {run: pipx install tox}, {run: tox}", ""),
        ("MATRIX, {run: python -m pipx run tox}", "3.9 3.13"),
        ("MATRIX, {run: uv tool install --python 3.13 tox}, {run: tox}, {run: uvx tox}", "3.13"),
        ("{run: 'uvx --python ${{ matrix.py }} tox'}", "3.9 3.13"),
        ("NEW, {run: uv run --with tox tox}", "3.8"),
        ("NEW, {run: uvx tox}", "3.13"),
        ("NEW, {run: uvx tox, env: {UV_PYTHON: '3.9'}}", "3.9"),
        ("{uses: astral-sh/setup-uv@v7, with: {python-version: '3.9'}}, {run: uvx tox}", "3.9"),
        ("NEW, {run: python3.9 -m venv v && v/bin/pip install tox && v/bin/tox}", "3.9"),
        ("{uses: ./.github/actions/a, with: {v: '3.9'}}, {run: pip install tox && tox}", "3.9"),
        ("MATRIX, {run: tox, if: \"matrix.py == '3.13'\"}", "3.13"),
        ("MATRIX, {run: tox, if: \"matrix.py != '3.9' || github.ref == 'a'\"}", "3.9 3.13"),
        ("{uses: actions/setup-python@v6, with: {python-version: 3.9 - 3.13}}, {run: tox}", "3.13"),
        ("{uses: actions/setup-python@v6, with: {python-version: '>=3.8 <3.10'}}, {run: tox}", "3.9"),
        ("{uses: actions/setup-python@v6, with: {python-version: '>=3.8'}}, {run: tox}", ""),
        ("MATRIX, {run: pytest}", ""),
    ] {
        let files = [(CI, &*workflow(steps)), (".python-version", "3.8\n"), (".github/actions/a/action.yml", action)];
        assert_eq!(pythons(&files), expected, "{steps}");
    }
}

#[test]
fn an_image_gives_its_python() {
    for (file, text) in [
        (
            ".gitlab-ci.yml",
            "variables: {V: '3.9'}\n.a: {image: 'python:$V-slim'}\nb: {image: !reference [.a, image], script: tox}",
        ),
        (".gitlab-ci.yml", "default: {image: 'ghcr.io/astral-sh/uv:python3.9-bookworm'}\na: {script: uvx tox}"),
        (
            ".circleci/config.yml",
            "executors: {e: {docker: [image: 'cimg/python:3.9']}}\njobs: {a: {executor: e, steps: [run: tox]}}",
        ),
        (CI, "jobs: {a: {container: 'python:3.9', steps: [run: tox]}}"),
        ("Dockerfile", "ARG V=3.9\nFROM python:${V}@sha256:1\nRUN pip install tox"),
        ("bitbucket-pipelines.yml", "image: python:3.9\npipelines: {default: [step: {script: [tox]}]}"),
    ] {
        assert_eq!(pythons(&[(file, text)]), "3.9", "{text}");
    }
}

#[test]
fn a_pin_is_found_in_any_syntax() {
    for (file, text, expected) in [
        ("requirements/dev.txt", "pytest\ntox==4.11.4 \\\n --hash=a\n", "tox==4.11.4"),
        ("constraints.txt", "Tox >=3, <4 # why", "Tox >=3, <4"),
        ("pyproject.toml", "[dependency-groups]\ndev = [\"a\", \"tox~=4.30.1\"]", "tox~=4.30.1"),
        ("pyproject.toml", "[tool.poetry.group.a.dependencies]\ntox = \"^3.0\"", "tox = \"^3.0"),
        ("setup.cfg", "[options.extras_require]\ndev =\n  tox<4", "tox<4"),
        ("setup.py", "setup(extras_require={'a': ['b', \"tox<4\"]})", "tox<4"),
        ("environment.yml", "dependencies: [a, tox=4.1]", "tox=4.1"),
        ("uv.lock", "[[package]]\nname = \"tox\"\nversion = \"4.20.0\"\n", "4.20.0"),
        ("Pipfile.lock", "{\"develop\": {\"tox\": {\n\"version\": \"==4.1.0\"\n}}}", "==4.1.0"),
        ("Dockerfile", "FROM a\nARG V=4.5.1\nRUN pip install tox==${V}", "4.5.1"),
        (".travis.yml", "install:\n- pip install 'tox<4'", "tox<4"),
        ("run.sh", "uvx tox@4.11 run", "tox@4.11"),
        ("run.sh", "uv run --with a,tox==4.11 tox", "tox==4.11"),
        ("run.sh", "pip install a==0.0.5 && pip install tox==$(a --version 1.2)", ""),
        ("requirements.txt", "tox>=3\ntox~=4.2\ntox-uv==1.0\ndetox==0.1\n# tox==3.0", ""),
        ("requirements.txt", "tox==4.25.0 ; python_version < '3.9'\ntox ; python_version >= '3.9'", ""),
        ("pyproject.toml", "[tool.tox]\nrequires = ['tox<5']\n[tool.tox.env.a]\ndependency_groups = ['tox<4']", ""),
        ("README.md", "pip install tox==3.0", ""),
    ] {
        let repository = repository("tox.ini", &[(file, text)]);
        let found: String = repository.facts().pins().map(|pin| &text[pin.place.span.clone()]).collect();
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn a_call_has_the_pins_and_plugins_that_its_job_installs() {
    let ci = workflow("MATRIX, {run: pip install -r ci/requirements.txt}, {run: pip install tox-uv && tox}");
    let constraints =
        "# Generated\ntox==4.1; python_version < '3.10'\ntox==4.2; python_version >= '3.10'\nvirtualenv<21";
    let files =
        [(CI, &*ci), ("ci/requirements.txt", "-c constraints.txt\ntox-gh"), ("ci/constraints.txt", constraints)];
    let repository = repository("tox.ini", &files);
    let installations: Vec<_> = repository.facts().tox_calls().map(|tox| &tox.installation).collect();
    let pins: Vec<_> = installations
        .iter()
        .flat_map(|it| &it.pins)
        .map(|pin| (&*pin.written, pin.keeper, pin.caps_dependency))
        .collect();
    assert_eq!(pins, [("tox==4.1", Keeper::Generator, true), ("tox==4.2", Keeper::Generator, true)]);
    assert_eq!(installations[0].plugins, ["tox-gh", "tox-uv"]);
}
