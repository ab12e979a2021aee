//! The rows of a coarse graph, which tasks build in pieces.

use std::mem::MaybeUninit;

use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, Weight};
use crate::runtime::{Workers, split_by_lengths};
use crate::tally::Summand;

/// The pieces of a wave. More keep the threads busier, and take more memory.
const PIECES_PER_THREAD: usize = 4;
/// The vertices and arcs that are read for one piece, which then stays in the cache.
const LARGEST_PIECE: usize = 100_000;
/// Room is set aside for at most this many times the arcs so far, since hubs often come first.
const MOST_GROWTH: usize = 16;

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

    /// The graph of `count` vertices whose consecutive pieces `build` makes from `spans`. They are
    /// built in waves, so that only a few pieces are ever held beside the graph.
    #[track_caller]
    pub fn gather<S: Send, I: Send>(
        (count, wrap): (usize, fn(Vec<A>) -> EdgeWeights),
        spans: impl Iterator<Item = I>,
        new_scratch: impl Fn() -> S,
        build: impl Fn(&mut S, I) -> Self + Sync,
        workers: Workers,
    ) -> Result<Graph, Error> {
        let (mut spans, mut scratch) = (spans.fuse(), Vec::new());
        let mut all = Self::with_capacity(0, 0);
        while all.vertex_weights.len() < count {
            let wave = spans.by_ref().take(PIECES_PER_THREAD * workers.threads());
            match workers.map_with(&mut scratch, &new_scratch, wave, &build)?.as_mut_slice() {
                [whole] if whole.vertex_weights.len() == count => std::mem::swap(&mut all, whole),
                pieces => all.append(pieces, count, workers)?,
            }
        }
        let Self { offsets, neighbors, weights, vertex_weights } = all;
        Ok(Graph::from_valid_parts(offsets, neighbors, wrap(weights), vertex_weights))
    }

    /// There will be `final_count` vertices in the end.
    fn append(
        &mut self,
        pieces: &[Self],
        final_count: usize,
        workers: Workers,
    ) -> Result<(), Error> {
        let counts: Vec<usize> = pieces.iter().map(|rows| rows.vertex_weights.len()).collect();
        let lengths: Vec<usize> = pieces.iter().map(|rows| rows.neighbors.len()).collect();
        let (held, first_arc) = (self.vertex_weights.len(), self.neighbors.len());
        let (count, arcs) =
            (held + counts.iter().sum::<usize>(), first_arc + lengths.iter().sum::<usize>());
        self.offsets.reserve_exact(final_count - held);
        self.vertex_weights.reserve_exact(final_count - held);
        if arcs > self.neighbors.capacity().min(self.weights.capacity()) {
            // The vertices to come are taken to be a little denser than those so far.
            let more = (arcs * (final_count - count) / count).min(MOST_GROWTH * arcs) * 9 / 8;
            self.neighbors.reserve_exact(arcs + more - first_arc);
            self.weights.reserve_exact(arcs + more - first_arc);
        }
        let vertices =
            room_for(&mut self.offsets, &counts).zip(room_for(&mut self.vertex_weights, &counts));
        let rows =
            room_for(&mut self.neighbors, &lengths).zip(room_for(&mut self.weights, &lengths));
        let starts = (lengths.iter())
            .scan(first_arc, |next, &length| Some(std::mem::replace(next, *next + length)));
        let tasks = pieces.iter().zip(starts).zip(vertices.zip(rows));
        workers.map(
            tasks,
            |((piece, start), ((ends, vertex_weights), (neighbors, weights)))| {
                write(ends, piece.offsets[1..].iter().map(|end| end + start as u32));
                write(vertex_weights, piece.vertex_weights.iter().copied());
                write(neighbors, piece.neighbors.iter().copied());
                write(weights, piece.weights.iter().copied());
            },
        )?;
        // SAFETY: every task has run, and each has filled its share of the four lists.
        unsafe {
            self.offsets.set_len(count + 1);
            self.vertex_weights.set_len(count);
            self.neighbors.set_len(arcs);
            self.weights.set_len(arcs);
        }
        Ok(())
    }
}

/// How many of a coarse graph's `count` vertices make a piece, if all take `size` reads.
pub(super) fn piece_length(count: usize, size: usize, workers: Workers) -> usize {
    workers.task_length(count, size).min(count.div_ceil(size.div_ceil(LARGEST_PIECE).max(1)).max(1))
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
