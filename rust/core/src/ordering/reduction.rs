//! The graph that is dissected: dense rows are set aside, and twins become one vertex.

use crate::coarsening::Level;
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Members, Vertex, Weight, induced_subgraph};
use crate::random::Random;
use crate::runtime::Workers;

/// A row is dense past this many times both the mean degree and the root of the number of rows.
const DENSE: f64 = 10.0;
/// Twins are merged if that removes this share of the vertices. It costs a copy of the graph.
const LEAST_TWINS: f64 = 0.02;

pub(super) struct Reduced {
    pub graph: Graph,
    /// For each vertex of `graph`, the rows that it stands for, as places in `rows`.
    twins: Members,
    /// The rows that were kept, and then the dense ones by rising degree.
    rows: Vec<Vertex>,
}

/// The same edges at weight 1, with one weight of at least `lightest` per vertex.
pub(super) fn pattern(graph: &Graph, lightest: Weight) -> Graph {
    // Halved, so that raising the lightest cannot pass the bound on the sum.
    let halvings = u32::from(lightest > 0 && graph.total_weight() >= 1 << 61);
    let weights = graph.vertex_weights().unwrap_or_default().iter();
    Graph::from_valid_parts(
        graph.offsets().to_vec(),
        graph.all_neighbors().to_vec(),
        EdgeWeights::Unit,
        weights.map(|weight| (weight >> halvings).max(lightest)).collect(),
    )
}

impl Reduced {
    pub fn new(input: &Graph, workers: Workers) -> Result<Self, Error> {
        let count = input.num_vertices() as f64;
        let most = DENSE * count.sqrt().max(2.0 * input.num_edges() as f64 / count);
        let dense: Vec<u32> =
            input.vertices().map(|v| u32::from(input.degree(v) as f64 > most)).collect();
        let kinds = Members::new(&dense, 2);
        workers.check()?;
        // Weightless vertices would let one side of a separator take all.
        let mut graph = pattern(input, 1);
        if !kinds.of(1).is_empty() {
            graph = induced_subgraph(&graph, kinds.of(0), &dense, &kinds.ranks());
        }
        workers.check()?;
        let mut rows = kinds.all().to_vec();
        rows[graph.num_vertices()..].sort_by_key(|&v| input.degree(v));

        let tags = first_twins(&graph, workers)?;
        let merged = (0..).zip(&tags).filter(|&(v, &tag)| v != tag).count();
        let map = if merged as f64 > LEAST_TWINS * count {
            let level = Level::from_tags(&graph, tags, workers)?;
            graph = level.graph;
            level.map
        } else {
            graph.vertices().collect()
        };
        Ok(Self { twins: Members::new(&map, graph.num_vertices()), graph, rows })
    }

    /// How many rows a vertex stands for.
    #[inline(always)]
    pub fn multiplicity(&self, v: Vertex) -> usize {
        self.twins.of(v as usize).len()
    }

    /// The order of the input's rows, given that of the reduced graph.
    pub fn expand(&self, order: &[Vertex]) -> Vec<Vertex> {
        let kept = order.iter().flat_map(|&v| self.twins.of(v as usize));
        let dense = &self.rows[self.twins.all().len()..];
        kept.map(|&place| self.rows[place as usize]).chain(dense.iter().copied()).collect()
    }
}

/// For each vertex, the first with the same neighbours, itself counted. Rows are compared by a
/// 64-bit hash alone: a collision could cost a little fill, but the order would still be one.
fn first_twins(graph: &Graph, workers: Workers) -> Result<Vec<u32>, Error> {
    let random = &mut Random::new(0);
    let keys: Vec<u64> = graph.vertices().map(|_| random.bits()).collect();
    let hashes = for_each_row(graph, workers, |v, row| {
        row.iter().fold(keys[v as usize], |sum, &u| sum.wrapping_add(keys[u as usize]))
    })?;
    for_each_row(graph, workers, |v, row| {
        let twins = row.iter().filter(|&&u| hashes[u as usize] == hashes[v as usize]);
        twins.fold(v, |first, &u| first.min(u))
    })
}

fn for_each_row<T: Send + Default + Clone>(
    graph: &Graph,
    workers: Workers,
    value: impl Fn(Vertex, &[Vertex]) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let mut values = vec![T::default(); graph.num_vertices()];
    let length = workers.task_length(values.len(), graph.size());
    workers.map(values.chunks_mut(length).enumerate(), |(task, values)| {
        for (v, slot) in ((task * length) as Vertex..).zip(values) {
            *slot = value(v, graph.neighbors(v));
        }
    })?;
    Ok(values)
}
