//! From points on a line, in a square or in a cube to 2, 4 or 8 sets of given weights. Set s belongs
//! to the corner whose signs are the bits of s, the first axis highest.

use partita_core::internal::runtime::Workers;
use partita_core::{Error, Part};

/// How often each corner's price is set. With too few, the last sets get points far from their
/// corners.
const PRICE_SWEEPS: usize = 8;

/// Gives each corner its target weight, from the points nearest to it. `points` has a row of
/// coordinates for each weight.
///
/// Each corner has a price, which is set in turn so that the right weight prefers that corner. The
/// corners then take their points one after the other, which makes the weights exact.
pub fn assign_corners(
    points: &[f64],
    weights: &[f64],
    targets: &[f64],
    workers: Workers,
) -> Result<Vec<Part>, Error> {
    let (count, dimensions) = (targets.len(), targets.len().trailing_zeros() as usize);
    if !matches!(count, 2 | 4 | 8)
        || points.is_empty()
        || points.len() != dimensions * weights.len()
    {
        return Err(Error::Request("expected points, and a target for each corner".into()));
    }
    let mut values: Vec<f64> = (points.chunks(dimensions))
        .flat_map(|point| (0..count).map(move |corner| nearness(point, corner)))
        .collect();
    let mut margins = Vec::with_capacity(weights.len());
    let sweeps = if dimensions > 1 { PRICE_SWEEPS } else { 0 };
    for corner in (0..sweeps).flat_map(|_| 0..count) {
        workers.check()?;
        margins.clear();
        margins.extend(values.chunks(count).map(|row| margin(row, corner)).zip(0..));
        let size = best_prefix(&mut margins, weights, targets[corner]);
        let around = [size.saturating_sub(1), size.min(weights.len() - 1)];
        let price = (margins[around[0]].0 + margins[around[1]].0) / 2.0;
        values.chunks_mut(count).for_each(|row| row[corner] -= price);
    }

    let last = count as Part - 1;
    let (mut labels, mut shortfall) = (vec![last; weights.len()], 0.0);
    for corner in 0..count - 1 {
        workers.check()?;
        let free = (0..weights.len()).filter(|&point| labels[point] == last);
        margins.clear();
        margins
            .extend(free.map(|point| (margin(&values[point * count..][corner..count], 0), point)));
        shortfall += targets[corner];
        let size = best_prefix(&mut margins, weights, shortfall);
        for (_, point) in margins.drain(..size) {
            labels[point] = corner as Part;
            shortfall -= weights[point];
        }
    }
    Ok(labels)
}

fn nearness(point: &[f64], corner: usize) -> f64 {
    let signed = |(bit, &x): (usize, &f64)| if corner >> bit & 1 == 1 { x } else { -x };
    point.iter().rev().enumerate().map(signed).sum()
}

/// By how much one of the `values` exceeds the best of the others.
fn margin(values: &[f64], own: usize) -> f64 {
    let others = values[..own].iter().chain(&values[own + 1..]);
    values[own] - others.copied().fold(f64::NEG_INFINITY, f64::max)
}

/// Sorts points by falling margin, and returns how many of them come nearest to weighing `target`.
fn best_prefix(margins: &mut [(f64, usize)], weights: &[f64], target: f64) -> usize {
    margins.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut sum = 0.0;
    let is_nearer = |&&(_, point): &&(f64, usize)| {
        sum += weights[point];
        sum - weights[point] / 2.0 < target
    };
    margins.iter().take_while(is_nearer).count()
}
