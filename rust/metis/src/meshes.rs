//! A mesh, split as METIS defines it: through its dual graph, or through its nodal graph.

use partita_core::internal::input::VertexData;
use partita_core::internal::memory::Need;
use partita_core::internal::mesh::{self, Incidence};
use partita_core::internal::runtime::{Workers, sweep};
use partita_core::{Error, Host, InputGraph, NO_PART, Number, Part, Violation, thread_count};

use crate::cell_labels::follow_nodes;
use crate::settings::at_least;
use crate::{GraphSplit, Parts, Settings};

/// Each node of each cell leads to about this many other cells.
const VISITS_PER_ENTRY: usize = 8;
/// Cells that follow their nodes count the share, the load and the due of each part.
const BYTES_PER_PART: usize = 24;

/// Cell `c` has `nodes[offsets[c]..offsets[c + 1]]`.
#[derive(Clone, Copy)]
pub struct ElementMesh<'a> {
    pub offsets: &'a [i64],
    pub nodes: &'a [i32],
    pub num_nodes: usize,
}

/// The graph through which a mesh is split.
pub enum MeshGraph {
    /// Balances the cells, by these weights. Each node joins the part with most of its cells.
    Dual { ncommon: i64, cells: VertexData },
    /// Balances the nodes that are in use. Each cell joins the part of one of its nodes.
    Nodal,
    /// The same for all the nodes, used or not, by these weights.
    AllNodes(VertexData),
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MeshSplit {
    pub cells: Vec<Part>,
    /// [`NO_PART`] for a node that no cell uses, unless the graph had all the nodes.
    pub nodes: Vec<Part>,
    /// The cut or the volume of the graph that was split.
    pub cost: Number,
    pub violations: Vec<Violation>,
}

/// A mesh with the graph through which it is split.
pub struct GraphedMesh {
    cells: Incidence,
    pub graph: InputGraph,
    /// For a nodal graph, the node of each vertex.
    nodes: Option<Vec<u32>>,
    num_nodes: usize,
}

impl Settings {
    pub fn part_mesh(
        &self,
        mesh: ElementMesh,
        through: MeshGraph,
        parts: &Parts,
        host: &dyn Host,
    ) -> Result<MeshSplit, Error> {
        self.check()?;
        if parts.k > 1 {
            return self.part_graphed(&self.graphed(mesh, through, host)?, parts, host);
        }
        at_least("k", parts.k as i64, 1)?;
        let cells = vec![0; mesh.incidence(host)?.num_rows()];
        let unused = if matches!(through, MeshGraph::AllNodes(_)) { 0 } else { NO_PART };
        let mut nodes = vec![unused; mesh.num_nodes];
        mesh.nodes.iter().for_each(|&node| nodes[node as usize] = 0);
        Ok(MeshSplit { cells, nodes, cost: Number::Integer(0), violations: Vec::new() })
    }

    /// The first half of [`Self::part_mesh`].
    pub fn graphed(
        &self,
        mesh: ElementMesh,
        through: MeshGraph,
        host: &dyn Host,
    ) -> Result<GraphedMesh, Error> {
        let (threads, num_nodes) = (thread_count(self.threads)?, mesh.num_nodes);
        let cells = mesh.incidence(host)?;
        let (graph, nodes) = sweep(threads, mesh.work(), host, |workers| {
            let (takes_unused, weights) = match through {
                MeshGraph::Dual { ncommon, cells: weights } => {
                    let needs = mesh.nodes_to_share(ncommon);
                    return Ok((dual_graph(&cells, &needs, weights, workers)?, None));
                }
                MeshGraph::Nodal => (false, VertexData::default()),
                MeshGraph::AllNodes(weights) => (true, weights),
            };
            let around = cells.transposed(workers)?;
            let is_taken = |&node: &u32| takes_unused || !around.row(node).is_empty();
            let nodes: Vec<u32> = (0..num_nodes as u32).filter(is_taken).collect();
            // Nodes that share a cell are the dual graph of the transpose.
            let graph = match nodes.len() == num_nodes {
                true => mesh::sharing_graph([&around, &cells], 1, weights, workers),
                false => mesh::dual_graph(&around.selected(&nodes), 1, weights, workers),
            };
            Ok((graph?, Some(nodes)))
        })?;
        Ok(GraphedMesh { cells, graph, nodes, num_nodes })
    }

