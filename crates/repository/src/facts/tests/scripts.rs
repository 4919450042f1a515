use super::*;

#[test]
fn a_script_is_followed_through_its_variables_and_folders() {
    let cases = [
        ("E=a; F='-r -v'; tox -e \"$E\" $F ${G:-b} \"$@\"", ": -e a -r -v b"),
        ("A=(-e 'b c'); A+=(-r); python3 -m tox \"${A[@]}\"", ": -e b c -r"),
        ("(cd sub; tox); tox; pushd sub; popd; tox", "sub: ; : ; : "),
        ("cd \"$(dirname \"$0\")/../sub\" || exit; tox", "sub: "),
        ("if [ -d a ]; then cd sub; fi; tox", "unknown: ?"),
        ("[ -d a ] && cd sub; tox", "unknown: ?"),
        ("if a; then cd sub; exit; fi; tox", ": "),
        ("A=b; if [[ $A == b* ]]; then tox -e c; else tox -e d; fi", ": -e c"),
        ("for e in a b; do tox -e $e; done", ": -e a; : -e b"),
        ("f() { tox -e $1; }; f a", ": -e a"),
        ("f() { f; tox -e $1; }", ": -e $1 ?"),
        ("V=3.12.1; tox -e py$(echo ${V%.*} | tr -d .),${V//./}", ": -e py312,3121"),
        ("TOXENV=a env -C sub bash -ec 'tox -r'; tox", "sub: TOXENV=a -r; : "),
        (". ci/lib.sh; tox -e $FROM_LIB", ": -e a"),
        ("docker run -v \"$PWD:/a\" -w /a/sub image tox; docker run image tox", "sub: ; unknown: ?"),
        ("git checkout v1.0 && tox", "other: "),
        ("echo tox; pip install tox # tox\ncat <<E\ntox\nE", ""),
    ];
    assert_calls("ci/run.sh", &[("ci/lib.sh", "FROM_LIB=a")], &cases);
    assert_calls("run.bat", &[], &[("set E=a\r\ncd sub\r\n%PYTHON%\\python.exe -m tox -e %E%", "sub: -e a")]);
}

#[test]
fn make_fills_in_its_variables() {
    let cases = [
        ("TOX ?= $(BIN)/tox\nE = a \\\n b\ntest:\n\t@$(TOX) -e $(E) # c", ": -e a b"),
        ("a:\n\tcd sub\n\ttox\n\tcd sub && \\\n\ttox -e $$$$", ": ; sub: -e $$ ?"),
        (".ONESHELL:\na:\n\tcd sub\n\t-tox", "sub: "),
        ("all: test-a\ntest-%:\n\ttox -e $*", ": -e a; : -e $* ?"),
        ("a: export TOXENV = b\na:\n\ttox", ": TOXENV=b"),
        ("ifdef A\nE = a\nelse\nE = b\nendif\na: ; tox -e $(E)", ": -e $(E) ?"),
        ("define run\n\t@tox -e $(1)\nendef\na:\n\t$(call run,b)", ": -e b"),
        ("include common.mk\na:\n\t$(MAKE) -C sub b E=$(E)", "sub: -e c"),
        ("A = $(A) $(shell tox l)", ": l"),
    ];
    assert_calls("Makefile", &[("common.mk", "E := c"), ("sub/Makefile", "E = d\nb:\n\ttox -e $(E)")], &cases);
}

#[test]
fn an_image_has_the_files_that_are_copied_into_it() {
    let cases = [
        ("FROM a\nCOPY . /app\nWORKDIR /app/sub\nRUN true \\\n# b\n && tox", "sub: "),
        (
            "FROM a AS b\nWORKDIR /c\nCOPY sub/tox.ini ./\nFROM b\nENV TOXENV d\nENTRYPOINT [\"tox\"]\nCMD [\"-r\"]",
            "sub: TOXENV=d; sub: TOXENV=d -r",
        ),
        ("FROM a\nCOPY . .\nRUN <<E\ncd sub\ntox\nE\n", "sub: "),
        ("FROM a\nWORKDIR /app\nCMD tox", "unknown: ?"),
    ];
    assert_calls("Dockerfile", &[], &cases);
}

#[test]
fn task_runners_are_read() {
    assert_calls(
        "justfile",
        &[],
        &[("e := 'a'\ntest f='b:c' *rest: other\n  @tox -e {{e}},{{ f }} {{rest}}", ": -e a,b:c")],
    );
    let tasks = "[tool.poe.tasks]\na = \"tox -e \\\"b\\\"\"\nc = { cmd = 'tox', cwd = 'sub' }";
    assert_calls("pyproject.toml", &[], &[(tasks, ": -e b; sub: ")]);
    assert_calls("package.json", &[], &[(r#"{"scripts": {"test": "tox -e a"}}"#, ": -e a")]);
    assert_calls(
        "Taskfile.yml",
        &[],
        &[("tasks: {a: {dir: sub, cmds: [tox, cmd: 'tox -e {{.E}}']}}", "sub: ; sub: -e {{.E}} ?")],
    );
    assert_calls(
        "Jenkinsfile",
        &[],
        &[("steps {\n  sh '''\n tox -e a\n'''\n  sh \"tox -e ${b}\"\n}", ": -e a; : -e ${b} ?")],
    );
}
