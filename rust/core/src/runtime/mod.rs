//! How a call runs: its threads, and its line back to the caller.

mod host;
mod line;
mod memory_meter;
mod pool;
mod sweep;
mod threads;
mod trace;
mod workers;

pub use host::{CoarseProblem, Event, Host, Phase, Silent, Stopped};
pub use memory_meter::MemoryMeter;
pub use sweep::sweep;
pub use threads::thread_count;
pub use trace::{Mark, Trace};
pub use workers::{Workers, chunks, run, split_by_lengths};
