//! Multilevel graph partitioning: balanced, repeatable at any thread count, and fast.
//!
//! This is the engine of the Python package `partita`, and needs no Python itself. Build an
//! [`InputGraph`](input::InputGraph), describe the parts in a [`Request`], and call [`partition()`]:
//!
//! ```
//! use partita_core::internal::input::{Amounts, Indices, InputGraph, Number, VertexData};
//! use partita_core::internal::measure::Labelled;
//! use partita_core::internal::runtime::{self, Silent};
//! use partita_core::{Request, partition};
//!
//! // Two triangles, and the edge (2, 3) between them.
//! let edges = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [2, 3]];
//! let ends = Indices::Narrow(edges.as_flattened());
//! let input = runtime::run(1, ends.count(), &Silent, |workers| {
//!     InputGraph::from_edges(6, ends, Amounts::Ones, VertexData::default(), workers)
//! })?;
//!
//! let mut request = Request::equal_parts(input.graph(), 2, 0.03);
//! request.seed = 7;
//! let labels = partition(input.graph(), &request, &Silent)?;
//! assert!(labels == [0, 0, 0, 1, 1, 1] || labels == [1, 1, 1, 0, 0, 0]);
//!
//! let parts = Labelled::new(&input, &labels, 2)?;
//! let cut = runtime::run(1, input.graph().size(), &Silent, |workers| parts.cut(workers))?;
//! assert_eq!(cut, Number::Integer(1));
//! # Ok::<(), partita_core::Error>(())
//! ```
//!
//! `examples/grid.rs` is a whole program.
//!
//! # The stable interface
//!
//! These items, and the types of their arguments and results, are meant to stay:
//!
//! | To | Use |
//! |---|---|
//! | Build a graph | [`InputGraph::from_edges`](input::InputGraph::from_edges), [`InputGraph::from_csr`](input::InputGraph::from_csr), and then [`InputGraph::graph`](input::InputGraph::graph) |
//! | Read it | [`Graph::num_vertices`], [`Graph::num_edges`], [`Graph::vertices`], [`Graph::neighbors`], [`Graph::for_each_edge`], [`Graph::vertex_weight`], [`Graph::size`] |
//! | Split it | [`partition()`] and [`refine()`], with a [`Request`] |
//! | Coarsen it | [`coarsen()`] |
//! | Judge labels | [`measure::Labelled`] |
//! | Order a sparse matrix | [`order::nested_dissection`], [`order::vertex_separator`] |
//! | Watch or stop a call | [`runtime::Host`], or [`runtime::Silent`] for neither |
//! | Get the [`Workers`](runtime::Workers) that a function takes | [`runtime::run`] |
//!
//! A [`Request`] may gain fields, so start from [`Request::equal_parts`] or [`Request::new`]. Enums
//! may gain variants. Everything else serves the Python bindings, the tests and the benchmarks, and
//! may change in any release. That includes the modules that this documentation hides.
//!
//! # What to expect
//!
//! - The same graph, request and version give the same labels on any number of threads, unless
//!   [`Request::search_time`] is set. A call owns its threads, and there is no global pool.
//! - An invalid graph or request is an [`Error`]. Limits that cannot be met are not: the result
//!   exceeds them as little as the search can manage, so check
//!   [`part_weights`](measure::Labelled::part_weights) where that matters.
//! - The search runs on integer weights. An [`InputGraph`](input::InputGraph) rounds fractions for it, and
//!   keeps the given values for [`measure`]. [`Request::limits`] are in the units of the search.
//! - A graph holds up to [`MOST_VERTICES`](graph::MOST_VERTICES) vertices. A failed allocation
//!   aborts the process, as is usual in Rust.

mod coarsening;
mod error;
mod graph;
mod initial;
mod input;
mod mapping;
mod measure;
mod mesh;
mod multilevel;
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

pub use coarsening::Level;
pub use error::Error;
pub use graph::{EdgeWeights, Graph, Part, Vertex, Weight};
pub use mapping::Topology;
pub use multilevel::{Migration, Objective, Preset, Request, Solver, coarsen, partition, refine};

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
    share!(coarsening, graph, initial, input, mapping, measure, mesh, multilevel, ordering);
    share!(partition, random, refinement, runtime, samples, subdomains, tally);
}
