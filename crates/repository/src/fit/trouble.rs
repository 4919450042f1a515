//! A tox that cannot run the result, and what a person can do about it.

use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::{Operator, Specifiers};
use toxfmt_tox::since;

use super::demands::Demands;
use super::lift::lifted;
use super::setups::{Limit, Setup, Setups};
use crate::facts::{Keeper, Pin, Place};
use crate::{path, text};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trouble {
    pub limit: Limit,
    pub effect: Effect,
    /// The first release that the limit has to allow.
    pub needed: Release,
    /// Plugins that are installed beside this tox, and would be missing from one that it provisions.
    pub lost_plugins: Vec<String>,
    /// Whether a job of CI is known to get this tox.
    pub is_in_ci: bool,
    /// Whether it can wait: CI gets its tox elsewhere, or this tox hands over to a newer one.
    pub can_wait: bool,
    pub mend: Mend,
    /// The call that has it, if one is known.
    pub call: Option<Place>,
    /// Where to mend it.
    pub place: Place,
}

/// What a tox does with the result, if not run it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effect {
    /// It ends with an error.
    CannotReadToml,
    /// It runs empty environments, which pass.
    IgnoresToml,
    StopsAtSetupCfg,
    TooOld,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Mend {
    /// Give the pin's line this text. `with_dependencies` says that pins of tox's dependencies must follow.
    WriteLine { line: String, with_dependencies: bool },
    /// Change the pin by hand; toxfmt cannot say how it is written.
    LiftPin,
    /// Run this in the folder.
    Run { words: Vec<String>, folder: String },
    /// Have an unknown tool write the file again.
    Regenerate,
    /// No tox that runs on this Python reads TOML, and current ones cannot make environments for it.
    DropPython((u16, u16)),
    /// Run tox on `host`, with these plugins, and keep `tested` for its environments.
    NewerPython { tested: (u16, u16), host: (u16, u16), plugins: Vec<String> },
    /// Set `TOX_CONFIG_FILE` for the call.
    NameFile,
}

impl Effect {
    pub(super) fn of(tox: Release, setup: &Setup, demands: &Demands) -> Self {
        // tox 4 takes a project without INI for one without settings. It fails only if it is given the file.
        let finds_no_file = tox.major == 4 && demands.file != "pyproject.toml" && !setup.names_its_file();
        match tox {
            _ if tox < since::TOML && finds_no_file => Self::IgnoresToml,
            _ if tox < since::TOML => Self::CannotReadToml,
            _ if demands.is_in_gap(tox) && !setup.names_its_file() => Self::StopsAtSetupCfg,
            _ => Self::TooOld,
        }
    }
}

