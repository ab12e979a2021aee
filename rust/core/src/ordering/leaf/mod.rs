//! Greedy elimination of a small piece, by minimum degree or minimum fill.
//!
//! The piece's halo, its neighbours in the separators around it, counts in every degree but is not
//! eliminated. Rows are bit sets with a bit for each row of the matrix, so degrees are exact.

mod bits;
mod elimination;

use self::bits::{count, ones};
use super::reduction::ReducedGraph;
use crate::graph::Vertex;
use crate::refinement::GainBuckets;

/// A vertex takes a bit for each row that it stands for, but no more than this.
const WIDEST_VERTEX: usize = 16;
/// In a halo of more rows than this, rows share bits. That bounds the memory beside a hub.
const WIDEST_HALO: usize = 4096;
const UNSEEN: u32 = u32::MAX;

/// Which vertex is eliminated next.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum EliminationRule {
    /// The one with the fewest neighbours, its twins aside.
    Degree,
    /// The one that makes the fewest new edges, divided by the square root of its twins. A pair in
    /// the halo counts half: it is joined in the end, whatever the order.
    Fill,
}

/// The buffers, which are reused from one piece to the next.
#[derive(Default)]
pub(super) struct LeafOrderer {
    /// The first bit of each vertex in the piece or its halo; [`UNSEEN`] between pieces.
    bits: Vec<u32>,
    halo: Vec<Vertex>,
    /// For each first bit in the piece, the place of its vertex.
    places: Vec<u32>,
    /// Each vertex's first bit, and its number of bits.
    firsts: Vec<u32>,
    widths: Vec<u32>,
    /// The words of a row, and how many of them are the piece's own.
    words: usize,
    inner: usize,
    /// Each vertex's neighbours and itself, before any elimination.
    pattern: Vec<u64>,
    rows: Vec<u64>,
    /// The first bits of the vertices that are neither eliminated nor merged into a twin.
    heads: Vec<u64>,
    /// The bits of each head and its twins, and the next twin in its ring.
    sizes: Vec<u32>,
    rings: Vec<u32>,
    queue: GainBuckets,
    clique: Vec<u64>,
    touched: Vec<u32>,
    hashes: Vec<u64>,
    order: Vec<u32>,
    best: Vec<u32>,
}

impl LeafOrderer {
    pub fn width(reduced: &ReducedGraph, v: Vertex) -> usize {
        reduced.multiplicity(v).min(WIDEST_VERTEX)
    }

    /// Puts `vertices` in the best of the orders that `rules` give. If `ordered`, the order in
    /// which they stand is a candidate too.
    pub fn order(
        &mut self,
        reduced: &ReducedGraph,
        vertices: &mut [Vertex],
        rules: &[EliminationRule],
        ordered: bool,
    ) {
        self.load(reduced, vertices);
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("popcnt") {
            // SAFETY: the processor has the instruction.
            return unsafe { self.choose_with_popcnt(vertices, rules, ordered) };
        }
        self.choose(vertices, rules, ordered);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "popcnt")]
    fn choose_with_popcnt(
        &mut self,
        vertices: &mut [Vertex],
        rules: &[EliminationRule],
        ordered: bool,
    ) {
        self.choose(vertices, rules, ordered);
    }

    #[inline(always)]
    fn choose(&mut self, vertices: &mut [Vertex], rules: &[EliminationRule], ordered: bool) {
        let mut least = if ordered { self.count_as_given() } else { u64::MAX };
        self.best.clear();
        for &rule in rules {
            let entries = self.eliminate_all(rule);
            if entries < least {
                least = entries;
                self.best.clear();
                self.best.extend(self.order.iter().map(|&place| vertices[place as usize]));
            }
        }
        vertices[..self.best.len()].copy_from_slice(&self.best);
    }

    fn load(&mut self, reduced: &ReducedGraph, vertices: &[Vertex]) {
        let graph = &reduced.graph;
        self.bits.resize(graph.num_vertices(), UNSEEN);
        self.places.clear();
        self.widths.clear();
        for (place, &v) in (0..).zip(vertices) {
            let width = Self::width(reduced, v);
            self.bits[v as usize] = self.places.len() as u32;
            self.places.resize(self.places.len() + width, place);
            self.widths.push(width as u32);
        }
        self.inner = self.places.len().div_ceil(64);
        let mut outer = 0;
        for &u in vertices.iter().flat_map(|&v| graph.neighbors(v)) {
            if self.bits[u as usize] == UNSEEN {
                self.bits[u as usize] = (64 * self.inner + outer % WIDEST_HALO) as u32;
                outer += Self::width(reduced, u);
                self.halo.push(u);
            }
        }
        self.words = self.inner + outer.min(WIDEST_HALO + WIDEST_VERTEX).div_ceil(64);
        self.pattern.clear();
        self.pattern.resize(self.words * vertices.len(), 0);
        for (row, v) in self.pattern.chunks_exact_mut(self.words).zip(vertices) {
            for &u in graph.neighbors(*v).iter().chain([v]) {
                let bit = self.bits[u as usize] as usize;
                let run = ((1u128 << Self::width(reduced, u)) - 1) << (bit % 64);
                row[bit / 64] |= run as u64;
                if run >> 64 != 0 {
                    row[bit / 64 + 1] |= (run >> 64) as u64;
                }
            }
        }
        for v in self.halo.drain(..).chain(vertices.iter().copied()) {
            self.bits[v as usize] = UNSEEN;
        }
    }

    /// The entries of the piece's columns of the factor, if it is eliminated as it stands.
    #[inline(always)]
    fn count_as_given(&mut self) -> u64 {
        self.rows.clone_from(&self.pattern);
        let (mut entries, mut end) = (0, 0);
        for (place, &width) in self.widths.iter().enumerate() {
            let (done, later) = self.rows.split_at_mut((place + 1) * self.words);
            let row = &mut done[place * self.words..];
            end += width as usize;
            row[..end / 64].fill(0);
            if let Some(word) = row.get_mut(end / 64) {
                *word &= u64::MAX << (end % 64);
            }
            entries += column_entries(width, count(row));
            // A column passes its pattern to its parent in the elimination tree.
            if let Some(bit) = ones(&row[..self.inner]).next() {
                let parent = self.places[bit] as usize - place - 1;
                later[parent * self.words..]
                    .iter_mut()
                    .zip(&*row)
                    .for_each(|(to, from)| *to |= from);
            }
        }
        entries
    }
}

/// The entries below the diagonal of `size` twin columns with `degree` other neighbours.
#[inline(always)]
fn column_entries(size: u32, degree: u32) -> u64 {
    u64::from(size) * u64::from(2 * degree + size - 1) / 2
}

#[cfg(test)]
mod tests;
