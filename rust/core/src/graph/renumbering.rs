//! A large mesh whose numbering is scattered is renumbered once, breadth first. Every phase then
//! finds neighbours in the cache, and clustering finds chunks for its threads.

use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, ROW_BLOCK, Vertex, copy_row, prefetch};
use crate::runtime::{Workers, split_by_lengths};

/// Rows are fetched up to this many vertices early.
const LOOK_AHEAD: usize = 24;
const BATCH: usize = 256;
const UNSEEN: u32 = u32::MAX;

pub struct Renumbered {
    pub graph: Graph,
    old_numbers: Vec<Vertex>,
    new_numbers: Vec<Vertex>,
}

impl Renumbered {
    pub fn new(graph: &Graph, workers: Workers) -> Result<Self, Error> {
        let Search { old_numbers, new_numbers, offsets, mut neighbors } =
            Search::breadth_first(graph, workers)?;
        let length = workers.task_length(neighbors.len(), neighbors.len());
        workers.map(neighbors.chunks_mut(length), |neighbors| {
            neighbors.iter_mut().for_each(|u| *u = new_numbers[*u as usize]);
        })?;
        let rows = (&old_numbers[..], &offsets[..]);
        let weights = match graph.edge_weights() {
            EdgeWeights::Unit => EdgeWeights::Unit,
            EdgeWeights::Narrow(all) => EdgeWeights::Narrow(permute(graph, all, rows, workers)?),
            EdgeWeights::Wide(all) => EdgeWeights::Wide(permute(graph, all, rows, workers)?),
        };
        let vertex_weights =
            graph.vertex_weights().map_or(Vec::new(), |all| pick(all, &old_numbers));
        let graph = Graph::from_valid_parts(offsets, neighbors, weights, vertex_weights)
            .with_attributes(graph.attributes().picked(&old_numbers));
        Ok(Self { graph, old_numbers, new_numbers })
    }

    pub fn to_new<T: Copy>(&self, values: &[T]) -> Vec<T> {
        pick(values, &self.old_numbers)
    }

    pub fn to_old<T: Copy>(&self, values: &[T]) -> Vec<T> {
        pick(values, &self.new_numbers)
    }
}

fn pick<T: Copy>(values: &[T], vertices: &[Vertex]) -> Vec<T> {
    vertices.iter().map(|&v| values[v as usize]).collect()
}

/// The vertices in the order of a search, with their rows. Those still hold the old numbers.
struct Search {
    old_numbers: Vec<Vertex>,
    new_numbers: Vec<Vertex>,
    offsets: Vec<u32>,
    neighbors: Vec<Vertex>,
}

impl Search {
    /// The rows of a batch are copied before any is scanned. Their cache misses then overlap, and
    /// the scan is one long loop.
    fn breadth_first(graph: &Graph, workers: Workers) -> Result<Self, Error> {
        let (count, all) = (graph.num_vertices(), graph.all_neighbors());
        // A bit per vertex fits the cache where a number per vertex does not.
        let (mut order, mut seen) = (vec![0; count + 1], vec![0u64; count.div_ceil(64)]);
        let (mut places, mut offsets) = (vec![UNSEEN; count], vec![0; count + 1]);
        let mut neighbors = vec![0; all.len() + ROW_BLOCK];
        let (mut next, mut end, mut root, mut checked) = (0, 0, 0, 0);
        while next < count {
            if next == end {
                while places[root] != UNSEEN {
                    root += 1;
                }
                seen[root / 64] |= 1 << (root % 64);
                (order[end], end) = (root as Vertex, end + 1);
            }
            if next > checked + (1 << 16) {
                workers.check()?;
                checked = next;
            }
            let (batch, first_arc) = (next..end.min(next + BATCH), offsets[next] as usize);
            let mut arc = first_arc;
            for place in batch.clone() {
                if let Some(coming) = order[place..end].get(..LOOK_AHEAD) {
                    prefetch(graph.offsets(), coming[LOOK_AHEAD - 1] as usize);
                    prefetch(&places, coming[LOOK_AHEAD - 1] as usize);
                    graph.prefetch_row(coming[LOOK_AHEAD / 2]);
                }
                let row = graph.arcs(order[place]);
                copy_row(all, row.clone(), &mut neighbors[arc..]);
                arc += row.len();
                (places[order[place] as usize], offsets[place + 1]) = (place as Vertex, arc as u32);
            }
            for &u in &neighbors[first_arc..arc] {
                let (word, bit) = (&mut seen[u as usize / 64], 1 << (u % 64));
                order[end] = u;
                end += usize::from(*word & bit == 0);
                *word |= bit;
            }
            next = batch.end;
        }
        order.pop();
        neighbors.truncate(all.len());
        Ok(Self { old_numbers: order, new_numbers: places, offsets, neighbors })
    }
}

/// The `weights` of the arcs, for the rows of `vertices`, which begin at `offsets`.
fn permute<A: Copy + Default + Send + Sync>(
    graph: &Graph,
    weights: &[A],
    (vertices, offsets): (&[Vertex], &[u32]),
    workers: Workers,
) -> Result<Vec<A>, Error> {
    let (count, length) = (vertices.len(), workers.task_length(vertices.len(), graph.size()));
    let span = |start: usize| (offsets[count.min(start + length)] - offsets[start]) as usize;
    let mut permuted = vec![A::default(); weights.len()];
    let outputs = split_by_lengths(&mut permuted, (0..count).step_by(length).map(span));
    workers.map(vertices.chunks(length).zip(outputs), |(vertices, output)| {
        let rows = vertices.iter().flat_map(|&v| &weights[graph.arcs(v)]);
        output.iter_mut().zip(rows).for_each(|(slot, &weight)| *slot = weight);
    })?;
    Ok(permuted)
}
