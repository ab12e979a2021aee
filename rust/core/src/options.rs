//! What a caller asks for.

use std::time::Duration;

use crate::balance::Balance;
use crate::config::{Config, Preset};
use crate::graph::Part;
use crate::mapping::Topology;

/// What bisects the coarsest graphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum CoarseSolver {
    /// Grown regions, and one attempt by the host's solver if it has one and the config asks for
    /// it.
    #[default]
    Auto,
    /// The best of several grown regions.
    Growing,
    /// [`Host::solve`](crate::Host::solve).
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

/// The options of a call. Start from the default, and change fields.
///
/// ```
/// use partita_core::{Balance, NO_PART, Options, Preset};
///
/// let mut options = Options::default();
/// options.balance = Balance::default().with_targets([1, 2]);
/// options.preset = Preset::Strong;
/// options.fixed = vec![0, NO_PART, NO_PART, 1];
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub balance: Balance,
    pub preset: Preset,
    /// Takes the place of the preset, and is not fitted to the graph.
    pub config: Option<Config>,
    pub coarse_solver: CoarseSolver,
    /// The same graph, options and seed give the same labels, on any number of threads.
    pub seed: u64,
    /// The most threads to use. [`thread_count`](crate::thread_count) says what `None` stands for.
    pub threads: Option<usize>,
    /// Improves the result for this long. The labels then depend on timing. A first partition is
    /// completed however long that takes.
    pub search_time: Option<Duration>,
    /// Empty, or each vertex's part, with [`NO_PART`](crate::NO_PART) for a free one.
    pub fixed: Vec<Part>,
    /// Empty, or each vertex's group, with [`NO_PART`](crate::NO_PART) for none. A group stays in
    /// one part, and may have any other number.
    pub groups: Vec<u32>,
    /// Whether each part has at most one piece in each component. This comes before balance.
    pub contiguous: bool,
    pub objective: Objective,
    /// What a unit of cut or volume costs between each pair of parts.
    pub topology: Option<Topology>,
    /// Whether to give up a little of the objective so that fewer parts touch.
    pub fewer_neighbors: bool,
    #[doc(hidden)]
    pub wide: WideValues,
}

/// Integers that Python accepts, and that are too wide for the fields of [`Options`]. The search
/// does not need them, but figures and messages do. Each list may be empty.
#[derive(Debug, Clone, Default)]
pub struct WideValues {
    /// The id that each number in [`Options::groups`] stands for.
    pub group_ids: Vec<u64>,
    /// The exact value of each cost in [`Options::topology`].
    pub costs: Vec<i64>,
}
