//! Measures where references lead before any is followed, so that loops and doubling are refused at once.

use foldhash::{HashMap, HashSet};

use super::config::Config;
use super::slot::Slot;
use super::text::Part;
use crate::limits::{self, MOST_BYTES, MOST_NESTING};
use crate::{Error, ErrorKind};

/// Refuses references that loop or grow past a limit. Returns the entries that are referred to.
pub(super) fn check(config: &Config<'_>) -> Result<HashSet<Slot>, Error> {
    let mut walk = Walk { config, extents: HashMap::default(), referenced: HashSet::default() };
    for slot in (0..config.kinds.len()).flat_map(|section| config.own_slots(section)) {
        walk.extent(slot, 0)?;
    }
    Ok(walk.referenced)
}

/// How large and how deep a value is with its references written out.
#[derive(Clone, Copy)]
struct Extent {
    bytes: usize,
    depth: usize,
}

struct Walk<'a> {
    config: &'a Config<'a>,
    /// `None` while the entry is being measured.
    extents: HashMap<Slot, Option<Extent>>,
    referenced: HashSet<Slot>,
}

impl Walk<'_> {
    fn extent(&mut self, slot: Slot, depth: usize) -> Result<Extent, Error> {
        let entry = self.config.entry(slot);
        // Each entry is measured once, so references that double at each step take no longer than others.
        match self.extents.get(&slot) {
            Some(Some(extent)) => return Ok(*extent),
            Some(None) => {
                let message =
                    format!("`{}` refers to itself: a loop of references is past the limit of 80 levels", entry.key);
                return Err(
                    Error::new(ErrorKind::Limit, message, "remove one reference of the loop").at(&entry.key_span)
                );
            }
            None if depth > MOST_NESTING => return Err(limits::too_deep().at(&entry.key_span)),
            None => self.extents.insert(slot, None),
        };
        let mut extent = Extent { bytes: entry.span.len(), depth: 0 };
        let config = self.config;
        for line in &config.lines(slot).lines {
            let targets = |part: &Part| match part {
                Part::Reference(target) => vec![*target],
                // A computed reference can give any key of its section.
                Part::Pick(pick) => config.slots(pick.section),
                _ => Vec::new(),
            };
            for target in line.text.walk().into_iter().flat_map(targets) {
                self.referenced.insert(target.origin());
                let inner = self.extent(target.origin(), depth + 1)?;
                extent = Extent { bytes: extent.bytes + inner.bytes, depth: extent.depth.max(inner.depth + 1) };
                if extent.bytes > MOST_BYTES {
                    return Err(limits::too_large().at(&line.span));
                }
                if extent.depth > MOST_NESTING {
                    return Err(limits::too_deep().at(&line.span));
                }
            }
        }
        self.extents.insert(slot, Some(extent));
        Ok(extent)
    }
}
