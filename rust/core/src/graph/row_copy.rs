//! Copying of short rows without a loop, whose end the processor could not predict.

use std::ops::Range;

/// A row of up to this many arcs is copied as one block of this length.
pub const ROW_BLOCK: usize = 16;

/// Copies `all[row]` to the start of `target`, and may fill up to [`ROW_BLOCK`] places.
#[inline(always)]
pub fn copy_row<T: Copy>(all: &[T], row: Range<usize>, target: &mut [T]) {
    match all.get(row.start..row.start + ROW_BLOCK) {
        Some(block) if row.len() <= ROW_BLOCK => target[..ROW_BLOCK].copy_from_slice(block),
        _ => target[..row.len()].copy_from_slice(&all[row]),
    }
}
