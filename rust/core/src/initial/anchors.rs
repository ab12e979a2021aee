//! Fixed vertices and previous parts in a bisection. They say which parts belong on one side, and
//! then pull their vertices to that side.

use super::blocks::Division;
use crate::graph::{Graph, NO_PART, Part, Vertex, Weight};

/// The price of migration counts this many times in a bisection. A vertex on the wrong side can
/// never return to its previous part, while a poor cut can still be refined.
const PREVIOUS_PART_PULL: f64 = 2.0;

pub(super) fn has_anchors(graph: &Graph) -> bool {
    graph.attributes().fixed.len() + graph.attributes().previous.len() > 0
}

/// Where each part of a division is in its list.
pub(super) struct Places<'d> {
    division: &'d Division,
    sorted: Vec<(Part, usize)>,
}

impl<'d> Places<'d> {
    pub fn new(division: &'d Division) -> Self {
        let mut sorted: Vec<_> = division.parts.iter().copied().zip(0..).collect();
        sorted.sort_unstable();
        Self { division, sorted }
    }

    fn place(&self, part: Part) -> Option<usize> {
        self.sorted.binary_search_by_key(&part, |entry| entry.0).ok().map(|at| self.sorted[at].1)
    }

    fn side(&self, part: Part) -> Option<Part> {
        self.place(part).map(|place| Part::from(place >= self.division.middle))
    }

    /// The division that agrees best with a bisection which took no notice of the anchors.
    pub fn following(&self, graph: &Graph, sides: &[Part]) -> Division {
        let Division { parts, middle } = self.division;
        let mut held = vec![[0.0; 2]; parts.len()];
        for (v, &side) in graph.vertices().zip(sides) {
            let previous =
                || graph.attributes().previous.get(v as usize).map(|previous| previous.0);
            if let Some(place) =
                graph.attributes().fixed_part(v).or_else(previous).and_then(|part| self.place(part))
            {
                held[place][side as usize] += graph.vertex_weight(v).max(1) as f64;
            }
        }
        let lean = |place: usize| {
            (held[place][1] - held[place][0]) / (held[place][0] + held[place][1]).max(1.0)
        };
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by(|&a, &b| lean(a).total_cmp(&lean(b)));
        Division { parts: order.into_iter().map(|place| parts[place]).collect(), middle: *middle }
    }

    /// `graph` with the anchors added to its pulls. `edge_price` is that of a unit of cut.
    pub fn pulled(&self, graph: &Graph, edge_price: f64) -> Graph {
        let attributes = graph.attributes();
        // A price is often far below that of an edge, so each side carries over what rounding
        // drops.
        let mut owed = [0.0; 2];
        let pull = |v: Vertex| {
            let before = attributes.pulls.get(v as usize).copied().unwrap_or(0);
            let (previous, price) =
                attributes.previous.get(v as usize).copied().unwrap_or((NO_PART, 0));
            let Some(side) = self.side(attributes.fixed_part(v).unwrap_or(previous)) else {
                return before;
            };
            let force = if attributes.is_free(v) {
                let owed = &mut owed[side as usize];
                let due = *owed + PREVIOUS_PART_PULL * price as f64 / edge_price;
                *owed = due.fract();
                due as Weight
            } else {
                2 * (graph.weighted_degree(v) + before.abs()) + 1
            };
            before + if side == 1 { force } else { -force }
        };
        let mut pulled = graph.clone();
        pulled.attributes_mut().pulls = graph.vertices().map(pull).collect();
        pulled
    }

    /// Moves the fixed vertices that the pulls did not.
    pub fn enforce(&self, graph: &Graph, sides: &mut [Part]) {
        for (side, &part) in sides.iter_mut().zip(&graph.attributes().fixed) {
            *side = self.side(part).unwrap_or(*side);
        }
    }
}
