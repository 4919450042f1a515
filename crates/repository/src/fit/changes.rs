//! The changes to pins and calls under which every tox reads a result.

use std::collections::{BTreeSet, HashMap, HashSet};

use toxfmt_tox::release::Release;
use toxfmt_tox::requirement::Specifiers;
use toxfmt_tox::since;

use super::demands::Demands;
use super::lift::lifted;
use super::setups::{Limit, Setup, Setups, real_release};
use super::trouble::{Effect, Trouble};
use crate::facts::{Keeper, Pin, Place, ToxCall};
use crate::finding::Edit;
use crate::path;

/// They do nothing outside CI, so they can be required of everyone.
const HARMLESS_PLUGINS: [&str; 2] = ["tox-gh", "tox-gh-actions"];

/// What may be edited.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Means {
    pub lifts_pins: bool,
    pub names_the_file: bool,
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Fit {
    /// No place comes twice.
    pub changes: Vec<Change>,
    /// What the changes leave. No limit comes twice.
    pub troubles: Vec<Trouble>,
    /// Plugins that `requires` has to name, or a provisioned tox would lack them.
    pub plugins: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The pin or the call. The edit is to its file.
    pub place: Place,
    pub edit: Edit,
    pub purpose: Purpose,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Purpose {
    /// Under the pin as it is `written`, tox would have had this effect.
    LiftPin { written: String, effect: Effect, to: Release },
    /// The call gets `-c`, because this release stops at setup.cfg.
    NameFile { tox: Release },
}

impl Change {
    pub fn lifts_a_pin(&self) -> bool {
        matches!(self.purpose, Purpose::LiftPin { .. })
    }
}

/// A pin that is lifted, and the newest tox that it allows then.
struct Lift {
    change: Change,
    newest: Release,
}

impl Setups<'_> {
    /// For a result that is written for the newest tox: the limits that no edit can overcome, but a target can, with
    /// the strictest first. The first that can be written for serves all later ones too.
    pub fn targets(&self, demands: &Demands) -> Vec<&Limit> {
        let mut targets = Vec::new();
        for setup in self.limited.iter().filter(|setup| setup.needs_settings()) {
            let binds = |limit: &&Limit| {
                // No target helps a pinned tox that stops at setup.cfg, unless its call can name the file.
                let can_pass = || setup.names_its_file() || self.option_place(setup).is_some();
                (since::TOML..demands.floor).contains(&limit.newest())
                    && match limit {
                        Limit::Python(..) => true,
                        Limit::Pin(pin) => {
                            !self.hands_over(limit, demands)
                                && self.lifted_text(pin, demands.floor).is_none()
                                && (!demands.is_in_gap(limit.newest()) || can_pass())
                        }
                    }
            };
            targets.extend(setup.limits.iter().filter(binds).min_by_key(|limit| limit.newest()));
        }
        targets.sort_by_key(|limit| limit.newest());
        targets.dedup_by_key(|limit| limit.newest());
        targets
    }

    pub fn fit(&self, demands: &Demands, means: Means) -> Fit {
        if self.limited.is_empty() {
            return Fit::default();
        }
        let lifts = if means.lifts_pins { self.lifts(demands) } else { HashMap::new() };
        let (mut fit, required) = (Fit::default(), demands.required());
        let (mut changed, mut troubled) = (HashSet::new(), HashSet::new());
        for setup in &self.limited {
            let mut changes: Vec<_> =
                setup.limits.iter().filter_map(|limit| Some(lifts.get(limit.place())?.change.clone())).collect();
            let newest = |limit: &Limit| lifts.get(limit.place()).map_or(limit.newest(), |lift| lift.newest);
            let is_too_old = |limit: &&Limit| {
                setup.needs_settings() && newest(limit) < demands.floor && !self.hands_over(limit, demands)
            };
            let (mut blamed, sound): (Vec<_>, Vec<_>) = setup.limits.iter().partition(is_too_old);

            // The sound limits decide which tox the call gets, now or once a person has mended the others.
            let installed = sound.iter().copied().min_by_key(|limit| newest(limit));
            let stopping = installed.filter(|limit| demands.is_in_gap(newest(limit)));
            // A tox that provisions gets the last one for its Python, and that searches for the file again.
            let may_provision = required.iter().any(|name| !setup.plugins().contains(name))
                || installed.is_some_and(|limit| newest(limit) < demands.floor);
            let is_last =
                |limit: &&Limit| matches!(limit, Limit::Python(..)) && may_provision && setup.needs_settings();
            let last = sound.iter().copied().find(is_last);
            let at_risk = stopping.or(last.filter(|limit| demands.is_in_gap(limit.newest())));
            if let Some(limit) = at_risk.filter(|_| !setup.names_its_file()) {
                match self.name_the_file(setup, demands, newest(limit)).filter(|_| means.names_the_file) {
                    Some(change) => changes.push(change),
                    None => blamed.extend(stopping),
                }
            }

            fit.changes.extend(changes.into_iter().filter(|change| changed.insert(change.place.clone())));
            blamed.retain(|limit| troubled.insert((limit.place(), limit.newest())));
            fit.troubles.extend(blamed.into_iter().map(|limit| self.trouble(setup, limit, demands, &required)));
        }
        let lost = fit.troubles.iter().flat_map(|trouble| &trouble.lost_plugins);
        let harmless: BTreeSet<_> = lost.filter(|plugin| HARMLESS_PLUGINS.contains(&plugin.as_str())).collect();
        fit.plugins = harmless.into_iter().cloned().collect();
        fit
    }

    /// Whether a pinned tox installed a newer one for the source, and will do the same for the result.
    fn hands_over(&self, limit: &Limit, demands: &Demands) -> bool {
        demands.can_provision && since::TOML <= limit.newest() && Some(limit.newest()) < self.asked_for
    }

    /// By the place of each pin that is in the way, and can be lifted.
    fn lifts(&self, demands: &Demands) -> HashMap<&Place, Lift> {
        // One pin may serve many jobs, and all of them have to be able to install the new release.
        let mut ceilings: HashMap<&Place, (&Pin, Effect, Release)> = HashMap::new();
        for setup in &self.limited {
            for limit in &setup.limits {
                let Limit::Pin(pin) = limit else { continue };
                let effect = Effect::of(limit.newest(), setup, demands);
                let is_too_old =
                    setup.needs_settings() && limit.newest() < demands.floor && !self.hands_over(limit, demands);
                if is_too_old || effect == Effect::StopsAtSetupCfg {
                    ceilings.entry(&pin.place).or_insert((pin, effect, Release::NEWEST));
                }
            }
        }
        for setup in &self.limited {
            for limit in &setup.limits {
                let Some((_, _, ceiling)) = ceilings.get_mut(limit.place()) else { continue };
                let others = setup.limits.iter().filter(|other| *other != limit).map(Limit::newest);
                *ceiling = others.filter(|newest| *newest >= demands.floor).fold(*ceiling, Release::min);
            }
        }
        let lift = |(place, (pin, effect, ceiling))| Some((place, self.lift(pin, effect, ceiling, demands)?));
        ceilings.into_iter().filter_map(lift).collect()
    }

    /// The smallest lift changes least in what tox does.
    fn lift(&self, pin: &Pin, effect: Effect, ceiling: Release, demands: &Demands) -> Option<Lift> {
        let pinned = real_release(pin.newest);
        let wanted = demands.target.unwrap_or(demands.floor).max(pinned);
        // The releases that stop at setup.cfg are avoided even without one: the pin may serve other projects too.
        let (first, last) = Release::STOP_AT_SETUP_CFG;
        let around = [Release::new(4, first.minor - 1, 0), Release::new(4, last.minor + 1, 0)];
        let mut candidates = around.into_iter().filter(|_| wanted.stops_at_setup_cfg()).chain([wanted]);
        let to = candidates.find(|release| pinned < *release && (demands.floor..=ceiling).contains(release))?;

        let (place, text) = self.lifted_text(pin, to)?;
        let newest = Specifiers::new(&text).newest_allowed().map_or(Release::NEWEST, real_release).max(to);
        let purpose = Purpose::LiftPin { written: pin.written.clone(), effect, to };
        let edit = Edit::new(place.span.clone(), text, format!("{} cannot run {}", pin.written, demands.file));
        Some(Lift { change: Change { place: place.clone(), edit, purpose }, newest })
    }

    /// The place of the pin's specifiers and their new text, if it is safe to lift.
    fn lifted_text<'p>(&self, pin: &'p Pin, to: Release) -> Option<(&'p Place, String)> {
        // tox 3 to tox 4 is a migration of its own, and a newer tox cannot be installed beside old dependencies.
        let is_safe = pin.keeper == Keeper::Person && pin.newest.major == 4 && !pin.caps_dependency;
        let place = self.editable_part(pin).filter(|_| is_safe && !self.feeds_a_tool(pin))?;
        Some((place, lifted(self.repository.text(&place.file)?.get(place.span.clone())?, to)?))
    }

    /// The pin's specifiers, or the version alone where a variable holds it, as for `tox==$VERSION`.
    pub(super) fn editable_part<'p>(&self, pin: &'p Pin) -> Option<&'p Place> {
        let version = || self.repository.text(&pin.place.file)?.get(pin.place.span.clone());
        let is_version_alone = || version().is_some_and(|version| pin.written.strip_prefix("tox==") == Some(version));
        pin.specifiers.as_ref().or_else(|| is_version_alone().then_some(&pin.place))
    }

    fn name_the_file(&self, setup: &Setup, demands: &Demands, tox: Release) -> Option<Change> {
        let (place, way_up) = self.option_place(setup)?;
        let problem = format!("tox {tox} stops at setup.cfg, and never reaches {}", demands.file);
        let edit = Edit::new(place.span.clone(), format!(" -c {way_up}{}", demands.file), problem);
        Some(Change { place: place.clone(), edit, purpose: Purpose::NameFile { tox } })
    }

    /// Where the call can take `-c`, and the path from its working folder to the project's.
    fn option_place<'s>(&self, setup: &Setup<'s>) -> Option<(&'s Place, String)> {
        let call = setup.call?;
        let (place, folder) = (call.option_place.as_ref()?, call.call.folder.as_deref()?);
        // The same words may run for other projects, or from other folders, where the name would be wrong.
        let is_alike = |other: &ToxCall| {
            other.call.folder == call.call.folder && other.call.checkout == call.call.checkout && other.config.is_none()
        };
        let mut same_words =
            self.repository.facts().tox_calls().filter(|other| other.option_place == call.option_place);
        let depth = path::upwards(folder).position(|above| above == self.folder)?;
        same_words.all(is_alike).then(|| (place, "../".repeat(depth)))
    }
}
