//! Meshes, as the nodes of each cell: their graphs, and the labels that follow from the cells'.

mod followers;
mod incidence;
mod layers;
mod sharing;
#[cfg(test)]
mod tests;

pub use followers::follow;
pub use incidence::Incidence;
pub use layers::{Layered, bounding, layered_dual_graph};
pub use sharing::{dual_graph, graph_of_edges, nodal_graph, sharing_graph};
