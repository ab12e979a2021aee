//! Fractional weights, rounded to the integers that the search works in.

use crate::graph::Weight;

/// Vertex weights are scaled to this total. Rounding then moves a part's weight by far less than
/// the tolerance of the balance limit, 10⁻⁹.
const VERTEX_TOTAL: f64 = (1u64 << 58) as f64;
/// Edge weights are scaled to a total of about 2 to this power, which narrow weights can hold...
const EDGE_TOTAL_BITS: u32 = 30;
/// ...unless the lightest edge would keep fewer bits than this...
const LIGHTEST_EDGE_BITS: u32 = 12;
/// ...but never past 2 to this power.
pub const MOST_EDGE_TOTAL_BITS: u32 = 52;

/// Each of the `columns` is scaled on its own.
pub(super) fn round_vertex_weights(weights: &[f64], columns: usize) -> Vec<Weight> {
    let totals: Vec<f64> =
        (0..columns).map(|column| weights.iter().skip(column).step_by(columns).sum()).collect();
    let round = |(&weight, &total): (&f64, &f64)| round_vertex_weight(weight, total);
    weights.iter().zip(totals.iter().cycle()).map(round).collect()
}

/// No weight vanishes, or it could go to a part that may hold nothing.
pub fn round_vertex_weight(weight: f64, total: f64) -> Weight {
    ((weight / total * VERTEX_TOTAL).round() as Weight).max((weight > 0.0).into())
}

/// A grid that depends on the `total` alone, for weights of at least 0 that are held in pieces.
pub fn round_edges_to_finest(weights: &[f64], total: f64) -> Vec<Weight> {
    let steps = (1u64 << MOST_EDGE_TOTAL_BITS) as f64;
    weights.iter().map(|weight| (weight / total * steps).ceil() as Weight).collect()
}

/// The rounded weights, and the value of one step. `total` is the sum of the absolute weights. The
/// lightest edge lies on the grid, so its multiples are exact, and equal weights become ones.
pub(super) fn round_edge_weights(weights: &[f64], total: f64) -> (Vec<Weight>, f64) {
    let finest = (1u64 << MOST_EDGE_TOTAL_BITS) as f64;
    let lightest = weights.iter().map(|w| w.abs()).filter(|&w| w > 0.0).fold(total, f64::min);
    let share = (lightest / total).max(1.0 / finest);
    let room = ((share * finest) as u64).ilog2();
    let narrow = room.saturating_sub(MOST_EDGE_TOTAL_BITS - EDGE_TOTAL_BITS);
    let scale = (1u64 << narrow.max(LIGHTEST_EDGE_BITS.min(room))) as f64 / share;
    let round = |&weight: &f64| match (weight / total * scale).round() as Weight {
        0 if weight != 0.0 => weight.signum() as Weight,
        steps => steps,
    };
    let mut rounded: Vec<Weight> = weights.iter().map(round).collect();
    let mut divisor = 0;
    for weight in &rounded {
        let mut rest = weight.abs();
        while rest != 0 && divisor != 1 {
            (divisor, rest) = (rest, divisor % rest);
        }
    }
    if divisor > 1 {
        rounded.iter_mut().for_each(|weight| *weight /= divisor);
    }
    (rounded, total / scale * divisor as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(weights: &[f64]) -> (Vec<Weight>, f64) {
        round_edge_weights(weights, weights.iter().map(|weight| weight.abs()).sum())
    }

    #[test]
    fn multiples_of_the_lightest_edge_are_exact() {
        let (weights, step) = rounded(&[0.3, 0.6, 0.0, -0.9]);
        assert_eq!(weights, [1, 2, 0, -3]);
        assert!((step - 0.3).abs() < 1e-12);
    }

    #[test]
    fn no_vertex_weight_vanishes() {
        assert_eq!(round_vertex_weights(&[1e-9, 0.0, 1e18], 1), [1, 0, 1 << 58]);
    }

    #[test]
    fn no_edge_vanishes_and_no_total_overflows() {
        let (weights, _) = rounded(&[5e-324, 0.5, 1e300]);
        assert_eq!(weights[..2], [1, 1]);
        assert!(weights[2] <= 1 << MOST_EDGE_TOTAL_BITS);
    }
}
