use toxfmt_model::Config;

use crate::rule::{Report, Rule};

pub(super) static RULE: Rule = Rule {
    name: "review-mark",
    summary: "A `# toxfmt: review` that nobody removed",
    explanation: "`toxfmt migrate` leaves such a comment where tox may now act otherwise than before.",
    mistake: r#"[env_run_base]
# toxfmt: review: FLAGS is no longer split
commands = [["pytest", "{env:FLAGS:-q}"]]"#,
    remedy: r#"[env_run_base]
commands = [["pytest", "{env:FLAGS:-q}"]]"#,
    reads_ini: false,
    run,
    ..Rule::ADVICE
};

fn run(config: &Config, report: &mut Report) {
    for comment in &config.document.directives {
        let directive = config.document.text[comment.clone()].trim_start_matches(['#', ' ']).strip_prefix("toxfmt:");
        if directive.is_some_and(|directive| directive.trim_start().starts_with("review")) {
            report.add(comment, "this is still marked for review", "decide what the comment asks, and then remove it");
        }
    }
}
