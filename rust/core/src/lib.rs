//! Multilevel graph partitioning: balanced, repeatable at any thread count, and fast.
//!
//! This is the engine of the Python package `partita`. It needs no Python, and keeps the same
//! promises. [`Options`] go in, and a [`Partition`] with its figures and violations comes out:
//!
//! ```
//! use partita_core::{Balance, InputGraph, Options, partition};
//!
//! // Two triangles, and the edge (2, 3) between them.
//! let edges = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [2, 3]];
//! let graph = InputGraph::from_edges(6, &edges)?;
//!
//! let mut options = Options::default();
//! options.balance = Balance::default().with_imbalance(0.05);
//! options.seed = 7;
//! let result = partition(&graph, 2, &options)?;
//!
//! assert!(result.labels() == [0, 0, 0, 1, 1, 1] || result.labels() == [1, 1, 1, 0, 0, 0]);
//! assert_eq!(result.cut(), 1);
//! assert!(result.violations().is_empty());
//! # Ok::<(), partita_core::Error>(())
//! ```
//!
//! `examples/weighted_grid.rs` is a whole program.
//!
//! | To | Use |
//! |---|---|
//! | Build a graph | [`InputGraph::from_edges`], [`InputGraph::from_csr`], or a [`GraphBuilder`] for weights |
//! | Split it | [`partition()`], [`partition_to_fit`], [`refine`] and [`repartition`], with [`Options`] |
//! | Judge labels | [`evaluate`] |
//! | Coarsen it | [`coarsen`] |
//! | Order a sparse matrix | [`nested_dissection`] and [`vertex_separator`] |
//! | Watch or stop a call, or split its coarsest graphs | [`with_host`] and a [`Host`] |
//!
//! # What to expect
//!
//! - The same graph, options and version give the same labels on any number of threads, unless
//!   [`Options::search_time`] is set. A call owns its threads, and there is no global pool.
//! - An invalid graph or option is an [`Error`]. A constraint that could not be met is not: it is
//!   one of the result's [`violations`](Partition::violations).
//! - Limits, figures and verdicts are exact, and in the weights that the caller gave.
//! - A call estimates its memory first. It uses fewer threads if only those fit, and else fails with
//!   [`Error::Memory`]. Setting `PARTITA_CHECK_MEMORY=0` in the environment skips the estimate.
//! - A graph holds up to [`MOST_VERTICES`] vertices.
//! - What this documentation shows is stable, though structs may gain fields and enums variants.
//!   What it hides serves the other crates of Partita, and may change in any release.

mod api;
mod balance;
mod coarsening;
mod config;
mod error;
mod exact;
mod graph;
mod initial;
mod input;
mod mapping;
mod measure;
mod memory;
mod mesh;
mod multilevel;
mod objective;
mod options;
mod ordering;
mod partition;
mod random;
mod refinement;
mod runtime;
mod samples;
mod subdomains;
mod tally;
#[cfg(test)]
mod testing;
mod timings;
mod wording;

pub use api::{
    Call, Cause, CoarseLevel, CoarseningOptions, Kept, OrderingOptions, Partition, Violation,
    with_host,
};
pub use api::{
    coarsen, evaluate, nested_dissection, partition, partition_to_fit, refine, repartition,
    vertex_separator,
};
pub use balance::{Balance, Quantity};
pub use coarsening::Clustering;
pub use config::{Balancing, Config, InitialPartitioning, Preset, Refiner};
pub use error::Error;
pub use graph::{MOST_VERTICES, NO_PART, Part, Vertex, Weight};
pub use initial::{Bisection, Portfolio};
pub use input::{GraphBuilder, IndexType, InputGraph, Number, WeightType};
pub use mapping::{Annealing, Topology};
pub use options::{CoarseSolver, Objective, Options};
pub use refinement::{Exchange, Flow, Fm, Jet, NegativeCycles, Route, TieBreaking};
pub use runtime::{CoarseProblem, Event, Host, Phase, Silent, Stopped, thread_count};
pub use timings::Timings;

/// The engine's own parts, for the other crates of this workspace. Any release may change them.
#[doc(hidden)]
pub mod internal {
    macro_rules! share {
        ($($module:ident),*) => {$(
            pub mod $module {
                pub use crate::$module::*;
            }
        )*};
    }
    share!(api, balance, config, memory, objective);
    share!(coarsening, graph, initial, input, mapping, measure, mesh, multilevel, ordering);
    share!(partition, random, refinement, runtime, samples, subdomains, tally);
}
