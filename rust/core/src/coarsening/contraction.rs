//! Contraction: one vertex per group, with vertex and edge weights summed. Edges of weight 0 go.

use std::ops::Range;

use super::groups::{Chunk, Groups};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, Weight, prefetch};
use crate::runtime::{Workers, chunks, split_by_lengths};
use crate::tally::{Summand, Tally};

/// The rows of a group are scattered, so they are fetched up to this many members early.
const LOOK_AHEAD: usize = 16;

pub fn contract(graph: &Graph, groups: &Groups, workers: Workers) -> Result<Graph, Error> {
    match graph.edge_weights() {
        EdgeWeights::Wide(_) => contract_as(graph, groups, EdgeWeights::Wide, workers),
        _ => contract_as(graph, groups, EdgeWeights::Narrow, workers),
    }
}

/// Consecutive groups of one chunk, which one task contracts.
struct GroupSpan<'a> {
    chunk: &'a Chunk,
    groups: Range<usize>,
}

/// Where a task writes each coarse vertex's weight, and the end of its row.
struct CoarseVertices<'a> {
    ends: &'a mut [u32],
    vertex_weights: &'a mut [Weight],
}

/// The arcs of consecutive coarse vertices.
struct CoarseRows<A> {
    neighbors: Vec<Vertex>,
    weights: Vec<A>,
}

fn contract_as<A: Summand>(
    graph: &Graph,
    groups: &Groups,
    wrap: fn(Vec<A>) -> EdgeWeights,
    workers: Workers,
) -> Result<Graph, Error> {
    let length = workers.task_length(groups.count, graph.size());
    let spans: Vec<GroupSpan> = (groups.chunks.iter())
        .flat_map(|chunk| {
            chunks(chunk.members.num_labels(), length)
                .map(move |groups| GroupSpan { chunk, groups })
        })
        .collect();
    let span_lengths = || spans.iter().map(|span| span.groups.len());
    let mut offsets = vec![0; groups.count + 1];
    let mut vertex_weights = vec![0; groups.count];
    let outputs = split_by_lengths(&mut offsets[1..], span_lengths())
        .into_iter()
        .zip(split_by_lengths(&mut vertex_weights, span_lengths()))
        .map(|(ends, vertex_weights)| CoarseVertices { ends, vertex_weights });
    let new_tally = || Tally::new(groups.count);
    let mut rows = workers.map_with(
        &mut Vec::new(),
        new_tally,
        spans.iter().zip(outputs),
        |tally, task| {
            let (span, output) = task;
            merge_rows(graph, &groups.map, span, tally, output)
        },
    )?;

    let CoarseRows { neighbors, weights } = if rows.len() == 1 {
        rows.remove(0)
    } else {
        let ends = split_by_lengths(&mut offsets[1..], span_lengths());
        concatenate(rows, ends, workers)?
    };
    let attributes = graph.attributes().merged(&groups.map, groups.count);
    Ok(Graph::from_valid_parts(offsets, neighbors, wrap(weights), vertex_weights)
        .with_attributes(attributes))
}

fn merge_rows<A: Summand>(
    graph: &Graph,
    map: &[Vertex],
    span: &GroupSpan,
    tally: &mut Tally<A>,
    CoarseVertices { ends, vertex_weights }: CoarseVertices,
) -> CoarseRows<A> {
    let (chunk, span) = (span.chunk, span.groups.clone());
    let expected = span.len() * 2 * graph.num_edges().div_ceil(graph.num_vertices()) * 2;
    let (mut neighbors, mut weights) =
        (Vec::with_capacity(expected), Vec::<A>::with_capacity(expected));
    let mut ahead = chunk.members.starting_at(span.start).windows(LOOK_AHEAD);
    for ((group, end), vertex_weight) in span.zip(ends).zip(vertex_weights) {
        let mut sum = 0;
        for &member in chunk.members.of(group) {
            let v = chunk.first_vertex + member;
            if let Some(coming) = ahead.next() {
                prefetch(graph.offsets(), (chunk.first_vertex + coming[LOOK_AHEAD - 1]) as usize);
                graph.prefetch_row(chunk.first_vertex + coming[LOOK_AHEAD / 2]);
            }
            sum += graph.vertex_weight(v);
            tally.add_row(graph, v, |u, _| map[u as usize]);
        }
        *vertex_weight = sum;
        tally.take(chunk.first_group + group as Vertex);
        neighbors.reserve(tally.most_keys());
        weights.reserve(tally.most_keys());
        let mut count = neighbors.len();
        let (neighbor_room, weight_room): (*mut Vertex, *mut A) =
            (neighbors.as_mut_ptr(), weights.as_mut_ptr());
        // SAFETY: both have room for every key, and every place below `count` gets written.
        unsafe {
            tally.drain(|neighbor, weight| {
                neighbor_room.add(count).write(neighbor);
                weight_room.add(count).write(weight);
                count += usize::from(weight != A::default());
            });
            neighbors.set_len(count);
            weights.set_len(count);
        }
        *end = count as u32;
    }
    CoarseRows { neighbors, weights }
}

/// Joins the pieces, and shifts each piece's row `ends` to match.
fn concatenate<A: Summand>(
    pieces: Vec<CoarseRows<A>>,
    ends: Vec<&mut [u32]>,
    workers: Workers,
) -> Result<CoarseRows<A>, Error> {
    let lengths: Vec<usize> = pieces.iter().map(|rows| rows.neighbors.len()).collect();
    let total = lengths.iter().sum();
    let (mut neighbors, mut weights) = (vec![0; total], vec![A::default(); total]);
    let starts =
        lengths.iter().scan(0, |next, &count| Some(std::mem::replace(next, *next + count)));
    let outputs = split_by_lengths(&mut neighbors, lengths.iter().copied())
        .into_iter()
        .zip(split_by_lengths(&mut weights, lengths.iter().copied()));
    let tasks = pieces.into_iter().zip(outputs).zip(ends.into_iter().zip(starts));
    workers.map(tasks, |((piece, (neighbors, weights)), (ends, start))| {
        neighbors.copy_from_slice(&piece.neighbors);
        weights.copy_from_slice(&piece.weights);
        ends.iter_mut().for_each(|end| *end += start as u32);
    })?;
    Ok(CoarseRows { neighbors, weights })
}
