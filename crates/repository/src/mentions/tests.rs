use super::*;
use crate::edited;
use crate::samples::{INI, migration, repository};

const CI: &str = ".github/workflows/ci.yml";

/// The new text of the first file, and the codes of the reports.
fn outcome(migration: &Migration, files: &[(&str, &str)]) -> (String, Vec<&'static str>) {
    let findings = mentions(&repository(migration.source, files), migration);
    let (file, text) = files[0];
    (
        edited(text, findings.edits.get(file).map_or(&[], |edits| edits)),
        findings.reports.iter().map(|report| report.code).collect(),
    )
}

/// Each case is a file, its text before, and its text after. Nothing may be reported.
#[track_caller]
fn assert_edits(migration: &Migration, others: &[(&str, &str)], cases: &[(&str, &str, &str)]) {
    let wrong = |(file, before, after): &(&str, &str, &str)| {
        let found = outcome(migration, &[&[(*file, *before)], others].concat());
        (found != ((*after).to_owned(), vec![])).then(|| format!("{file}: {before:?} gave {found:?}\n"))
    };
    let wrong: String = cases.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_manifest_treats_the_successors_as_it_did_the_source() {
    let cases = [
        ("include a tox.ini b\n", "include a tox.toml .flake8 b\n"),
        ("include *.ini\r\n", "include *.ini tox.toml .flake8\r\n"),
        ("include *.toml tox.ini\n", "include *.toml .flake8\n"),
        ("include tox.ini\ninclude *.toml .flake8\n", "include *.toml .flake8\n"),
        ("exclude tox.ini # as tox.ini is for CI\n", "exclude tox.toml .flake8 # as tox.toml is for CI\n"),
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
fn filters_and_copies_get_every_successor() {
    let cases = [
        (CI, "paths: [tox.ini, \"src/**\"]", "paths: [tox.toml, .flake8, \"src/**\"]"),
        (CI, "paths:\r\n- '**.ini'\r\n- '**.toml'\r\n", "paths:\r\n- '**.ini'\r\n- '.flake8'\r\n- '**.toml'\r\n"),
        (CI, "key: ${{ hashFiles('**/tox.ini') }}", "key: ${{ hashFiles('**/tox.toml') }}"),
        (".circleci/config.yml", "key: v1-{{ checksum \"tox.ini\" }}", "key: v1-{{ checksum \"tox.toml\" }}"),
        ("Dockerfile", "COPY setup.py tox.ini ./\n", "COPY setup.py tox.toml .flake8 ./\n"),
        ("Dockerfile", "COPY tox.ini a/tox.ini ./\n", "COPY tox.toml .flake8 a/tox.ini ./\n"),
        (".gitlab-ci.yml", "key:\n  files:\n  - tox.ini\n  - a\n", "key:\n  files:\n  - tox.toml\n  - a\n"),
        ("azure-pipelines.yml", "key: 'tox | \"$(Agent.OS)\" | tox.ini'", "key: 'tox | \"$(Agent.OS)\" | tox.toml'"),
        ("run.sh", "if [ -f tox.ini ]; then tox; fi", "if [ -f tox.toml ]; then tox; fi"),
        ("Dockerfile", "COPY tox.ini setup.py .\n", "COPY tox.toml .flake8 setup.py .\n"),
        ("Dockerfile", "COPY tox.ini .\n", "COPY tox.toml .\nCOPY .flake8 .\n"),
        ("Dockerfile", "COPY *.ini /app/\n", "COPY *.ini tox.toml .flake8 /app/\n"),
        ("Dockerfile", "COPY [\"tox.ini\", \"./\"]\n", "COPY [\"tox.toml\", \".flake8\", \"./\"]\n"),
        (
            "Dockerfile",
            "COPY tox.ini /app/tox.ini\nRUN tox -c /app/tox.ini\n",
            "COPY tox.toml /app/tox.toml\nCOPY .flake8 /app/.flake8\nRUN tox -c /app/tox.toml\n",
        ),
        ("compose.yml", "  - ./tox.ini:/a/tox.ini\n", "  - ./tox.toml:/a/tox.toml\n  - ./.flake8:/a/.flake8\n"),
        (".dockerignore", "*\n!tox.ini\n", "*\n!tox.toml\n!.flake8\n"),
        ("Makefile", ".venv: setup.py tox.ini\n", ".venv: setup.py tox.toml .flake8\n"),
        ("run.sh", "cp tox.ini \"$OUT\"\n", "cp tox.toml .flake8 \"$OUT\"\n"),
        (".pre-commit-config.yaml", "files: ^tox\\.ini$", "files: ^tox\\.toml$"),
        (".pre-commit-config.yaml", "exclude: ^(a|tox\\.ini)$", "exclude: ^(a|tox\\.toml|\\.flake8)$"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
}

#[test]
fn an_option_names_the_file_of_its_program() {
    let cases = [
        ("Makefile", "\t$(TOX) -e flake8 -c $(CURDIR)/tox.ini", "\t$(TOX) -e flake8 -c $(CURDIR)/tox.toml"),
        ("run.sh", "tox -e a && flake8 \\\n --config=tox.ini", "tox -e a && flake8 \\\n --config=.flake8"),
        ("run.sh", "tox -e a -- flake8 --config tox.ini", "tox -e a -- flake8 --config .flake8"),
        ("run.sh", "tox -ctox.ini", "tox -ctox.toml"),
        (CI, "env:\n  TOX_CONFIG_FILE: tox.ini", "env:\n  TOX_CONFIG_FILE: tox.toml"),
        (
            CI,
            "- run: >-\n    tox\n    -c ${{ github.workspace }}/tox.ini",
            "- run: >-\n    tox\n    -c ${{ github.workspace }}/tox.toml",
        ),
        (
            ".pre-commit-config.yaml",
            "- id: flake8\n  args: [--config, tox.ini]",
            "- id: flake8\n  args: [--config, .flake8]",
        ),
        ("noxfile.py", "run(\"tox\", \"-c\", \"tox.ini\")", "run(\"tox\", \"-c\", \"tox.toml\")"),
        ("CONTRIBUTING.md", "flake8 is configured in `tox.ini`.", "flake8 is configured in `.flake8`."),
        ("CONTRIBUTING.md", "See `[testenv:docs]` in tox.ini.", "See `[env.docs]` in tox.toml."),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
}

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
    assert_eq!(outcome(&spelt_out, &files).1, ["override"]);
}

#[test]
fn pyproject_is_never_left_out_or_listed_twice() {
    let target_text = "[tool.tox.env_run_base]\n";
    let migration = Migration { target: "pyproject.toml", target_text, moved: Vec::new(), ..migration("tox.ini") };
    let cases = [
        ("MANIFEST.in", "exclude tox.ini\nexclude a tox.ini\n", "exclude a\n"),
        (".dockerignore", "a\ntox.ini\n", "a\n"),
        (CI, "paths-ignore:\n- a\n- tox.ini\n", "paths-ignore:\n- a\n"),
        (CI, "key: ${{ hashFiles('pyproject.toml', 'tox.ini') }}", "key: ${{ hashFiles('pyproject.toml') }}"),
        ("run.sh", "rm -f tox.ini", "rm -f tox.ini"),
        ("run.sh", "tox -x testenv.deps=a", "tox -x tool.tox.env_run_base.deps=a"),
    ];
    assert_edits(&migration, &[], &cases);
}

#[test]
fn what_means_another_file_is_left_alone() {
    let cases = [
        ("run.sh", "tox -c vendor/tox.ini; curl https://example.org/tox.ini; cp old-tox.ini tox.ini.bak"),
        (CI, "- run: tox -c tox.ini\n  working-directory: lib"),
        ("lib/Makefile", "\ttox -c tox.ini"),
        ("vendor/a/Makefile", "\ttox -c tox.ini"),
        ("CHANGELOG.md", "Added tox.ini"),
        ("docs/usage.md", "Settings are read from tox.ini."),
        ("CONTRIBUTING.md", "Add it to your tox.ini, as in [tox.ini](https://example.org/tox.ini)."),
        ("src/tool/config.py", "NAMES = ('setup.cfg', 'tox.ini')"),
    ];
    assert_edits(&migration("tox.ini"), &[("lib/tox.ini", INI)], &cases.map(|(file, text)| (file, text, text)));
}

#[test]
fn a_package_of_a_monorepo_is_known_by_its_path() {
    let cases = [
        (CI, "a: tox -c lib/tox.ini\nb: tox -c tox.ini", "a: tox -c lib/tox.toml\nb: tox -c tox.ini"),
        ("run.sh", "cd lib && tox -c tox.ini", "cd lib && tox -c tox.toml"),
        (CI, "key: ${{ hashFiles('**/tox.ini') }}", "key: ${{ hashFiles('**/tox.ini', '**/tox.toml') }}"),
        (".pre-commit-config.yaml", "files: tox\\.ini$", "files: (tox\\.ini|tox\\.toml)$"),
        ("MANIFEST.in", "include tox.ini lib/tox.ini\n", "include tox.ini lib/tox.toml lib/.flake8\n"),
    ];
    assert_edits(&migration("lib/tox.ini"), &[("tox.ini", INI)], &cases);
}

#[test]
fn a_bare_name_at_the_root_means_the_only_package_if_the_file_works_there() {
    let (default, elsewhere) =
        ("working-directory: lib\nsteps:\n- run: tox -c tox.", "paths: lib\nsteps:\n- run: tox -c tox.ini");
    let cases = [(CI, &*format!("{default}ini"), &*format!("{default}toml")), (CI, elsewhere, elsewhere)];
    assert_edits(&migration("lib/tox.ini"), &[], &cases);
}

#[test]
fn what_needs_a_person_is_reported_and_not_changed() {
    for (file, text, code) in [
        ("list.yml", &*"- tox.ini\n".repeat(201), "mention"),
        ("tools/matrix.py", "parser.read(ROOT / \"tox.ini\")", "opens-file"),
        ("Makefile", "ENVS = $(shell grep '^envlist' tox.ini)", "opens-file"),
        ("run.sh", "sed -i 's/a/b/; s/c/d/' tox.ini", "opens-file"),
        ("run.sh", "generate > tox.ini", "opens-file"),
        (CI, "- run: check-versions tox.ini", "mention"),
        (CI, "- run: pytest -c tox.ini", "mention"),
        ("run.sh", "if python test.py tox.ini; then :; fi", "mention"),
        ("run.sh", "cp ci/full.ini tox.ini", "mention"),
        ("Dockerfile", "COPY tox.ini /etc/tox.cfg", "mention"),
        (CI, "- run: tox -c ${{ matrix.package }}/tox.ini", "mention"),
        ("renovate.json", r#"{"fileMatch": ["^tox\\.ini$"]}"#, "bot"),
        ("tox.ini.j2", "[tox]", "generated"),
        ("tox-nightly.ini", "[testenv]\ncommands = flake8 --config tox.ini", "other-ini"),
        (".pre-commit-config.yaml", "- id: pretty-format-ini\n  files: ^tox\\.ini$", "ini-hook"),
    ] {
        assert_eq!(outcome(&migration("tox.ini"), &[(file, text)]), (text.to_owned(), vec![code]), "{text}");
    }
}

#[test]
fn only_a_link_to_the_main_branch_of_this_project_gets_a_warning() {
    for (address, codes) in
        [("a/orchard/blob/main", &["link"][..]), ("a/orchard/blob/v1", &[]), ("a/other/blob/main", &[])]
    {
        let text = format!("See https://example.org/{address}/tox.ini");
        let files = [("README.md", text.as_str()), ("pyproject.toml", "[project]\nname = \"orchard\"")];
        assert_eq!(outcome(&migration("tox.ini"), &files), (text.clone(), codes.to_vec()));
    }
}

#[test]
fn no_text_makes_it_panic() {
    let pieces = [
        "tox.ini",
        "tox\\.ini",
        "*.ini",
        "é/",
        "\"",
        "$(",
        "}/",
        "\r\n",
        "\\\n",
        " -c ",
        "|",
        "- ",
        "[",
        ",",
        "-x testenv.deps=",
        "COPY ",
        "\r",
        "!",
    ];
    let migration = migration("tox.ini");
    let mut seed = 1_usize;
    let mut next = || {
        seed = (seed * 1_103 + 12_345) % 1_000_003;
        pieces[seed % pieces.len()]
    };
    for round in 0..1500 {
        let text: String = (0..if round % 300 == 0 { 400 } else { 7 }).map(|_| next()).collect();
        let file = [CI, "Dockerfile", "MANIFEST.in", "HACKING", "a.py", ".dockerignore", "Makefile"][round % 7];
        let (new, _) = outcome(&migration, &[(file, &text)]);
        assert!(new.matches('é').count() >= usize::from(text.contains('é')), "{text:?} became {new:?}");
    }
}
