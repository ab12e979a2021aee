//! How a call runs: its threads, and its line back to the caller.

mod host;
mod workers;

pub use host::{CoarseProblem, Event, Host, Phase, Silent, Stopped};
pub use workers::{Workers, chunks, run, split_by_lengths};
