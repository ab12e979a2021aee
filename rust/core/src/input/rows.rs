//! Rows of arcs on their way to becoming a graph: sorted, merged, and checked for symmetry.

use std::hash::{BuildHasher, RandomState};
use std::hint::select_unpredictable;
use std::ops::Range;

use super::Origin;
use super::values::Amount;
use crate::error::Error;
use crate::graph::Vertex;
use crate::runtime::{Workers, chunks, split_by_lengths};

/// Serial loops ask whether to stop after this many items.
pub(super) const CHECK_EVERY: usize = 1 << 16;

/// What a neighbour that a row lists twice means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Repeats {
    KeepLargest,
    /// As in a sparse matrix.
    Add,
    Refuse,
}

/// The offsets rise from 0 to the number of arcs, and every neighbour is in range.
#[derive(Debug)]
pub struct Rows<W> {
    pub offsets: Vec<u32>,
    pub neighbors: Vec<Vertex>,
    /// Empty when every arc weighs 1.
    pub weights: Vec<W>,
}

/// What one pass over the rows found.
#[derive(Default)]
struct Survey {
    loops: bool,
    repeats: bool,
    /// The hashes of the arcs that go up, less those of the arcs that go down.
    skew: u64,
}

impl<W: Amount> Rows<W> {
    /// Both directions of the `edges(range)` of all ranges in `0..items`, without the loops. The
    /// edges must be in range, the same on both calls, and at most `u32::MAX / 2`.
    pub fn from_edges<E: Iterator<Item = (Vertex, Vertex, W)>>(
        count: usize,
        items: usize,
        edges: impl Fn(Range<usize>) -> E,
        weighted: bool,
        workers: Workers,
    ) -> Result<Self, Error> {
        let mut offsets = Vec::new();
        let too_many = |_| Error::Graph(format!("there is no memory for {count} vertices"));
        offsets.try_reserve_exact(count + 2).map_err(too_many)?;
        for range in chunks(count + 2, CHECK_EVERY) {
            workers.check()?;
            offsets.resize(range.end, 0u32);
        }
        for range in chunks(items, CHECK_EVERY) {
            workers.check()?;
            edges(range).filter(|(v, u, _)| v != u).for_each(|(v, u, _)| {
                offsets[v as usize + 2] += 1;
                offsets[u as usize + 2] += 1;
            });
        }
        let mut arcs = 0;
        for offset in &mut offsets {
            arcs += *offset;
            *offset = arcs;
        }
        let mut neighbors = vec![0; arcs as usize];
        let mut weights = vec![W::default(); if weighted { arcs as usize } else { 0 }];
        for range in chunks(items, CHECK_EVERY) {
            workers.check()?;
            edges(range).filter(|(v, u, _)| v != u).for_each(|(v, u, weight)| {
                for (from, to) in [(v, u), (u, v)] {
                    // This runs from the row's start to its end, which is the next row's offset.
                    let next = &mut offsets[from as usize + 1];
                    neighbors[*next as usize] = to;
                    if weighted {
                        weights[*next as usize] = weight;
                    }
                    *next += 1;
                }
            });
        }
        offsets.pop();
        Ok(Self { offsets, neighbors, weights })
    }

    fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    fn arcs(&self, v: usize) -> Range<usize> {
        self.offsets[v] as usize..self.offsets[v + 1] as usize
    }

    fn weight(&self, arc: usize) -> W {
        self.weights.get(arc).copied().unwrap_or(W::ONE)
    }

