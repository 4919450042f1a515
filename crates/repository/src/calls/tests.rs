use crate::migration::Migration;
use crate::samples::{CI, INI, migration, repository};
use crate::{edited, mentions};

fn job(settings: &str, steps: &str) -> String {
    format!("jobs:\n a:\n  {settings}\n  steps:\n  - {steps}\n")
}

/// Each case is a file, its text with `«old→new»` at each edit, and the codes of the reports.
#[track_caller]
fn assert_outcomes(migration: &Migration, others: &[(&str, &str)], cases: &[(&str, &str, &str)]) {
    let mut wrong = String::new();
    for (file, marked, codes) in cases {
        let side = |index: usize| -> String {
            let pieces = marked.split(['«', '»']).enumerate();
            pieces.map(|(at, piece)| if at % 2 == 0 { piece } else { piece.split('→').nth(index).unwrap() }).collect()
        };
        let before = side(0);
        let findings = mentions(&repository(migration.source, &[&[(*file, &*before)], others].concat()), migration);
        let after = edited(&before, findings.edits.get(*file).map_or(&[], |edits| edits));
        let found: Vec<_> = findings.reports.iter().map(|report| report.code).collect();
        if after != side(1) || found.join(" ") != *codes {
            wrong += &format!("{before:?} gave {after:?} and {found:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn an_option_names_the_file_of_its_program() {
    let cases = [
        ("run.sh", "tox -c«tox.ini→tox.toml» && python -m flake8 \\\n --config=./«tox.ini→.flake8»", ""),
        ("run.sh", "cd sub; sh -c \"tox -c '../«tox.ini→tox.toml»'\"", ""),
        ("run.bat", "tox -c .\\«tox.ini→tox.toml»\r\n", ""),
        ("Makefile", "a:\n\t$(TOX) -e flake8 -c $(CURDIR)/«tox.ini→tox.toml»", ""),
        (CI, &job("env: {TOX_CONFIG_FILE: «tox.ini→tox.toml»}", "run: tox"), ""),
        (CI, &job("", "run: >-\n      tox\n      -c ${{ github.workspace }}/«tox.ini→tox.toml»"), ""),
        (".pre-commit-config.yaml", "repos: [hooks: [{id: flake8, args: [--config, «tox.ini→.flake8»]}]]", ""),
        ("pyproject.toml", "[tool.poe.tasks]\nlint = 'flake8 --config «tox.ini→.flake8»'", ""),
        ("run.sh", "pytest -c tox.ini", "mention"),
        ("run.sh", "tox -e a -- flake8 --config tox.ini", "mention"),
    ];
    assert_outcomes(&migration("tox.ini"), &[("sub/tox.ini", INI)], &cases);
}

#[test]
fn a_variable_is_edited_only_if_all_its_uses_are_known_and_agree() {
    let cases = [
        ("run.sh", "RC=«tox.ini→.flake8»\necho $RC\nflake8 --config \"$RC\"", ""),
        ("run.sh", "RC=tox.ini\nflake8 --config $RC\ntox -c $RC", "mention"),
        ("run.sh", "RC=tox.ini\ntox -c $RC\ncat <<E >a\n$RC\nE", "mention"),
        ("run.sh", "RC=tox.ini\ntox -c $RC\ncat ${RC%.ini}", "mention"),
        ("run.sh", "export RC=tox.ini\ntox -c $RC", "mention"),
        ("run.sh", "RC=tox.ini\nif a; then RC=b.ini; fi\ntox -c $RC", "mention"),
        ("Makefile", "lint: «tox.ini→.flake8»\n\tflake8 --config $<", ""),
        ("Makefile", "test: «tox.ini→tox.toml»\n\ttox -c $^", ""),
        ("Makefile", "test: tox.ini\n\ttox -c $^\n\tcat $(basename $<)", "mention"),
        ("Makefile", ".venv: setup.py «tox.ini→tox.toml .flake8»\n\ttouch $@", ""),
        ("Makefile", "A = «tox.ini→tox.toml»\nB = $(A)\nc:\n\ttox -c $(B)", ""),
        ("Makefile", "A = tox.ini\nB = $(A)\nc:\n\ttox -c $(A) $(dir $(B))", "mention"),
        (CI, &job("strategy: {matrix: {cfg: [tox.ini, other.ini]}}", "run: tox -c ${{ matrix.cfg }}"), "mention"),
    ];
    assert_outcomes(&migration("tox.ini"), &[], &cases);
}

#[test]
fn a_path_counts_for_the_file_that_it_leads_to() {
    let in_sub = |name: &str| job("defaults: {run: {working-directory: sub}}", &format!("run: tox -c {name}"));
    let in_image = |name: &str| format!("FROM a\nCOPY . /app\nWORKDIR /app/sub\nRUN tox -c {name}");
    let of_root = [
        (CI, &*in_sub("tox.ini"), ""),
        ("Dockerfile", &in_image("tox.ini"), ""),
        (CI, &job("", "{uses: actions/checkout@v5, with: {repository: a/b}}\n  - run: tox -c tox.ini"), ""),
        ("run.sh", "git clone https://example.org/a/b; sed -i s/a/b/ b/tox.ini", ""),
        ("run.sh", "git show v1.0:tox.ini", ""),
        ("run.sh", "git show HEAD:tox.ini", "opens-file"),
        ("run.sh", "cd $PACKAGE && tox -c tox.ini", "mention"),
        ("run.sh", "tar xf a.tar.gz && tox -c a/tox.ini", "mention"),
        ("run.sh", "for a in . sub; do tox -c $a/tox.ini; done", "mention"),
    ];
    assert_outcomes(&migration("tox.ini"), &[("sub/tox.ini", INI)], &of_root);
    let of_sub = [(CI, &*in_sub("«tox.ini→tox.toml»"), ""), ("Dockerfile", &in_image("«tox.ini→tox.toml»"), "")];
    assert_outcomes(&migration("sub/tox.ini"), &[("tox.ini", INI)], &of_sub);
}

#[test]
fn any_other_program_is_left_to_a_person() {
    let cases = [
        ("run.sh", "git checkout v1.0 tox.ini", "opens-file"),
        ("run.sh", "git mv tox.ini old.ini", "opens-file"),
        ("run.sh", "rm tox.ini", "opens-file"),
        ("run.sh", "cp a.ini tox.ini\ntox -c tox.ini", "opens-file mention"),
        ("run.sh", "generate > tox.ini", "opens-file"),
        ("run.sh", "ln -sf /srv/app/tox.ini ~/tox.ini", "opens-file"),
        ("run.sh", "cp tox.ini $OUT", "mention"),
        ("run.sh", "echo tox.ini | xargs cat", "mention"),
        ("Makefile", "ENVS = $(shell grep '^envlist' tox.ini)", "opens-file"),
        ("Dockerfile", "FROM a\nCMD [\"python\", \"check.py\", \"tox.ini\"]", "mention"),
    ];
    assert_outcomes(&migration("tox.ini"), &[], &cases);
    let files = [("run.sh", "check-python-versions --only setup.py,tox.ini")];
    let reports = mentions(&repository("tox.ini", &files), &migration("tox.ini")).reports;
    assert!(reports[0].message.starts_with("check-python-versions reads only tox.ini"), "{reports:?}");
}

#[test]
fn overrides_name_tables_and_the_keys_of_today() {
    let cases = [
        ("run.sh", "tox -x «testenv:→env.»docs.deps=a -x«tox.envlist→env_list»=b", ""),
        (
            CI,
            &job(
                "env:\n   TOX_OVERRIDE: >-\n    «testenv.passenv→env_run_base.pass_env»+=A;«pkgenv→env_pkg_base».deps=b",
                "run: tox",
            ),
            "",
        ),
        (CI, &job("", "run: tox -x '«testenv:→env.»${{ needs.a == 1 }}.deps=a'"), ""),
        ("run.sh", "tox -c other.ini -x testenv.deps=a; cd sub; tox -x testenv.deps=a", ""),
        ("run.sh", "export TOX_OVERRIDE=testenv.deps=a; tox; cd sub; tox", "override"),
        ("run.sh", "cd $A; tox -x testenv.deps=a", "override"),
        ("run.sh", "tox -x '«testenv:→env.»docs.deps={[testenv]deps}'", "override"),
        ("noxfile.py", "run('tox', '-x', 'testenv.deps=a')", "override"),
        ("CONTRIBUTING.md", "Run `tox -x «testenv→env_run_base».deps=a`.", ""),
    ];
    assert_outcomes(&migration("tox.ini"), &[("sub/tox.ini", INI)], &cases);
    let to_pyproject =
        Migration { target: "pyproject.toml", target_text: "[tool.tox.env_run_base]", ..migration("tox.ini") };
    assert_outcomes(
        &to_pyproject,
        &[],
        &[("run.sh", "tox -x «testenv→tool.tox.env_run_base».deps=a -x «tox.→»env_list=b", "")],
    );
}

#[test]
fn an_override_follows_a_key_that_is_replaced_or_written_out() {
    let source_text = "[testenv]\nusedevelop = true\ndeps = a\n[testenv:b]\ndeps = {[testenv]deps}\n";
    let target_text = "[env_run_base]\npackage = \"editable\"\n[env.b]\ndeps = [\"a\"]\n";
    let cases = [
        ("run.sh", "tox -x «testenv.usedevelop=false→env_run_base.package=sdist»", ""),
        ("run.sh", "tox -x «testenv:b.usedevelop→env.b.use_develop»=true", ""),
        ("run.sh", "tox -x «testenv.usedevelop→env_run_base.use_develop»=$A", "override"),
        ("run.sh", "tox -x «testenv→env_run_base».deps+=c", "override"),
    ];
    assert_outcomes(&Migration { source_text, target_text, ..migration("tox.ini") }, &[], &cases);
}

#[test]
fn an_edit_that_changes_how_the_line_is_parsed_is_not_made() {
    let spaced = Migration { target: "tox ci.toml", ..migration("tox.ini") };
    assert_outcomes(
        &spaced,
        &[],
        &[("run.sh", "tox -c tox.ini", "mention"), ("run.sh", "tox -c '«tox.ini→tox ci.toml»'", "")],
    );
}
