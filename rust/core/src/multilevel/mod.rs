//! The driver and its presets.

mod config;
mod contest;
mod cycle;
mod locality;
mod progress;
mod request;
mod search;

pub use config::{Config, Preset};
pub use request::{Request, Solver, coarsen, partition, refine};
