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
mod codes;
mod graphs;
mod meshes;
mod orderings;
mod parts;
mod refusals;
mod release;
mod rows;
mod settings;
mod wish;

pub use codes::{OptionCodes, OptionKey, UNSET};
pub use graphs::GraphSplit;
pub use meshes::{ElementMesh, GraphedMesh, MeshGraph, MeshSplit};
pub use orderings::{DomainOrder, inverse, numbers_by_part, refine_separator, separator_weight};
pub use parts::Parts;
pub use refusals::{Operation, check_shares};
pub use release::{OPTION_COUNT, Release};
pub use rows::read_graph;
pub use settings::{Scheme, Settings};
