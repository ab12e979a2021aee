//! Partitioning a graph whose vertices are spread over ranks. Every call here is collective.
//!
//! Each rank holds a shard: an ordinary [`Graph`](partita_core::Graph) of its own vertices and their
//! ghosts. The engine's phases run on shards, and this crate adds what crosses between them.

mod amounts;
mod builder;
mod clustering;
mod coarsening;
mod cycle;
mod driver;
mod filling;
mod gathering;
mod graph;
mod input;
mod migration;
mod network;
mod options;
mod packing;
mod refinement;
mod shard;
mod state;
#[cfg(test)]
mod tests;

pub use driver::{GATHERED_VERTICES, partition};
pub use graph::{DistributedGraph, MovedRows};
pub use input::OwnRows;
pub use migration::Transfer;
pub use network::{Network, Parcel, Team, TrafficStage, Word};
pub use options::DistributedOptions;
pub use shard::{Halo, Peer};
