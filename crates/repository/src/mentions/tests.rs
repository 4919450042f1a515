use super::*;
use crate::edited;
use crate::samples::{CI, INI, assert_edits, assert_reports, migration, outcome, repository, to_pyproject};

#[test]
fn a_sentence_follows_if_it_stays_true() {
    let cases = [
        ("CONTRIBUTING.md", "The environments are in `tox.ini`.", "The environments are in `tox.toml`."),
        ("CONTRIBUTING.md", "See `[testenv:docs]` in tox.ini.", "See `[env.docs]` in tox.toml."),
        (CI, "# The same Python as in tox.ini (testenv:docs).\n", "# The same Python as in tox.toml (env.docs).\n"),
        ("CONTRIBUTING.md", "See `[flake8]` in `tox.ini`.", "See `[flake8]` in `.flake8`."),
        ("docs/a.md", "[tox.ini](../tox.ini) has the environments.", "[tox.toml](../tox.toml) has the environments."),
        (CI, "# Keep the Python versions in step with tox.ini\n", "# Keep the Python versions in step with tox.toml\n"),
        (CI, "steps:\n- name: Run the envs of tox.ini\n", "steps:\n- name: Run the envs of tox.toml\n"),
    ];
    assert_edits(&migration("tox.ini"), &[], &cases);
    let alone = Migration { moved: Vec::new(), target_text: "env_list = []", ..migration("tox.ini") };
    let cases = [
        ("HACKING", "See the tox.ini file for details.", "See the tox.toml file for details."),
        ("README.md", "Look at `envlist` in `tox.ini`.", "Look at `env_list` in `tox.toml`."),
    ];
    assert_edits(&alone, &[], &cases);
}

#[test]
fn a_sentence_that_could_become_false_is_listed() {
    let sentences = [
        "flake8 is configured in `tox.ini`.",
        "The style rules are in tox.ini.",
        "Add the environment to your tox.ini.",
        "The environments were moved from tox.ini.",
        "Each environment in tox.ini is a `[testenv:NAME]` section.",
        "The environments are in tox.ini.\n\n`[testenv]` has what they share.",
        "Add an environment to tox.ini:\n\n    envlist = a",
        "The environments are in [tox.ini](https://example.org/a).",
        "The environments are in tox.ini_.",
        "List the envs: `lister -c tox.ini`.",
        "The environment is tox.ini[docs].",
        "The environment is testenv:gone in tox.ini.",
    ];
    let generated = Migration { source_text: "# Do not edit.\n[tox]\n", ..migration("tox.ini") };
    assert_eq!(outcome(&generated, &[("HACKING", "The environments are in tox.ini.")]).1, ["mention", "generated"]);
    assert_reports(&migration("tox.ini"), &[], &sentences.map(|text| ("CONTRIBUTING.md", text, "mention")));
}

#[test]
fn the_words_of_a_file_follow_only_if_all_else_in_it_does() {
    let text = "steps:\n- name: Patch the envs in tox.ini\n  run: sed -i s/a/b/ tox.ini\n";
    assert_eq!(outcome(&migration("tox.ini"), &[(CI, text)]), (text.to_owned(), vec!["mention", "opens-file"]));
    let text = "The environments are in tox.ini.\n\nSo are the options of flake8: see tox.ini.";
    assert_eq!(outcome(&migration("tox.ini"), &[("HACKING", text)]), (text.to_owned(), vec!["mention"; 2]));
}

#[test]
fn what_speaks_of_any_such_file_or_of_the_past_is_told_quietly() {
    for (file, text) in [
        ("vendor/a/Makefile", "\ttox -c tox.ini"),
        ("CHANGELOG.md", "Added an environment to tox.ini"),
        ("README.md", "# Changelog\n\nAdd an environment to tox.ini"),
        ("docs/usage.md", "Environments are read from tox.ini."),
        ("src/tool/config.py", "NAMES = ('setup.cfg', 'tox.ini')"),
        ("settings.yml", "a: checkout/tox.ini"),
    ] {
        let findings = mentions(&repository("tox.ini", &[(file, text)]), &migration("tox.ini"));
        assert!(
            findings.edits.is_empty() && findings.reports.is_empty() && findings.left_alone.contains(file),
            "{findings:?}"
        );
    }
}

#[test]
fn what_means_another_file_is_not_told() {
    for (source, file, text) in [
        (
            "tox.ini",
            "a.yml",
            "a: [lib/tox.ini, $A/lib/tox.ini, old-tox.ini, tox.ini.bak, https://example.org/v1/tox.ini]",
        ),
        ("tox.ini", "lib/a.yml", "a: tox.ini"),
        ("examples/shop/tox.ini", "run.sh", "cd $A; cat >tox.ini; tox -x testenv.deps=a"),
        ("packages/shop/tox.ini", "tool.py", "run('tox', '-x', 'testenv.deps=a')"),
        ("examples/shop/tox.ini", "src/main.rs", "open(\"tox.ini\"); // as in examples/shop"),
    ] {
        let examination = examine(&repository(source, &[(file, text), ("lib/tox.ini", INI)]), &migration(source));
        assert!(examination.edits.is_empty() && examination.notices.is_empty(), "{examination:?}");
    }
}

