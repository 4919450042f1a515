use crate::Migration;
use crate::samples::{CI, INI, assert_edits, assert_reports, migration, outcome, to_pyproject};

const HOOKS: &str = ".pre-commit-config.yaml";

fn hook(settings: &str) -> String {
    format!("repos:\n- repo: local\n  hooks:\n  - id: a\n    {settings}\n")
}

fn filter(list: &str) -> String {
    format!("on:\n  push:\n    {list}\n")
}

/// The texts of each case, in the frame that their file needs.
#[track_caller]
fn assert_framed(
    migration: &Migration,
    others: &[(&str, &str)],
    (file, frame): (&str, fn(&str) -> String),
    cases: &[(&str, &str)],
) {
    let framed: Vec<_> = cases.iter().map(|(before, after)| (frame(before), frame(after))).collect();
    assert_edits(
        migration,
        others,
        &framed.iter().map(|(before, after)| (file, &**before, &**after)).collect::<Vec<_>>(),
    );
}

#[test]
fn a_manifest_treats_the_successors_as_it_did_the_source() {
    let cases = [
        ("include a tox.ini b\n", "include a tox.toml .flake8 b\n"),
        ("include *.ini\r\n", "include *.ini tox.toml .flake8\r\n"),
        ("include *.toml tox.ini\n", "include *.toml .flake8\n"),
        ("include tox.ini\ninclude *.toml .flake8\n", "include *.toml .flake8\n"),
        ("exclude tox.ini # for CI\n", "exclude tox.toml .flake8 # for CI\n"),
        ("global-include *.ini", "global-include *.ini\ninclude tox.toml .flake8\n"),
        ("include tox.ini\nglobal-exclude .*\n", "include tox.toml\nglobal-exclude .*\ninclude .flake8\n"),
        ("include a \\\n  tox.ini\n", "include a \\\n  tox.toml .flake8\n"),
        ("recursive-include src *.ini tox.ini\n", "recursive-include src *.ini tox.ini\n"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases.map(|(before, after)| ("MANIFEST.in", before, after)));
}

#[test]
fn the_lists_of_back_ends_keep_their_layout() {
    let cases = [
        ("[tool.hatch.build]\ninclude = ['/tox.ini']\n", "[tool.hatch.build]\ninclude = ['/tox.toml', '/.flake8']\n"),
        (
            "[tool.flit.sdist]\ninclude = [\n  \"*.ini\", # why\n]\n",
            "[tool.flit.sdist]\ninclude = [\n  \"*.ini\",\n  \"tox.toml\",\n  \".flake8\", # why\n]\n",
        ),
        (
            "[tool.poetry]\ninclude = [{ path = 'tox.ini', format = 'sdist' }]\n",
            "[tool.poetry]\ninclude = [{ path = 'tox.toml', format = 'sdist' }, { path = '.flake8', format = 'sdist' }]\n",
        ),
        ("[tool.check-manifest]\nignore = ['.*', 'tox.ini']\n", "[tool.check-manifest]\nignore = ['.*', 'tox.toml']\n"),
        ("[tool.setuptools.package-data]\na = ['*.ini']\n", "[tool.setuptools.package-data]\na = ['*.ini']\n"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases.map(|(before, after)| ("pyproject.toml", before, after)));
    let ini =
        ("setup.cfg", "[check-manifest]\nignore =\n  tox.ini\n", "[check-manifest]\nignore =\n  tox.toml\n  .flake8\n");
    assert_edits(&migration("tox.ini"), &[], &[ini]);
}

#[test]
fn an_exception_for_the_source_is_one_for_its_successors() {
    let hatch: fn(&str) -> String = |list| format!("[tool.hatch.build.targets.sdist]\n{list}\n");
    let cases = [
        (r#"exclude = ["/*", "!/src", "!/tox.ini"]"#, r#"exclude = ["/*", "!/src", "!/tox.toml", "!/.flake8"]"#),
        (r#"exclude = [".*"]"#, r#"exclude = [".*", "!/.flake8"]"#),
        ("include = ['/src']\nexclude = ['.*']", "include = ['/src']\nexclude = ['.*']"),
    ];
    assert_framed(&migration("tox.ini"), &[], ("pyproject.toml", hatch), &cases);
    let cases = [
        (".gitignore", "*.toml\n!tox.ini\n", "*.toml\n!tox.toml\n"),
        (".gitignore", "/*\n!*.ini", "/*\n!*.ini\n!tox.toml\n!.flake8"),
        (".gitignore", "tox.ini\n", "tox.ini\n"),
        (".dockerignore", "*.toml\n!tox.ini\n", "*.toml\n!tox.toml\n"),
        (".dockerignore", "*\n!tox.ini\n", "*\n!tox.toml\n!.flake8\n"),
        (".dockerignore", ".*\n", ".*\n!.flake8\n"),
        (".dockerignore", ".*\ntox.ini\n", ".*\ntox.toml\n"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
}

#[test]
fn attributes_and_owners_are_handed_on() {
    let cases = [
        (
            ".gitattributes",
            "*.toml text\ntox.ini export-ignore\n",
            "*.toml text\ntox.toml export-ignore\n.flake8 export-ignore\n",
        ),
        (".gitattributes", "/tox.ini -diff\n*.toml diff\n", "/.flake8 -diff\n*.toml diff\n/tox.toml -diff\n"),
        (
            ".gitattributes",
            "* text=auto\n*.toml eol=lf\n*.ini diff=ini\n",
            "* text=auto\n*.toml eol=lf\n*.ini diff=ini\n",
        ),
        (".gitattributes", ".* export-ignore\n", ".* export-ignore\n/.flake8 !export-ignore\n"),
        ("CODEOWNERS", "*.toml @deps\n/tox.ini @ci\n", "*.toml @deps\n/tox.toml @ci\n/.flake8 @ci\n"),
        (".github/CODEOWNERS", "* @all\n*.toml @deps\n", "* @all\n*.toml @deps\n/tox.toml @all\n"),
        ("CODEOWNERS", "[CI] @ci\ntox.ini\n[All]\n* @all\n", "[CI] @ci\ntox.toml\n.flake8\n[All]\n* @all\n"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
}

#[test]
fn a_pattern_that_covers_a_file_that_stays_stays() {
    let others = [("sub/tox.ini", INI), ("lib/.flake8", "")];
    let cases = [
        ("CODEOWNERS", "tox.ini @ci\n", "tox.ini @ci\ntox.toml @ci\n/.flake8 @ci\n"),
        ("hatch.toml", "[build]\ninclude = ['tox.ini']", "[build]\ninclude = ['tox.ini', 'tox.toml', '/.flake8']"),
        (CI, "key: ${{ hashFiles('**/tox.ini') }}", "key: ${{ hashFiles('**/tox.ini', '**/tox.toml') }}"),
        (CI, "key: ${{ hashFiles('sub/tox.ini') }}", "key: ${{ hashFiles('sub/tox.ini') }}"),
    ];
    assert_edits(&migration("tox.ini"), &others, &cases);
    let cases = [("files: tox\\.ini$", "files: tox\\.ini$|tox\\.toml$|^\\.flake8$")];
    assert_framed(&migration("tox.ini"), &others, (HOOKS, hook), &cases);
    let cases = [("MANIFEST.in", "include tox.ini lib/tox.ini\n", "include tox.ini lib/tox.toml lib/.flake8\n")];
    assert_edits(&migration("lib/tox.ini"), &[("tox.ini", INI)], &cases);
}

#[test]
fn filters_keep_their_order_and_their_syntax() {
    let cases = [
        ("paths: [tox.ini, \"src/**\"]", "paths: [tox.toml, .flake8, \"src/**\"]"),
        ("paths: ['tox.ini', '!**.toml']", "paths: ['.flake8', '!**.toml', 'tox.toml']"),
        (
            "paths:\r\n    - '**.ini'\r\n    - '**.toml'",
            "paths:\r\n    - '**.ini'\r\n    - '.flake8'\r\n    - '**.toml'",
        ),
        (
            "paths:\n    - >-\n      tox.ini\n    - a",
            "paths:\n    - >-\n      tox.toml\n    - >-\n      .flake8\n    - a",
        ),
        ("paths: ['**', '!tox.ini']", "paths: ['**', '!tox.toml', '!.flake8']"),
        ("paths-ignore:\n      - tox.ini # slow", "paths-ignore:\n      - tox.toml\n      - .flake8 # slow"),
    ];
    assert_framed(&migration("tox.ini"), &[], (CI, filter), &cases);
    let cases = [
        (
            ".gitlab-ci.yml",
            "a:\n  rules:\n  - changes: ['*.{ini,cfg}']",
            "a:\n  rules:\n  - changes: ['*.{ini,cfg}', 'tox.toml', '.flake8']",
        ),
        (
            ".zuul.yaml",
            "- job:\n    irrelevant-files: ['^tox.ini$']",
            "- job:\n    irrelevant-files: ['^tox.toml$', '^.flake8$']",
        ),
        (
            "zuul.d/a.yaml",
            "- job:\n    files:\n    - ^(a|tox\\.ini)$",
            "- job:\n    files:\n    - ^(a|tox\\.toml|\\.flake8)$",
        ),
        (
            CI,
            "steps:\n- uses: dorny/paths-filter@v3\n  with:\n    filters: |\n      ci:\n        - 'tox.ini'\n",
            "steps:\n- uses: dorny/paths-filter@v3\n  with:\n    filters: |\n      ci:\n        - 'tox.toml'\n        - '.flake8'\n",
        ),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
    assert_reports(&migration("tox.ini"), &[], &[(CI, &filter("paths-ignore: ['**.toml']"), "mention")]);
}

#[test]
fn a_cache_key_gets_the_target_alone() {
    let cases = [
        (CI, "key: ${{ hashFiles('**/tox.ini') }}", "key: ${{ hashFiles('**/tox.toml') }}"),
        (
            CI,
            "steps:\n- uses: actions/checkout@v4\n  with: {path: own}\n- if: hashFiles('own/tox.ini')",
            "steps:\n- uses: actions/checkout@v4\n  with: {path: own}\n- if: hashFiles('own/tox.toml')",
        ),
        (
            CI,
            "steps:\n- uses: actions/setup-python@v5\n  with:\n    cache-dependency-path: |\n      a\n      tox.ini\n",
            "steps:\n- uses: actions/setup-python@v5\n  with:\n    cache-dependency-path: |\n      a\n      tox.toml\n",
        ),
        (".circleci/config.yml", "key: v1-{{ checksum \"tox.ini\" }}", "key: v1-{{ checksum \"tox.toml\" }}"),
        (".gitlab-ci.yml", "key:\n  files:\n  - tox.ini\n  - a\n", "key:\n  files:\n  - tox.toml\n  - a\n"),
        ("azure-pipelines.yml", "inputs:\n  key: 'a | \"b\" | tox.ini'", "inputs:\n  key: 'a | \"b\" | tox.toml'"),
        ("appveyor.yml", "cache:\n- '%A%\\b -> tox.ini'", "cache:\n- '%A%\\b -> tox.toml'"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
    let elsewhere = "steps:\n- uses: actions/checkout@v4\n  with: {repository: a/b}\n- if: hashFiles('tox.ini')";
    assert_edits(&migration("tox.ini"), &[], &[(CI, elsewhere, elsewhere)]);
    assert_reports(
        &migration("tox.ini"),
        &[],
        &[(CI, "on: workflow_call\nkey: ${{ hashFiles('tox.ini') }}", "mention")],
    );
}

#[test]
fn an_image_gets_every_successor_under_its_own_name() {
    let image = |lines: &str| format!("FROM a\nWORKDIR /app\n{lines}\n");
    let cases = [
        ("COPY setup.py tox.ini ./", "COPY setup.py tox.toml .flake8 ./"),
        ("COPY tox.ini setup.py .", "COPY tox.toml .flake8 setup.py ."),
        ("COPY --chown=a tox.ini /app", "COPY --chown=a tox.toml /app\nCOPY --chown=a .flake8 /app"),
        ("COPY *.ini /app/", "COPY *.ini tox.toml .flake8 /app/"),
        ("COPY [\"tox.ini\", \"./\"]", "COPY [\"tox.toml\", \".flake8\", \"./\"]"),
        ("COPY tox.ini /app/tox.ini", "COPY tox.toml /app/tox.toml\nCOPY .flake8 /app/.flake8"),
        ("COPY . .", "COPY . ."),
        ("COPY tox.ini .\nCOPY . .", "COPY tox.toml .\nCOPY . ."),
    ];
    assert_framed(&migration("tox.ini"), &[], ("docker/Dockerfile", image), &cases);
    let volumes = |items: &str| format!("services:\n  a:\n    volumes:\n    - {items}\n");
    let cases = [("./tox.ini:/a/tox.ini:ro", "./tox.toml:/a/tox.toml:ro\n    - ./.flake8:/a/.flake8:ro")];
    assert_framed(&migration("tox.ini"), &[], ("compose.yml", volumes), &cases);
    let (renamed, staged) = (image("COPY tox.ini /etc/flake8"), image("COPY --from=a tox.ini ./"));
    assert_reports(
        &migration("tox.ini"),
        &[],
        &[("Dockerfile", &renamed, "mention"), ("Dockerfile", &staged, "mention")],
    );
}

#[test]
fn the_context_of_an_image_is_the_folder_that_has_its_files() {
    let (both, own) = ("FROM a\nCOPY tox.ini ./\n", "FROM a\nCOPY tox.ini only.txt ./\n");
    let others = [("tox.ini", INI), ("lib/tox.ini", INI), ("lib/only.txt", "")];
    assert_reports(&migration("lib/tox.ini"), &others, &[("lib/Dockerfile", both, "mention")]);
    assert_edits(&migration("tox.ini"), &others, &[("lib/Dockerfile", own, own)]);
    assert_edits(
        &migration("lib/tox.ini"),
        &others,
        &[("lib/Dockerfile", own, &own.replace("tox.ini", "tox.toml .flake8"))],
    );
}

#[test]
fn an_expression_grows_by_alternatives() {
    let cases = [
        ("files: ^tox\\.ini$", "files: ^tox\\.toml$|^\\.flake8$"),
        ("exclude: ^(a|tox\\.ini)$", "exclude: ^(a|tox\\.toml|\\.flake8)$"),
        ("exclude: \"(^|/)tox\\\\.ini$\"", "exclude: \"(^|/)tox\\\\.toml$|(^|/)\\\\.flake8$\""),
        ("exclude: '\\.(ini|cfg)$'", "exclude: '\\.(ini|cfg)$|^tox\\.toml$|^\\.flake8$'"),
        (
            "exclude: |\n      (?x)^(\n        a| # why\n        tox.ini\n      )$",
            "exclude: |\n      (?x)^(\n        a| # why\n        tox.toml|\n        .flake8\n      )$",
        ),
        ("files: \\.toml$", "files: \\.toml$"),
    ];
    assert_framed(&migration("tox.ini"), &[], (HOOKS, hook), &cases);
    let (by_kind, unknown) = (hook("files: \\.(ini|cfg)$"), hook("files: ^(?!a)tox\\.ini$"));
    assert_reports(&migration("tox.ini"), &[], &[(HOOKS, &by_kind, "mention"), (HOOKS, &unknown, "mention")]);
}

#[test]
fn a_file_that_is_there_already_only_gains() {
    let others = [("pyproject.toml", "")];
    let cases = [
        ("MANIFEST.in", "exclude tox.ini\nexclude a tox.ini\n", "exclude a\n"),
        (".dockerignore", "a\ntox.ini\n", "a\n"),
        (".gitattributes", "tox.ini export-ignore\n", ""),
        (CI, "key: ${{ hashFiles('pyproject.toml', 'tox.ini') }}", "key: ${{ hashFiles('pyproject.toml') }}"),
        ("Dockerfile", "FROM a\nCOPY pyproject.toml .\nCOPY tox.ini ./\n", "FROM a\nCOPY pyproject.toml .\n"),
    ];
    assert_edits(&to_pyproject("tox.ini"), &others, &cases);
    let owners = outcome(&to_pyproject("tox.ini"), &[("CODEOWNERS", "* @security\n/tox.ini @ci\n"), others[0]]);
    assert_eq!(owners, ("* @security\n".to_owned(), vec!["owners"]));
    let cases = [
        ("paths-ignore:\n    - a\n    - tox.ini", "paths-ignore:\n    - a"),
        ("paths: [tox.ini]", "paths: [pyproject.toml]"),
    ];
    assert_framed(&to_pyproject("tox.ini"), &others, (CI, filter), &cases);
    let (last, new_to_hook) = (filter("paths-ignore: [tox.ini]"), hook("files: ^tox\\.ini$"));
    assert_reports(&to_pyproject("tox.ini"), &others, &[(CI, &last, "mention"), (HOOKS, &new_to_hook, "mention")]);
}

#[test]
fn a_source_that_stays_keeps_its_entries() {
    let migration = Migration { source_stays: true, moved: Vec::new(), ..migration("setup.cfg") };
    let with_tox = |list: &str| filter(list) + "run: tox\n";
    assert_framed(&migration, &[], (CI, with_tox), &[("paths: [setup.cfg]", "paths: [setup.cfg, tox.toml]")]);
    assert_framed(&migration, &[], (CI, filter), &[("paths: [setup.cfg]", "paths: [setup.cfg]")]);
    assert_framed(&migration, &[], (HOOKS, hook), &[("files: ^setup\\.cfg$", "files: ^setup\\.cfg$")]);
    let shipped = outcome(&migration, &[("MANIFEST.in", "graft a\n"), ("setup.cfg", "[metadata]")]);
    assert_eq!(shipped, ("graft a\ninclude tox.toml\n".to_owned(), vec![]));
}

#[test]
fn the_source_may_be_toml() {
    let migration = Migration { target_text: "[tool.tox]\n", ..to_pyproject("tox.toml") };
    assert_edits(&migration, &[("pyproject.toml", "")], &[("MANIFEST.in", "include a tox.toml\n", "include a\n")]);
}

#[test]
fn a_list_of_another_project_is_not_the_sources() {
    let (key, others) = ("key: '{{ checksum \"tox.ini\" }}'", [("lib/tox.ini", INI)]);
    assert_edits(&migration("tox.ini"), &others, &[("lib/.circleci/config.yml", key, key)]);
    let cases = [
        ("lib/.gitlab-ci.yml", "a:\n  changes: [tox.ini]", "mention"),
        (".circleci/config.yml", &format!("steps:\n- checkout: {{path: ..}}\n{key}"), "mention"),
        ("lib/MANIFEST.in", "include ../tox.ini", "mention"),
    ];
    assert_reports(&migration("tox.ini"), &others, &cases);
}
