//! Where a line can run on Windows, which splits commands in its own way.

use toxfmt_tox::condition::{Atom, Guard};
use toxfmt_tox::platform;

use super::cases::cases;
use super::scope::for_name;
use super::view::View;
use crate::Error;
use crate::read::text::Text;

pub(crate) const WINDOWS: &str = "win32";

/// Among the calls that run a line with this guard, those that are on Windows.
pub(crate) fn on_windows(line: &Guard, view: View<'_>) -> Result<Guard, Error> {
    let is_in_a_name =
        |factor: &str| view.file.envs.listed.iter().any(|name| name.split('-').any(|part| part == factor));
    // On Windows `linux` is false, unless a name brings that factor along.
    let on_windows = |atom: &Atom| {
        let factor = atom.factor().filter(|factor| platform::is_platform(factor))?;
        (factor == WINDOWS || !is_in_a_name(factor)).then_some(factor == WINDOWS)
    };
    if line.given(&on_windows) == Guard::Never {
        return Ok(Guard::Never);
    }
    Ok(by_platform_key(view)?.shortened(line))
}

/// Whether a name that says `win32` can run the line elsewhere. A condition cannot tell that from the machine.
pub(crate) fn is_mistaken_for_windows(line: &Guard, view: View<'_>) -> bool {
    let says_windows = |name: &&String| name.split('-').any(|factor| factor == WINDOWS);
    view.file.envs.listed.iter().any(|name| says_windows(&name))
        && view.slots_of("platform").is_empty()
        && view.names().into_iter().filter(says_windows).any(|name| for_name(line, name) != Guard::Never)
}

/// Where the environment is on Windows. A `platform` that allows only Windows, or rules it out, settles that.
fn by_platform_key(view: View<'_>) -> Result<Guard, Error> {
    let mut guard = Guard::factor(WINDOWS);
    // From the weakest entry to the strongest: each leaves the answer so far to where none of its lines applies.
    for &slot in view.slots_of("platform").iter().rev() {
        let lines = view.config().lines(slot);
        let mut chain = if lines.lines.is_empty() { Guard::factor(WINDOWS) } else { guard.clone() };
        for (holds, pattern) in cases(lines, "\n", view)?.into_iter().rev() {
            let here = match pattern.as_ref().map(Text::literal) {
                Some(pattern) => {
                    pattern.and_then(platform::windows_only).map_or(Guard::factor(WINDOWS), Guard::constant)
                }
                None => guard.clone(),
            };
            chain = Guard::any([holds.and(&here), chain.and(&!holds)]).shortened(&Guard::Always);
            // Asking the machine is always right; the key only serves to make the question needless.
            if chain.atoms().len() > 16 {
                return Ok(Guard::factor(WINDOWS));
            }
        }
        guard = chain;
    }
    Ok(guard)
}
