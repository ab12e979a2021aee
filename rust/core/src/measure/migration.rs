//! What a repartition moves.

use super::sum_of;
use crate::graph::{NO_PART, Part};
use crate::input::{InputGraph, Number};

/// The weight, summed over the constraints, of the vertices that left their previous part.
pub(crate) fn migrated_weight(graph: &InputGraph, previous: &[Part], labels: &[Part]) -> Number {
    let moved = (0..labels.len()).filter(|&v| previous[v] != NO_PART && previous[v] != labels[v]);
    let (weights, width) = (&graph.vertices().weights, graph.constraints());
    if width == 1 {
        return sum_of(weights, moved);
    }
    let nothing = sum_of(weights, 0..0);
    let column = |column| moved.clone().map(|v| weights.get(v * width + column)).sum();
    (0..width).map(column).fold(nothing, Number::plus)
}
