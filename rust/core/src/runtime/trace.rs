//! A record of a call's parallel steps, from which a benchmark estimates its time on more cores.

use std::panic::Location;
use std::sync::Mutex;
use std::time::Instant;

use super::pool::lock;

/// Steps nest: a task may begin steps of its own.
#[derive(Debug, Clone, Copy)]
pub enum Mark {
    /// A step begins, which up to `threads` may share.
    Fork {
        threads: usize,
        place: &'static Location<'static>,
    },
    /// A task of the innermost step has ended, and the next begins.
    TaskDone,
    Join,
}

/// A call whose host has a trace cuts its work for all of its threads, but does it on one.
#[derive(Debug, Default)]
pub struct Trace(Mutex<Vec<(Instant, Mark)>>);

impl Trace {
    pub(super) fn mark(&self, mark: Mark) {
        lock(&self.0).push((Instant::now(), mark));
    }

    pub fn take(&self) -> Vec<(Instant, Mark)> {
        std::mem::take(&mut lock(&self.0))
    }
}
