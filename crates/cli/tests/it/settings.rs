//! Layers of settings, `toxfmt config`, and the schema.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Project, PythonTools, TOXFMT, repository};

/// What `toxfmt config` says of each setting.
fn config(project: &Project, args: &[&str]) -> Value {
    let run = project.toxfmt(&[&["config", "--output-format", "json"], args].concat()).assert_success();
    serde_json::from_str::<Value>(&run.stdout).unwrap()["settings"].take()
}

/// Each layer has a width, a pinned environment, and a setting that no other has.
fn layered() -> Project {
    let project = Project::with_files(&[
        ("toxfmt.toml", "column_width = 20\npin_envs = ['project']\ntable_format = 'long'\n"),
        ("named.toml", "[formatting]\ncolumn_width = 30\npin_envs = ['named']\nsort_env_list = false\n"),
        ("sub/tox.toml", "[toxfmt]\ncolumn_width = 40\npin_envs = ['own']\nreorder_keys = true\n"),
    ]);
    let user = project.home().join(".config/toxfmt");
    fs::create_dir_all(&user).unwrap();
    fs::write(user.join("config.toml"), "column_width = 10\npin_envs = ['user']\nindent = 3\n").unwrap();
    project
}

#[test]
fn each_layer_is_stronger_than_the_last() {
    let project = layered();
    let width = |args: &[&str]| config(&project, args)["column_width"]["value"].take();
    assert_eq!(width(&[project.home().to_str().unwrap()]), 10);
    assert_eq!(width(&[]), 20);
    assert_eq!(width(&["-C", "named.toml"]), 30);
    assert_eq!(width(&["-C", "named.toml", "sub"]), 40);
    assert_eq!(width(&["-C", "named.toml", "sub", "--column-width", "50"]), 50);

    let run = project.run(project.command(TOXFMT).arg("config").env("TOXFMT_CONFIG", "named.toml"));
    assert!(run.stdout.contains("column_width = 30 "), "{run}");
}

#[test]
fn collation_decides_how_layers_combine() {
    let project = layered();
    let values = |mode| {
        let settings = config(&project, &["sub", "-C", "named.toml", "--collation", mode, "--line-width=50"]);
        let names = ["pin_envs", "indent", "table_format", "sort_env_list", "reorder_keys", "column_width"];
        Value::from_iter(names.map(|name| settings[name]["value"].clone()))
    };
    assert_eq!(values("revise"), json!([["own"], 3, "long", false, true, 50]));
    assert_eq!(values("merge"), json!([["user", "project", "named", "own"], 3, "long", false, true, 50]));
    assert_eq!(values("override"), json!([["own"], 2, "short", true, true, 50]));
}

#[test]
fn only_the_nearest_settings_count() {
    let project = Project::with_files(&[
        ("toxfmt.toml", "indent = 1\ncolumn_width = 70\n"),
        ("a/.toxfmt.toml", "indent = 3\n"),
        ("a/pyproject.toml", "[tool.toxfmt]\nindent = 9\n"),
        ("b/pyproject.toml", "[tool.toxfmt]\nindent = 4\n"),
        ("c/pyproject.toml", "[project]\ndependencies = ['toxfmt'] broken\n"),
    ]);
    let indent = |folder| config(&project, &[folder])["indent"].take();
    assert_eq!(indent("a"), json!({ "value": 3, "origin": "a/.toxfmt.toml:1" }));
    assert_eq!(indent("b"), json!({ "value": 4, "origin": "b/pyproject.toml:2" }));
    assert_eq!(indent("c"), json!({ "value": 1, "origin": "toxfmt.toml:1" }));
    assert_eq!(indent("a/../c"), indent("c"));
    assert_eq!(config(&project, &["a"])["column_width"]["origin"], "built in");
}

#[test]
fn what_only_has_the_name_of_a_settings_file_is_passed_over() {
    let project = Project::with_files(&[("toxfmt.toml", "indent = 1\n"), ("a/toxfmt.toml/file", "")]);
    project.write("a/pyproject.toml", b"# caf\xe9\n");
    assert_eq!(config(&project, &["a"])["indent"]["value"], 1);
    project.write("a/pyproject.toml", b"# caf\xe9\n[tool.toxfmt]\n");
    project.toxfmt(&["config", "a"]).assert_code(2);
}

