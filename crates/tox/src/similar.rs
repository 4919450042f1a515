//! "Did you mean ...?"

/// The one candidate that is nearest to `typo`: the same but for case and separators, or a slip or two away.
pub fn closest<'c>(typo: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    const MOST_BYTES: usize = 64;
    let letters = |name: &str| name.replace(['_', '-', ' ', '.'], "").to_lowercase();
    let wanted = letters(Some(typo).filter(|typo| typo.len() <= MOST_BYTES)?);
    // Among short names, one slip already makes another real name.
    let most_slips = match wanted.len() {
        0..4 => 0,
        4..9 => 1,
        _ => 2,
    };
    let mut near: Vec<_> = (candidates.into_iter())
        .filter(|name| *name != typo && (wanted.len().saturating_sub(most_slips)..typo.len() + 6).contains(&name.len()))
        .map(|name| (strsim::osa_distance(&wanted, &letters(name)), name))
        .filter(|&(slips, _)| slips <= most_slips)
        .collect();
    near.sort_unstable();
    near.dedup();
    match near.as_slice() {
        // With two that are equally near, a guess would mislead as often as help.
        [(best, first), (second, other), ..] if best == second && letters(first) != letters(other) => None,
        _ => near.first().map(|&(_, name)| name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_is_no_answer() {
        assert_eq!(closest("lnit", ["lint", "docs"]), Some("lint"));
        assert_eq!(closest("py314", ["py312", "py313"]), None);
        assert_eq!(closest("type", ["lint"]), None);
    }
}
