//! The graph: its storage, and the ways to build one.

mod csr;

pub use csr::{EdgeWeights, Graph};

/// A vertex's number, from 0.
pub type Vertex = u32;
/// A part's number, from 0.
pub type Part = u32;
/// A vertex weight, an edge weight, or a sum of either.
pub type Weight = i64;
