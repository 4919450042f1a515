//! What a migration means for the commands of scripts, recipes and CI steps.
//!
//! The text at one place may be used many times: by each run of a matrix, or through a variable. It is edited only if all
//! its uses ask for the same edit, and the edited file then gives the same calls but for that text.

mod check;
mod flow;
mod names;
mod override_word;
mod overrides;
mod reach;
#[cfg(test)]
mod tests;
mod uses;

use crate::claim::{Claim, Scene};
use crate::facts::Reading;
use crate::notice::Problem;

pub(crate) fn claims(scene: &Scene, file: &str, text: &str) -> Vec<Claim> {
    let readings: Vec<&Reading> = scene.repository.facts().readings_of(file).map(|(_, reading)| reading).collect();
    let mut claims = names::claims(scene, file, text, &readings);
    claims.extend(overrides::claims(scene, file, &readings));
    if !check::passes(scene, (file, text), &claims, &readings) {
        check::only_suggest(&mut claims, &Problem::UnknownReader);
    }
    claims.extend(overrides::outside_calls(scene, file, text, &readings));
    let unread = readings.iter().flat_map(|reading| &reading.unread).find(|unread| *unread.place.file == *file);
    claims.extend(unread.map(|unread| {
        let start = unread.place.span.start;
        Claim::report(start..start, Problem::NotSearched(unread.reason.into()), Vec::new())
    }));
    claims
}
