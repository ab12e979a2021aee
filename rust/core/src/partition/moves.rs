//! Whether a move is allowed. Every refiner asks here.
//!
//! A move has three conditions: the vertex can leave its part, both parts keep their bounds, and
//! both stay connected if they must. [`State::allows`] asks all three. A refiner that breaks one on
//! purpose and repairs it afterwards, as Jet does with the limits, asks the others singly.

use super::pieces::Probe;
use super::{PartWeights, State};
use crate::graph::{Graph, Part, Vertex, Weight};

/// A vertex and the part that it goes to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Move {
    pub vertex: Vertex,
    pub to: Part,
}

/// What the parts can take and give, once the moves that a search holds back are counted.
#[derive(Clone, Copy)]
pub struct Rooms<'a> {
    weights: &'a PartWeights,
    /// Empty, or the weight that those moves add to each cell of `weights`.
    pending: &'a [Weight],
}

impl Rooms<'_> {
    #[inline(always)]
    fn in_cell(self, cell: usize) -> Weight {
        self.weights.rooms()[cell] - self.pending.get(cell).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn of(self, part: Part) -> Weight {
        self.in_cell(part as usize)
    }

    #[inline(always)]
    fn spare_in(self, cell: usize) -> Weight {
        self.weights.spare_in(cell) + self.pending.get(cell).copied().unwrap_or(0)
    }

    /// How much further under its lower bound the loss of `weight` would put `part`.
    #[inline(always)]
    pub fn lack_without(self, part: Part, weight: Weight) -> Weight {
        lack(weight, self.spare_in(part as usize))
    }

    /// Whether `to` can take a vertex of this weight, whose part would then `lack` this much more.
    /// It must make up for that by lacking less itself, so that light parts can still trade.
    #[inline(always)]
    pub fn admit_weight(self, to: Part, weight: Weight, lack: Weight) -> bool {
        self.take_weight(to, weight) && (lack == 0 || lack <= -self.spare_in(to as usize))
    }

    /// The same for `v`, under every constraint.
    #[inline(always)]
    pub fn admit_vertex(self, graph: &Graph, v: Vertex, from: Part, to: Part) -> bool {
        if graph.multi_weights().count() == 0 {
            let weight = graph.vertex_weight(v);
            return self.admit_weight(to, weight, self.lack_without(from, weight));
        }
        self.take_vertex(graph, v, to) && self.reliefs(graph, v, from, to).all(|relief| relief >= 0)
    }

    /// How much the move lowers the underload.
    pub fn relief(self, graph: &Graph, v: Vertex, from: Part, to: Part) -> f64 {
        let scales = graph.multi_weights().scales();
        if scales.is_empty() {
            return self.relief_between(from as usize, to as usize, graph.vertex_weight(v)) as f64;
        }
        self.reliefs(graph, v, from, to)
            .zip(scales)
            .map(|(relief, scale)| relief as f64 * scale)
            .sum()
    }

    /// The same under each of several weights.
    #[inline(always)]
    fn reliefs(
        self,
        graph: &Graph,
        v: Vertex,
        from: Part,
        to: Part,
    ) -> impl Iterator<Item = Weight> {
        graph.multi_weights().of(v).iter().enumerate().map(move |(constraint, &weight)| {
            let [from, to] = [from, to].map(|part| self.weights.cell(part, constraint));
            self.relief_between(from, to, weight)
        })
    }

    #[inline(always)]
    fn relief_between(self, from: usize, to: usize, weight: Weight) -> Weight {
        (-self.spare_in(to)).clamp(0, weight) - lack(weight, self.spare_in(from))
    }

    /// Whether `part` has room for this much of the vertices' one weight.
    #[inline(always)]
    pub fn take_weight(self, part: Part, weight: Weight) -> bool {
        weight <= self.of(part)
    }

    /// Whether `part` has room for `v` under every constraint.
    #[inline(always)]
    pub fn take_vertex(self, graph: &Graph, v: Vertex, part: Part) -> bool {
        if graph.multi_weights().count() == 0 {
            return self.take_weight(part, graph.vertex_weight(v));
        }
        graph.multi_weights().of(v).iter().enumerate().all(|(constraint, &weight)| {
            weight == 0 || weight <= self.in_cell(self.weights.cell(part, constraint))
        })
    }
}

#[inline(always)]
fn lack(weight: Weight, spare: Weight) -> Weight {
    (weight - spare.max(0)).max(0)
}

