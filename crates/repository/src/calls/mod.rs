//! The commands of scripts, recipes and CI steps.

use crate::claim::{Claim, Scene};

pub(crate) fn claims(_scene: &Scene, _file: &str, _text: &str) -> Vec<Claim> {
    Vec::new()
}