    /// Sorted, symmetric rows with finite weights, no loop and no repeat.
    pub fn validated(
        mut self,
        repeats: Repeats,
        symmetrize: bool,
        origin: Origin,
        workers: Workers,
    ) -> Result<Self, Error> {
        let mut survey = self.sort_and_survey(workers)?;
        if survey.repeats && repeats == Repeats::Add && self.weights.is_empty() {
            self.weights = vec![W::ONE; self.neighbors.len()];
        }
        if survey.loops || survey.repeats {
            self.compact(repeats, origin, workers)?;
        }
        if let Some(arc) = self.weights.iter().position(|weight| !weight.is_finite()) {
            let v = self.offsets.partition_point(|&start| start as usize <= arc) - 1;
            let fault = format!("weighs {}; weights must be finite", self.weights[arc].number());
            return Err(origin.edge_error(v, self.neighbors[arc] as usize, &fault));
        }
        if survey.repeats {
            survey = self.sort_and_survey(workers)?;
        }
        if survey.skew != 0 && symmetrize {
            return self.mirrored(workers)?.validated(Repeats::KeepLargest, false, origin, workers);
        }
        if survey.skew != 0 || self.neighbors.len() % 2 == 1 {
            self.check_each_arc(origin, workers)?;
        }
        self.neighbors.shrink_to_fit();
        Ok(self)
    }

    /// Looking up each arc's reverse would miss the cache, so symmetry is tested by a sum of
    /// hashes. They are keyed afresh in each call, so no input can be made to pass.
    fn sort_and_survey(&mut self, workers: Workers) -> Result<Survey, Error> {
        let state = RandomState::new();
        let keys = [0, 1, 2].map(|index| state.hash_one(index));
        let (count, offsets) = (self.count(), &self.offsets);
        let ranges = chunks(count, workers.task_length(count, count + self.neighbors.len()));
        let lengths = ranges.clone().map(|rows| (offsets[rows.end] - offsets[rows.start]) as usize);
        let weighted = usize::from(!self.weights.is_empty());
        let weights = split_by_lengths(&mut self.weights, lengths.clone().map(|n| n * weighted));
        let tasks = ranges.zip(split_by_lengths(&mut self.neighbors, lengths)).zip(weights);
        let surveys = workers.map(tasks, |((rows, neighbors), weights)| {
            let (mut survey, mut pairs) = (Survey::default(), Vec::new());
            let base = offsets[rows.start];
            for v in rows {
                let arcs = (offsets[v] - base) as usize..(offsets[v + 1] - base) as usize;
                let row = neighbors[arcs.clone()].iter().copied();
                let rises = if weights.is_empty() {
                    survey.add_row(v as Vertex, row.map(|u| (u, 0)), keys)
                } else {
                    let bits = weights[arcs.clone()].iter().map(|weight| weight.bits());
                    survey.add_row(v as Vertex, row.zip(bits), keys)
                };
                if !rises {
                    let row = &mut neighbors[arcs.clone()];
                    sort_row(row, weights.get_mut(arcs).unwrap_or_default(), &mut pairs);
                    survey.repeats |= !row.is_sorted_by(|a, b| a < b);
                }
            }
            survey
        })?;
        Ok(surveys.into_iter().fold(Survey::default(), |all, one| Survey {
            loops: all.loops | one.loops,
            repeats: all.repeats | one.repeats,
            skew: all.skew.wrapping_add(one.skew),
        }))
    }

    /// Drops the loops and merges the repeats of sorted rows, in place.
    fn compact(&mut self, repeats: Repeats, origin: Origin, workers: Workers) -> Result<(), Error> {
        let (mut start, mut kept, weighted) = (0, 0, !self.weights.is_empty());
        for v in 0..self.count() {
            if v % CHECK_EVERY == 0 {
                workers.check()?;
            }
            let (end, mut previous) = (self.offsets[v + 1] as usize, None);
            for arc in start..end {
                let u = self.neighbors[arc];
                if u as usize == v {
                    continue;
                }
                if previous.replace(u) != Some(u) {
                    self.neighbors[kept] = u;
                    if weighted {
                        self.weights[kept] = self.weights[arc];
                    }
                    kept += 1;
                } else if repeats == Repeats::Refuse {
                    return Err(origin.edge_error(v, u as usize, "is listed twice"));
                } else if weighted {
                    let merge = if repeats == Repeats::Add { W::plus } else { W::larger };
                    self.weights[kept - 1] = merge(self.weights[kept - 1], self.weights[arc]);
                }
            }
            (start, self.offsets[v + 1]) = (end, kept as u32);
        }
        self.neighbors.truncate(kept);
        self.weights.truncate(kept);
        Ok(())
    }

