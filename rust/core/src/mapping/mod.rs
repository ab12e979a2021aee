//! The machine onto which parts are mapped.

mod annealing;
mod halving;
mod topology;

pub use annealing::{Annealing, Placement};
pub use topology::{RoundedTopology, Topology};

use crate::graph::{Part, Weight};

/// The cost of a unit of cut or volume between parts. Without a topology any two are 1 apart.
#[derive(Debug, Clone, Copy)]
pub struct Distances<'a>(pub Option<&'a RoundedTopology>);

impl Distances<'_> {
    #[inline(always)]
    pub fn between(self, a: Part, b: Part) -> Weight {
        self.0.map_or(Weight::from(a != b), |topology| topology.cost(a, b))
    }

    /// How much nearer to `part` a vertex comes by moving between the other two.
    #[inline(always)]
    pub fn saved(self, part: Part, from: Part, to: Part) -> Weight {
        self.between(from, part) - self.between(to, part)
    }
}
