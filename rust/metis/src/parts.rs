//! The parts that a call asks for.

use partita_core::internal::balance::ExactLimits;
use partita_core::{Balance, Error, Quantity};

/// METIS's `nparts` and `tpwgts`.
#[derive(Debug, Clone)]
pub struct Parts {
    pub k: usize,
    /// Relative sizes: one for each part or, for c weights, the c sizes of each part in turn.
    pub targets: Option<Vec<Quantity>>,
}

impl Parts {
    pub fn equal(k: usize) -> Self {
        Self { k, targets: None }
    }

    pub(crate) fn balance(&self) -> Balance {
        let equal = Balance::default();
        self.targets.clone().map_or(equal.clone(), |targets| equal.with_targets(targets))
    }

    /// For each constraint, each part's share of the total.
    pub(crate) fn shares(&self, constraints: usize) -> Result<Vec<Vec<f64>>, Error> {
        let limits = ExactLimits::new(&self.balance(), self.k, constraints)?;
        let column = |each| (0..self.k).map(|part| limits.share(part, each).real()).collect();
        Ok((0..constraints).map(column).collect())
    }

    /// These parts alone, in this order.
    pub(crate) fn selected(&self, parts: &[usize]) -> Self {
        let targets = self.targets.as_ref().map(|all| {
            let width = all.len() / self.k;
            parts.iter().flat_map(|part| &all[part * width..][..width]).cloned().collect()
        });
        Self { k: parts.len(), targets }
    }
}
