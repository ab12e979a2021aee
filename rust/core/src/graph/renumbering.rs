//! A large mesh whose numbering is scattered is renumbered once, breadth first. Every phase then
//! finds neighbours in the cache, and clustering finds chunks for its threads.

use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, prefetch};
use crate::runtime::{Workers, split_by_lengths};
use crate::tally::Summand;

/// Rows are fetched up to this many vertices early.
const LOOK_AHEAD: usize = 24;
const UNSEEN: u32 = u32::MAX;

pub struct Renumbered {
    pub graph: Graph,
    old_numbers: Vec<Vertex>,
    new_numbers: Vec<Vertex>,
}

impl Renumbered {
    pub fn new(graph: &Graph, workers: Workers) -> Result<Self, Error> {
        let (old_numbers, new_numbers) = breadth_first(graph, workers)?;
        let numbers = (&old_numbers[..], &new_numbers[..]);
        let graph = match graph.edge_weights() {
            EdgeWeights::Unit => permute::<i32>(graph, numbers, None, workers),
            EdgeWeights::Narrow(_) => permute(graph, numbers, Some(EdgeWeights::Narrow), workers),
            EdgeWeights::Wide(_) => permute(graph, numbers, Some(EdgeWeights::Wide), workers),
        }?;
        Ok(Self { graph, old_numbers, new_numbers })
    }

    pub fn to_new<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.old_numbers.iter().map(|&v| values[v as usize]).collect()
    }

    pub fn to_old<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.new_numbers.iter().map(|&v| values[v as usize]).collect()
    }
}

#[inline(always)]
fn fetch_ahead(graph: &Graph, coming: &[Vertex]) {
    if let Some(coming) = coming.get(..LOOK_AHEAD) {
        prefetch(graph.offsets(), coming[LOOK_AHEAD - 1] as usize);
        graph.prefetch_row(coming[LOOK_AHEAD / 2]);
    }
}

/// The vertices in the order of the search, and each one's place in it.
fn breadth_first(graph: &Graph, workers: Workers) -> Result<(Vec<Vertex>, Vec<Vertex>), Error> {
    let count = graph.num_vertices();
    // A bit per vertex fits the cache where a number per vertex does not.
    let (mut order, mut seen) = (vec![0; count + 1], vec![0u64; count.div_ceil(64)]);
    let mut places = vec![UNSEEN; count];
    let (mut end, mut root) = (0, 0);
    for next in 0..count {
        if next % (1 << 16) == 0 {
            workers.check()?;
        }
        if next == end {
            while places[root] != UNSEEN {
                root += 1;
            }
            seen[root / 64] |= 1 << (root % 64);
            (order[end], end) = (root as Vertex, end + 1);
        }
        fetch_ahead(graph, &order[next..end]);
        places[order[next] as usize] = next as Vertex;
        for &u in graph.neighbors(order[next]) {
            let (word, bit) = (&mut seen[u as usize / 64], 1 << (u % 64));
            order[end] = u;
            end += usize::from(*word & bit == 0);
            *word |= bit;
        }
    }
    order.pop();
    Ok((order, places))
}

fn permute<A: Summand>(
    graph: &Graph,
    (old_numbers, new_numbers): (&[Vertex], &[Vertex]),
    wrap: Option<fn(Vec<A>) -> EdgeWeights>,
    workers: Workers,
) -> Result<Graph, Error> {
    let mut offsets = vec![0];
    offsets.extend(old_numbers.iter().scan(0, |end, &v| {
        *end += graph.degree(v) as u32;
        Some(*end)
    }));
    let (count, arcs) = (old_numbers.len(), graph.all_neighbors().len());
    let (length, weighted) =
        (workers.task_length(count, graph.size()), usize::from(wrap.is_some()));
    let span = |start: usize| (offsets[count.min(start + length)] - offsets[start]) as usize;
    let spans = (0..count).step_by(length).map(span);
    let (mut neighbors, mut weights) = (vec![0; arcs], vec![A::default(); weighted * arcs]);
    let outputs = split_by_lengths(&mut neighbors, spans.clone())
        .into_iter()
        .zip(split_by_lengths(&mut weights, spans.map(|span| weighted * span)));
    workers.map(old_numbers.chunks(length).zip(outputs), |(vertices, (neighbors, weights))| {
        let mut arc = 0;
        for (place, &v) in vertices.iter().enumerate() {
            fetch_ahead(graph, &vertices[place..]);
            graph.for_each_edge(v, |u, weight| {
                neighbors[arc] = u;
                if let Some(slot) = weights.get_mut(arc) {
                    *slot = A::from_weight(weight);
                }
                arc += 1;
            });
        }
        // A loop without branches lets these cache misses overlap.
        neighbors.iter_mut().for_each(|u| *u = new_numbers[*u as usize]);
    })?;
    let pick = |all: &[_]| old_numbers.iter().map(|&v| all[v as usize]).collect();
    let vertex_weights = graph.vertex_weights().map_or(Vec::new(), pick);
    let weights = wrap.map_or(EdgeWeights::Unit, |wrap| wrap(weights));
    let attributes = graph.attributes().picked(old_numbers);
    Ok(Graph::from_valid_parts(offsets, neighbors, weights, vertex_weights)
        .with_attributes(attributes))
}