impl Setups<'_> {
    /// `required` are the packages in the result's `requires`.
    pub(super) fn trouble(&self, setup: &Setup, limit: &Limit, demands: &Demands, required: &[String]) -> Trouble {
        let effect = Effect::of(limit.newest(), setup, demands);
        let past_gap = demands.gap.as_ref().map(|gap| Release::new(4, gap.end().minor + 1, 0));
        let must_pass_gap = effect == Effect::StopsAtSetupCfg || demands.is_in_gap(demands.floor);
        let needed = past_gap.filter(|_| must_pass_gap).map_or(demands.floor, |past| past.max(demands.floor));
        let python_is_too_old = setup.limits.iter().any(|it| matches!(it, Limit::Python(_, last) if *last < needed));

        let provisions = effect == Effect::TooOld && matches!(limit, Limit::Pin(_)) && !python_is_too_old;
        let is_lost = |plugin: &&String| {
            provisions
                && !required.iter().any(|name| plugin.trim_end_matches("-bare") == name.trim_end_matches("-bare"))
        };
        let lost_plugins: Vec<_> = setup.plugins().iter().filter(is_lost).cloned().collect();
        let is_in_ci = setup.call.is_some_and(|call| call.call.job.is_some());
        let hands_over = provisions && demands.can_provision && lost_plugins.is_empty();

        let call_place = setup.call.map(|call| &call.call.place);
        let (mend, place) = match limit {
            _ if python_is_too_old && (limit.newest() >= demands.floor || !setup.needs_settings()) => {
                (Mend::NameFile, call_place)
            }
            Limit::Pin(pin) => self.mend_pin(pin, needed),
            Limit::Python(python, last) if *last < since::TOML => (Mend::DropPython(python.version), None),
            Limit::Python(python, _) => {
                let (host, plugins) = (Release::NEWEST.oldest_python(), setup.plugins().to_vec());
                (Mend::NewerPython { tested: python.version, host, plugins }, call_place)
            }
        };
        let place = place.unwrap_or(limit.place()).clone();
        let can_wait = hands_over || !is_in_ci && self.ci_installs_its_own();
        Trouble {
            limit: limit.clone(),
            effect,
            needed,
            lost_plugins,
            is_in_ci,
            can_wait,
            mend,
            call: call_place.cloned(),
            place,
        }
    }

    /// Whether CI runs tox, and each job shows where that comes from.
    fn ci_installs_its_own(&self) -> bool {
        let mut in_ci = self.calls.iter().filter(|call| call.call.job.is_some());
        self.has_ci() && in_ci.all(|call| call.installation.place.is_some())
    }

    fn mend_pin<'p>(&self, pin: &'p Pin, needed: Release) -> (Mend, Option<&'p Place>) {
        let file = &*pin.place.file;
        let (command, folder) = match pin.keeper {
            Keeper::Lock => (update_command(path::name(file)).map(str::to_owned), path::folder(file)),
            // The header spells its paths from the folder in which the command ran, which is usually the project's.
            Keeper::Generator => (self.repository.text(file).and_then(compile_command), self.generator_folder(file)),
            _ => {
                let line = self.line_allowing(pin, needed);
                let mend =
                    line.map_or(Mend::LiftPin, |line| Mend::WriteLine { line, with_dependencies: pin.caps_dependency });
                return (mend, self.editable_part(pin));
            }
        };
        let run = |command: String| Mend::Run {
            words: command.split_whitespace().map(str::to_owned).collect(),
            folder: folder.to_owned(),
        };
        (command.map_or(Mend::Regenerate, run), None)
    }

    /// The nearest folder from which the file's own header spells its path.
    fn generator_folder<'f>(&self, file: &'f str) -> &'f str {
        let command = self.repository.text(file).and_then(compile_command).unwrap_or_default();
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        let spells = |folder: &&str| {
            let path = path::below(folder, stem).unwrap_or(stem);
            command.split([' ', '=']).any(|word| word.trim_start_matches("./").starts_with(path))
        };
        path::upwards(path::folder(file)).find(spells).unwrap_or(path::folder(file))
    }

    /// The pin's line, so that it allows `release`.
    fn line_allowing(&self, pin: &Pin, release: Release) -> Option<String> {
        let Place { file, span } = self.editable_part(pin)?;
        let text = self.repository.text(file)?;
        let old = text.get(span.clone())?;
        // A bound that only kept tox 4 out has no purpose left.
        let kept_out = pin.newest.major < 4
            && Specifiers::new(old).iter().any(|it| matches!(it.operator, Operator::Below | Operator::AtMost));
        let new = if kept_out { format!(">={release}") } else { lifted(old, release)? };
        let line = text::line(text, span.start);
        Some([&text[line.start..span.start], &new, text.get(span.end..line.end)?].concat().trim().to_owned())
    }
}

fn update_command(lock: &str) -> Option<&'static str> {
    match lock {
        "uv.lock" => Some("uv lock --upgrade-package tox"),
        "poetry.lock" => Some("poetry update --lock tox"),
        "pdm.lock" => Some("pdm update --no-sync --update-eager tox"),
        "Pipfile.lock" => Some("pipenv upgrade tox"),
        _ => None,
    }
}

/// pip-compile and uv write their own command at the top of the file.
fn compile_command(text: &str) -> Option<String> {
    let mut comments = text.lines().take(12).filter_map(|line| Some(line.strip_prefix('#')?.trim()));
    let command = comments.find(|line| line.starts_with("pip-compile") || line.starts_with("uv pip compile"))?;
    // With quotes in it, its words are not known.
    (!command.contains(['"', '\'', '\\'])).then(|| format!("{command} --upgrade-package tox"))
}
