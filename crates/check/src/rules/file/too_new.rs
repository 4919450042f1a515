use toxfmt_model::{Condition, Config, Role, Shape, Site};
use toxfmt_syntax::{Node, quoted};
use toxfmt_tox::braces::Subject;
use toxfmt_tox::keys::ValueType;
use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{self, Operator};
use toxfmt_tox::{replacement, since, substitution};

use crate::finding::{Fix, Span, code};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "too-new",
    summary: "The file uses more than the oldest tox that it asks for",
    explanation: "`requires` or `min_version` lets a tox run that does not know a key or construct of this file. \
        Such a tox passes over it or fails, where with the right bound it would have installed a newer \
        tox. A file that names no version of tox gets no finding.",
    mistake: r#"requires = ["tox>=4.21"]

[env_run_base]
dependency_groups = ["test"]"#,
    remedy: r#"requires = ["tox>=4.22"]

[env_run_base]
dependency_groups = ["test"]"#,
    has_fix: true,
    run,
};

/// The lowest tox that the file allows.
struct Bound<'a> {
    release: Release,
    node: &'a Node<'a>,
    /// The string with another release in it, if nothing else in it could clash with that.
    prefix: Option<&'static str>,
}

/// The construct that needs the newest tox.
struct Need {
    release: Release,
    what: String,
    start: usize,
}

impl Need {
    fn raise(&mut self, release: Release, span: &Span, what: impl FnOnce() -> String) {
        if release > self.release {
            *self = Self { release, what: what(), start: span.start };
        }
    }
}

fn run(config: &Config, report: &mut Report) {
    let Some(bound) = bounds(config).max_by_key(|bound| bound.release) else { return };
    let floor = bound.release.max(since::TOML);
    let mut need = Need { release: floor, what: String::new(), start: 0 };
    of_tables(config, &mut need);
    of_strings(config, &mut need);
    of_inline_tables(config, &mut need);
    if need.release > floor {
        let Need { release, what, start } = need;
        let line = config.document.text[..start].matches('\n').count() + 1;
        let message = format!("this lets tox {} run, but {what} on line {line} needs tox {release}", bound.release);
        let fix =
            bound.prefix.map(|prefix| Fix::replace(bound.node.span.clone(), quoted(&format!("{prefix}{release}"))));
        report.add(&bound.node.span, message, format!("ask for `tox>={release}`")).fixed_by(fix);
    }
}

fn bounds<'a>(config: &Config<'a>) -> impl Iterator<Item = Bound<'a>> {
    config.values.texts.iter().filter_map(move |site| match site.key.name {
        "min_version" => Some(Bound { release: requirement::release(site.text())?, node: site.node, prefix: Some("") }),
        "requires" => {
            let tox = requirement::parse(site.text()).ok().filter(|requirement| requirement.is_for("tox"))?;
            let release = tox.specifiers.lowest()?;
            let is_at_least = tox.specifiers.iter().map(|specifier| specifier.operator).eq([Operator::AtLeast]);
            let is_plain = is_at_least && tox.marker.is_none() && tox.extras.is_none();
            Some(Bound { release, node: site.node, prefix: is_plain.then_some("tox>=") })
        }
        _ => None,
    })
}

fn of_tables(config: &Config, need: &mut Need) {
    for setting in &config.layout.settings {
        let Some(key) = setting.key.filter(|key| key.plugin.is_none()) else { continue };
        let span = &setting.entry.key_span;
        if let Some((major, minor)) = key.since {
            need.raise(Release::new(major, minor, 0), span, || code(key.name));
        }
        if key.value_type == ValueType::StringOrList && setting.entry.node.as_str().is_some() {
            need.raise(since::STRING_FOR_LIST, span, || format!("a string for `{}`", key.name));
        }
    }
    for section in config.layout.with_role(Role::Env) {
        if section.name.contains('.') {
            need.raise(since::DOTTED_ENVIRONMENT, &section.name_span, || "a table whose name has a dot".to_owned());
        }
        if section.bases.iter().any(|&base| config.layout.sections[base].role == Role::Env) {
            need.raise(since::ENVIRONMENT_AS_BASE, &section.name_span, || "an environment as a base".to_owned());
        }
    }
}

fn of_strings(config: &Config, need: &mut Need) {
    for site in config.values.texts.iter().filter(|site| site.key.name == "package") {
        need.raise(since::package(site.text()), &site.node.span, || code(site.text()));
    }
    for (site, group) in &config.values.groups {
        let release = match group.subject {
            Subject::Name(name) => substitution::find(name).map(|row| row.since),
            Subject::Reference { table: Some(table), .. } => {
                matches!(config.layout.unprefixed(table), "env_run_base" | "env_pkg_base")
                    .then_some(since::BASE_TABLE_IN_STRING)
            }
            _ => None,
        };
        need.raise(release.unwrap_or(since::TOML), &site.node.span, || code(&site.text()[group.span.clone()]));
    }
    for (_, entry) in &config.values.variables {
        if entry.node.get("marker").is_some() {
            need.raise(since::SET_ENV_MARKER, &entry.key_span, || "`marker`".to_owned());
        } else if entry.key == "file" {
            need.raise(since::SET_ENV_FILE, &entry.key_span, || "`file` in `set_env`".to_owned());
        }
    }
}

fn of_inline_tables(config: &Config, need: &mut Need) {
    for Site { node, .. } in &config.values.replacements {
        let Some(kind) = node.get_str("replace").and_then(replacement::find) else { continue };
        need.raise(kind.since, &node.span, || format!("`replace = \"{}\"`", kind.name));
    }
    for Condition { node, parsed, .. } in &config.values.conditions {
        let Ok(mentions) = parsed else { continue };
        if mentions.has_subscript_or_name {
            need.raise(since::SUBSCRIPT_OR_ENV_NAME_IN_CONDITION, &node.span, || {
                "`env_name` or brackets in a condition".to_owned()
            });
        } else if !mentions.factors.is_empty() {
            need.raise(since::FACTOR_IN_CONDITION, &node.span, || "`factor` in a condition".to_owned());
        }
    }
    let is_labelled = |group: &Node| group.is_table() && group.get("prefix").is_none();
    for site in &config.values.matrices {
        let (release, what) = match site.node.get("product") {
            None => (since::BARE_RANGE, "a group outside `product`"),
            Some(_) if Shape::of(site.key.value_type) == Shape::Labels => {
                (since::PRODUCT_IN_LABELS, "`product` in `labels`")
            }
            Some(groups) if groups.items().iter().any(is_labelled) => (since::LABELLED_FACTORS, "a labelled group"),
            Some(_) => (since::PRODUCT, "`product`"),
        };
        need.raise(release, &site.node.span, || what.to_owned());
    }
}