    /// The second half of [`Self::part_mesh`].
    pub fn part_graphed(
        &self,
        mesh: &GraphedMesh,
        parts: &Parts,
        host: &dyn Host,
    ) -> Result<MeshSplit, Error> {
        let GraphSplit { labels, cost, violations } = self.part_graph(&mesh.graph, parts, host)?;
        let (cells, size) = (&mesh.cells, mesh.graph.graph().size());
        let Some(taken) = &mesh.nodes else {
            let nodes = sweep(1, size, host, |workers| follow_cells(cells, &labels, workers))?;
            return Ok(MeshSplit { cells: labels, nodes, cost, violations });
        };
        let mut nodes = vec![NO_PART; mesh.num_nodes];
        for (&node, label) in taken.iter().zip(labels) {
            nodes[node as usize] = label;
        }
        Need::of(parts.k.saturating_mul(BYTES_PER_PART)).check("so large a number of parts")?;
        let shares = parts.shares(1)?.swap_remove(0);
        let cells = sweep(1, size, host, |workers| follow_nodes(cells, &nodes, &shares, workers))?;
        Ok(MeshSplit { cells, nodes, cost, violations })
    }
}

impl ElementMesh<'_> {
    fn work(self) -> usize {
        VISITS_PER_ENTRY * self.nodes.len()
    }

    fn incidence(self, host: &dyn Host) -> Result<Incidence, Error> {
        let Self { offsets, nodes, num_nodes } = self;
        sweep(1, self.work(), host, |w| Incidence::from_cells(offsets, nodes, num_nodes, w))
    }

    /// METIS joins the cells that share `ncommon` nodes, or all but one of the nodes of either.
    fn nodes_to_share(self, ncommon: i64) -> Vec<u32> {
        let need = |ends: &[i64]| (ends[1] - ends[0] - 1).min(ncommon).max(1) as u32;
        self.offsets.windows(2).map(need).collect()
    }
}

/// Joins two cells if they share as many nodes as either `needs`.
fn dual_graph(
    cells: &Incidence,
    needs: &[u32],
    weights: VertexData,
    workers: Workers,
) -> Result<InputGraph, Error> {
    let mut levels: Vec<u32> = needs.chunk_by(u32::eq).map(|run| run[0]).collect();
    levels.sort_unstable();
    levels.dedup();
    if levels.len() <= 1 {
        return mesh::dual_graph(cells, levels.pop().unwrap_or(1), weights, workers);
    }
    let mut edges = Vec::new();
    for level in levels {
        let graph = mesh::dual_graph(cells, level, VertexData::default(), workers)?;
        let pairs = |v| graph.neighbors(v).iter().map(move |&u| [v, u]);
        let is_due =
            |&[v, u]: &[u32; 2]| v < u && needs[v as usize].min(needs[u as usize]) == level;
        edges.extend(graph.graph().vertices().flat_map(pairs).filter(is_due));
    }
    mesh::graph_of_edges(needs.len(), &edges, weights, workers)
}

/// The labels of the nodes.
fn follow_cells(cells: &Incidence, labels: &[Part], workers: Workers) -> Result<Vec<Part>, Error> {
    let no_cells = &cells.selected(&[]);
    if labels.iter().all(|&label| (label as usize) < labels.len()) {
        return Ok(mesh::follow(cells, labels, no_cells, workers)?.1);
    }
    // With more parts than cells, the labels can run past the number of cells.
    let mut parts = labels.to_vec();
    parts.sort_unstable();
    parts.dedup();
    let place = |label: &Part| parts.partition_point(|part| part < label) as Part;
    let dense: Vec<Part> = labels.iter().map(place).collect();
    let (_, nodes) = mesh::follow(cells, &dense, no_cells, workers)?;
    Ok(nodes.into_iter().map(|place| *parts.get(place as usize).unwrap_or(&NO_PART)).collect())
}
