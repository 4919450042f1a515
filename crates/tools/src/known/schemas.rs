//! The TOML form of each tool's settings, as its own readers of INI and of pyproject.toml define it.

use super::schema::Separator::{Commas, CommasOrColons, CommasOrLines, Lines, Words};
use super::schema::ValueType::{Bool, Integer, List, Number, RawText, Text};
use super::schema::{IniValue, Schema, Table, ValueType};

const PLAIN: Schema = Schema {
    table: |section| Some(table([section])),
    kind: |_| Some(Text),
    reads_text: false,
    interpolates: false,
    has_inline_comments: false,
    drops_empty_lines: false,
    toml_support: &[],
};

fn table<'a>(path: impl IntoIterator<Item = &'a str>) -> Table {
    Table::Path(path.into_iter().map(str::to_owned).collect())
}

/// The kind of the first row that has `key` among its words.
fn listed(key: &str, rows: &[(ValueType, &str)]) -> Option<ValueType> {
    rows.iter().find(|(_, keys)| keys.split(' ').any(|word| word == key)).map(|(kind, _)| *kind)
}

fn is_true_or_false(value: &str) -> bool {
    value.eq_ignore_ascii_case("true") || value.eq_ignore_ascii_case("false")
}

/// `ini_options`, which pytest 6 and later read. Its own `[tool.pytest]` needs the type of every plugin's keys.
pub(super) const PYTEST: Schema = Schema {
    table: |_| Some(table(["pytest", "ini_options"])),
    kind: |setting| {
        const KEYS: &[(ValueType, &str)] = &[
            (List(Lines), "markers filterwarnings"),
            (
                List(Words),
                "testpaths norecursedirs pythonpath python_files python_classes python_functions usefixtures \
                 doctest_optionflags required_plugins",
            ),
            (
                Bool,
                "xfail_strict strict strict_xfail strict_config strict_markers strict_parametrization_ids log_cli \
                 collect_imported_tests consider_namespace_packages enable_assertion_pass_hook junit_log_passing_tests \
                 faulthandler_exit_on_timeout",
            ),
        ];
        let is_long_addopts = setting.key == "addopts" && setting.value.contains('\n');
        listed(setting.key, KEYS).or(Some(if is_long_addopts { List(Words) } else { Text }))
    },
    reads_text: true,
    drops_empty_lines: true,
    ..PLAIN
};

pub(super) const COVERAGE: Schema = Schema {
    table: |section| Some(table(["coverage"].into_iter().chain(coverage_section(section).split('.')))),
    kind: |setting| {
        let kind = coverage_option(setting.section, setting.key).unwrap_or(Text);
        // In INI a variable is expanded before the list is split, and in TOML afterwards.
        let starts_name = |rest: &str| rest.starts_with(|next: char| next.is_alphanumeric() || "_{".contains(next));
        let has_variable = setting.value.split('$').skip(1).any(starts_name);
        (kind == Text || !has_variable).then_some(kind)
    },
    toml_support: &["coverage[toml]", "pytest-cov", "tomli"],
    ..PLAIN
};

fn coverage_section(header: &str) -> &str {
    header.strip_prefix("coverage:").unwrap_or(header)
}

/// `None` if coverage has no such option.
pub(super) fn coverage_option(header: &str, key: &str) -> Option<ValueType> {
    const RUN: &[(ValueType, &str)] = &[
        (Bool, "branch cover_pylib parallel relative_files sigterm timid"),
        (List(CommasOrLines), "concurrency debug disable_warnings include omit patch plugins"),
        (List(CommasOrLines), "source source_dirs source_pkgs"),
        (Text, "command_line context core data_file debug_file dynamic_context"),
    ];
    const REPORT: &[(ValueType, &str)] = &[
        (Bool, "ignore_errors include_namespace_packages show_missing skip_covered skip_empty"),
        (List(CommasOrLines), "contexts include omit"),
        (List(Lines), "exclude_also exclude_lines partial_also partial_branches partial_branches_always"),
        (Number, "fail_under"),
        (Integer, "precision"),
        (Text, "format sort"),
    ];
    match coverage_section(header) {
        "run" => listed(key, RUN),
        "report" => listed(key, REPORT),
        "paths" => Some(List(CommasOrLines)),
        "html" => listed(key, &[(Bool, "show_contexts skip_covered skip_empty"), (Text, "directory extra_css title")]),
        "xml" => listed(key, &[(Integer, "package_depth"), (Text, "output")]),
        "json" => listed(key, &[(Bool, "pretty_print show_contexts"), (Text, "output")]),
        "lcov" => listed(key, &[(Bool, "line_checksums"), (Text, "output")]),
        _ => None,
    }
}