    /// Every arc together with its reverse.
    fn mirrored(self, workers: Workers) -> Result<Self, Error> {
        check_arc_count(2 * self.neighbors.len() as u64)?;
        let rows = &self;
        let row = move |v| {
            rows.arcs(v).map(move |arc| (v as Vertex, rows.neighbors[arc], rows.weight(arc)))
        };
        let edges = move |range: Range<usize>| range.flat_map(row);
        Self::from_edges(self.count(), self.count(), edges, !self.weights.is_empty(), workers)
    }

    /// Names the first arc whose reverse is missing or differs.
    fn check_each_arc(&self, origin: Origin, workers: Workers) -> Result<(), Error> {
        for v in 0..self.count() {
            if v % CHECK_EVERY == 0 {
                workers.check()?;
            }
            for arc in self.arcs(v) {
                let (u, weight) = (self.neighbors[arc] as usize, self.weight(arc));
                let place = self.neighbors[self.arcs(u)].binary_search(&(v as Vertex));
                let mut fault = match place.map(|place| self.weight(self.arcs(u).start + place)) {
                    Ok(reverse) if reverse == weight => continue,
                    Ok(reverse) => {
                        let (weight, reverse) = (weight.number(), reverse.number());
                        format!("weighs {weight} in one direction and {reverse} in the other")
                    }
                    Err(_) => "is given in one direction only".into(),
                };
                if matches!(origin, Origin::Arrays) {
                    fault += "; symmetrize=True keeps each edge with the larger of its weights";
                }
                return Err(origin.edge_error(v, u, &fault));
            }
        }
        Ok(())
    }
}

impl Survey {
    /// Takes in the arcs of `v`, as neighbours and the bits of weights. Returns whether they rise.
    #[inline(always)]
    fn add_row(
        &mut self,
        v: Vertex,
        arcs: impl Iterator<Item = (Vertex, u64)>,
        keys: [u64; 3],
    ) -> bool {
        let fold = |a: u64, b: u64| {
            let product = u128::from(a) * u128::from(b);
            product as u64 ^ (product >> 64) as u64
        };
        let hash = |ends: u64, weight: u64| fold(fold(ends ^ keys[0], weight ^ keys[1]), keys[2]);
        let (mut skew, mut previous, mut rises) = (self.skew, -1, true);
        for (u, weight) in arcs {
            rises &= previous < i64::from(u);
            previous = u.into();
            if u == v {
                self.loops = true;
                continue;
            }
            let ends = u64::from(v) << 32 | u64::from(u);
            let hash = hash(select_unpredictable(v < u, ends, ends.rotate_left(32)), weight);
            skew = skew.wrapping_add(select_unpredictable(v < u, hash, hash.wrapping_neg()));
        }
        self.skew = skew;
        rises
    }
}

#[inline(never)]
fn sort_row<W: Amount>(row: &mut [Vertex], weights: &mut [W], pairs: &mut Vec<(Vertex, W)>) {
    if weights.is_empty() {
        return row.sort_unstable();
    }
    pairs.clear();
    pairs.extend(row.iter().copied().zip(weights.iter().copied()));
    // A stable sort, so that repeated fractions add up in the order given.
    pairs.sort_by_key(|pair| pair.0);
    for (index, &pair) in pairs.iter().enumerate() {
        (row[index], weights[index]) = pair;
    }
}

pub fn check_arc_count(arcs: u64) -> Result<(), Error> {
    if arcs > u32::MAX.into() {
        return Err(Error::Graph(format!("a graph holds at most {} edges", u32::MAX / 2)));
    }
    Ok(())
}
