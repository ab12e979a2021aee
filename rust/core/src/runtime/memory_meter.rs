//! A result that can outgrow its input asks the host for room as it is built.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Workers;
use crate::error::Error;

/// A smaller result does not ask.
const SMALL: usize = 1 << 20;

#[derive(Default)]
pub struct MemoryMeter {
    bytes: AtomicUsize,
    granted: AtomicUsize,
}

impl MemoryMeter {
    /// Each time the result has grown by a quarter, it asks for room for a copy of itself.
    pub fn add(&self, bytes: usize, workers: Workers) -> Result<(), Error> {
        let total = self.bytes.fetch_add(bytes, Relaxed) + bytes;
        if total <= self.granted.load(Relaxed).max(SMALL) {
            return Ok(());
        }
        let next = total.saturating_add(total / 4);
        workers.ask(move |host| host.has_room(next))?;
        self.granted.fetch_max(next, Relaxed);
        Ok(())
    }
}
