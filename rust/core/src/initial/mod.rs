//! The first partition: blocks of a coarse graph are bisected until there are k parts.

mod anchors;
mod bisection;
mod blocks;
mod connected;
mod solvers;
mod splitting;
mod sweep;
mod terminals;
#[cfg(test)]
mod tests;
mod zones;

pub use bisection::Bisection;
pub use blocks::{Blocks, Halves};
pub use solvers::{Bisector, HostSolver, Portfolio};
pub use splitting::{Attempts, split_blocks};
