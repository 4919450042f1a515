//! The runs of a job.

use crate::facts::place::Place;
use crate::facts::reader::Reader;
use crate::facts::unread::Obstacle;

/// Far more than any service starts, though a matrix may have as many before its exclusions.
const MOST_COMBINATIONS: usize = 100_000;

/// Each combination of one value from each axis, as indexes. `lengths` are those of the axes.
pub(super) fn combinations(reader: &mut Reader, lengths: Vec<usize>) -> impl Iterator<Item = Vec<usize>> + use<> {
    let count = lengths.iter().fold(1_usize, |count, length| count.saturating_mul(*length));
    let most = MOST_COMBINATIONS.min(MOST_COMBINATIONS * 10 / (lengths.len() + 1));
    if count > most {
        reader.give_up(Place::new(&reader.entry, 0..0), Obstacle::TooLarge);
    }
    reader.spend(count.min(most) * lengths.len());
    (0..count.min(most)).map(move |mut number| {
        // The last axis changes fastest.
        let mut indexes = vec![0; lengths.len()];
        for (index, length) in indexes.iter_mut().zip(&lengths).rev() {
            (*index, number) = (number % length, number / length);
        }
        indexes
    })
}
