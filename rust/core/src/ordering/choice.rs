//! The choice between nested dissection and minimum degree.

use super::config::DissectionConfig;
use super::dense_rows::postponed_degree;
use super::dissection::dissect;
use super::factor::EliminationTree;
use super::minimum_degree::minimum_degree;
use super::reduction::ReducedGraph;
use super::structure::GraphKind;
use crate::error::Error;
use crate::graph::{Graph, Vertex};
use crate::runtime::Workers;

/// On a thin graph or a network, dissection does not beat a factor of so few entries per edge.
const LITTLE_FILL: f64 = 6.0;
/// If this share of a network's factor is one dense block, no separator splits its core well.
const CORE_OF_NETWORK: f64 = 0.4;
/// Without hubs it takes more, since a lattice of many dimensions has a large block too.
const CORE_OF_RANDOM_GRAPH: f64 = 0.8;

/// When minimum degree competes with dissection.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum GreedyOrder {
    Never,
    /// On a graph that is no mesh. Dissection is left out where it has no chance.
    BeyondMeshes,
    Always,
}

/// The size of a Cholesky factor.
struct FactorSize {
    entries: f64,
    /// The entries of the dense triangle under the longest column.
    largest_block: f64,
}

/// The vertices, in whichever order gives the smaller factor.
pub(super) fn best_order(
    input: &Graph,
    config: &DissectionConfig,
    seed: u64,
    workers: Workers,
) -> Result<Vec<Vertex>, Error> {
    let mut reduced = ReducedGraph::new(input, workers)?;
    let kind = GraphKind::of(&reduced.graph, workers)?;
    let postponed = postponed_degree(input);
    // In the leaves of a mesh, dense rows are noise that hides the good orders of the mesh itself.
    if kind == GraphKind::Mesh && input.vertices().any(|v| input.degree(v) > postponed) {
        reduced = ReducedGraph::without_rows_above(postponed, input, workers)?;
    }
    let dissected = || dissect(&reduced, config, seed, workers);
    let is_leaf = reduced.graph.num_vertices() <= config.leaf_size;
    let order = match config.greedy_order {
        GreedyOrder::Never => dissected()?,
        GreedyOrder::BeyondMeshes if kind == GraphKind::Mesh || is_leaf => dissected()?,
        GreedyOrder::BeyondMeshes => greedy_or(dissected, &reduced, Some(kind), workers)?,
        GreedyOrder::Always => greedy_or(dissected, &reduced, None, workers)?,
    };
    Ok(reduced.expand(&order))
}

/// The better of minimum degree and `dissected`. Given the graph's kind, it leaves out a dissection
/// that has no chance.
fn greedy_or(
    dissected: impl FnOnce() -> Result<Vec<Vertex>, Error>,
    reduced: &ReducedGraph,
    kind: Option<GraphKind>,
    workers: Workers,
) -> Result<Vec<Vertex>, Error> {
    let graph = &reduced.graph;
    let greedy = minimum_degree(reduced, workers)?;
    let tree = EliminationTree::new(graph, &greedy, workers)?;
    let size = FactorSize::new(reduced, &tree, workers)?;
    // The same factor, with each subtree's columns side by side, as supernodal solvers want them.
    let greedy = tree.postorder();
    let is_sparse = size.entries <= LITTLE_FILL * graph.num_edges() as f64;
    let core = size.largest_block / size.entries;
    let is_settled = match kind {
        Some(GraphKind::Thin) => is_sparse,
        Some(GraphKind::Network) => is_sparse || core >= CORE_OF_NETWORK,
        Some(GraphKind::Other) => core >= CORE_OF_RANDOM_GRAPH,
        Some(GraphKind::Mesh) | None => false,
    };
    if is_settled {
        return Ok(greedy);
    }
    let dissected = dissected()?;
    let tree = EliminationTree::new(graph, &dissected, workers)?;
    let is_smaller = size.entries < FactorSize::new(reduced, &tree, workers)?.entries;
    Ok(if is_smaller { greedy } else { dissected })
}

impl FactorSize {
    fn new(
        reduced: &ReducedGraph,
        tree: &EliminationTree,
        workers: Workers,
    ) -> Result<Self, Error> {
        let counts = tree.column_counts(|v| reduced.unknowns(v), workers)?;
        let mut size = Self { entries: 0.0, largest_block: 0.0 };
        for (&v, below) in tree.order.iter().zip(counts) {
            let (own, below) = (f64::from(reduced.unknowns(v)), f64::from(below));
            size.entries += own * (below + (own - 1.0) / 2.0);
            size.largest_block = size.largest_block.max(below * below / 2.0);
        }
        Ok(size)
    }
}
