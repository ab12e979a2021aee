//! The line from a call's threads to its host, which only the calling thread may speak to.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use super::host::{Host, Stopped};
use super::pool::{Pool, lock};
use super::trace::Trace;

/// How often the host is polled. More often answers Ctrl-C sooner, but interrupts the work more.
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// A helper's question. Dropping it tells the helper that the call has stopped.
type Errand = Box<dyn FnOnce(&dyn Host) + Send>;

pub(super) struct Line<'a> {
    host: &'a dyn Host,
    pub pool: Option<Pool>,
    pub trace: Option<&'a Trace>,
    pub listens: bool,
    stopped: AtomicBool,
    started: Instant,
    polls: AtomicU64,
    errands: Mutex<Vec<Errand>>,
}

impl<'a> Line<'a> {
    pub fn new(host: &'a dyn Host, threads: usize) -> Self {
        let (trace, listens, started) = (host.trace(), host.listens(), Instant::now());
        let pool = (threads > 1 && trace.is_none()).then(|| Pool::new(threads - 1));
        let (stopped, polls, errands) = Default::default();
        Self { host, pool, trace, listens, stopped, started, polls, errands }
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// On the calling thread, this runs the helpers' errands and polls the host if that is due.
    pub fn tend(&self) {
        if let Some(pool) = &self.pool {
            if pool.is_helper_thread() {
                return;
            }
            let errands = std::mem::take(&mut *lock(&self.errands));
            errands.into_iter().filter(|_| !self.is_stopped()).for_each(|errand| errand(self.host));
        }
        let due = self.started.elapsed().as_millis() as u64 / POLL_INTERVAL.as_millis() as u64;
        if self.polls.load(Relaxed) < due {
            self.polls.store(due, Relaxed);
            if !self.is_stopped() && self.host.poll().is_err() {
                self.stopped.store(true, Relaxed);
            }
        }
    }

    /// A refusal stops the call.
    pub fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&dyn Host) -> Result<T, Stopped> + Send + 'static,
    ) -> Result<T, Stopped> {
        let answer = match self.pool.as_ref().filter(|pool| pool.is_helper_thread()) {
            None => question(self.host),
            Some(pool) => {
                let (reply, replies) = mpsc::channel();
                lock(&self.errands).push(Box::new(move |host| drop(reply.send(question(host)))));
                pool.ring();
                replies.recv().unwrap_or(Err(Stopped))
            }
        };
        answer.inspect_err(|Stopped| self.stopped.store(true, Relaxed))
    }
}