#[test]
fn a_project_of_a_monorepo_finds_the_files_that_concern_it_after_every_change() {
    let calls = |folder: &str| format!("test:\n\ttox -c {folder}/tox.ini\n");
    let files = [
        ("libs/cart/tox.ini", INI),
        ("libs/cart/Makefile", &*calls("../shop")),
        ("libs/shop/sub/tox.ini", INI),
        ("libs/shop/sub/Makefile", &*calls("..")),
        ("libs/till/tox.ini", INI),
        ("libs/till/Makefile", &*calls(".")),
        ("Makefile", &*calls("libs/shop")),
    ];
    let mut repository = repository("libs/shop/tox.ini", &files);
    let edited_for = |repository: &Repository, source| -> Vec<_> {
        examine(repository, &migration(source)).edits.into_keys().collect()
    };
    let of_shop = ["Makefile", "libs/cart/Makefile", "libs/shop/sub/Makefile"];
    assert_eq!(edited_for(&repository, "libs/shop/tox.ini"), of_shop);
    assert_eq!(edited_for(&repository, "libs/cart/tox.ini"), [""; 0]);

    repository.set_text("libs/till/Makefile", calls("../cart"));
    assert_eq!(edited_for(&repository, "libs/cart/tox.ini"), ["libs/till/Makefile"]);
    repository.remove("libs/cart/Makefile");
    assert_eq!(edited_for(&repository, "libs/shop/tox.ini"), [of_shop[0], of_shop[2]]);
}

#[test]
fn what_no_reader_claims_is_reported_and_not_changed() {
    let cases = [
        ("list.yml", &*"- tox.ini\n".repeat(201), "not-searched"),
        (CI, &"[".repeat(1000), "not-searched"),
        ("tools/matrix.py", "parser.read(ROOT / \"tox.ini\")", "opens-file"),
        ("tests/test_a.py", "text = (ROOT / \"tox.ini\").read_text()", "opens-file"),
        ("src/a.ts", "import a from \"../tox.ini\";", "opens-file"),
        ("check.cfg", "[a]\nb = [\"python\", \"check.py\", \"tox.ini\"]", "mention"),
        ("pyproject.toml", "[tool.anything]\npins = \"tox.ini\"", "mention"),
        ("a.service", "Link=/srv/app/tox.ini", "mention"),
        ("a.yml", "file: ${{ matrix.package }}/tox.ini", "mention"),
        ("docs/a.rst", ".. literalinclude:: ../tox.ini", "mention"),
        ("examples/a.yml", "file: ../tox.ini", "mention"),
        (".openapi-generator/FILES", "a\ntox.ini\n", "generated"),
        (".gitattributes", "# Generated by a tool\n/tox.ini linguist-generated\n", "generated"),
        ("renovate.json", r#"{"fileMatch": ["^tox\\.ini$"]}"#, "bot"),
        ("tox.ini.j2", "[tox]", "generated"),
        ("tox-nightly.ini", "[testenv]\ndescription = as tox.ini", "other-ini"),
        (".pre-commit-config.yaml", "repos:\n- hooks:\n  - id: pretty-format-ini\n    files: ^tox\\.ini$", "ini-hook"),
    ];
    assert_reports(&migration("tox.ini"), &[], &cases);
}

#[test]
fn a_notice_suggests_all_the_edits_of_its_line() {
    let text = "a: {from: tox.ini, to: 'tox\\.ini'}\n";
    let notices = examine(&repository("tox.ini", &[("a.yml", text)]), &migration("tox.ini")).notices;
    let suggested: Vec<_> = notices.iter().map(|notice| edited(text, &notice.suggestion)).collect();
    assert_eq!(suggested, [text.replace("ini", "toml")]);
}

#[test]
fn pyproject_fmt_is_a_rival_in_its_own_file_only() {
    let hooks = [(".pre-commit-config.yaml", "repos:\n- hooks:\n  - id: pyproject-fmt\n")];
    assert_eq!(outcome(&to_pyproject("tox.ini"), &hooks).1, ["pyproject-fmt"]);
    assert_eq!(outcome(&migration("tox.ini"), &hooks).1, [""; 0]);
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
        // Inside a frame, more of the text gets to the readers of lists.
        let (file, text) = match (file, round % 3) {
            (CI, 0) => (file, format!("on:\n  push:\n    paths:\n    - {text}")),
            (CI, 1) => (".pre-commit-config.yaml", format!("exclude: '{text}'")),
            ("Dockerfile", _) => (file, format!("FROM a\nCOPY {text} ./")),
            ("MANIFEST.in", _) => (file, format!("include {text}")),
            _ => (file, text),
        };
        let (new, _) = outcome(&migration, &[(file, &text)]);
        assert!(new.matches('é').count() >= usize::from(text.contains('é')), "{text:?} became {new:?}");
    }
}