pub(super) const ISORT: Schema = Schema {
    table: |_| Some(table(["isort"])),
    kind: |IniValue { key, .. }| {
        const KEYS: &[(ValueType, &str)] = &[
            (
                List(CommasOrLines),
                "force_to_top skip extend_skip skip_glob extend_skip_glob sections extra_standard_library src_paths \
                 forced_separate length_sort_sections add_imports remove_imports single_line_exclusions constants \
                 separate_packages no_lines_before treat_comments_as_code supported_extensions blocked_extensions \
                 classes variables namespace_packages",
            ),
            (
                Integer,
                "line_length wrap_length multi_line_output force_grid_wrap lines_before_imports lines_after_imports \
                 lines_between_sections lines_between_types",
            ),
            (
                Text,
                "py_version line_ending indent comment_prefix default_section virtual_env conda_env directory profile \
                 formatter format_error format_success sort_order",
            ),
        ];
        listed(key, KEYS).or(Some(match key {
            _ if key.starts_with("known_") => List(CommasOrLines),
            _ if key.starts_with("import_heading") || key.starts_with("import_footer") => Text,
            _ => Bool,
        }))
    },
    reads_text: true,
    interpolates: true,
    ..PLAIN
};

pub(super) const MYPY: Schema = Schema {
    table: |section| match section.strip_prefix("mypy-") {
        Some(modules) => Some(Table::Override(modules.split(',').map(str::to_owned).collect())),
        // The rest belong to plugins, each with a TOML form of its own.
        None => (section == "mypy").then(|| table([section])),
    },
    kind: |IniValue { key, value, .. }| {
        const KEYS: &[(ValueType, &str)] = &[
            (
                List(Commas),
                "files packages modules plugins always_true always_false untyped_calls_exclude package_root \
                 enable_incomplete_feature enable_error_code disable_error_code",
            ),
            (List(CommasOrColons), "mypy_path"),
            (Integer, "verbosity many_errors_threshold num_workers sqlite_num_shards"),
            (Text, "python_version python_executable platform exclude cache_dir custom_typeshed_dir junit_xml"),
        ];
        // In INI, an empty item of this path is the working folder.
        let has_empty_path = *key == "mypy_path" && value.split([',', ':']).any(|item| item.trim().is_empty());
        let kind = listed(key, KEYS).unwrap_or(if key.ends_with("_report") { Text } else { Bool });
        (!has_empty_path).then_some(kind)
    },
    reads_text: true,
    ..PLAIN
};

/// pylint turns every TOML value into text again, joining a list with commas.
pub(super) const PYLINT: Schema = Schema {
    table: |section| {
        let part = section.strip_prefix("pylint")?.trim_start_matches(['.', ':', '-']).to_lowercase();
        Some(table(["pylint", &part].into_iter().filter(|key| !key.is_empty())))
    },
    kind: |IniValue { key, .. }| {
        const KEYS: &[(ValueType, &str)] = &[
            (
                List(Commas),
                "enable disable confidence ignore load-plugins fail-on extension-pkg-allow-list notes callbacks \
                 extension-pkg-whitelist ignored-modules never-returning-functions ignored-checks-for-mixins \
                 ignored-classes contextmanager-decorators signature-mutators ignored-parents additional-builtins \
                 redefining-builtins-modules allowed-redefined-builtins defining-attr-methods exclude-protected \
                 valid-classmethod-first-arg valid-metaclass-classmethod-first-arg overgeneral-exceptions good-names \
                 timeout-methods bad-names name-group property-classes deprecated-modules preferred-modules \
                 known-standard-library known-first-party known-third-party allow-any-import-level logging-modules \
                 source-roots",
            ),
            (
                Bool,
                "persistent reports score unsafe-load-any-extension recursive analyse-fallback-blocks prefer-stubs \
                 clear-cache-post-run ignore-on-opaque-inference ignore-mixin-members ignore-none missing-member-hint \
                 check-str-concat-over-line-jumps check-quote-consistency spelling-store-unknown-words init-import \
                 allow-global-unused-variables check-protected-access-in-special-methods include-naming-hint \
                 single-line-if-stmt single-line-class-stmt allow-wildcard-with-all allow-reexport-from-package \
                 ignore-comments ignore-docstrings ignore-imports ignore-signatures accept-no-param-doc \
                 accept-no-raise-doc accept-no-return-doc accept-no-yields-doc runtime-typing",
            ),
            (Number, "fail-under"),
            (Integer, "jobs limit-inference-results docstring-min-length indent-after-paren"),
        ];
        listed(key, KEYS).or(Some(if key.starts_with("max-") || key.starts_with("min-") { Integer } else { Text }))
    },
    reads_text: true,
    interpolates: true,
    has_inline_comments: true,
    ..PLAIN
};

