//! Graphs from the caller's arrays. Each value is read once and the copy is what gets checked, so
//! an array that changes meanwhile cannot yield an invalid graph.

use std::ops::Range;

use super::rows::{Repeats, Rows, check_arc_count};
use super::values::{Amount, Values};
use super::{InputGraph, Origin, RawRows, VertexData};
use crate::error::Error;
use crate::graph::{MOST_VERTICES, Vertex};
use crate::runtime::Workers;

/// Vertex numbers or offsets, in the caller's width.
#[derive(Debug, Clone, Copy)]
pub enum Indices<'a> {
    Narrow(&'a [i32]),
    Unsigned(&'a [u32]),
    Wide(&'a [i64]),
}

/// Weights, in the caller's type.
#[derive(Debug, Clone, Copy)]
pub enum Amounts<'a> {
    Ones,
    Integers(&'a [i64]),
    Reals(&'a [f64]),
}

/// Rows in compressed sparse form, each in any order. The diagonal is ignored.
#[derive(Debug, Clone, Copy)]
pub struct Csr<'a> {
    pub offsets: Indices<'a>,
    pub neighbors: Indices<'a>,
    pub weights: Amounts<'a>,
    pub repeats: Repeats,
    /// Keep every arc as an edge with the larger of its two weights, where asymmetry is otherwise
    /// an error.
    pub symmetrize: bool,
}

impl Indices<'_> {
    pub fn count(self) -> usize {
        match self {
            Self::Narrow(values) => values.len(),
            Self::Unsigned(values) => values.len(),
            Self::Wide(values) => values.len(),
        }
    }

    #[inline]
    pub fn get(self, index: usize) -> i64 {
        match self {
            Self::Narrow(values) => values[index].into(),
            Self::Unsigned(values) => values[index].into(),
            Self::Wide(values) => values[index],
        }
    }

    /// A copy, and the first place whose value is not in `0..bound`.
    fn copy_below(self, bound: u64, workers: Workers) -> Result<(Vec<u32>, Option<usize>), Error> {
        let mut copy = vec![0; self.count()];
        let length = workers.task_length(copy.len(), copy.len());
        let faults = workers.map(copy.chunks_mut(length).enumerate(), |(task, piece)| {
            let start = task * length;
            let fault = match self {
                Self::Narrow(values) => copy_piece(&values[start..], piece, bound),
                Self::Unsigned(values) => copy_piece(&values[start..], piece, bound),
                Self::Wide(values) => copy_piece(&values[start..], piece, bound),
            };
            fault.map(|place| start + place)
        })?;
        Ok((copy, faults.into_iter().flatten().next()))
    }
}

fn copy_piece<I: Copy + Into<i64>>(values: &[I], copy: &mut [u32], bound: u64) -> Option<usize> {
    // `u32::MAX` stands for whatever does not fit, and is never in range.
    let bound = bound.min(u32::MAX.into()) as u32;
    let mut faulty = false;
    for (slot, &value) in copy.iter_mut().zip(values) {
        *slot = u32::try_from(value.into()).unwrap_or(u32::MAX);
        faulty |= *slot >= bound;
    }
    if faulty { copy.iter().position(|&value| value >= bound) } else { None }
}

impl Amounts<'_> {
    /// How many values are stored.
    pub fn count(self) -> usize {
        match self {
            Self::Ones => 0,
            Self::Integers(values) => values.len(),
            Self::Reals(values) => values.len(),
        }
    }

    pub(super) fn are_ones(self) -> bool {
        match self {
            Self::Ones => true,
            Self::Integers(values) => values.iter().all(|&value| value == 1),
            Self::Reals(values) => values.iter().all(|&value| value == 1.0),
        }
    }

    pub fn to_values(self) -> Values {
        match self {
            Self::Ones => Values::Ones,
            Self::Integers(values) => Values::Integers(values.to_vec()),
            Self::Reals(values) => Values::Reals(values.to_vec()),
        }
    }

    /// A copy of `count` edge weights, or no copy at all if they are ones.
    fn copy(self, count: usize, of: &str, workers: Workers) -> Result<Values, Error> {
        match self {
            Self::Ones => Ok(Values::Ones),
            Self::Integers(values) => copy_weights(values, count, of, workers),
            Self::Reals(values) => copy_weights(values, count, of, workers),
        }
    }
}

fn copy_weights<W: Amount>(
    values: &[W],
    count: usize,
    of: &str,
    workers: Workers,
) -> Result<Values, Error> {
    if values.len() != count {
        let cause = format!("there are {} edge weights for {count} {of}", values.len());
        return Err(Error::Graph(cause));
    }
    let length = workers.task_length(count, count);
    // No early exit within a block, so that the comparison is vectorized.
    let ones = |block: &[W]| block.iter().fold(true, |all, &weight| all & (weight == W::ONE));
    let pieces = workers.map(values.chunks(length), |piece| piece.chunks(512).all(ones))?;
    if !pieces.contains(&false) {
        return Ok(Values::Ones);
    }
    let mut copy = vec![W::default(); count];
    let pieces = copy.chunks_mut(length).zip(values.chunks(length));
    workers.map(pieces, |(copy, values)| copy.copy_from_slice(values))?;
    Ok(W::wrap(copy))
}

