//! Hendrickson and Leland (1995): one step of their recursion. The caller divides the coarsest
//! graph, and decides what each step aims for.

mod block;
mod corners;
mod moves;
mod refinement;
mod sets;
#[cfg(test)]
mod tests;

pub use block::{Block, Uncoarsening};
pub use corners::assign_corners;
pub use refinement::StoppingRule;
pub use sets::Sets;
