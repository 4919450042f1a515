//! Problems and remedies as sentences. None names a flag: a front end adds its own.

use super::{Notice, Obstacle, OverrideTrouble, Problem, Remedy};
use crate::finding::Report;
use crate::migration::Migration;
use crate::path;

impl Notice {
    /// The notice in words.
    pub fn report(&self, migration: &Migration) -> Report {
        Report {
            level: self.problem.level(),
            code: self.problem.code(),
            file: self.file.clone(),
            span: self.span.clone().unwrap_or_default(),
            message: message(&self.problem, &self.file, migration),
            remedy: remedy(&self.problem.remedy(), migration),
        }
    }
}

fn message(problem: &Problem, file: &str, migration: &Migration) -> String {
    let (name, target, fate) = (migration.name(), migration.target, migration.fate());
    match problem {
        Problem::UnknownReader | Problem::NoSettings { .. } => migration.problem(),
        Problem::UnknownPath => format!("this may be {}, which {fate}", migration.source),
        Problem::OpensFile => format!("this may read or change {name}, which {fate}"),
        Problem::IniOnly { tool } => format!("{tool} reads only {name}, which {fate}"),
        Problem::SeveralReaders => format!("{name} {fate}, and the commands that use this need different files now"),
        Problem::InVariable => format!("{name} {fate}, and toxfmt cannot see every use of this value"),
        Problem::Override(trouble) => override_message(trouble, migration),
        Problem::List => migration.uncovered(),
        Problem::OtherOwners => format!("{target} keeps its owners, so those of {name} no longer own tox's settings"),
        Problem::Stale => format!("this entry will match nothing once {name} is gone"),
        Problem::Prose | Problem::General => format!("this may be about {}, which {fate}", migration.source),
        Problem::Address => format!("this link to {name} will break once the migration is merged"),
        Problem::Bot => format!("a bot keeps {name} up to date, and its patterns were not written for {target}"),
        Problem::GeneratedSource { is_whole: true } => {
            format!("{name} is generated: the generator will write it again, and it would hide {target}")
        }
        Problem::GeneratedSource { is_whole: false } => {
            format!("a generator fills in this part of {name}, and knows nothing of {target}")
        }
        Problem::Template => format!("{name} will be written again from this template, and would hide {target}"),
        Problem::GeneratedFile => format!("a generator writes this file, and still names {name}, which {fate}"),
        Problem::IniHook { id } => format!("the hook {id} is for INI, and will match nothing once {name} is gone"),
        Problem::OtherIni { names_source: true } => format!("{} depends on {name}, which {fate}", path::name(file)),
        Problem::OtherIni { names_source: false } => {
            format!("{} stays INI, and can share nothing with {target}", path::name(file))
        }
        Problem::Unshipped { .. } => format!("the sdist shipped tox's settings in {name}, and will not ship {target}"),
        Problem::RivalFormatter => {
            "pyproject-fmt formats [tool.tox] too: it and `toxfmt format` undo each other, and it sorts env_list, \
             which is the order in which environments run"
                .to_owned()
        }
        Problem::NotSearched(obstacle) => {
            let why = match obstacle {
                Obstacle::Unreadable(why) => why.clone(),
                Obstacle::NoIndex(why) => {
                    return format!(
                        "tracked files that {file} matches were not searched, since git did not list them: {why}"
                    );
                }
                Obstacle::TooLarge => "it is too large".to_owned(),
                Obstacle::TooDeep => "it is nested too deeply".to_owned(),
                Obstacle::Invalid => "toxfmt cannot parse it".to_owned(),
                Obstacle::TooManyMentions => format!("it names {name} too often"),
            };
            format!("{file} was not searched in full: {why}")
        }
    }
}

