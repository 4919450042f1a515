//! A value of several lines as one text, for each way in which their conditions can turn out.

use toxfmt_tox::condition::Guard;

use super::combinations::combinations;
use super::view::View;
use crate::Error;
use crate::read::lines::Lines;
use crate::read::text::Text;

/// The lines that apply, with `separator` between them.
pub(crate) fn joined(lines: &Lines, separator: &str, view: View<'_>) -> Result<Text, Error> {
    let mut cases = cases(lines, separator, view)?.into_iter().rev();
    // The last case is what remains when no other holds, so it needs no guard.
    let last = cases.next().and_then(|(_, text)| text).unwrap_or_default();
    Ok(cases.fold(last, |otherwise, (guard, text)| Text::when(guard, text.unwrap_or_default(), otherwise)))
}

/// What a value can be; the first case whose guard holds is the one. `None` where no line applies.
pub(crate) fn cases(lines: &Lines, separator: &str, view: View<'_>) -> Result<Vec<(Guard, Option<Text>)>, Error> {
    let lines = lines.lines.iter().filter(|line| !line.text.is_empty());
    let resolved = lines.map(|line| (view.resolve(&line.guard), &line.text));
    let (guards, texts): (Vec<Guard>, Vec<&Text>) = resolved.filter(|(guard, _)| *guard != Guard::Never).unzip();
    let mut cases = Vec::new();
    for combination in combinations(&guards, view)? {
        let mut text = Text::default();
        for (position, &index) in combination.iter().enumerate() {
            text.push_str(if position > 0 { separator } else { "" });
            text.append(texts[index].clone());
        }
        view.budget().spend(text.size())?;
        // The lines that do not apply need no `not`: every larger combination has been tried before this one.
        let guard = Guard::all(combination.iter().map(|&index| guards[index].clone())).shortened(&Guard::Always);
        cases.push((guard, (!combination.is_empty()).then_some(text)));
    }
    Ok(cases)
}
