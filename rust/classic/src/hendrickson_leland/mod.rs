//! Hendrickson and Leland (1995): one step of their recursion. The caller divides the coarsest
//! graph, and decides what each step aims for.

mod block;
mod moves;
mod refinement;
mod sets;

pub use block::Block;
pub use refinement::Effort;
pub use sets::Sets;
