//! Multilevel graph partitioning: balanced, repeatable at any thread count, and fast.

mod coarsening;
mod config;
mod error;
mod graph;
mod initial;
mod input;
mod mapping;
mod measure;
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

pub use coarsening::Clustering;
pub use coarsening::Level;
pub use config::{Balancing, Config, InitialPartitioning, Preset, Refiner};
pub use error::Error;
pub use graph::{EdgeWeights, Graph, Part, Vertex, Weight};
pub use initial::{Bisection, Portfolio};
pub use mapping::Topology;
pub use options::{CoarseSolver, Objective, Options};
pub use refinement::{Exchange, Flow, Fm, Jet, NegativeCycles, Route, TieBreaking};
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
    share!(config, objective);
    share!(coarsening, graph, initial, input, mapping, measure, mesh, multilevel, ordering);
    share!(partition, random, refinement, runtime, samples, subdomains, tally);
}