#[test]
fn config_prints_a_settings_file_that_means_the_same() {
    let settings = "exclude = ['old']\nindent_string = \"\\t\"\n\n[[rule]]\nkeys = ['env.*']\n\
                    formatting = { column_width = 80, reorder_keys = true }\n\n[[rule]]\ninclude = ['Cargo.toml']\n";
    let project = Project::with_files(&[("toxfmt.toml", settings)]);
    let printed =
        project.toxfmt(&["config", "--no-reorder-keys", "--pin-env", "a,\"b,\\\"c\""]).assert_success().stdout;
    insta::assert_snapshot!(printed);

    project.write("toxfmt.toml", &printed);
    let without_origins =
        |toml: &str| toml.lines().map(|line| line.split('#').next().unwrap().to_owned()).collect::<Vec<_>>();
    assert_eq!(without_origins(&project.toxfmt(&["config"]).assert_success().stdout), without_origins(&printed));
}

#[test]
fn a_switch_is_turned_off_in_three_ways_and_the_last_flag_wins() {
    let project = Project::new();
    let sorts = |args: &[&str]| config(&project, args)["sort_env_list"]["value"].take();
    assert_eq!(sorts(&["--no-sort-env-list"]), false);
    assert_eq!(sorts(&["--sort-env-list=false"]), false);
    assert_eq!(sorts(&["--sort-env-list", "false"]), false);
    assert_eq!(sorts(&["--no-sort-env-list", "--sort-env-list", "."]), true);
    assert_eq!(config(&project, &["--indent=1", "--indent=3"])["indent"]["value"], 3);
    assert_eq!(config(&project, &["--pin-env=a", "--pin-env=b"])["pin_envs"]["value"], json!(["a", "b"]));
}

#[test]
fn the_settings_of_migrate_and_check_are_layered_like_the_others() {
    let project = Project::with_files(&[
        ("toxfmt.toml", "target_tox = '4.30.3'\nselect = ['a']\nignore = ['b']\n"),
        ("sub/tox.toml", "[toxfmt]\ntarget_tox = 'latest'\nignore = ['c']\n"),
    ]);
    let values = |args: &[&str]| {
        let settings = config(&project, args);
        Value::from_iter(["target_tox", "select", "ignore"].map(|name| settings[name]["value"].clone()))
    };
    assert_eq!(values(&[]), json!(["4.30.3", ["a"], ["b"]]));
    assert_eq!(values(&["sub"]), json!(["latest", ["a"], ["c"]]));
    assert_eq!(values(&["sub", "--collation", "merge"]), json!(["latest", ["a"], ["b", "c"]]));
}

