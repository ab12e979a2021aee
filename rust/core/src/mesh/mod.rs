//! Meshes, as the nodes of each cell: their graphs, and the labels that follow from the cells'.

mod followers;
mod incidence;
mod sharing;
#[cfg(test)]
mod tests;

pub use followers::follow;
pub use incidence::Incidence;
pub use sharing::{dual_graph, nodal_graph};
