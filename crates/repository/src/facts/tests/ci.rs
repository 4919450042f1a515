use super::*;

#[test]
fn a_matrix_gives_a_call_for_each_run_that_differs() {
    let job = |matrix: &str, command: &str| {
        format!("jobs:\n a:\n  strategy:\n   matrix: {matrix}\n  steps:\n  - run: {command}")
    };
    let cases = [
        (job("{os: [a, b], e: [c, d], exclude: [{e: d}]}", "tox -e ${{ matrix.e }}"), ": -e c"),
        (
            job("{e: [a, b], include: [{e: a, f: -r}, {e: c}]}", "tox -e ${{ matrix.e }} ${{ matrix.f }}"),
            ": -e a -r; : -e b; : -e c",
        ),
        (job("{c: [[1, a], [2, b]]}", "tox -e ${{ matrix.c[1] }}"), ": -e a; : -e b"),
        (job("{c: [{e: a}, {}]}", "tox -e ${{ matrix.c.e || format('py{0}', 3) }}"), ": -e a; : -e py3"),
        (job("{e: \"${{ fromJSON('[\\\"a\\\"]') }}\"}", "tox -e ${{ matrix.e }}"), ": -e a"),
        (job("${{ fromJSON(needs.a.outputs.b) }}", "tox -e ${{ matrix.e }}"), ": -e ${{ matrix.e }} ?"),
        (job("{e: [a, b]}", "tox -e ${{ matrix.e }}\n    if: \"!startsWith(matrix.e, 'A') && always()\""), ": -e b"),
    ];
    assert_calls(CI, &[], &cases);
}

#[test]
fn steps_hand_on_their_variables_outputs_and_checkouts() {
    let cases = [
        ("{run: 'echo TOXENV=a >> $GITHUB_ENV'}, {run: tox}", ": TOXENV=a"),
        ("{run: 'python a.py >> $GITHUB_ENV'}, {run: tox}", ": ?"),
        ("{id: a, run: 'echo b=c >> \"$GITHUB_OUTPUT\"'}, {run: 'tox -e ${{ steps.a.outputs.b }}'}", ": -e c"),
        ("{run: cd sub}, {run: tox, env: {TOXENV: a}}, {run: tox, working-directory: sub}", ": TOXENV=a; sub: "),
        ("{uses: actions/checkout@v5, with: {repository: a/b}}, {run: tox}", "other: "),
        ("{uses: actions/checkout@v5, with: {path: a}}, {run: cd a/sub; tox}, {run: tox}", "sub: ; unknown: ?"),
        ("{uses: ./.github/actions/a, with: {e: b}}", ": -e b,c"),
        ("{run: pip install tox}, {run: python ci.py}", ": ?"),
        ("{run: pip install -r requirements.txt}, {run: python ci.py}", ""),
    ];
    let action = "inputs: {e: {}, f: {default: c}}\nruns: {steps: [run: 'tox -e ${{ inputs.e }},${{ inputs.f }}']}";
    assert_calls(
        CI,
        &[(".github/actions/a/action.yml", action), ("requirements.txt", "tox")],
        &cases.map(|(steps, calls)| (workflow(steps), calls)),
    );
}

#[test]
fn a_reusable_workflow_is_read_with_the_inputs_of_its_callers() {
    let callee = "on: {workflow_call: {inputs: {e: {required: true}}}}\ndefaults: {run: {working-directory: sub}}\n\
        jobs: {a: {steps: [run: 'tox -e ${{ inputs.e }}']}, b: {uses: ./.github/workflows/b.yml}}";
    let files =
        [(CI, "jobs: {a: {uses: ./.github/workflows/b.yml, with: {e: b}}}"), (".github/workflows/b.yml", callee)];
    assert_eq!(calls(&files)[0], "sub: -e b");
    assert_eq!(calls(&[files[1], files[0]]), [""; 0]);
}

#[test]
fn the_other_services_are_read() {
    let gitlab = "include: [local: /ci/base.yml]\nvariables: {TOXENV: py$V}\n\
        a: {extends: .b, parallel: {matrix: [V: [1, 2]]}, script: [!reference [.b, enter], tox]}";
    assert_calls(
        ".gitlab-ci.yml",
        &[("ci/base.yml", ".b: {enter: [cd sub]}")],
        &[(gitlab, "sub: TOXENV=py1; sub: TOXENV=py2")],
    );
    let circleci = "commands: {c: {parameters: {e: {}}, steps: [run: tox -e << parameters.e >>]}}\n\
        jobs: {a: {parameters: {v: {}}, steps: [c: {e: py<< parameters.v >>}]}}\n\
        workflows: {w: {jobs: [a: {matrix: {parameters: {v: [1, 2], w: [3]}, exclude: [{v: 2, w: 3}]}}]}}";
    assert_calls(".circleci/config.yml", &[], &[(circleci, ": -e py1")]);
    let travis = "env: [TOXENV=a, TOXENV=b]\njobs: {include: [{env: TOXENV=c, script: tox -r}]}\nscript: tox";
    assert_calls(".travis.yml", &[], &[(travis, ": TOXENV=a; : TOXENV=b; : TOXENV=c -r")]);
    let azure = "jobs: [{job: a, strategy: {matrix: {b: {tox.e: c}}}, steps: [script: tox -e $(tox.e)]}]";
    assert_calls("azure-pipelines.yml", &[], &[(azure, ": -e c")]);
    assert_calls(
        "appveyor.yml",
        &[],
        &[("environment: {matrix: [TOXENV: a]}\ntest_script: ['%PY%\\tox']", ": TOXENV=a")],
    );
    assert_calls(
        ".readthedocs.yaml",
        &[],
        &[("build: {jobs: {build: {html: [tox -e a]}}, commands: [tox -e b]}", ": -e a; : -e b")],
    );
}
