//! The crate's public calls. They check their input, ask the engine for labels, and judge those in
//! the caller's own weights. Every promise that does not depend on the search is kept here.

mod call;
mod capacity;
mod coarsening;
mod diagnosis;
mod lazy_measures;
mod ordering;
mod partitioning;
mod placement;
mod result;
mod search;
mod task;
mod violation;
mod wide_range;

pub use call::{Call, with_host};
pub use capacity::partition_to_fit;
pub use coarsening::{CoarseLevel, CoarseningOptions, coarsen};
pub use diagnosis::balance_violations;
pub use ordering::{OrderingOptions, nested_dissection, vertex_separator};
pub use partitioning::{evaluate, partition, refine, repartition};
pub use result::Partition;
pub use violation::{Cause, Kept, Violation};
