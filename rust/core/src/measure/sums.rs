//! Sums whose rounding error hardly grows with their length.

use crate::input::{Number, Values};

/// Up to this many terms are added without halving the list further.
const BLOCK: usize = 128;
/// The running sums within a block, which the processor can add side by side.
const WIDTH: usize = 8;

/// Pairwise summation. The terms are grouped as NumPy's `sum` groups them, so that a user's recount
/// gives the very same float.
pub(crate) fn pairwise_sum(terms: &[f64]) -> f64 {
    if terms.len() > BLOCK {
        let (first, second) = terms.split_at(terms.len() / 2 / WIDTH * WIDTH);
        return pairwise_sum(first) + pairwise_sum(second);
    }
    let (rows, rest) = terms.as_chunks::<WIDTH>();
    let mut sums = [0.0; WIDTH];
    for row in rows {
        sums.iter_mut().zip(row).for_each(|(sum, term)| *sum += term);
    }
    let [a, b, c, d, e, f, g, h] = sums;
    rest.iter().fold(((a + b) + (c + d)) + ((e + f) + (g + h)), |sum, term| sum + term)
}

/// The sum of the values at `places`. It is a float if the values are, even of no places.
pub(crate) fn sum_of(values: &Values, places: impl Iterator<Item = usize>) -> Number {
    match values.reals() {
        Some(reals) => pairwise_sum(&places.map(|place| reals[place]).collect::<Vec<_>>()).into(),
        None => places.map(|place| values.get(place)).sum(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_term_counts_once() {
        for count in [0u32, 1, 7, 8, 9, 128, 129, 1000] {
            let terms: Vec<f64> = (1..=count).map(f64::from).collect();
            assert_eq!(pairwise_sum(&terms), f64::from(count * (count + 1) / 2));
        }
    }

    #[test]
    fn the_error_stays_small() {
        assert!((pairwise_sum(&vec![0.1; 1_000_000]) - 100_000.0).abs() < 1e-9);
    }
}
