//! Each rank gives its own weights. Here the ranks agree on one type for them, and on their total.

use super::network::{Team, Word};
use partita_core::Error;
use partita_core::internal::graph::Weight;
use partita_core::internal::input::{
    LARGEST_TOTAL, MOST_EDGE_TOTAL_BITS, Octaves, Values, round_edges_to_finest,
};

/// This rank's `count` values, in the type that holds those of every rank.
pub(super) fn unified(values: Values, count: usize, team: Team) -> Result<Values, Error> {
    let has_fractions = !values.are_whole();
    let varies = (0..values.count().unwrap_or(0)).any(|index| values.get(index).real() != 1.0);
    Ok(match (team.totals([has_fractions.into(), varies.into()])?, values) {
        ([0, 0], _) => Values::Ones,
        ([0, _], Values::Ones) => Values::Integers(vec![1; count]),
        ([0, _], values) => values.simplified(),
        (_, values) => Values::Reals((0..count).map(|index| values.get(index).real()).collect()),
    })
}

/// The same for the weights of arcs, which become floats if their sum is too large for integers.
pub(super) fn unified_arcs(values: Values, count: usize, team: Team) -> Result<Values, Error> {
    if integer_total(values.magnitude(), team)? > 2 * LARGEST_TOTAL {
        return Ok(Values::Reals((0..count).map(|index| values.get(index).real()).collect()));
    }
    unified(values, count, team)
}

/// Refuses vertex weights whose sum over all ranks is too large. None is negative.
pub(super) fn check_total(own: &[Weight], team: Team) -> Result<(), Error> {
    if integer_total(own.iter().map(|&weight| weight as u128).sum(), team)? > LARGEST_TOTAL {
        return Err(Error::Graph("the vertex weights sum past 2^62; scale them down".into()));
    }
    Ok(())
}

/// The sum over all ranks. It is exact up to 2⁶⁴.
fn integer_total(own: u128, team: Team) -> Result<u128, Error> {
    let [high, low] = team.totals([(own >> 32).min(1 << 32) as Word, (own as u32).into()])?;
    Ok(((high as u128) << 32) + low as u128)
}

/// The integers that the search takes for the weights of all `arcs`, of which the first `own` are
/// this rank's. A range that is too wide for them is narrowed first, alike on every rank.
pub(super) fn rounded_arcs(arcs: &[f64], own: usize, team: Team) -> Result<Vec<Weight>, Error> {
    let total = finite_total(&arcs[..own], "edge", team)?;
    let octaves = Octaves(team.network.sum(Octaves::of(arcs[..own].iter().copied()).0)?);
    if !octaves.exceed(MOST_EDGE_TOTAL_BITS) {
        return Ok(round_edges_to_finest(arcs, total));
    }
    let map = octaves
        .tiers(MOST_EDGE_TOTAL_BITS)
        .unwrap_or_else(|| octaves.squeezed(MOST_EDGE_TOTAL_BITS));
    let narrowed: Vec<f64> = arcs.iter().map(|&weight| map.apply(weight)).collect();
    Ok(round_edges_to_finest(&narrowed, finite_total(&narrowed[..own], "edge", team)?))
}

/// The sum of every rank's fractions.
pub(super) fn finite_total(own: &[f64], of: &str, team: Team) -> Result<f64, Error> {
    let total = team.real_total(own.iter().sum())?;
    if total == f64::INFINITY {
        let cause = format!("the {of} weights sum past the largest float; scale them down");
        return Err(Error::Graph(cause));
    }
    Ok(total)
}
