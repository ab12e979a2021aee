//! The measures of a partition, in the caller's own weights.

mod labelled;
mod mapped;
mod migration;
mod sums;

pub use labelled::Labelled;
pub(crate) use mapped::PartCosts;
pub(crate) use migration::migrated_weight;
pub(crate) use sums::{pairwise_sum, sum_of};