fn check_vertex_count(count: usize) -> Result<(), Error> {
    if count > MOST_VERTICES {
        let cause = format!("a graph holds at most {MOST_VERTICES} vertices, not {count}");
        return Err(Error::Graph(cause));
    }
    Ok(())
}

pub fn copy_offsets(given: Indices, arcs: usize, workers: Workers) -> Result<Vec<u32>, Error> {
    let (offsets, _) = given.copy_below(arcs as u64 + 1, workers)?;
    let cause = match offsets[..] {
        [] => "indptr is empty; it needs one entry more than there are vertices".into(),
        [first, ..] if first != 0 => format!("indptr starts at {}, not at 0", given.get(0)),
        [.., last] if last as usize != arcs => {
            let last = given.get(offsets.len() - 1);
            format!("indptr ends at {last}, but there are {arcs} indices")
        }
        _ => match offsets.windows(2).position(|ends| ends[0] > ends[1] || ends[1] as usize > arcs)
        {
            None => return Ok(offsets),
            Some(v) => {
                let (start, end) = (given.get(v), given.get(v + 1));
                format!("indptr must rise to {arcs}, but goes from {start} to {end} at vertex {v}")
            }
        },
    };
    Err(Error::Graph(cause))
}

impl InputGraph {
    pub(super) fn from_csr_arrays(
        origin: Origin,
        csr: Csr,
        vertices: VertexData,
        workers: Workers,
    ) -> Result<Self, Error> {
        let (count, arcs) = (csr.offsets.count().saturating_sub(1), csr.neighbors.count());
        check_vertex_count(count)?;
        check_arc_count(arcs as u64)?;
        let offsets = copy_offsets(csr.offsets, arcs, workers)?;
        let (neighbors, fault) = csr.neighbors.copy_below(count as u64, workers)?;
        if let Some(arc) = fault {
            let v = offsets.partition_point(|&start| start as usize <= arc) - 1;
            let (u, last) = (csr.neighbors.get(arc), count - 1);
            let cause = format!("vertex {v} has neighbour {u}, but the vertices are 0 to {last}");
            return Err(Error::Graph(cause));
        }
        let weights = csr.weights.copy(arcs, "indices", workers)?;
        let rows = RawRows {
            offsets,
            neighbors,
            weights,
            repeats: csr.repeats,
            symmetrize: csr.symmetrize,
        };
        Self::from_rows(rows, vertices, origin, workers)
    }

    /// `ends` holds each edge's two vertices in turn. An edge given twice keeps its largest weight,
    /// and loops are ignored.
    pub(super) fn from_ends(
        count: usize,
        ends: Indices,
        weights: Amounts,
        vertices: VertexData,
        workers: Workers,
    ) -> Result<Self, Error> {
        check_vertex_count(count)?;
        check_arc_count(ends.count() as u64)?;
        if ends.count() % 2 == 1 {
            return Err(Error::Graph("the last edge has only one end".into()));
        }
        let (copy, fault) = ends.copy_below(count as u64, workers)?;
        if let Some(edge) = fault.map(|place| place / 2) {
            let (v, u) = (ends.get(2 * edge), ends.get(2 * edge + 1));
            return Err(Error::Graph(format!(
                "edge {edge} is ({v}, {u}), but vertices must be at least 0 and below {count}"
            )));
        }
        match weights.copy(copy.len() / 2, "edges", workers)? {
            Values::Ones => from_pairs::<i64>(count, copy, Vec::new(), vertices, workers),
            Values::Integers(weights) => from_pairs(count, copy, weights, vertices, workers),
            Values::Reals(weights) => from_pairs(count, copy, weights, vertices, workers),
        }
    }
}

fn from_pairs<W: Amount>(
    count: usize,
    ends: Vec<Vertex>,
    weights: Vec<W>,
    vertices: VertexData,
    workers: Workers,
) -> Result<InputGraph, Error> {
    let edge = |e: usize| (ends[2 * e], ends[2 * e + 1], weights.get(e).copied().unwrap_or(W::ONE));
    let edges = |range: Range<usize>| range.map(edge);
    let rows = Rows::from_edges(count, ends.len() / 2, edges, !weights.is_empty(), workers)?;
    drop((ends, weights));
    let rows = rows.validated(Repeats::KeepLargest, false, Origin::Arrays, workers)?;
    InputGraph::from_validated(rows, vertices, Origin::Arrays)
}
