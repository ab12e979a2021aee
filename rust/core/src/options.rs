//! What a caller asks for.

use std::time::Duration;

use crate::config::{Config, Preset};
use crate::graph::Part;
use crate::mapping::Topology;

/// What bisects the coarsest graphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum CoarseSolver {
    /// Grown regions, and one attempt by the host's solver if it has one and the config asks for it.
    #[default]
    Auto,
    /// The best of several grown regions.
    Growing,
    /// [`Host::solve`](crate::runtime::Host::solve).
    Host,
}

/// What a search minimises.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Objective {
    /// The total weight of the edges between parts.
    #[default]
    Cut,
    /// The total communication volume.
    Volume,
}

/// The options of a call. Start from [`Options::default`] and change fields.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub preset: Preset,
    /// Takes the place of the preset, and is not fitted to the graph.
    pub config: Option<Config>,
    pub coarse_solver: CoarseSolver,
    pub seed: u64,
    pub threads: Option<usize>,
    /// Improves the result for this long. The labels then depend on timing.
    pub search_time: Option<Duration>,
    /// Empty, or each vertex's part, with `NO_PART` for a free one.
    pub fixed: Vec<Part>,
    /// Empty, or each vertex's group, with `NO_PART` for none.
    pub groups: Vec<u32>,
    /// Whether each part has at most one piece in each component. This comes before balance.
    pub contiguous: bool,
    pub objective: Objective,
    pub topology: Option<Topology>,
    /// Whether to give up a little of the objective so that fewer parts touch.
    pub fewer_neighbors: bool,
}
