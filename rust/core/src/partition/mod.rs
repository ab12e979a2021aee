//! A partition in the making: labels, part weights and limits, and the gains along the boundary.

mod boundary;
mod loads;
mod state;
mod subgraphs;

pub use boundary::{Boundary, Links};
pub use loads::Loads;
pub use state::{Move, Score, State};
pub use subgraphs::{Members, induced_subgraph};