impl State<'_> {
    #[inline(always)]
    pub fn allows(&mut self, step: Move) -> bool {
        self.can_leave(step.vertex) && self.fits(step) && self.keeps_connected(step)
    }

    /// Whether `v` is free, and its part can give a vertex away.
    #[inline(always)]
    pub fn can_leave(&self, v: Vertex) -> bool {
        self.can_give(self.part(v)) && self.is_free(v)
    }

    /// Only a part that may hold nothing gives away its last vertex.
    #[inline(always)]
    pub fn can_give(&self, part: Part) -> bool {
        let weights = self.part_weights();
        weights.size(part) > 1 || weights.limits()[part as usize] == 0 && weights.room(part) < 0
    }

    /// Whether `v` is neither fixed nor frozen.
    #[inline(always)]
    pub fn is_free(&self, v: Vertex) -> bool {
        self.graph().attributes().is_free(v) && !self.is_frozen(v)
    }

    #[inline(always)]
    pub fn is_frozen(&self, v: Vertex) -> bool {
        self.frozen.get(v as usize) == Some(&true)
    }

    /// From now on refiners leave these vertices where they are.
    pub fn freeze(&mut self, frozen: Vec<bool>) {
        self.frozen = frozen;
    }

    /// Whether the move keeps the upper limit, and does not raise the underload.
    #[inline(always)]
    pub fn fits(&self, Move { vertex, to }: Move) -> bool {
        self.rooms().admit_vertex(self.graph(), vertex, self.part(vertex), to)
    }

    #[inline(always)]
    pub fn rooms(&self) -> Rooms<'_> {
        self.rooms_after(&[])
    }

    /// `pending` is laid out as the lists of [`PartWeights`].
    #[inline(always)]
    pub fn rooms_after<'a>(&'a self, pending: &'a [Weight]) -> Rooms<'a> {
        Rooms { weights: self.part_weights(), pending }
    }

    /// The most that each of two parts may weigh while vertices move between them alone. That
    /// leaves the other its lower bound, if they weigh enough for both.
    pub fn pair_limits(&self, parts: [Part; 2]) -> [Weight; 2] {
        let weights = self.part_weights();
        let spare = (weights.spare(parts[0]) + weights.spare(parts[1])).max(0);
        parts.map(|part| {
            let share = weights.bounds().least[part as usize] + spare;
            weights.limits()[part as usize].min(share)
        })
    }

    /// Makes [`Self::keeps_connected`] look at each move, or pass them all.
    pub fn guard_contiguity(&mut self, guarded: bool) {
        self.probe = guarded.then(|| Probe::new(self.labels().len()));
    }

    pub fn is_guarded(&self) -> bool {
        self.probe.is_some()
    }

    /// Whether the move is sure to add no piece to either part, if the state is guarded.
    #[inline(always)]
    pub fn keeps_connected(&mut self, Move { vertex, to }: Move) -> bool {
        let (graph, is_empty) = (self.graph(), self.part_weights().size(to) == 0);
        let Some(probe) = &mut self.probe else { return true };
        let touches = |u: &Vertex| self.labels[*u as usize] == to;
        (is_empty || graph.neighbors(vertex).iter().any(touches))
            && probe.spares(graph, &self.labels, vertex)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::NO_PART;
    use crate::partition::Bounds;
    use crate::testing::{build, on_threads};

    #[test]
    fn each_condition_alone_refuses_a_move() {
        // A path of five vertices, with a sixth that hangs on vertex 1.
        let mut graph = build(vec![1; 6], &[(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (1, 5, 1)]);
        graph.attributes_mut().fixed = vec![0, NO_PART, NO_PART, NO_PART, NO_PART, NO_PART];
        let labels = vec![0, 0, 1, 1, 2, 0];
        let mut state = on_threads(1, |workers| State::new(&graph, labels, vec![3; 3], workers));
        let step = |vertex, to| Move { vertex, to };
        assert!(state.allows(step(1, 1)));
        assert!(!state.allows(step(0, 1)), "the vertex is fixed");
        assert!(!state.allows(step(4, 1)), "it is the last of its part");
        assert!(!state.allows(step(2, 0)), "the part is full");
        assert!(!state.rooms_after(&[0, 1, 0]).take_weight(1, 1), "a pending move fills it");
        state.set_limits(Bounds { least: vec![3, 0, 0], most: vec![3; 3] });
        assert!(!state.allows(step(1, 1)), "its part would be too light");
        state.set_limits(Bounds { least: vec![3, 3, 0], most: vec![3; 3] });
        assert!(state.allows(step(1, 1)), "the other part is too light already");
        state.set_limits(vec![3; 3]);
        state.guard_contiguity(true);
        assert!(!state.allows(step(1, 1)), "it holds its part together");
        assert!(state.allows(step(3, 2)));
    }
}
