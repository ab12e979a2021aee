//! The threads that help the calling thread. They are made for one call and end with it, so `fork`
//! is safe.
//!
//! A call has hundreds of parallel steps, many shorter than it takes to wake a thread. So the
//! calling thread works too, and an idle thread watches for a while before it sleeps.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// How long an idle thread watches for work. Longer saves more wakings, and wastes more energy.
const WATCH: Duration = Duration::from_micros(1000);
/// Between looks at the clock a watching thread offers its core to others.
const SPINS_PER_YIELD: usize = 100;

thread_local! {
    /// The address of the pool that this thread helps.
    static HELPED: Cell<usize> = const { Cell::new(0) };
}

/// Work that several threads may join. Each takes a seat, and gets its number.
type Work<'a> = dyn Fn(usize) + Sync + 'a;

/// A parallel step that is under way.
struct Step {
    /// It borrows from the thread that began the step, which waits until no seat is taken.
    work: &'static Work<'static>,
    /// Later steps have higher numbers.
    number: u64,
    seats: usize,
    taken: AtomicUsize,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

#[derive(Default)]
struct Board {
    /// The steps with a free seat, oldest first, each with the next of them.
    open: Mutex<Vec<(Arc<Step>, usize)>>,
    /// Counts everything that a waiting thread may care about.
    events: AtomicU64,
    sleepers: AtomicUsize,
    bell: Condvar,
    is_closed: AtomicBool,
}

pub(super) struct Pool(Arc<Board>);

impl Pool {
    /// If the system refuses some of the threads, the others give the same result without them.
    pub fn new(helpers: usize) -> Self {
        let board = Arc::new(Board::default());
        for _ in 0..helpers {
            let board = board.clone();
            let Ok(helper) = thread::Builder::new().spawn(move || board.help()) else { break };
            send_to_another_core(&helper);
        }
        Self(board)
    }

    pub fn is_helper_thread(&self) -> bool {
        HELPED.get() == Arc::as_ptr(&self.0).addr()
    }

    /// Makes the threads that wait in [`Self::share`] call their `tend`.
    pub fn ring(&self) {
        self.0.ring();
    }

    /// Runs `work(0)` here, and `work(seat)` for further seats on any threads that become idle
    /// meanwhile. While it waits for those, it calls `tend` at least once every `interval`.
    pub fn share(&self, seats: usize, work: &Work, tend: &dyn Fn(), interval: Duration) {
        let board = &*self.0;
        // SAFETY: this function neither returns nor unwinds while another thread has a seat, and
        // none is given out once the step has left the board.
        let lasting = unsafe { std::mem::transmute::<&Work, &'static Work<'static>>(work) };
        let number = board.events.load(Relaxed);
        let (taken, panic) = Default::default();
        let step = Arc::new(Step { work: lasting, number, seats, taken, panic });
        lock(&board.open).push((step.clone(), 1));
        board.ring();
        step.contain(|| work(0));
        lock(&board.open).retain(|(other, _)| !Arc::ptr_eq(other, &step));
        // An older step could keep this thread for much longer than its own takes.
        board.work_until(number, interval, || {
            step.contain(tend);
            step.taken.load(Acquire) == 0
        });
        if let Some(payload) = lock(&step.panic).take() {
            panic::resume_unwind(payload);
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.0.is_closed.store(true, Release);
        self.0.ring();
    }
}

impl Step {
    /// Keeps a panic for the thread that began the step.
    fn contain(&self, work: impl FnOnce()) {
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(work)) {
            lock(&self.panic).get_or_insert(payload);
        }
    }
}

impl Board {
    fn help(&self) {
        HELPED.set(std::ptr::from_ref(self).addr());
        self.work_until(0, Duration::from_secs(60), || self.is_closed.load(Acquire));
    }

    /// Joins steps numbered from `first` on, until `is_done`.
    fn work_until(&self, first: u64, interval: Duration, is_done: impl Fn() -> bool) {
        loop {
            let seen = self.events.load(SeqCst);
            if is_done() {
                return;
            }
            let Some((step, seat)) = self.take_seat(first) else {
                self.await_event(seen, interval);
                continue;
            };
            step.contain(|| (step.work)(seat));
            if step.taken.fetch_sub(1, Release) == 1 {
                self.ring();
            }
        }
    }

