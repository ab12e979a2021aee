//! Partitioning a graph whose vertices are spread over ranks. Every call here is collective.
//!
//! Each rank holds a shard: an ordinary [`Graph`](partita_core::internal::graph::Graph) of its own vertices and their
//! ghosts. The engine's phases run on shards, and this module adds what crosses between them.

mod amounts;
mod clustering;
mod coarsening;
mod cycle;
mod draft;
mod driver;
mod gathering;
mod input;
mod migration;
mod network;
mod packing;
mod plan;
mod refinement;
mod shard;
mod share;
mod state;

pub use driver::{GATHERED_VERTICES, partition};
pub use input::OwnRows;
pub use migration::Transfer;
pub use network::{Network, Parcel, Stage, Team, Word};
pub use plan::Plan;
pub use shard::{Halo, Peer};
pub use share::{Moved, Share};
