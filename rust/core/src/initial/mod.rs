//! The first partition: blocks of a coarse graph are bisected until there are k parts.

mod bisection;
mod blocks;
mod solvers;
mod splitting;

pub use bisection::Bisection;
pub use blocks::{Blocks, Goal};
pub use solvers::{CoarseSolver, Halves, HostSolver, Portfolio};
pub use splitting::{Attempts, split_blocks};
