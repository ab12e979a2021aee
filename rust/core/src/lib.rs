//! Multilevel graph partitioning: balanced, repeatable at any thread count, and fast.

pub mod error;
pub mod graph;
pub mod measure;
pub mod random;
pub mod runtime;
pub mod text;

pub use error::Error;
pub use graph::{EdgeWeights, Graph, Part, Vertex, Weight};
