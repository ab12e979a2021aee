//! The driver and its presets.

mod config;
mod cycle;
mod progress;
mod request;

pub use config::{Config, Preset};
pub use request::{Request, Solver, coarsen, partition, refine};
