//! The handle through which the engine shares work among a call's threads.

use std::ops::Range;
use std::panic::Location;
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use super::host::{CoarseProblem, Event, Host, Stopped};
use super::line::{Line, POLL_INTERVAL};
use super::pool::lock;
use super::trace::Mark;
use crate::error::Error;
use crate::graph::Part;

/// How often a thread that waits for a lock tries it.
const LOCK_INTERVAL: Duration = Duration::from_micros(100);
/// Below this many vertices and arcs of work, a thread takes longer to start than it saves.
const LEAST_WORK_FOR_THREADS: usize = 30_000;
/// A smaller task costs more to hand over than to do.
const SMALLEST_TASK: usize = 4_000;
/// A larger task would delay the answer to Ctrl-C.
const LARGEST_TASK: usize = 1_000_000;

/// A handle on the call's threads and host. Results never depend on the number of threads: work is
/// cut into tasks by the input alone, and results come back in task order.
#[derive(Clone, Copy)]
pub struct Workers<'a> {
    threads: usize,
    deadline: Option<Instant>,
    line: &'a Line<'a>,
}

/// Runs `work` on up to `threads` threads. `size` estimates it in vertices and arcs visited.
pub fn run<T: Send>(
    threads: usize,
    size: usize,
    host: &dyn Host,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let threads = threads.min(1 + size / LEAST_WORK_FOR_THREADS);
    let line = &Line::new(host, threads);
    let result = work(Workers { threads, deadline: None, line });
    if line.is_stopped() { Err(Error::Stopped) } else { result }
}

impl Workers<'_> {
    pub fn threads(self) -> usize {
        self.threads
    }

    /// The same handle, held to one thread unless `parallel`.
    pub fn only_if(self, parallel: bool) -> Self {
        Self { threads: if parallel { self.threads } else { 1 }, ..self }
    }

    /// The handle for each of `tasks` that run side by side.
    pub fn shared_by(self, tasks: usize) -> Self {
        Self { threads: self.threads.div_ceil(tasks.max(1)), ..self }
    }

    /// A handle whose work fails with [`Error::Stopped`] from `deadline` on. The call goes on.
    pub fn until(self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self }
    }

    /// How many of `count` items, which together visit `size` vertices and arcs, make one task. It
    /// depends on the threads, so it is only for work whose result no division can change.
    pub fn task_length(self, count: usize, size: usize) -> usize {
        let for_threads = if self.threads > 1 { 4 * self.threads } else { 1 };
        let tasks = for_threads.min(size / SMALLEST_TASK).max(size / LARGEST_TASK).max(1);
        count.div_ceil(tasks).max(1)
    }

    /// Fails once the host has asked to stop. Long loops call this every few milliseconds.
    pub fn check(self) -> Result<(), Error> {
        self.line.tend();
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.line.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }

    pub fn report(self, event: Event) -> Result<(), Error> {
        if self.line.listens { self.ask(move |host| host.report(&event)) } else { self.check() }
    }

    /// The host's labels for `problem`, validated.
    pub fn solve(self, problem: CoarseProblem) -> Result<Vec<Part>, Error> {
        let (count, k) = (problem.graph.num_vertices(), problem.limits.len());
        let labels = self.ask(move |host| host.solve(problem))?;
        if labels.len() != count || labels.iter().any(|&label| label as usize >= k) {
            let cause = format!("the coarse solver must return {count} labels below {k}");
            return Err(Error::Request(cause));
        }
        Ok(labels)
    }

    pub(super) fn ask<T: Send + 'static>(
        self,
        question: impl FnOnce(&dyn Host) -> Result<T, Stopped> + Send + 'static,
    ) -> Result<T, Error> {
        self.check()?;
        self.line.ask(question).map_err(|Stopped| Error::Stopped)
    }

    /// Takes a lock that is held while the host is asked something. The calling thread must not
    /// block on such a lock, since it alone can answer the holder.
    pub fn lock_for_asking<T>(self, mutex: &Mutex<T>) -> MutexGuard<'_, T> {
        loop {
            match mutex.try_lock() {
                Ok(guard) => return guard,
                Err(TryLockError::Poisoned(poisoned)) => return poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => self.line.tend(),
            }
            std::thread::sleep(LOCK_INTERVAL);
        }
    }

    /// `work(task)` for each task, in task order.
    #[track_caller]
    pub fn map<I: Send, T: Send>(
        self,
        tasks: impl IntoIterator<Item = I>,
        work: impl Fn(I) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        self.map_with(&mut Vec::new(), || (), tasks, |(), task| work(task))
    }

    /// As [`Self::map`], and each thread borrows one of `scratch`, which grows by `make` as needed.
    /// A task's result must not depend on what earlier tasks left in the scratch.
    #[track_caller]
    pub fn map_with<S: Send, I: Send, T: Send>(
        self,
        scratch: &mut Vec<S>,
        make: impl Fn() -> S,
        tasks: impl IntoIterator<Item = I>,
        work: impl Fn(&mut S, I) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let tasks: Vec<I> = tasks.into_iter().collect();
        let threads = self.threads.min(tasks.len()).max(1);
        if scratch.len() < threads {
            scratch.resize_with(threads, make);
        }
        let mut results: Vec<Option<T>> = tasks.iter().map(|_| None).collect();
        let queue = Mutex::new(tasks.into_iter().zip(&mut results));
        let trace = self.line.trace.filter(|_| threads > 1);
        let mark = |mark| trace.into_iter().for_each(|trace| trace.mark(mark));
        let drain = |scratch: &mut S| {
            while self.check().is_ok() {
                let Some((task, result)) = lock(&queue).next() else { break };
                *result = Some(work(scratch, task));
                mark(Mark::TaskDone);
            }
        };
        mark(Mark::Fork { threads, place: Location::caller() });
        match self.line.pool.as_ref().filter(|_| threads > 1) {
            Some(pool) => {
                let seats: Vec<_> = scratch.iter_mut().map(Mutex::new).collect();
                let sit = |seat: usize| drain(&mut lock(&seats[seat]));
                pool.share(threads, &sit, &|| self.line.tend(), POLL_INTERVAL);
            }
            None => drain(&mut scratch[0]),
        }
        mark(Mark::Join);
        drop(queue);
        results.into_iter().collect::<Option<_>>().ok_or(Error::Stopped)
    }
}

/// `0..count` in nearly equal ranges of at most `most` items.
pub fn chunks(count: usize, most: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let pieces = count.div_ceil(most.max(1));
    let edge = move |piece: usize| (piece as u64 * count as u64 / pieces as u64) as usize;
    (0..pieces).map(move |piece| edge(piece)..edge(piece + 1))
}

/// Consecutive pieces of `items` with the given lengths, for tasks to fill side by side.
pub fn split_by_lengths<T>(
    mut items: &mut [T],
    lengths: impl IntoIterator<Item = usize>,
) -> Vec<&mut [T]> {
    let take = |length| items.split_off_mut(..length).expect("the lengths fit the slice");
    lengths.into_iter().map(take).collect()
}
