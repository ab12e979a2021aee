//! A mesh, split as METIS defines it: through its dual graph, or through its nodal graph.

use partita_core::internal::input::VertexData;
use partita_core::internal::mesh::{self, Incidence};
use partita_core::internal::runtime::{Workers, sweep};
use partita_core::{Error, Host, InputGraph, NO_PART, Number, Part, Violation, thread_count};

use crate::cell_labels::follow_nodes;
use crate::{Parts, Settings};

/// Each node of each cell leads to about this many other cells.
const VISITS_PER_ENTRY: usize = 8;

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
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MeshSplit {
    pub cells: Vec<Part>,
    /// [`NO_PART`] for a node that no cell uses.
    pub nodes: Vec<Part>,
    /// The cut or the volume of the graph that was split.
    pub cost: Number,
    pub violations: Vec<Violation>,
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
        let (threads, size) = (thread_count(self.threads)?, VISITS_PER_ENTRY * mesh.nodes.len());
        let ElementMesh { offsets, nodes, num_nodes } = mesh;
        let cells = &sweep(1, size, host, |w| Incidence::from_cells(offsets, nodes, num_nodes, w))?;
        let mut node_labels = vec![NO_PART; num_nodes];
        for cell in 0..cells.num_rows() as u32 {
            cells.row(cell).iter().for_each(|&node| node_labels[node as usize] = 0);
        }
        if parts.k == 1 {
            let (cells, cost) = (vec![0; cells.num_rows()], Number::Integer(0));
            return Ok(MeshSplit { cells, nodes: node_labels, cost, violations: Vec::new() });
        }
        let (split, cell_labels) = match through {
            MeshGraph::Dual { ncommon, cells: weights } => {
                let needs = mesh.nodes_to_share(ncommon);
                let graph = sweep(threads, size, host, |w| dual_graph(cells, &needs, weights, w))?;
                let split = self.part_graph(&graph, parts, host)?;
                node_labels = sweep(1, size, host, |w| follow_cells(cells, &split.labels, w))?;
                let labels = split.labels.clone();
                (split, labels)
            }
            MeshGraph::Nodal => {
                let is_used = |&node: &u32| node_labels[node as usize] != NO_PART;
                let used: Vec<u32> = (0..num_nodes as u32).filter(is_used).collect();
                let graph = sweep(threads, size, host, |workers| {
                    // Nodes that share a cell are the dual graph of the transpose.
                    let around = cells.transposed(workers)?.selected(&used);
                    mesh::dual_graph(&around, 1, VertexData::default(), workers)
                })?;
                let split = self.part_graph(&graph, parts, host)?;
                for (&node, &label) in used.iter().zip(&split.labels) {
                    node_labels[node as usize] = label;
                }
                let shares = parts.shares(1)?.swap_remove(0);
                (split, sweep(1, size, host, |w| follow_nodes(cells, &node_labels, &shares, w))?)
            }
        };
        let (cost, violations) = (split.cost, split.violations);
        Ok(MeshSplit { cells: cell_labels, nodes: node_labels, cost, violations })
    }
}

impl ElementMesh<'_> {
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
    let mut levels = needs.to_vec();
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
    // With more parts than cells, the labels can run past the number of cells.
    let mut parts = labels.to_vec();
    parts.sort_unstable();
    parts.dedup();
    let place = |label: &Part| parts.partition_point(|part| part < label) as Part;
    let dense: Vec<Part> = labels.iter().map(place).collect();
    let (_, nodes) = mesh::follow(cells, &dense, &cells.selected(&[]), workers)?;
    Ok(nodes.into_iter().map(|place| *parts.get(place as usize).unwrap_or(&NO_PART)).collect())
}
