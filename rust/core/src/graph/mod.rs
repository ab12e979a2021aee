//! The graph that the engine works on.

mod attributes;
mod csr;
mod renumbering;
mod row_copy;
mod shape;
mod subgraphs;

pub use attributes::{MultiWeights, NO_PART, VertexAttributes};
pub use csr::prefetch;
pub use csr::{EdgeWeights, Graph};
pub use renumbering::Renumbered;
pub(crate) use row_copy::{ROW_BLOCK, copy_row};
pub use shape::{Shape, tangle};
pub use subgraphs::{Members, induced_subgraph};

/// Vertex numbers and labels fit a signed 32-bit integer.
pub const MOST_VERTICES: usize = i32::MAX as usize;

/// A vertex's number, from 0.
pub type Vertex = u32;
/// A part's number, from 0.
pub type Part = u32;
/// A vertex weight, an edge weight, or a sum of either.
pub type Weight = i64;
