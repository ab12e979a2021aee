//! Each rank gives its own weights. Here the ranks agree on one type for them, and on their total.

use super::network::{Team, Word};
use partita_core::Error;
use partita_core::internal::graph::Weight;
use partita_core::internal::input::{LARGEST_TOTAL, Values};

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

/// Refuses weights whose sum over all ranks is too large. None is negative, and each appears
/// `listed` times: an edge's twice, and a vertex's once.
pub(super) fn check_total(own: &[Weight], listed: u128, of: &str, team: Team) -> Result<(), Error> {
    let sum: u128 = own.iter().map(|&weight| weight as u128).sum();
    let [high, low] = team.totals([(sum >> 32).min(1 << 32) as Word, (sum as u32).into()])?;
    if ((high as u128) << 32) + low as u128 > listed * LARGEST_TOTAL {
        return Err(Error::Graph(format!("the {of} weights sum past 2^62; scale them down")));
    }
    Ok(())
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
