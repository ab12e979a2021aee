//! The driver and its presets.

mod config;
mod cycle;
mod driver;
mod evolution;
mod finish;
mod problem;
mod progress;
mod regions;
mod request;
mod rules;
mod tournament;

pub use config::{Config, Preset};
pub use driver::downward_cut;
pub use driver::{coarsen, partition, refine};
pub use request::{Migration, Objective, Request, Solver};
