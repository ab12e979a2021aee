//! Multilevel graph partitioning: balanced, repeatable at any thread count, and fast.

pub mod error;
pub mod graph;
pub mod random;
pub mod runtime;

pub use error::Error;
pub use graph::{EdgeWeights, Graph, Part, Vertex, Weight};
