//! A partition in the making: labels, part weights and limits, allowed moves, and the gains along
//! the boundary.

mod boundary;
mod limits;
mod moves;
mod part_weights;
mod pieces;
mod projection;
mod state;

pub use boundary::{Boundary, GainEntry};
pub use limits::{PartLimits, totals, widen};
pub use moves::{Move, Rooms};
pub use part_weights::{Bounds, PartWeights};
pub use pieces::{Pieces, split_parts};
pub use projection::Projection;
pub use state::{Score, State};
