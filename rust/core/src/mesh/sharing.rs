//! The graph of the rows that share columns. Cells that share nodes give the dual graph, and nodes
//! that share a cell the nodal graph.

use std::ops::Range;

use super::Incidence;
use crate::error::Error;
use crate::graph::Vertex;
use crate::input::{InputGraph, Origin, RawRows, Values, VertexData, check_arc_count};
use crate::runtime::{MemoryMeter, Workers, chunks};

/// Rows in a task. Shorter tasks answer Ctrl-C sooner, and longer ones cost less to hand out.
const TASK_LENGTH: usize = 4096;
/// A column in more rows than this is a hub, such as the centre of a fan. Walking it from each of
/// its rows takes quadratic time; avoiding it costs a comparison of rows for each candidate.
const HUB_DEGREE: usize = 256;
const BYTES_PER_ARC: usize = size_of::<Vertex>();

/// A vertex per cell, and an edge between cells with at least `common` nodes in common.
pub fn dual_graph(
    cells: &Incidence,
    common: u32,
    vertices: VertexData,
    workers: Workers,
) -> Result<InputGraph, Error> {
    sharing_graph([cells, &cells.transposed(workers)?], common, vertices, workers)
}

/// The same, for a caller that has the transpose.
pub fn sharing_graph(
    [rows, columns]: [&Incidence; 2],
    common: u32,
    vertices: VertexData,
    workers: Workers,
) -> Result<InputGraph, Error> {
    Sharing { rows, columns, common: common.max(1) }.graph(vertices, workers)
}

/// A vertex per node, and an edge between nodes of the same cell.
pub fn nodal_graph(cells: &Incidence, workers: Workers) -> Result<InputGraph, Error> {
    sharing_graph([&cells.transposed(workers)?, cells], 1, VertexData::default(), workers)
}

/// The graph of `count` vertices with these edges, each of which is listed once.
pub fn graph_of_edges(
    count: usize,
    edges: &[[Vertex; 2]],
    vertices: VertexData,
    workers: Workers,
) -> Result<InputGraph, Error> {
    check_arc_count(2 * edges.len() as u64)?;
    MemoryMeter::default().add(2 * BYTES_PER_ARC * edges.len())?;
    // Each offset starts at the end of its row, and falls to the start as the row is filled.
    let mut offsets = vec![0u32; count + 1];
    for &end in edges.as_flattened() {
        offsets[end as usize] += 1;
    }
    for v in 0..count {
        offsets[v + 1] += offsets[v];
    }
    let mut neighbors = vec![0; 2 * edges.len()];
    for (v, u) in edges.iter().rev().flat_map(|&[v, u]| [(v, u), (u, v)]) {
        offsets[v as usize] -= 1;
        neighbors[offsets[v as usize] as usize] = u;
    }
    let rows = RawRows::simple(offsets, neighbors, Values::Ones);
    InputGraph::from_rows(rows, vertices, Origin::Arrays, workers)
}

struct Sharing<'a> {
    rows: &'a Incidence,
    columns: &'a Incidence,
    common: u32,
}

/// How many columns each row shares with the present one, counted from `floor`. Raising the floor
/// clears every count at once. It rises by the length of each row, so it fits the offsets' type.
struct SharedCounts {
    counts: Vec<u32>,
    floor: u32,
}

impl Sharing<'_> {
    fn graph(&self, vertices: VertexData, workers: Workers) -> Result<InputGraph, Error> {
        if self.common == 1 {
            // Each column is a clique. One that cannot fit is refused before it takes the memory.
            let degrees = (0..self.columns.num_rows() as u32).map(|c| self.columns.row(c).len());
            let most = degrees.max().unwrap_or(0) as u64;
            check_arc_count(most * most.saturating_sub(1))?;
        }
        let (count, growth) = (self.rows.num_rows(), &MemoryMeter::default());
        let pieces = workers.map_with(
            &mut Vec::new(),
            || SharedCounts { counts: vec![0; count], floor: 0 },
            chunks(count, TASK_LENGTH),
            |shared_counts, range| self.piece(range, shared_counts, growth, workers),
        )?;
        let pieces: Vec<_> = pieces.into_iter().collect::<Result<_, _>>()?;
        let arcs: u64 = pieces.iter().map(|(_, neighbors)| neighbors.len() as u64).sum();
        check_arc_count(arcs)?;
        let mut offsets = Vec::with_capacity(count + 1);
        offsets.push(0);
        let mut neighbors = Vec::with_capacity(arcs as usize);
        for (ends, piece) in pieces {
            offsets.extend(ends.iter().map(|&end| (neighbors.len() + end) as u32));
            neighbors.extend(piece);
        }
        let rows = RawRows::simple(offsets, neighbors, Values::Ones);
        InputGraph::from_rows(rows, vertices, Origin::Arrays, workers)
    }

    /// Where each row of `range` ends, and their neighbours.
    fn piece(
        &self,
        range: Range<usize>,
        shared_counts: &mut SharedCounts,
        growth: &MemoryMeter,
        workers: Workers,
    ) -> Result<(Vec<usize>, Vec<Vertex>), Error> {
        let mut ends = Vec::with_capacity(range.len());
        let mut neighbors = Vec::with_capacity(self.rows.num_entries().min(4 * range.len()));
        let (mut found, mut counted) = (Vec::new(), 0);
        for row in range.start as u32..range.end as u32 {
            let own = self.rows.row(row);
            let visits: usize = own.iter().map(|&column| self.columns.row(column).len()).sum();
            let is_heavy = visits > HUB_DEGREE * own.len();
            if is_heavy {
                workers.check()?;
            }
            let length = if is_heavy && self.common > 1 {
                self.compare(own, &mut found)
            } else {
                if found.len() < visits {
                    found.resize(visits, 0);
                }
                self.count(own, shared_counts, &mut found)
            };
            found[..length].sort_unstable();
            neighbors.extend(found[..length].iter().filter(|&&other| other != row));
            ends.push(neighbors.len());
            if neighbors.capacity() > counted {
                growth.add(BYTES_PER_ARC * (neighbors.capacity() - counted))?;
                counted = neighbors.capacity();
            }
        }
        Ok((ends, neighbors))
    }

    /// Puts the rows that share enough of `own` at the start of `found`, and returns their number.
    #[inline]
    fn count(&self, own: &[u32], shared_counts: &mut SharedCounts, found: &mut [Vertex]) -> usize {
        let (floor, counts) = (shared_counts.floor, &mut shared_counts.counts[..]);
        let (enough, mut length) = (floor.saturating_add(self.common), 0);
        for &column in own {
            for &other in self.columns.row(column) {
                let count = &mut counts[other as usize];
                *count = floor.max(*count) + 1;
                // Without a branch, which would be mispredicted for every neighbour.
                found[length] = other;
                length += usize::from(*count == enough);
            }
        }
        shared_counts.floor += own.len() as u32;
        length
    }

    /// As [`Self::count`], without walking the `common - 1` longest columns: a neighbour is in at
    /// least one of the others.
    #[cold]
    fn compare(&self, own: &[u32], found: &mut Vec<Vertex>) -> usize {
        let mut shortest = own.to_vec();
        shortest.sort_by_key(|&column| self.columns.row(column).len());
        shortest.truncate((own.len() + 1).saturating_sub(self.common as usize));
        found.clear();
        found.extend(shortest.iter().flat_map(|&column| self.columns.row(column)));
        found.sort_unstable();
        found.dedup();
        found.retain(|&other| {
            let shared = self.rows.row(other).iter().filter(|column| own.contains(column));
            shared.count() >= self.common as usize
        });
        found.len()
    }
}
