//! Meshes that mix dimensions: solids with shells, beams and point masses.

use super::Incidence;
use super::incidence::ROWS_PER_CHECK;
use super::sharing::{dual_graph, graph_of_edges};
use crate::error::Error;
use crate::graph::Vertex;
use crate::input::{InputGraph, VertexData};
use crate::runtime::Workers;

/// More beams than this at one node, as in a rigid spider, form a chain in place of a clique.
const LARGEST_JOINT: usize = 32;

/// Cells, and a number for each that rises with its dimension.
#[derive(Clone, Copy)]
pub struct Layered<'a> {
    pub cells: &'a Incidence,
    pub layers: &'a [u32],
}

impl Layered<'_> {
    fn check(self) -> Result<(), Error> {
        if self.layers.len() == self.cells.num_rows() {
            return Ok(());
        }
        Err(Error::Request("the layers do not match the cells".into()))
    }

    fn members(self, belongs: impl Fn(u32) -> bool) -> Vec<u32> {
        (0..self.layers.len() as u32).filter(|&cell| belongs(self.layers[cell as usize])).collect()
    }
}

/// For each of `candidates`, whether a cell of `mesh` in a higher layer has all of its nodes.
pub fn bounding(mesh: Layered, candidates: Layered, workers: Workers) -> Result<Vec<bool>, Error> {
    mesh.check().and(candidates.check())?;
    let around = mesh.cells.transposed(workers)?;
    let mut flags = Vec::with_capacity(candidates.layers.len());
    for (cell, &layer) in candidates.layers.iter().enumerate() {
        if cell % ROWS_PER_CHECK == 0 {
            workers.check()?;
        }
        let nodes = candidates.cells.row(cell as u32);
        let is_bounded = |&other: &u32| {
            mesh.layers[other as usize] > layer
                && nodes.iter().all(|node| mesh.cells.row(other).contains(node))
        };
        let fewest = nodes.iter().map(|&node| around.row(node)).min_by_key(|cells| cells.len());
        flags.push(fewest.is_some_and(|cells| cells.iter().any(is_bounded)));
    }
    Ok(flags)
}

/// A vertex per cell. Two cells of layer d are joined if they share d of their `corners`. A cell is
/// also joined to those cells of higher layers that have most of its nodes.
pub fn layered_dual_graph(
    mesh: Layered,
    corners: &Incidence,
    vertices: VertexData,
    workers: Workers,
) -> Result<InputGraph, Error> {
    mesh.check().and(Layered { cells: corners, ..mesh }.check())?;
    let mut layers = mesh.layers.to_vec();
    layers.sort_unstable();
    layers.dedup();
    let mut edges = Vec::new();
    for &layer in &layers {
        let members = mesh.members(|other| other == layer);
        let is_lower = Some(&layer) != layers.last();
        let own = corners.selected(&members);
        let within = if is_lower && layer <= 1 {
            joints(&own, workers)?
        } else {
            let graph = dual_graph(&own, layer, VertexData::default(), workers)?;
            let pairs = |v| graph.neighbors(v).iter().map(move |&u| [v, u]);
            graph.graph().vertices().flat_map(pairs).filter(|[v, u]| v < u).collect()
        };
        edges.extend(within.into_iter().map(|edge| edge.map(|end| members[end as usize])));
        if is_lower {
            attach(mesh, layer, &mut edges, workers)?;
        }
    }
    graph_of_edges(mesh.layers.len(), &edges, vertices, workers)
}

/// The pairs of `beams` that meet in a node.
fn joints(beams: &Incidence, workers: Workers) -> Result<Vec<[Vertex; 2]>, Error> {
    let (around, mut edges) = (beams.transposed(workers)?, Vec::new());
    for node in 0..around.num_rows() as u32 {
        let joint = around.row(node);
        let reach = if joint.len() > LARGEST_JOINT { 1 } else { LARGEST_JOINT };
        for (place, &beam) in joint.iter().enumerate() {
            edges.extend(joint[place + 1..].iter().take(reach).map(|&other| [beam, other]));
        }
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(edges)
}

/// Adds the edges from the cells of `layer` to higher ones.
fn attach(
    mesh: Layered,
    layer: u32,
    edges: &mut Vec<[Vertex; 2]>,
    workers: Workers,
) -> Result<(), Error> {
    let higher = mesh.members(|other| other > layer);
    let (around, mut met) = (mesh.cells.selected(&higher).transposed(workers)?, Vec::new());
    for (place, cell) in mesh.members(|other| other == layer).into_iter().enumerate() {
        if place % ROWS_PER_CHECK == 0 || met.len() > ROWS_PER_CHECK {
            workers.check()?;
        }
        met.clear();
        met.extend(mesh.cells.row(cell).iter().flat_map(|&node| around.row(node)));
        met.sort_unstable();
        let most = met.chunk_by(u32::eq).map(<[u32]>::len).max();
        let closest = met.chunk_by(u32::eq).filter(|run| Some(run.len()) == most);
        edges.extend(closest.map(|run| [cell, higher[run[0] as usize]]));
    }
    Ok(())
}