fn remedy(remedy: &Remedy, migration: &Migration) -> String {
    let (name, target) = (migration.name(), migration.target);
    match remedy {
        Remedy::NameTargetIfItReadsToml => {
            format!("name {target} instead, if tox's settings are meant and whatever reads this takes TOML")
        }
        Remedy::NameTargetIfMeant => format!("if it is, name {target} instead"),
        Remedy::ReadToml => format!("if it means this project's file, make it work with the TOML of {target}"),
        Remedy::NameSettingsOf { tool } => format!("drop the option, or name the file that has the settings of {tool}"),
        Remedy::DropCall { tool } => format!("take {name} out of this call; {tool} would pass over {target}"),
        Remedy::NameEachFile => format!("give each its own: {}", migration.successors().join(" or ")),
        Remedy::CheckUses => "name the new file, if all that uses the value can read it".to_owned(),
        Remedy::MendOverride(trouble) => override_remedy(trouble, migration),
        Remedy::CoverSuccessors => format!("make the list treat {} alike", migration.successors().join(" and ")),
        Remedy::AddOwners => format!("add them to the owners of {target}, if they should"),
        Remedy::RemoveEntry => "remove it, or name the new file".to_owned(),
        Remedy::Reword => "reword it if it speaks of this project's file".to_owned(),
        Remedy::LinkAfterMerge => format!("link to {target} then; a link checker would not find it sooner"),
        Remedy::PointBot => format!("point it at {target}, and check that it still matches"),
        Remedy::ChangeGenerator => format!("change the generator to suit {target}, or stop using it for this file"),
        Remedy::RemoveHook => format!("remove it; the hook `toxfmt` formats {target}"),
        Remedy::MigrateToo => format!("check what it needs from {name}, or migrate it too"),
        Remedy::Ship { has_manifest: true } => {
            format!("if they are needed there, add `include {target}` to MANIFEST.in")
        }
        Remedy::Ship { has_manifest: false } => {
            format!("if they are needed there, add {target} to the files that the back end includes in the sdist")
        }
        Remedy::KeepOneFormatter => {
            "keep tox's settings in tox.toml, or leave this file to pyproject-fmt and state the order with `depends`"
                .to_owned()
        }
        Remedy::SearchByHand => format!("look there for what needs {name}"),
    }
}

fn override_message(trouble: &OverrideTrouble, migration: &Migration) -> String {
    let (source, target) = (migration.source, migration.target);
    match trouble {
        OverrideTrouble::MayBeMeant => format!("tox will ignore this override if it is for {source}"),
        OverrideTrouble::Shared => format!("tox will ignore this override for {source}, and other calls use it too"),
        OverrideTrouble::Computed => format!("tox will ignore this override, since {target} has other names"),
        OverrideTrouble::RefersToSection => "the value of this override refers to an INI section".to_owned(),
        OverrideTrouble::OtherSection(section) => format!("{target} may have the values of [{section}] elsewhere"),
        OverrideTrouble::NoTable(table) => {
            format!(
                "{target} has no table `{table}`, and older releases of tox ignore an override of one that is missing"
            )
        }
        OverrideTrouble::OutOfReach(key) => {
            format!("more environments now have a `{key}` of their own, which this override does not reach")
        }
        OverrideTrouble::UseDevelop => format!("{target} has `package = \"editable\"` in the place of `use_develop`"),
    }
}

fn override_remedy(trouble: &OverrideTrouble, migration: &Migration) -> String {
    let prefix = if migration.target == "pyproject.toml" { "tool.tox." } else { "" };
    let tables = format!("`{prefix}env_run_base.KEY` or `{prefix}env.NAME.KEY`");
    match trouble {
        OverrideTrouble::MayBeMeant => format!("if it is, name the table: {tables}"),
        OverrideTrouble::Shared => format!("add a copy that names the table: {tables}"),
        OverrideTrouble::Computed => format!("make it name the table: {tables}"),
        OverrideTrouble::RefersToSection => "name its TOML table".to_owned(),
        OverrideTrouble::OtherSection(_) => {
            "override the tables that have them, and check with `tox config`".to_owned()
        }
        OverrideTrouble::NoTable(_) => "add the table, empty".to_owned(),
        OverrideTrouble::OutOfReach(key) => {
            format!("check it with `tox config -k {key}`, and override `{prefix}env.NAME.{key}` for those")
        }
        OverrideTrouble::UseDevelop => "override `package`, and check it with `tox config -k package`".to_owned(),
    }
}
