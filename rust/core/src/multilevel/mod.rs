//! The multilevel engine.
//!
//! [`solve`] prepares the graph and the config. A tournament then runs one or more cycles, and
//! `cycle.rs` is the driver of each: coarsen, partition the coarsest graph, uncoarsen.

mod context;
mod contiguous;
mod cost_model;
mod cycle;
mod evolution;
mod finish;
mod optimum;
mod pricing;
mod progress;
mod regions;
mod run;
mod splitting;
#[cfg(test)]
mod tests;
mod tournament;

pub use run::{coarsen, downward_cut, solve};

use crate::config::Config;
use crate::graph::{Graph, Part};
use crate::options::Options;
use crate::partition::PartLimits;
use crate::timings::Timings;

/// A call whose arguments have been checked. Groups are numbered below the number of vertices.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub graph: &'a Graph,
    pub limits: &'a PartLimits,
    pub options: &'a Options,
    pub threads: usize,
    pub start: Start<'a>,
    /// Whether the graph's edge weights stand in for the caller's, so that no cut is reported.
    pub is_reweighed: bool,
    /// What each vertex sends, if the volume is the objective. Empty means ones.
    pub vertex_sizes: &'a [f64],
}

/// What a call starts from.
#[derive(Debug, Clone, Copy)]
pub enum Start<'a> {
    Fresh,
    /// If these labels meet the constraints, the cost does not rise, up to the rounding of prices.
    Refine(&'a [Part]),
    Repartition {
        /// Each vertex's previous part. One that is not below k stands for none.
        previous: &'a [Part],
        /// What it costs to move each vertex, in the units of the objective.
        prices: &'a [f64],
    },
}

/// If the limits cannot be met, the labels exceed them as little as the search could manage.
#[derive(Debug, Clone)]
pub struct Solution {
    pub labels: Vec<Part>,
    pub config: Config,
    pub timings: Timings,
}
