//! The rows of a coarse graph, which tasks build in pieces.

use std::mem::MaybeUninit;

use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, Weight};
use crate::runtime::{Workers, split_by_lengths};
use crate::tally::Summand;

/// Consecutive coarse vertices.
pub(super) struct CoarseRows<A> {
    /// They start at 0.
    offsets: Vec<u32>,
    vertex_weights: Vec<Weight>,
    neighbors: Vec<Vertex>,
    weights: Vec<A>,
}

/// The row that is being written.
pub(super) struct Row<'a, A> {
    neighbors: &'a mut [MaybeUninit<Vertex>],
    weights: &'a mut [MaybeUninit<A>],
    length: usize,
}

impl<A> Row<'_, A> {
    /// The arc is always written, since a branch here would be a coin toss.
    #[inline(always)]
    pub fn add_if(&mut self, stays: bool, neighbor: Vertex, weight: A) {
        self.neighbors[self.length].write(neighbor);
        self.weights[self.length].write(weight);
        self.length += usize::from(stays);
    }
}

impl<A: Summand> CoarseRows<A> {
    pub fn with_capacity(vertices: usize, arcs: usize) -> Self {
        let mut offsets = Vec::with_capacity(vertices + 1);
        offsets.push(0);
        Self {
            offsets,
            vertex_weights: Vec::with_capacity(vertices),
            neighbors: Vec::with_capacity(arcs),
            weights: Vec::with_capacity(arcs),
        }
    }

    /// Adds a vertex, to whose row `fill` offers up to `most` arcs.
    #[inline(always)]
    pub fn push(&mut self, vertex_weight: Weight, most: usize, fill: impl FnOnce(&mut Row<A>)) {
        self.neighbors.reserve(most);
        self.weights.reserve(most);
        let neighbors = &mut self.neighbors.spare_capacity_mut()[..most];
        let mut row =
            Row { neighbors, weights: &mut self.weights.spare_capacity_mut()[..most], length: 0 };
        fill(&mut row);
        let end = row.length + self.neighbors.len();
        // SAFETY: a row's length only passes places that have been written.
        unsafe {
            self.neighbors.set_len(end);
            self.weights.set_len(end);
        }
        self.offsets.push(end as u32);
        self.vertex_weights.push(vertex_weight);
    }

    /// The graph of all the pieces. Each is freed as soon as it is copied.
    pub fn join(
        mut pieces: Vec<Self>,
        wrap: fn(Vec<A>) -> EdgeWeights,
        workers: Workers,
    ) -> Result<Graph, Error> {
        let all = if pieces.len() == 1 { pieces.remove(0) } else { Self::copied(pieces, workers)? };
        Ok(Graph::from_valid_parts(all.offsets, all.neighbors, wrap(all.weights), all.vertex_weights))
    }

    fn copied(pieces: Vec<Self>, workers: Workers) -> Result<Self, Error> {
        let counts: Vec<usize> = pieces.iter().map(|rows| rows.vertex_weights.len()).collect();
        let lengths: Vec<usize> = pieces.iter().map(|rows| rows.neighbors.len()).collect();
        let (count, arcs) = (counts.iter().sum(), lengths.iter().sum());
        let mut all = Self::with_capacity(count, arcs);
        let vertices = room_for(&mut all.offsets, &counts)
            .zip(room_for(&mut all.vertex_weights, &counts));
        let rows = room_for(&mut all.neighbors, &lengths).zip(room_for(&mut all.weights, &lengths));
        let starts =
            lengths.iter().scan(0, |next, &length| Some(std::mem::replace(next, *next + length)));
        let tasks = pieces.into_iter().zip(starts).zip(vertices.zip(rows));
        workers.map(tasks, |((piece, start), ((ends, vertex_weights), (neighbors, weights)))| {
            write(ends, piece.offsets[1..].iter().map(|end| end + start as u32));
            write(vertex_weights, piece.vertex_weights);
            write(neighbors, piece.neighbors);
            write(weights, piece.weights);
        })?;
        // SAFETY: every task has run, and each has filled its share of the four lists.
        unsafe {
            all.offsets.set_len(count + 1);
            all.vertex_weights.set_len(count);
            all.neighbors.set_len(arcs);
            all.weights.set_len(arcs);
        }
        Ok(all)
    }
}

/// Clearing the memory first would be a pass on one thread.
fn room_for<'a, T>(
    list: &'a mut Vec<T>,
    lengths: &[usize],
) -> std::vec::IntoIter<&'a mut [MaybeUninit<T>]> {
    split_by_lengths(list.spare_capacity_mut(), lengths.iter().copied()).into_iter()
}

fn write<T>(room: &mut [MaybeUninit<T>], values: impl IntoIterator<Item = T>) {
    room.iter_mut().zip(values).for_each(|(place, value)| _ = place.write(value));
}
