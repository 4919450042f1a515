use crate::Migration;
use crate::samples::{CI, assert_edits, migration, outcome};

#[test]
fn overrides_name_tables() {
    let cases = [
        (CI, "run: tox -x testenv:docs.deps=a -xtox.env_list=b", "run: tox -x env.docs.deps=a -xenv_list=b"),
        (
            CI,
            "TOX_OVERRIDE: >-\n  testenv.deps+=a;pkgenv.pass_env=B",
            "TOX_OVERRIDE: >-\n  env_run_base.deps+=a;env_pkg_base.pass_env=B",
        ),
        (CI, "run: tox -x 'testenv:${{ matrix.env }}.deps=a'", "run: tox -x 'env.${{ matrix.env }}.deps=a'"),
        ("run.sh", "tox --override=testenv:py3.9.deps=a", "tox --override=env.py3.9.deps=a"),
        ("run.sh", "tox -c other.ini -x testenv.deps=a", "tox -c other.ini -x testenv.deps=a"),
        ("run.sh", "cd vendor/a\ntox -x testenv.deps=a", "cd vendor/a\ntox -x testenv.deps=a"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
    let files = [("run.sh", "tox -x testenv.deps+=b")];
    let spelt_out = Migration { target_text: "[env_run_base]\n[env.a]\ndeps = []\n", ..migration("tox.ini") };
    assert_eq!(outcome(&spelt_out, &files).1, ["mention"]);
}
