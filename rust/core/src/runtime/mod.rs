//! How a call runs: its threads, and its line back to the caller.

mod host;
mod memory_meter;
mod workers;

pub use host::{CoarseProblem, Event, Host, Phase, Silent, Stopped};
pub use memory_meter::MemoryMeter;
pub use workers::{Workers, chunks, run, split_by_lengths};
