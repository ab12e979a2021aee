//! What each part holds, against what it may hold.

use crate::graph::{Graph, Part, Weight};

#[derive(Debug, Clone)]
pub struct Loads {
    limits: Vec<Weight>,
    /// The limit less the weight; below 0 in an overloaded part.
    rooms: Vec<Weight>,
    sizes: Vec<u32>,
    overload: Weight,
}

impl Loads {
    pub fn count(graph: &Graph, labels: &[Part], limits: Vec<Weight>) -> Self {
        let (mut rooms, mut sizes) = (limits.clone(), vec![0; limits.len()]);
        for (v, &part) in graph.vertices().zip(labels) {
            rooms[part as usize] -= graph.vertex_weight(v);
            sizes[part as usize] += 1;
        }
        Self::new(limits, rooms, sizes)
    }

    /// The same weights under other limits, held by `sizes` vertices.
    pub fn projected(&self, limits: Vec<Weight>, sizes: Vec<u32>) -> Self {
        let rooms = self.parts().map(|part| limits[part as usize] - self.weight(part)).collect();
        Self::new(limits, rooms, sizes)
    }

    fn new(limits: Vec<Weight>, rooms: Vec<Weight>, sizes: Vec<u32>) -> Self {
        let overload = rooms.iter().map(|room| (-room).max(0)).sum();
        Self { limits, rooms, sizes, overload }
    }

    pub fn set_limits(&mut self, limits: Vec<Weight>) {
        let sizes = std::mem::take(&mut self.sizes);
        *self = self.projected(limits, sizes);
    }

    #[inline]
    pub fn k(&self) -> usize {
        self.limits.len()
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

    /// The number of vertices in `part`.
    #[inline]
    pub fn size(&self, part: Part) -> u32 {
        self.sizes[part as usize]
    }

    /// The weight above the limits, summed over the parts.
    #[inline]
    pub fn overload(&self) -> Weight {
        self.overload
    }

    /// Records that one vertex of this weight changes part.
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
