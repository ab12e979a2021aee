//! Coarsening: group vertices, contract the groups, and repeat.

mod chunking;
mod clustering;
mod contraction;
mod groups;
mod growing;
mod hierarchy;
mod matching;
mod rows;
mod sparsification;
#[cfg(test)]
mod tests;
mod two_hop;
mod unit_growing;
mod visiting_order;

pub use chunking::chunk_length;
pub use clustering::Clustering;
pub use clustering::LevelClustering;
pub use hierarchy::{Coarsening, Grouping, Hierarchy, Level};
