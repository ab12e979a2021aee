//! Contraction: one vertex per group, with vertex and edge weights summed. Edges of weight 0 go.
//!
//! A loop over each member's row would end at an unpredictable place every few arcs. So the rows of
//! a group are first copied end to end, and the loops run over all of them.

use std::ops::Range;

use super::groups::{Chunk, Groups};
use super::rows::{CoarseRows, piece_length};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, ROW_BLOCK, Vertex, Weight, copy_row, prefetch};
use crate::runtime::{Workers, chunks};
use crate::tally::{Summand, Tally};

/// The rows of a group are scattered, so they are fetched up to this many members early.
const LOOK_AHEAD: usize = 16;
/// The copied rows are tallied once they hold this many arcs, so that they stay in the cache.
const MOST_COPIED: usize = 2048;

pub fn contract(graph: &Graph, groups: &Groups, workers: Workers) -> Result<Graph, Error> {
    let coarse = match graph.edge_weights() {
        EdgeWeights::Unit => {
            contract_as::<i32, true>(graph, &[], groups, EdgeWeights::Narrow, workers)
        }
        EdgeWeights::Narrow(weights) => {
            contract_as::<_, false>(graph, weights, groups, EdgeWeights::Narrow, workers)
        }
        EdgeWeights::Wide(weights) => {
            contract_as::<_, false>(graph, weights, groups, EdgeWeights::Wide, workers)
        }
    }?;
    workers.check()?;
    Ok(coarse.with_attributes(graph.attributes().merged(&groups.map, groups.count)))
}

/// `weights` are those of the graph's arcs, unless they are `UNIT`.
fn contract_as<A: Summand, const UNIT: bool>(
    graph: &Graph,
    weights: &[A],
    groups: &Groups,
    wrap: fn(Vec<A>) -> EdgeWeights,
    workers: Workers,
) -> Result<Graph, Error> {
    let length = piece_length(groups.count, graph.size(), workers);
    let spans = (groups.chunks.iter()).flat_map(|chunk| {
        chunks(chunk.members.num_labels(), length).map(move |span| (chunk, span))
    });
    let new_merger = || Merger::<A, UNIT> {
        graph,
        weights,
        map: &groups.map,
        copied_neighbors: vec![0; MOST_COPIED + ROW_BLOCK],
        copied_weights: vec![A::default(); if UNIT { 0 } else { MOST_COPIED + ROW_BLOCK }],
        tally: Tally::new(groups.count),
    };
    let merge = |merger: &mut Merger<A, UNIT>, (chunk, span)| merger.merge(chunk, span);
    CoarseRows::gather((groups.count, wrap), spans, new_merger, merge, workers)
}

struct Merger<'a, A, const UNIT: bool> {
    graph: &'a Graph,
    weights: &'a [A],
    map: &'a [Vertex],
    copied_neighbors: Vec<Vertex>,
    copied_weights: Vec<A>,
    tally: Tally<A>,
}

impl<A: Summand, const UNIT: bool> Merger<'_, A, UNIT> {
    /// The rows of some consecutive groups of a chunk.
    #[inline(never)]
    fn merge(&mut self, chunk: &Chunk, span: Range<usize>) -> CoarseRows<A> {
        let graph = self.graph;
        let expected = span.len() * 3 * graph.num_edges().div_ceil(graph.num_vertices());
        let mut rows = CoarseRows::with_capacity(span.len(), expected);
        let mut ahead = chunk.members.starting_at(span.start).windows(LOOK_AHEAD);
        for group in span {
            let own = chunk.first_group + group as Vertex;
            let (mut vertex_weight, mut copied): (Weight, _) = (0, 0);
            for &member in chunk.members.of(group) {
                let v = chunk.first_vertex + member;
                if let Some(coming) = ahead.next() {
                    prefetch(
                        graph.offsets(),
                        (chunk.first_vertex + coming[LOOK_AHEAD - 1]) as usize,
                    );
                    graph.prefetch_row(chunk.first_vertex + coming[LOOK_AHEAD / 2]);
                }
                vertex_weight += graph.vertex_weight(v);
                let mut arcs = graph.arcs(v);
                while copied + arcs.len() > MOST_COPIED {
                    let middle = arcs.start + MOST_COPIED - copied;
                    self.copy(arcs.start..middle, copied);
                    self.tally_copied(MOST_COPIED, own);
                    (arcs.start, copied) = (middle, 0);
                }
                self.copy(arcs.clone(), copied);
                copied += arcs.len();
            }
            self.tally_copied(copied, own);
            rows.push(vertex_weight, self.tally.most_keys(), |row| {
                self.tally.drain(|u, weight| row.add_if(weight != A::default(), u, weight));
            });
        }
        rows
    }

    #[inline(always)]
    fn copy(&mut self, arcs: Range<usize>, to: usize) {
        copy_row(self.graph.all_neighbors(), arcs.clone(), &mut self.copied_neighbors[to..]);
        if !UNIT {
            copy_row(self.weights, arcs, &mut self.copied_weights[to..]);
        }
    }

    /// Adds those of the first `count` copied arcs that leave the group `own`.
    #[inline(always)]
    fn tally_copied(&mut self, count: usize, own: Vertex) {
        let neighbors = &mut self.copied_neighbors[..count];
        let weights = &mut self.copied_weights[..if UNIT { 0 } else { count }];
        let mut kept = 0;
        for arc in 0..count {
            let group = self.map[neighbors[arc] as usize];
            neighbors[kept] = group;
            if !UNIT {
                weights[kept] = weights[arc];
            }
            kept += usize::from(group != own);
        }
        let groups = neighbors[..kept].iter().copied();
        if UNIT {
            self.tally.add_all(groups.map(|group| (group, A::from_weight(1))));
        } else {
            self.tally.add_all(groups.zip(weights.iter().copied()));
        }
    }
}
