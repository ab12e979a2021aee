//! Greedy elimination of a small piece, by minimum degree or minimum fill.
//!
//! The piece's halo, its neighbours in the separators around it, counts in every degree but is not
//! eliminated. Rows are bit sets with a bit for each row of the matrix, so degrees are exact.

use super::reduction::Reduced;
use crate::graph::Vertex;
use crate::refinement::GainBuckets;

/// Twins past this many take no further bits.
const WIDEST_VERTEX: usize = 16;
/// A halo past this many bits shares them, which bounds the memory beside a hub.
const WIDEST_HALO: usize = 4096;
const UNSEEN: u32 = u32::MAX;

/// Which vertex is eliminated next.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Rule {
    /// The one with the fewest neighbours, its twins aside.
    Degree,
    /// The one that makes the fewest new edges, divided by the square root of its twins. A pair in
    /// the halo counts half: it is joined in the end, whatever the order.
    Fill,
}

/// The buffers, which are reused from one piece to the next.
#[derive(Default)]
pub(super) struct Leaf {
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

impl Leaf {
    pub fn width(reduced: &Reduced, v: Vertex) -> usize {
        reduced.multiplicity(v).min(WIDEST_VERTEX)
    }

    /// Puts `vertices` in the best of the orders that `rules` give. If `ordered`, the order in which
    /// they stand is a candidate too.
    pub fn order(
        &mut self,
        reduced: &Reduced,
        vertices: &mut [Vertex],
        rules: &[Rule],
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
    fn choose_with_popcnt(&mut self, vertices: &mut [Vertex], rules: &[Rule], ordered: bool) {
        self.choose(vertices, rules, ordered);
    }

    #[inline(always)]
    fn choose(&mut self, vertices: &mut [Vertex], rules: &[Rule], ordered: bool) {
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

    fn load(&mut self, reduced: &Reduced, vertices: &[Vertex]) {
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

    /// Fills `order`, and returns the entries of the piece's columns of the factor.
    #[inline(always)]
    fn eliminate_all(&mut self, rule: Rule) -> u64 {
        let length = self.widths.len() as u32;
        self.rows.clone_from(&self.pattern);
        self.sizes.clone_from(&self.widths);
        self.rings.clear();
        self.rings.extend(0..length);
        self.heads.clear();
        self.heads.resize(self.inner, 0);
        self.firsts.clear();
        let mut bit = 0;
        for &width in &self.widths {
            self.heads[bit / 64] |= 1 << (bit % 64);
            self.firsts.push(bit as u32);
            bit += width as usize;
        }
        self.queue.clear();
        self.order.clear();
        for place in 0..length {
            self.rate(place, rule, 0);
        }
        let mut entries = 0;
        while let Some(pivot) = self.queue.pop() {
            entries += self.eliminate(pivot, rule);
        }
        entries
    }

    #[inline(always)]
    fn eliminate(&mut self, pivot: u32, rule: Rule) -> u64 {
        let words = self.words;
        self.clique.clear();
        self.clique.extend_from_slice(&self.rows[pivot as usize * words..][..words]);
        let (first, mut size) = (self.order.len(), self.retire(pivot));
        self.touched.clear();
        for word in 0..self.inner {
            for bit in ones(&[self.clique[word] & self.heads[word]]) {
                let place = self.places[64 * word + bit];
                let (row, mut beyond) = (&mut self.rows[place as usize * words..][..words], 0);
                for (own, &shared) in row.iter_mut().zip(&self.clique) {
                    beyond |= *own & !shared;
                    *own |= shared;
                }
                // With no neighbour outside the clique, it makes no fill now.
                if beyond == 0 {
                    size += self.retire(place);
                } else {
                    self.touched.push(place);
                }
            }
        }
        for &place in &self.order[first..] {
            let start = self.firsts[place as usize] as usize;
            for bit in start..start + self.widths[place as usize] as usize {
                let keep = !(1 << (bit % 64));
                self.clique[bit / 64] &= keep;
                for &other in &self.touched {
                    self.rows[other as usize * words + bit / 64] &= keep;
                }
            }
        }
        self.merge_twins();
        let halo = count(&self.clique[self.inner..]);
        for index in 0..self.touched.len() {
            self.rate(self.touched[index], rule, halo);
        }
        column_entries(size, count(&self.clique))
    }

    /// Appends a head and its twins to the order, and returns their bits.
    #[inline(always)]
    fn retire(&mut self, head: u32) -> u32 {
        self.demote(head);
        let mut place = head;
        loop {
            self.order.push(place);
            place = self.rings[place as usize];
            if place == head {
                return self.sizes[head as usize];
            }
        }
    }

    #[inline(always)]
    fn demote(&mut self, head: u32) {
        let bit = self.firsts[head as usize] as usize;
        self.heads[bit / 64] &= !(1 << (bit % 64));
        self.queue.remove(head);
    }

    /// Leaves one head in `touched` for each distinct row.
    #[inline(always)]
    fn merge_twins(&mut self) {
        self.hashes.clear();
        for index in 0..self.touched.len() {
            let place = self.touched[index];
            let hash = self.row(place).iter().fold(0, |sum: u64, word| sum.rotate_left(7) ^ word);
            let mut kept = self.hashes.iter().zip(&self.touched);
            match kept.find(|&(&other, &head)| other == hash && self.row(head) == self.row(place)) {
                Some((_, &head)) => {
                    self.sizes[head as usize] += self.sizes[place as usize];
                    self.rings.swap(head as usize, place as usize);
                    self.demote(place);
                }
                None => {
                    self.touched[self.hashes.len()] = place;
                    self.hashes.push(hash);
                }
            }
        }
        self.touched.truncate(self.hashes.len());
    }

    /// Queues a head. `joined` of its neighbours in the halo are known to be a clique.
    #[inline(always)]
    fn rate(&mut self, place: u32, rule: Rule, joined: u32) {
        let (row, size) = (self.row(place), self.sizes[place as usize]);
        let cost = match rule {
            Rule::Degree => (count(row) - size) as f32,
            Rule::Fill => {
                let ((inner, outer), mut twice) = (row.split_at(self.inner), 0);
                for (word, (&own, &heads)) in inner.iter().zip(&self.heads).enumerate() {
                    for bit in ones(&[own & heads]) {
                        let other = self.places[64 * word + bit];
                        let (near, far) = self.row(other).split_at(self.inner);
                        // A pair within the piece is met from both ends.
                        let lacks = count_outside(inner, near) + 2 * count_outside(outer, far);
                        twice += self.sizes[other as usize] * lacks;
                    }
                }
                let outside = count(outer);
                let pairs = outside * outside.saturating_sub(1) - joined * joined.saturating_sub(1);
                (twice as f32 + 0.5 * pairs as f32) / (size as f32).sqrt()
            }
        };
        self.queue.set(place, -cost);
    }

    #[inline(always)]
    fn row(&self, place: u32) -> &[u64] {
        &self.rows[place as usize * self.words..][..self.words]
    }
}

/// The entries below the diagonal of `size` twin columns with `degree` other neighbours.
#[inline(always)]
fn column_entries(size: u32, degree: u32) -> u64 {
    u64::from(size) * u64::from(2 * degree + size - 1) / 2
}

#[inline(always)]
fn count(words: &[u64]) -> u32 {
    let mut sum = 0;
    for word in words {
        sum += word.count_ones();
    }
    sum
}

#[inline(always)]
fn count_outside(words: &[u64], excluded: &[u64]) -> u32 {
    let mut sum = 0;
    for (word, excluded) in words.iter().zip(excluded) {
        sum += (word & !excluded).count_ones();
    }
    sum
}

#[inline(always)]
fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
