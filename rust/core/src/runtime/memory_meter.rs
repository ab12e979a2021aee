//! A result that can outgrow its input checks the memory as it is built.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::Error;
use crate::memory::Need;

/// A smaller result does not ask.
const SMALL: usize = 1 << 20;

#[derive(Default)]
pub struct MemoryMeter {
    bytes: AtomicUsize,
    granted: AtomicUsize,
}

impl MemoryMeter {
    /// Each time the result has grown by a quarter, it asks for room for a copy of itself.
    pub fn add(&self, bytes: usize) -> Result<(), Error> {
        let total = self.bytes.fetch_add(bytes, Relaxed) + bytes;
        if total <= self.granted.load(Relaxed).max(SMALL) {
            return Ok(());
        }
        let next = total.saturating_add(total / 4);
        Need::of(next).check("the result, which is still growing,")?;
        self.granted.fetch_max(next, Relaxed);
        Ok(())
    }
}
