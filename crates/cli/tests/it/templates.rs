//! Templates of cookiecutter and copier, whose INI holds Jinja's tags.

use std::fs;

use crate::support::{Project, PythonTools, Run, TOX, fixture};

fn template() -> String {
    fs::read_to_string(fixture("templates/tox.ini.jinja")).unwrap()
}

fn printed(name: &str, text: &str, others: &[(&str, &str)]) -> Run {
    Project::with_files(&[&[(name, text)], others].concat()).toxfmt(&["migrate", "--stdout", name])
}

#[test]
fn expressions_and_conditions_are_carried_into_each_new_file() {
    let project = Project::with_files(&[("tox.ini.jinja", &template())]);
    let run = project.toxfmt(&["migrate", "tox.ini.jinja"]).assert_success();
    assert!(run.stderr.contains("warning[template]"), "{run}");
    assert_eq!(project.file_names(), [".flake8.jinja", "tox.ini.jinja.bak", "tox.toml.jinja"]);
    assert_eq!(project.read("tox.ini.jinja.bak"), template());
    insta::assert_snapshot!([project.read("tox.toml.jinja"), project.read(".flake8.jinja")].join("-----\n"));
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn tox_reads_the_same_from_what_jinja_renders_before_and_after() {
    const RENDER: &str = "import jinja2, json, pathlib, sys
for source, target in ('tox.ini.jinja.bak', 'old/tox.ini'), ('tox.toml.jinja', 'new/tox.toml'):
    template = jinja2.Template(pathlib.Path(source).read_text(), undefined=jinja2.StrictUndefined)
    pathlib.Path(target).parent.mkdir(exist_ok=True)
    pathlib.Path(target).write_text(template.render(json.loads(sys.argv[1])))";
    let tools = PythonTools::install(&[TOX, "jinja2==3.1.6"]);
    let project = Project::with_files(&[("tox.ini.jinja", &template())]);
    project.toxfmt(&["migrate", "tox.ini.jinja"]).assert_success();
    for answers in [
        r#""docs": true, "coverage": "full", "linter": "ruff""#,
        r#""docs": false, "coverage": "none", "linter": "pylint""#,
        r#""docs": true, "coverage": "some", "linter": "flake8""#,
    ] {
        let answers =
            format!(r#"{{{answers}, "python": "3.13", "pytest": "8.1", "package": "shop", "title": "a shop"}}"#);
        project.run(project.command(tools.program("python")).args(["-c", RENDER, &answers])).assert_success();
        let tox = tools.program("tox");
        let run = project.toxfmt(&["verify", "--tox", tox.to_str().unwrap(), "old/tox.ini", "new/tox.toml"]);
        assert!(!run.assert_success().stdout.contains("review"), "{answers}");
    }
}

#[test]
fn a_template_is_known_by_its_name_its_folder_or_its_text() {
    let ini = "[testenv]\ncommands = pylint {{ name }}\n";
    let copier = [("copier.yml", "_subdirectory: project\n_templates_suffix: ''\n")];
    for (name, others) in [("tox.ini.j2", &[][..]), ("{{ slug }}/tox.ini", &[]), ("project/tox.ini", &copier)] {
        assert!(printed(name, ini, others).stdout.contains(r#"["pylint", "{{ name }}"]"#), "{name}");
    }
    let run = printed("tox.ini", "[testenv]\ncommands = pylint {{ cookiecutter.name }}\n", &[]);
    assert!(run.stdout.contains(r#"["pylint", "{{ cookiecutter.name }}"]"#), "{run}");
}

#[test]
fn braces_in_any_other_file_are_text() {
    let ini = "[testenv]\ncommands = docker inspect -f {{.Id}} {{cookiecutter.name}}\n";
    for others in [("cookiecutter.json", "{}"), ("copier.yml", "_subdirectory: project\n_templates_suffix: ''\n")] {
        let run = printed("tox.ini", ini, &[others]).assert_success();
        assert!(run.stdout.contains(".Id") && !run.stderr.contains("template"), "{run}");
    }
}

#[test]
fn what_cannot_be_carried_is_refused_with_its_line() {
    let choices: String = (0..10).map(|number| format!("{{% if a{number} %}} x{{% endif %}}")).collect();
    for (lines, reason) in [
        ("deps = {% for dep in deps %}{{ dep }}{% endfor %}", "this is `for`"),
        ("commands = pytest {{ flags | join(' ') }}", "several words"),
        ("commands = pytest {{ '-k ' ~ name }}", "several words"),
        ("commands = {{ command }}", "several words"),
        ("depends = {{ environments }}", "several words"),
        ("commands = pytest {{ name", "no partner"),
        ("commands = {% if docs %}make", "no partner"),
        ("skip_install = {{ skip }}", "only inside a string"),
        ("{{ more_keys }}", "once it is rendered"),
        ("commands = pylint [[ name ]]", "usual brackets"),
        ("{% if style %}[flake8]\nmax-line-length = 99{% endif %}", "which files"),
        (&format!("commands = run{choices}"), "too many renderings"),
    ] {
        let project = Project::with_files(&[("tox.ini.jinja", &format!("[testenv]\n{lines}\n"))]);
        let run = project.toxfmt(&["migrate", "tox.ini.jinja"]).assert_code(5);
        let said = ["this template cannot be migrated", reason, "tox.ini.jinja:2:"];
        assert!(said.iter().all(|words| run.stderr.contains(words)), "{run}");
        assert_eq!(project.file_names(), ["tox.ini.jinja"]);
    }
}

#[test]
fn a_target_cannot_settle_conditions_for_a_name_that_is_not_known_yet() {
    let ini = "[tox]\nenv_list = py{{ python }}, lint\n[testenv]\ndeps = py39: tomli\n";
    let project = Project::with_files(&[("tox.ini.jinja", ini)]);
    let run = project.toxfmt(&["migrate", "--target-tox", "4.30.3", "tox.ini.jinja"]).assert_code(5);
    assert!(run.stderr.contains("this name is not known yet"), "{run}");
}

#[test]
fn a_neighbour_with_tags_of_its_own_is_only_added_to() {
    let pyproject = "[project]\nname = \"{{ name }}\"\n{% if license %}license = \"MIT\"{% endif %}\n";
    let ini = "[testenv]\r\ncommands = pylint {{ name }}\r\n";
    let project = Project::with_files(&[("tox.ini.jinja", ini), ("pyproject.toml.jinja", pyproject)]);
    project.toxfmt(&["migrate", "--to", "pyproject", "tox.ini.jinja"]).assert_success();
    let text = project.read("pyproject.toml.jinja").replace('\r', "");
    assert!(text.starts_with(&format!("{pyproject}\n[tool.tox]")) && text.contains(r#""{{ name }}"]]"#), "{text}");
}

#[test]
fn a_template_is_not_called_verified() {
    let project = Project::with_files(&[("tox.ini.jinja", &template())]);
    let run = project.toxfmt(&["migrate", "--verify", "tox.ini.jinja"]).assert_code(2);
    assert!(run.stderr.contains("is a template") && project.file_names() == ["tox.ini.jinja"], "{run}");
}