pub(super) const DOCFORMATTER: Schema = Schema {
    table: |_| Some(table(["docformatter"])),
    kind: |IniValue { key, value, .. }| {
        const KEYS: &[(ValueType, &str)] =
            &[(Integer, "wrap-summaries wrap-descriptions tab-width"), (Text, "exclude non-cap style")];
        // Only `true` switches an option on: `yes` does not.
        listed(key, KEYS).or(Some(if is_true_or_false(value) { Bool } else { Text }))
    },
    reads_text: true,
    interpolates: true,
    toml_support: &["docformatter[tomli]", "tomli"],
    ..PLAIN
};

pub(super) const PYDOCSTYLE: Schema = Schema {
    table: |_| Some(table(["pydocstyle"])),
    kind: |setting| {
        const KEYS: &[(ValueType, &str)] =
            &[(List(Commas), "select ignore add-select add-ignore"), (Bool, "inherit ignore-self-only-init")];
        listed(&setting.key.replace('_', "-"), KEYS).or(Some(Text))
    },
    reads_text: true,
    has_inline_comments: true,
    toml_support: &["pydocstyle[toml]", "tomli"],
    ..PLAIN
};

/// doc8 ignores any other key in INI, and would obey it in TOML. `extensions` has another name there.
pub(super) const DOC8: Schema = Schema { kind: |setting| doc8_option(setting.key), ..PLAIN };

pub(super) fn doc8_option(key: &str) -> Option<ValueType> {
    const KEYS: &[(ValueType, &str)] = &[
        (Integer, "max-line-length"),
        (List(Commas), "ignore ignore-path ignore-path-errors"),
        (Bool, "allow-long-titles sphinx verbose"),
        (Text, "file-encoding default-extension"),
    ];
    listed(key, KEYS)
}

pub(super) const CHECK_MANIFEST: Schema = Schema {
    kind: |setting| {
        listed(setting.key, &[(List(Lines), "ignore ignore-bad-ideas"), (Bool, "ignore-default-rules")]).or(Some(Text))
    },
    interpolates: true,
    ..PLAIN
};

pub(super) const CHECK_WHEEL_CONTENTS: Schema = Schema {
    kind: |setting| {
        listed(setting.key, &[(List(Commas), "select ignore toplevel package src_dir package_omit")]).or(Some(Text))
    },
    reads_text: true,
    interpolates: true,
    ..PLAIN
};

pub(super) const BEHAVE: Schema = Schema {
    // Any setup.cfg would empty `[behave.userdata]` and its like there.
    table: |section| (section == "behave").then(|| table([section])),
    kind: |IniValue { key, value, .. }| {
        const KEYS: &[(ValueType, &str)] = &[
            (List(Lines), "format name outfiles paths default_tags tags"),
            (RawText, "logging_format logging_datefmt"),
            (
                Bool,
                "dry_run junit steps_catalog use_nested_step_modules show_skipped show_snippets show_multiline capture \
                 capture_stdout capture_stderr capture_log capture_hooks logging_clear_handlers summary quiet stop wip \
                 show_source show_timings verbose",
            ),
        ];
        match listed(key, KEYS) {
            // From TOML, behave takes these as text and never converts them.
            _ if matches!(*key, "jobs" | "logging_level" | "tag_expression_protocol") => None,
            // To behave, an empty line is an item.
            Some(List(_)) if value.lines().any(str::is_empty) => None,
            kind => kind.or(Some(Text)),
        }
    },
    interpolates: true,
    ..PLAIN
};

pub(super) const SQLFLUFF: Schema = Schema {
    table: |section| {
        let part = section.strip_prefix("sqlfluff:").unwrap_or("core");
        let separators: &[char] = if part.starts_with("rules:") { &[':', '.'] } else { &[':'] };
        Some(table(["sqlfluff"].into_iter().chain(part.split(separators))))
    },
    // In INI, sqlfluff takes the type from the value, and a dot in a key for a table.
    kind: |IniValue { key, value, .. }| match value {
        _ if key.contains('.') || value.eq_ignore_ascii_case("none") => None,
        _ if is_true_or_false(value) => Some(Bool),
        _ if value.trim().replace('_', "").parse::<f64>().is_ok() => Some(Number),
        _ => Some(Text),
    },
    ..PLAIN
};

pub(super) const STESTR: Schema = Schema {
    kind: |setting| Some(if setting.key == "parallel_class" { Bool } else { Text }),
    interpolates: true,
    ..PLAIN
};
