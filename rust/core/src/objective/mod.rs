//! What a move gains. Each term of a cost implements [`Gain`], and a [`Cost`] is their sum. A state
//! without one minimises the plain [`Cut`], for which the searches are compiled separately.

mod contacts;
mod cost;
mod cut;
mod migration;
#[cfg(test)]
mod tests;
mod volume;

pub use cost::{Cost, Prices};
pub use cut::Cut;

use crate::graph::{Graph, Part, Vertex, Weight};

/// A vertex's total edge weight to one part.
pub type Connection = (Part, Weight);

/// A move that is being considered, with what is known around it.
pub struct Proposal<'a, Labels> {
    pub graph: &'a Graph,
    pub vertex: Vertex,
    pub from: Part,
    pub to: Part,
    /// One for each part that the vertex touches, its own included.
    pub connections: &'a [Connection],
    /// Any vertex's part before the move. A search passes its private view of the labels.
    pub part_of: Labels,
}

/// One term of a cost.
pub trait Gain {
    /// How much the move lowers this term.
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight;
}
