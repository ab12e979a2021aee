//! What METIS's options and calls mean in Partita. Every stand-in for METIS goes through this crate,
//! and only converts its arguments.
//!
//! ```
//! use partita_core::{InputGraph, Silent};
//! use partita_metis::{Parts, Settings};
//!
//! let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
//! let split = Settings::default().part_graph(&path, &Parts::equal(2), &Silent)?;
//! assert_eq!(split.cost, 1);
//! # Ok::<(), partita_core::Error>(())
//! ```

mod cell_labels;
mod graphs;
mod meshes;
mod parts;
mod settings;
mod wish;

pub use graphs::GraphSplit;
pub use meshes::{ElementMesh, MeshGraph, MeshSplit};
pub use parts::Parts;
pub use settings::{Scheme, Settings};
