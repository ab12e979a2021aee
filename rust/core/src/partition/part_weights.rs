//! What each part holds, against the least and the most that it may hold.
//!
//! Lists here have one entry per part for the vertices' one weight, and then as many again for each
//! of the graph's [`MultiWeights`](crate::graph::MultiWeights). Where a graph has those, they alone
//! bind. A place in such a list is a cell.

use crate::graph::{Graph, Part, Vertex, Weight};

/// The range of weights that each cell may hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bounds {
    pub least: Vec<Weight>,
    pub most: Vec<Weight>,
}

/// Upper limits alone.
impl From<Vec<Weight>> for Bounds {
    fn from(most: Vec<Weight>) -> Self {
        Self { least: vec![0; most.len()], most }
    }
}

#[derive(Debug, Clone)]
pub struct PartWeights {
    bounds: Bounds,
    /// The limit less the weight; below 0 in an overloaded part.
    rooms: Vec<Weight>,
    sizes: Vec<u32>,
    /// What a unit of each of several weights counts for. Empty with one weight.
    scales: Vec<f64>,
    overload: Weight,
    underload: Weight,
}

impl PartWeights {
    pub fn count(graph: &Graph, labels: &[Part], bounds: impl Into<Bounds>) -> Self {
        let (bounds, multi_weights) = (bounds.into(), graph.multi_weights());
        let k = bounds.most.len() / (1 + multi_weights.count());
        let (mut rooms, mut sizes) = (bounds.most.clone(), vec![0; k]);
        for (v, &part) in graph.vertices().zip(labels) {
            rooms[part as usize] -= graph.vertex_weight(v);
            sizes[part as usize] += 1;
        }
        for (constraint, rooms) in rooms.chunks_mut(k).skip(1).enumerate() {
            for (v, &part) in graph.vertices().zip(labels) {
                rooms[part as usize] -= multi_weights.of(v)[constraint];
            }
        }
        Self::new(bounds, rooms, sizes, multi_weights.scales().to_vec())
    }

    /// The same weights under other bounds, held by `sizes` vertices.
    pub fn projected(&self, bounds: Bounds, sizes: Vec<u32>) -> Self {
        let weights = self.limits().iter().zip(&self.rooms).map(|(limit, room)| limit - room);
        let rooms = bounds.most.iter().zip(weights).map(|(limit, weight)| limit - weight).collect();
        Self::new(bounds, rooms, sizes, self.scales.clone())
    }

    fn new(bounds: Bounds, rooms: Vec<Weight>, sizes: Vec<u32>, scales: Vec<f64>) -> Self {
        let mut this = Self { bounds, rooms, sizes, scales, overload: 0, underload: 0 };
        this.overload = this.parts().map(|part| this.excess(part)).sum();
        this.underload = this.parts().map(|part| this.shortfall(part)).sum();
        this
    }

    pub fn set_limits(&mut self, bounds: impl Into<Bounds>) {
        *self = self.projected(bounds.into(), self.sizes.clone());
    }

    #[inline]
    pub fn k(&self) -> usize {
        self.sizes.len()
    }

    pub fn parts(&self) -> std::ops::Range<Part> {
        0..self.k() as Part
    }

    #[inline(always)]
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// The upper bounds.
    #[inline(always)]
    pub fn limits(&self) -> &[Weight] {
        &self.bounds.most
    }

    #[inline]
    pub fn weight(&self, part: Part) -> Weight {
        self.limits()[part as usize] - self.room(part)
    }

    #[inline]
    pub fn room(&self, part: Part) -> Weight {
        self.rooms[part as usize]
    }

    /// The weight of `part` above its lower bound; below 0 in a light part.
    #[inline]
    pub fn spare(&self, part: Part) -> Weight {
        self.spare_in(part as usize)
    }

    #[inline(always)]
    pub fn spare_in(&self, cell: usize) -> Weight {
        self.bounds.most[cell] - self.rooms[cell] - self.bounds.least[cell]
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
        self.debt(part, |cell| self.rooms[cell])
    }

    /// The same below its lower bound.
    #[inline]
    pub fn shortfall(&self, part: Part) -> Weight {
        self.debt(part, |cell| self.spare_in(cell))
    }

    /// How far `margin` is below 0 in the cells that bind a part.
    #[inline(always)]
    fn debt(&self, part: Part, margin: impl Fn(usize) -> Weight) -> Weight {
        if self.scales.is_empty() {
            return (-margin(part as usize)).max(0);
        }
        let scaled = |(constraint, scale): (usize, &f64)| match margin(self.cell(part, constraint))
        {
            0.. => 0,
            margin => (-margin as f64 * scale).ceil() as Weight,
        };
        self.scales.iter().enumerate().map(scaled).sum()
    }

    /// The excess, summed over the parts.
    #[inline]
    pub fn overload(&self) -> Weight {
        self.overload
    }

    /// The shortfall, summed over the parts.
    #[inline]
    pub fn underload(&self) -> Weight {
        self.underload
    }

    /// Records that `v` changes part.
    #[inline]
    pub fn shift_vertex(&mut self, graph: &Graph, v: Vertex, from: Part, to: Part) {
        if self.scales.is_empty() {
            return self.shift(graph.vertex_weight(v), from, to);
        }
        let overload = self.overload - self.excess(from) - self.excess(to);
        let underload = self.underload - self.shortfall(from) - self.shortfall(to);
        self.shift(graph.vertex_weight(v), from, to);
        for (constraint, &weight) in graph.multi_weights().of(v).iter().enumerate() {
            let cells = (self.cell(from, constraint), self.cell(to, constraint));
            self.rooms[cells.0] += weight;
            self.rooms[cells.1] -= weight;
        }
        self.overload = overload + self.excess(from) + self.excess(to);
        self.underload = underload + self.shortfall(from) + self.shortfall(to);
    }

    /// Records that one vertex of this weight changes part, in a graph with one weight per vertex.
    #[inline]
    pub fn shift(&mut self, weight: Weight, from: Part, to: Part) {
        for (part, change) in [(from, weight), (to, -weight)] {
            let spare = self.spare(part);
            self.underload += spare.min(0) - (spare - change).min(0);
            let room = &mut self.rooms[part as usize];
            self.overload += (*room).min(0) - (*room + change).min(0);
            *room += change;
        }
        self.sizes[from as usize] -= 1;
        self.sizes[to as usize] += 1;
    }
}
