//! Narrows a range of weights that the integers of the search cannot span.
//!
//! Weights are counted by octave (binary exponent), and a rising map is fitted to those counts. It
//! first shortens the empty stretches between tiers of weights, which keeps all ratios within a
//! tier. If that is not enough, it squeezes all ratios, or keeps only those just below a known cut.

/// The exponents that a float can have.
const OCTAVES: usize = 1 << 11;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// An empty stretch keeps this many octaves if there is room, so that one edge above it outweighs
/// any likely cut below it...
const WIDEST_GAP: usize = 24;
/// ...and never fewer than this.
const NARROWEST_GAP: usize = 8;
/// The ratios are kept for this many octaves below and above a known cut.
const EXACT_BELOW: usize = 22;
const EXACT_ABOVE: usize = 2;
/// A smooth range is left alone if only one weight in this many is too light for the grid.
const THIN_TAIL: i64 = 16;
/// A narrowed range leaves this many bits of the span for the lightest weight.
const SPARE_BITS: u32 = 4;

/// How many positive weights lie in each octave. The counts of several lists may be added.
#[derive(Debug, Clone)]
pub struct Octaves(pub Vec<i64>);

/// The map. Octave `e` goes linearly onto `bounds[e]..bounds[e + 1]`.
#[derive(Debug, Clone)]
pub struct Narrowing {
    bounds: Vec<f64>,
}

fn octave(weight: f64) -> usize {
    (weight.abs().to_bits() >> FRACTION_BITS) as usize
}

impl Octaves {
    pub fn of(weights: impl Iterator<Item = f64>) -> Self {
        let mut octaves = Self(vec![0; OCTAVES]);
        octaves.add(weights);
        octaves
    }

    pub(super) fn add(&mut self, weights: impl Iterator<Item = f64>) {
        weights.filter(|&weight| weight > 0.0).for_each(|weight| self.0[octave(weight)] += 1);
    }

    /// Whether weights that matter are less than the total over 2 to the power `span_bits`.
    pub fn exceed(&self, span_bits: u32) -> bool {
        let occupied: Vec<usize> = self.occupied().collect();
        let has_tiers = occupied.windows(2).any(|pair| pair[1] - pair[0] > NARROWEST_GAP);
        let mut negligible = if has_tiers { 0 } else { self.0.iter().sum::<i64>() / THIN_TAIL };
        let lightest = occupied.iter().find(|&&octave| {
            negligible -= self.0[octave];
            negligible < 0
        });
        lightest.is_some_and(|&lightest| {
            let doubled = |octave: usize| 2f64.powi(octave as i32 - lightest as i32);
            let total: f64 = occupied.iter().map(|&e| self.0[e] as f64 * doubled(e)).sum();
            total > (1u64 << span_bits) as f64
        })
    }

    /// The gentlest map that only shortens empty stretches, if one makes the weights fit.
    pub fn tiers(&self, span_bits: u32) -> Option<Narrowing> {
        let gaps = (NARROWEST_GAP..=WIDEST_GAP).rev();
        gaps.map(|gap| self.map(gap, 2.0)).find(|map| self.fit(map, span_bits))
    }

    /// The gentlest map that fits and treats all octaves alike.
    pub fn squeezed(&self, span_bits: u32) -> Narrowing {
        let (mut fitting, mut too_fast) = (1.0, 2.0);
        for _ in 0..16 {
            let growth = f64::midpoint(fitting, too_fast);
            let fits = self.fit(&self.map(NARROWEST_GAP, growth), span_bits);
            *(if fits { &mut fitting } else { &mut too_fast }) = growth;
        }
        self.map(NARROWEST_GAP, fitting)
    }

    fn fit(&self, map: &Narrowing, span_bits: u32) -> bool {
        let total: f64 = self.occupied().map(|e| self.0[e] as f64 * map.bounds[e + 1]).sum();
        total <= (1u64 << (span_bits - SPARE_BITS)) as f64
    }

    fn occupied(&self) -> impl Iterator<Item = usize> {
        (0..OCTAVES).filter(|&octave| self.0[octave] > 0)
    }

    /// Each octave raises the weight by `growth`, but in an empty stretch only the first `gap` do.
    fn map(&self, gap: usize, growth: f64) -> Narrowing {
        let mut empty = gap;
        Narrowing::new(self.0.iter().map(|&count| {
            empty = if count > 0 { 0 } else { empty + 1 };
            if empty <= gap { growth } else { 1.0 }
        }))
    }
}

impl Narrowing {
    /// `growths` has the factor by which each octave raises the weight.
    fn new(growths: impl Iterator<Item = f64>) -> Self {
        let mut bounds = vec![1.0];
        growths.enumerate().for_each(|(octave, growth)| bounds.push(bounds[octave] * growth));
        Self { bounds }
    }

    /// Keeps the ratios near `cut`. All weights far below it become equal, and so do all above.
    pub(super) fn around(cut: f64) -> Self {
        let exact = octave(cut).saturating_sub(EXACT_BELOW)..=octave(cut) + EXACT_ABOVE;
        Self::new((0..OCTAVES).map(|octave| if exact.contains(&octave) { 2.0 } else { 1.0 }))
    }

    /// The image of a weight that was counted, which is at least 1. Zero stays zero.
    pub fn apply(&self, weight: f64) -> f64 {
        if weight <= 0.0 {
            return 0.0;
        }
        let (start, end) = (self.bounds[octave(weight)], self.bounds[octave(weight) + 1]);
        let one = 1u64 << FRACTION_BITS;
        start + (end - start) * ((weight.to_bits() % one) as f64 / one as f64)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn narrowed(weights: &[f64]) -> Vec<f64> {
        let octaves = Octaves::of(weights.iter().copied());
        let map = octaves.tiers(52).unwrap_or_else(|| octaves.squeezed(52));
        weights.iter().map(|&weight| map.apply(weight)).collect()
    }

    #[test]
    fn tiers_keep_their_ratios_and_outweigh_each_other() {
        let weights = narrowed(&[0.0, 1.0, 3.0, 1e20, 2e20, 1e300]);
        assert_eq!(weights[..3], [0.0, 1.0, 3.0]);
        assert_eq!(weights[4], 2.0 * weights[3]);
        assert!(weights[3] > 1e4 * weights[2] && weights[5] > 1e4 * weights[4]);
    }

    #[test]
    fn a_smooth_range_keeps_its_ratios_where_it_is_cut() {
        let map = Narrowing::around(1e20);
        assert_eq!(map.apply(1e20) / map.apply(1e20 / 1024.0), 1024.0);
        assert_eq!((map.apply(1e-9), map.apply(1e30)), (map.apply(1.0), map.apply(1e40)));
    }

    #[test]
    fn ordinary_weights_are_left_alone() {
        assert!(!Octaves::of([0.0, 1e-3, 1.0, 1e9].into_iter()).exceed(52));
        assert!(!Octaves::of([0.0].into_iter()).exceed(52));
        assert!(Octaves::of([1e-30, 1.0].into_iter()).exceed(52));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(50))]

        #[test]
        fn any_weights_keep_their_order_and_fit(mut bits in prop::collection::vec(1..f64::MAX.to_bits(), 1..200)) {
            bits.sort_unstable();
            let weights: Vec<f64> = bits.into_iter().map(f64::from_bits).collect();
            let weights = narrowed(&weights);
            prop_assert!(weights.is_sorted() && weights[0] >= 1.0);
            prop_assert!(weights.iter().sum::<f64>() <= 2f64.powi(48));
        }
    }
}
