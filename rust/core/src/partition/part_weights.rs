//! What each part holds, against what it may hold.
//!
//! Lists here have one entry per part for the vertices' one weight, and then as many again for each
//! of the graph's [`MultiWeights`](crate::graph::MultiWeights). Where a graph has those, they alone
//! bind. A place in such a list is a cell.

use crate::graph::{Graph, Part, Vertex, Weight};

#[derive(Debug, Clone)]
pub struct PartWeights {
    limits: Vec<Weight>,
    /// The limit less the weight; below 0 in an overloaded part.
    rooms: Vec<Weight>,
    sizes: Vec<u32>,
    /// What a unit of each of several weights counts for. Empty with one weight.
    scales: Vec<f64>,
    overload: Weight,
}

impl PartWeights {
    pub fn count(graph: &Graph, labels: &[Part], limits: Vec<Weight>) -> Self {
        let multi_weights = graph.multi_weights();
        let k = limits.len() / (1 + multi_weights.count());
        let (mut rooms, mut sizes) = (limits.clone(), vec![0; k]);
        for (v, &part) in graph.vertices().zip(labels) {
            rooms[part as usize] -= graph.vertex_weight(v);
            sizes[part as usize] += 1;
        }
        for (constraint, rooms) in rooms.chunks_mut(k).skip(1).enumerate() {
            for (v, &part) in graph.vertices().zip(labels) {
                rooms[part as usize] -= multi_weights.of(v)[constraint];
            }
        }
        Self::new(limits, rooms, sizes, multi_weights.scales().to_vec())
    }

    /// The same weights under other limits, held by `sizes` vertices.
    pub fn projected(&self, limits: Vec<Weight>, sizes: Vec<u32>) -> Self {
        let weights = self.limits.iter().zip(&self.rooms).map(|(limit, room)| limit - room);
        let rooms = limits.iter().zip(weights).map(|(limit, weight)| limit - weight).collect();
        Self::new(limits, rooms, sizes, self.scales.clone())
    }

    fn new(limits: Vec<Weight>, rooms: Vec<Weight>, sizes: Vec<u32>, scales: Vec<f64>) -> Self {
        let mut part_weights = Self { limits, rooms, sizes, scales, overload: 0 };
        part_weights.overload = part_weights.parts().map(|part| part_weights.excess(part)).sum();
        part_weights
    }

    pub fn set_limits(&mut self, limits: Vec<Weight>) {
        *self = self.projected(limits, self.sizes.clone());
    }

    #[inline]
    pub fn k(&self) -> usize {
        self.sizes.len()
    }

    pub fn parts(&self) -> std::ops::Range<Part> {
        0..self.k() as Part
    }

    pub fn limits(&self) -> &[Weight] {
        &self.limits
    }

    #[inline]
    pub fn weight(&self, part: Part) -> Weight {
        self.limits[part as usize] - self.room(part)
    }

    #[inline]
    pub fn room(&self, part: Part) -> Weight {
        self.rooms[part as usize]
    }

    /// Where a part's entry for a constraint is in the lists.
    #[inline(always)]
    pub fn cell(&self, part: Part, constraint: usize) -> usize {
        (constraint + 1) * self.k() + part as usize
    }

    #[inline(always)]
    pub fn rooms(&self) -> &[Weight] {
        &self.rooms
    }

    /// The number of vertices in `part`.
    #[inline]
    pub fn size(&self, part: Part) -> u32 {
        self.sizes[part as usize]
    }

    /// The weight of `part` above its limit; with several weights, the scaled sum of those.
    #[inline]
    pub fn excess(&self, part: Part) -> Weight {
        if self.scales.is_empty() {
            return (-self.room(part)).max(0);
        }
        let excess = |(constraint, scale): (usize, &f64)| {
            ((-self.rooms[self.cell(part, constraint)]).max(0) as f64 * scale).ceil() as Weight
        };
        self.scales.iter().enumerate().map(excess).sum()
    }

    /// The excess, summed over the parts.
    #[inline]
    pub fn overload(&self) -> Weight {
        self.overload
    }

    /// Records that `v` changes part.
    #[inline]
    pub fn shift_vertex(&mut self, graph: &Graph, v: Vertex, from: Part, to: Part) {
        if self.scales.is_empty() {
            return self.shift(graph.vertex_weight(v), from, to);
        }
        let others = self.overload - self.excess(from) - self.excess(to);
        self.shift(graph.vertex_weight(v), from, to);
        for (constraint, &weight) in graph.multi_weights().of(v).iter().enumerate() {
            let cells = (self.cell(from, constraint), self.cell(to, constraint));
            self.rooms[cells.0] += weight;
            self.rooms[cells.1] -= weight;
        }
        self.overload = others + self.excess(from) + self.excess(to);
    }

    /// Records that one vertex of this weight changes part, in a graph with one weight per vertex.
    #[inline]
    pub fn shift(&mut self, weight: Weight, from: Part, to: Part) {
        for (part, change) in [(from, weight), (to, -weight)] {
            let room = &mut self.rooms[part as usize];
            self.overload += (*room).min(0) - (*room + change).min(0);
            *room += change;
        }
        self.sizes[from as usize] -= 1;
        self.sizes[to as usize] += 1;
    }
}