#[test]
fn tox_toml_fmts_flags_file_and_table_are_taken() {
    let project = Project::with_files(&[
        ("a/tox-toml-fmt.toml", "sub_table_spacing = '\\n\\n'\n"),
        ("b/tox.toml", "[tox-toml-fmt]\nindent = 4\n"),
        ("c/tox.toml", "[tox-toml-fmt]\nstyle = 'default'\n"),
    ]);
    let style = |args: &[&str]| config(&project, args)["style"]["value"].take();
    assert_eq!([style(&["a"]), style(&["b"]), style(&["--config", "a/tox-toml-fmt.toml"])], ["tox-toml-fmt"; 3]);
    assert_eq!([style(&["."]), style(&["c"])], ["default"; 2]);
    assert_eq!(config(&project, &["a"])["sub_table_spacing"]["value"], "\n\n");
    assert_eq!(config(&project, &["b"])["sub_table_spacing"]["value"], "");

    let flags = "format - -s -n --column-width 80 --indent 4 --table-format long --sub-table-spacing \\n \
                 --separate-root-table= --expand-tables env.a,env.b --collapse-tables env.c \
                 --skip-wrap-for-keys *.description --pin-env z,y";
    let run = project.toxfmt_with_input(&flags.split(' ').collect::<Vec<_>>(), "env_list = ['a', 'y', 'z',]\n");
    assert_eq!(run.assert_success().stdout, "env_list = [\n    \"z\",\n    \"y\",\n    \"a\",\n]\n");
    assert!(project.toxfmt(&["format", "-V"]).assert_success().stdout.contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_taplo_file_works_with_one_warning_for_each_option_that_is_lacking() {
    let taplo = "include = ['**/*.toml']\nexclude = ['taplo.toml']\n\n[formatting]\nindent_string = '    '\n\
                 align_entries = true\nan_option_of_tomorrow = 1\n\n[[rule]]\ninclude = ['**/Cargo.toml']\n\
                 keys = ['*dependencies']\nformatting = { reorder_keys = true }\n";
    let text = "[package]\nb = 1\na = [1,]\n\n[dependencies]\nb = 1\na = 2\n";
    let project = Project::with_files(&[("taplo.toml", taplo), ("x/Cargo.toml", text), ("other.toml", text)]);
    insta::assert_snapshot!(project.toxfmt(&["format", "-C", "taplo.toml"]));
    let package = "[package]\nb = 1\na = [\n    1,\n]\n\n[dependencies]\n";
    assert_eq!(project.read("x/Cargo.toml"), format!("{package}a = 2\nb = 1\n"));
    assert_eq!(project.read("other.toml"), format!("{package}b = 1\na = 2\n"));
}

#[test]
fn later_rules_win_and_flags_beat_rules() {
    let rules = "[[rule]]\nkeys = ['a', 'b']\nformatting.indent = 1\n\n[[rule]]\nkeys = ['b']\nformatting.indent = 3\n\n\
                 [[rule]]\ninclude = ['late.toml']\nformatting.indent = 4\n";
    let project = Project::with_files(&[("toxfmt.toml", rules)]);
    let indents = |args: &[&str]| {
        let run =
            project.toxfmt_with_input(&[&["format", "--stdin-filename"], args].concat(), "a=[1,]\nb=[1,]\nc=[1,]\n");
        run.assert_success().stdout.lines().filter_map(|line| line.find('1')).collect::<Vec<_>>()
    };
    assert_eq!(indents(&["a.toml"]), [1, 3, 2]);
    assert_eq!(indents(&["late.toml"]), [4, 4, 4]);
    assert_eq!(indents(&["a.toml", "--indent", "5"]), [5, 5, 5]);
}

const FAULTY: [&str; 15] = [
    "colum_width = 80",
    "line-width = 80",
    "indent = -1",
    "table_format = 'wide'",
    "sub_table_spacing = 'x'",
    "pin_envs = 'a'",
    "pack_arrays = 'always'",
    "target_tox = 4.30",
    "target_tox = 'new'",
    "select = 'all'",
    "formatting.ignore = []",
    "formatting.include = []",
    "[rule]",
    "[[rule]]\nreorder_keys = true",
    "[[rule]]\nkeys = ['a']\nformatting.style = 'default'",
];

#[test]
fn faulty_settings_are_explained_once_and_nothing_is_written() {
    let project = Project::with_files(&[("a/tox.toml", "a=1"), ("b/tox.toml", "a=1")]);
    let explain = |settings: &&str| {
        project.write("toxfmt.toml", settings);
        project.toxfmt(&["format"]).assert_code(2).stderr
    };
    insta::assert_snapshot!(FAULTY.iter().chain(&["exclude = ['a[']", "indent ="]).map(explain).collect::<String>());
    assert_eq!(project.read("a/tox.toml"), "a=1");
    Project::new().toxfmt(&["format", "-C", "missing.toml"]).assert_code(2);
}

#[test]
fn the_published_schema_is_current() {
    let schema = Project::new().toxfmt(&["config", "--schema"]).assert_success().stdout;
    let published = fs::read_to_string(repository("docs/toxfmt.schema.json")).unwrap().replace("\r\n", "\n");
    assert!(published == schema, "run `toxfmt config --schema > docs/toxfmt.schema.json`");
}

#[test]
fn a_validator_with_the_schema_agrees_with_toxfmt() {
    let project = Project::new();
    let page = fs::read_to_string(repository("docs/settings.md")).unwrap();
    let mut sound: Vec<_> = page.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let defaults = project.toxfmt(&["config"]).stdout;
    sound.extend([&defaults, "separate_root_table = 2\n[formatting]\nalign_entries = true"]);

    let mut names = Vec::new();
    let mut refused = Vec::new();
    for (number, settings) in sound.iter().chain(&FAULTY).enumerate() {
        let name = format!("{number}.toml");
        project.write(&name, settings);
        assert_eq!(project.toxfmt(&["config", "-C", &name]).code == 0, number < sound.len(), "{settings}");
        refused.extend((number >= sound.len()).then(|| name.clone()));
        names.push(name);
    }
    let mut validator =
        project.command(PythonTools::install(&["check-jsonschema==0.40.0"]).program("check-jsonschema"));
    validator.args(["-o", "json", "--schemafile"]).arg(repository("docs/toxfmt.schema.json")).args(names);
    let report: Value = serde_json::from_str(&project.run(&mut validator).stdout).unwrap();
    let mut invalid: Vec<_> = report["errors"].as_array().unwrap().iter().map(|error| &error["filename"]).collect();
    invalid.dedup();
    assert_eq!(json!(invalid), json!(refused));
}

#[test]
fn the_manual_gives_every_setting_with_its_default() {
    let page = fs::read_to_string(repository("docs/settings.md")).unwrap();
    for (name, setting) in config(&Project::new(), &[]).as_object().unwrap() {
        let row = format!("| `{name}` | `{}` |", setting["value"]);
        assert!(page.contains(&row), "docs/settings.md lacks {row}");
    }
}
