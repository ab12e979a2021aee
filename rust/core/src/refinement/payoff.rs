//! Whether a refiner's gain still pays for its work.

use crate::graph::Weight;

/// A refiner may do this much work, in sweeps over the input, before it must show a gain.
const ADVANCE: f64 = 0.2;

/// Work is counted in arcs read, and is charged at a rate in cost.
pub(super) struct Payoff {
    rate: f64,
    /// What recent gains have left over after paying for the work, up to the advance.
    credit: f64,
    advance: f64,
}

impl Payoff {
    /// The work of a `sweep` over the input must gain `least_yield`, as a share of `cost`.
    pub fn new(least_yield: f64, cost: Weight, sweep: usize) -> Self {
        let per_sweep = least_yield * cost as f64;
        let advance = ADVANCE * per_sweep;
        Self { rate: per_sweep / sweep as f64, credit: advance, advance }
    }

    pub fn pays(&self, gain: Weight, work: usize) -> bool {
        gain as f64 >= self.rate * work as f64
    }

    /// Books a stretch that is too short to be judged alone, and returns whether credit is left.
    pub fn goes_on_after(&mut self, gain: Weight, work: usize) -> bool {
        self.credit = self.advance.min(self.credit + gain as f64 - self.rate * work as f64);
        self.credit >= 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_gain_does_not_pay_for_endless_work() {
        let mut payoff = Payoff::new(0.01, 10_000, 1000);
        assert!(payoff.pays(100, 1000) && !payoff.pays(99, 1000));
        assert!(payoff.goes_on_after(5000, 10) && payoff.goes_on_after(0, 150));
        assert!(!payoff.goes_on_after(0, 150));
        assert!(Payoff::new(0.0, 10_000, 1000).goes_on_after(0, usize::MAX));
    }
}