    fn take_seat(&self, first: u64) -> Option<(Arc<Step>, usize)> {
        let mut open = lock(&self.open);
        let place = open.iter().position(|(step, _)| step.number >= first)?;
        let (step, seat) = open[place].clone();
        step.taken.fetch_add(1, Relaxed);
        open[place].1 += 1;
        if seat + 1 == step.seats {
            open.remove(place);
        }
        Some((step, seat))
    }

    fn await_event(&self, seen: u64, longest_sleep: Duration) {
        let (started, is_quiet) = (Instant::now(), || self.events.load(SeqCst) == seen);
        while started.elapsed() < WATCH {
            for _ in 0..SPINS_PER_YIELD {
                if !is_quiet() {
                    return;
                }
                std::hint::spin_loop();
            }
            thread::yield_now();
        }
        let open = lock(&self.open);
        self.sleepers.fetch_add(1, SeqCst);
        drop(self.bell.wait_timeout_while(open, longest_sleep, |_| is_quiet()));
        self.sleepers.fetch_sub(1, SeqCst);
    }

    fn ring(&self) {
        self.events.fetch_add(1, SeqCst);
        if self.sleepers.load(SeqCst) > 0 {
            // With the lock free, no thread is between its last look and its sleep.
            drop(lock(&self.open));
            self.bell.notify_all();
        }
    }
}

/// A panic elsewhere reaches the caller by its own way, so poison says nothing new.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Linux often queues a new thread behind its busy parent, for milliseconds. Barring it from that
/// core for a moment moves it, and leaves it free afterwards.
#[cfg(target_os = "linux")]
fn send_to_another_core(helper: &JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;
    let (helper, size) = (helper.as_pthread_t() as libc::pthread_t, size_of::<libc::cpu_set_t>());
    // SAFETY: the sets have the stated size, and the thread runs until its pool is dropped.
    unsafe {
        let (mut allowed, here) = (std::mem::zeroed(), libc::sched_getcpu() as usize);
        if here < 8 * size && libc::sched_getaffinity(0, size, &mut allowed) == 0 {
            let mut others = allowed;
            libc::CPU_CLR(here, &mut others);
            libc::pthread_setaffinity_np(helper, size, &others);
            libc::pthread_setaffinity_np(helper, size, &allowed);
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn send_to_another_core(_: &JoinHandle<()>) {}

#[cfg(test)]
mod tests {
    use std::sync::{Barrier, Mutex};

    use crate::samples::on_threads;

    #[test]
    fn nested_steps_give_every_result_in_order() {
        let expected: Vec<usize> = (0..40).map(|count| (0..count).sum()).collect();
        for threads in [2, 3, 16] {
            let sums = on_threads(threads, |workers| {
                workers.map(0..40usize, |count| workers.map(0..count, |x| x).unwrap().iter().sum())
            });
            assert_eq!(expected, sums as Vec<usize>);
        }
    }

    #[test]
    fn every_thread_joins_a_step_even_from_its_sleep() {
        let meeting = Barrier::new(4);
        let met = on_threads(4, |workers| {
            std::thread::sleep(20 * super::WATCH);
            workers.map(0..4, |_| meeting.wait().is_leader())
        });
        assert_eq!(met.iter().filter(|&&leads| leads).count(), 1);
    }

    #[test]
    fn the_caller_answers_a_helper_whose_lock_it_waits_for() {
        let (meeting, caller, turns) =
            (Barrier::new(2), std::thread::current().id(), Mutex::new(0));
        on_threads(2, |workers| {
            workers.map(0..2, |_| {
                meeting.wait();
                let held = (std::thread::current().id() != caller).then(|| turns.lock().unwrap());
                meeting.wait();
                let mut turns = held.unwrap_or_else(|| workers.lock_for_asking(&turns));
                *turns += workers.ask(|_| Ok(1)).unwrap();
            })
        });
        assert_eq!(turns.into_inner().unwrap(), 2);
    }

    #[test]
    #[should_panic(expected = "in a helper")]
    fn a_helpers_panic_reaches_the_caller() {
        let (meeting, caller) = (Barrier::new(2), std::thread::current().id());
        on_threads(2, |workers| {
            workers.map(0..2, |_| {
                meeting.wait();
                assert!(std::thread::current().id() == caller, "in a helper");
            })
        });
    }
}
