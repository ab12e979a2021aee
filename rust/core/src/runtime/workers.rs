//! The threads of one call. The pool is made for the call and ends with it, so `fork` is safe.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::host::{CoarseProblem, Event, Host, Stopped};
use crate::error::Error;
use crate::graph::Part;

/// How often the host is polled. More often answers Ctrl-C sooner, but wakes the calling thread
/// more.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// Below this many vertices and arcs of work, a thread takes longer to start than it saves.
const LEAST_WORK_FOR_THREADS: usize = 30_000;
/// A smaller task costs more to hand over than to do.
const SMALLEST_TASK: usize = 4_000;
/// A larger task would delay the answer to Ctrl-C.
const LARGEST_TASK: usize = 1_000_000;

type Errand = Box<dyn FnOnce(&dyn Host) + Send>;

enum Line<'a> {
    /// The work runs on the calling thread.
    Direct { host: &'a dyn Host, started: Instant, polls: AtomicU64 },
    /// The work runs in a pool, and the calling thread runs errands for it.
    Relayed(Sender<Errand>),
}

struct Shared<'a> {
    line: Line<'a>,
    listens: bool,
    stopped: &'a AtomicBool,
}

/// A handle on the call's threads and host. Results never depend on the number of threads: work is
/// cut into tasks by the input alone, and results come back in task order.
#[derive(Clone, Copy)]
pub struct Workers<'a> {
    threads: usize,
    deadline: Option<Instant>,
    shared: &'a Shared<'a>,
}

/// Runs `work` on up to `threads` threads. `size` estimates it in vertices and arcs visited.
pub fn run<T: Send>(
    threads: usize,
    size: usize,
    host: &dyn Host,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let (stopped, listens) = (&AtomicBool::new(false), host.listens());
    let threads = threads.min(1 + size / LEAST_WORK_FOR_THREADS);
    // When the system refuses the threads, the calling thread gives the same result alone.
    let pool = (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
    let mut result = Err(Error::Stopped);
    if let Some(Ok(pool)) = pool {
        let (sender, errands) = mpsc::channel::<Errand>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let shared = &Shared { line: Line::Relayed(sender), listens, stopped };
                result = work(Workers { threads, deadline: None, shared });
            });
            loop {
                match errands.recv_timeout(POLL_INTERVAL) {
                    Err(RecvTimeoutError::Disconnected) => break,
                    // A dropped errand tells its sender that the call has stopped.
                    _ if stopped.load(Relaxed) => continue,
                    Ok(errand) => errand(host),
                    Err(RecvTimeoutError::Timeout) => {}
                }
                if host.poll().is_err() {
                    stopped.store(true, Relaxed);
                }
            }
        });
    } else {
        let line = Line::Direct { host, started: Instant::now(), polls: AtomicU64::new(0) };
        result = work(Workers {
            threads: 1,
            deadline: None,
            shared: &Shared { line, listens, stopped },
        });
    }
    if stopped.load(Relaxed) { Err(Error::Stopped) } else { result }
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
        let stopped = self.shared.stopped;
        if let Line::Direct { host, started, polls } = &self.shared.line {
            let due = started.elapsed().as_millis() as u64 / POLL_INTERVAL.as_millis() as u64;
            if polls.swap(due, Relaxed) < due && !stopped.load(Relaxed) && host.poll().is_err() {
                stopped.store(true, Relaxed);
            }
        }
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || stopped.load(Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    pub fn report(self, event: Event) -> Result<(), Error> {
        if self.shared.listens { self.ask(move |host| host.report(&event)) } else { self.check() }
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
        let answer = match &self.shared.line {
            Line::Direct { host, .. } => question(*host),
            Line::Relayed(errands) => {
                let (reply, replies) = mpsc::channel();
                let _ = errands.send(Box::new(move |host| drop(reply.send(question(host)))));
                replies.recv().unwrap_or(Err(Stopped))
            }
        };
        answer.map_err(|Stopped| {
            self.shared.stopped.store(true, Relaxed);
            Error::Stopped
        })
    }

    /// `work(task)` for each task, in task order.
    pub fn map<I: Send, T: Send>(
        self,
        tasks: impl IntoIterator<Item = I>,
        work: impl Fn(I) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        self.map_with(&mut Vec::new(), || (), tasks, |(), task| work(task))
    }

    /// As [`Self::map`], and each thread borrows one of `scratch`, which grows by `make` as needed.
    /// A task's result must not depend on what earlier tasks left in the scratch.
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
        {
            let queue = Mutex::new(tasks.into_iter().zip(&mut results));
            let drain = |scratch: &mut S| {
                while self.check().is_ok() {
                    let next = queue.lock().unwrap_or_else(PoisonError::into_inner).next();
                    let Some((task, result)) = next else { break };
                    *result = Some(work(scratch, task));
                }
            };
            fork(&mut scratch[..threads], &drain);
        }
        results.into_iter().collect::<Option<_>>().ok_or(Error::Stopped)
    }
}

fn fork<S: Send>(scratch: &mut [S], drain: &(dyn Fn(&mut S) + Sync)) {
    if let [only] = scratch {
        return drain(only);
    }
    let (left, right) = scratch.split_at_mut(scratch.len() / 2);
    rayon::join(|| fork(left, drain), || fork(right, drain));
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
