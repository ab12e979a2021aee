//! The machine onto which parts are mapped.

mod topology;

pub use topology::{RoundedTopology, Topology};
