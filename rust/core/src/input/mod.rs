//! From the caller's arrays and weights to a valid graph.

mod access;
mod arrays;
mod builder;
mod grid;
mod narrowed;
mod number;
mod origin;
mod range;
mod rows;
mod validated;
mod values;
mod vertex_data;

pub use arrays::copy_offsets;
pub use arrays::{Amounts, Csr, Indices};
pub use builder::{GraphBuilder, IndexType, Layout, WeightType};
pub use grid::{MOST_EDGE_TOTAL_BITS, round_edges_to_finest, round_vertex_weight};
pub(crate) use narrowed::WideRange;
pub use number::Number;
pub use origin::Origin;
pub use range::Octaves;
pub use rows::Repeats;
pub use rows::{Rows, check_arc_count};
pub use validated::narrowest;
pub use validated::{InputGraph, RawRows};
pub use values::LARGEST_TOTAL;
pub use values::{Amount, Values};
pub use vertex_data::VertexData;
pub use vertex_data::check_amounts;
