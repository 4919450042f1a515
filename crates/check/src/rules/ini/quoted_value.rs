use foldhash::HashSet;
use toxfmt_model::{Config, Shape, Site};
use toxfmt_tox::braces::{self, Subject};

use crate::finding::{Fix, code};
use crate::ini::IniFile;
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "quoted-value",
    summary: "Quotes that become a part of a value",
    explanation: "tox removes quotes only from the words of a command. A variable, a path or a name keeps them. A \
        variable that the file itself substitutes gets no finding, since a command may remove its quotes.",
    mistake: "[testenv]\nset_env = MODE = \"fast\"",
    remedy: "[testenv]\nset_env = MODE = fast",
    has_fix: true,
    run,
    ..Rule::INI
};

fn run(config: &Config, report: &mut Report) {
    let Some(ini) = report.ini else { return };
    let is_plain = |site: &&Site| {
        !matches!(site.shape, Shape::Word | Shape::Any) && !matches!(site.key.name, "description" | "set_env")
    };
    let switches = config.values.misfits.iter().map(|misfit| &misfit.site).filter(|site| site.shape == Shape::Bool);
    let settings = config.values.texts.iter().filter(is_plain).chain(switches).map(|site| (site.node, site.key.name));
    let mut substituted = None;
    let variables = config.values.variables.iter().filter_map(|(_, entry)| {
        let inner = unquoted(entry.node.as_str()?)?;
        // A program splits its options as a shell does, and so removes the quotes around a single one.
        let is_one_option =
            ["OPTS", "ARGS", "FLAGS", "OPTIONS"].iter().any(|end| entry.key.ends_with(end)) && !inner.contains(' ');
        let is_substituted = substituted.get_or_insert_with(|| substituted_variables(ini)).contains(&*entry.key);
        (!is_one_option && !is_substituted).then_some((&entry.node, &*entry.key))
    });
    for (node, name) in settings.chain(variables) {
        let (source, Some(_)) = (config.document.source(node), node.as_str().and_then(unquoted)) else { continue };
        let fix = unquoted(source).map(|inner| Fix::new("Remove the quotes", node.span.clone(), inner));
        report.add(&node.span, format!("the quotes become a part of {}", code(name)), "remove them").fixed_by(fix);
        report.explain(&node.span);
    }
}

fn unquoted(text: &str) -> Option<&str> {
    ['"', '\'']
        .iter()
        .find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote)))
}

/// The variables that the file reads.
fn substituted_variables<'a>(ini: &IniFile<'a>) -> HashSet<&'a str> {
    let lines = ini.sections.iter().flat_map(|section| &section.entries).flat_map(|entry| &entry.lines);
    let groups = lines.flat_map(|line| braces::groups(line.content));
    groups.filter(|group| group.subject == Subject::Name("env")).filter_map(|group| group.first_argument()).collect()
}
