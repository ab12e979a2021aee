//! A partition in the making: labels, part weights and limits, costs, and the gains along the
//! boundary.

mod boundary;
mod limits;
mod part_weights;
mod pieces;
mod pricing;
mod state;

pub use boundary::{Boundary, GainEntry};
pub use limits::{PartLimits, totals, widen};
pub use part_weights::PartWeights;
pub use pieces::{Pieces, split_parts};
pub use pricing::{Prices, Pricing};
pub use state::{Move, Score, State};
