use toxfmt_model::Config;

use crate::finding::{Edit, Fix};
use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "old-name",
    summary: "A key under its older name",
    explanation: "tox reads both spellings, and `toxfmt format` writes the new one. The language server shows this \
        rule unless the settings ignore it.",
    mistake: r#"envlist = ["lint"]"#,
    remedy: r#"env_list = ["lint"]"#,
    has_fix: true,
    has_safe_fix: true,
    reads_ini: false,
    run,
    ..Rule::ADVICE
};

const REMEDY: &str = "format the file to rename it";

fn run(config: &Config, report: &mut Report) {
    for setting in &config.layout.settings {
        let (entry, table) = (setting.entry, config.layout.sections[setting.section].node);
        // In a run environment, a packaging key's old name is as likely to be a helper's.
        let key = setting.key.filter(|key| key.name != entry.key && !key.packaging_only);
        // Both names in one table are a finding of their own.
        let Some(key) = key.filter(|key| table.get(key.name).is_none()) else { continue };
        let edits = entry.key_spans().map(|span| Edit::new(span.clone(), key.name)).collect();
        // A reference has to follow, which only the formatter sees to.
        let fix =
            (!config.is_used(&entry.node)).then(|| Fix::with_edits(format!("Change to `{}`", key.name), edits).safe());
        let message = format!("`{}` is the old name of `{}`", entry.key, key.name);
        report.add(&entry.key_span, &message, REMEDY).fixed_by(fix);
        entry.key_spans().skip(1).for_each(|again| _ = report.add(again, &message, REMEDY));
    }
}
