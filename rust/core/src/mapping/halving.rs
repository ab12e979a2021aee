//! How the parts of a topology divide into halves that lie far apart.

use super::topology::{Axis, MOST_TABULATED, RoundedTopology};
use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::random::Random;
use crate::runtime::Workers;

/// A mean cost between two sets of parts is taken over at most this many pairs.
const MOST_SAMPLES: usize = 1024;
/// Directions in which a matrix's parts are tried for a cut.
const DIRECTIONS: usize = 6;

impl RoundedTopology {
    /// How far apart two sets are that halving has made. On a named topology each is a box, whose
    /// first and last parts are opposite corners, and the distance is that between their centres.
    pub fn distance(&self, first: &[Part], second: &[Part]) -> f64 {
        let Some(outermost) = self.axes.first() else { return self.mean_cost(first, second) };
        if outermost.crossing.is_some() {
            return self.cost(first[0], second[0]) as f64;
        }
        let along = |axis: &Axis| {
            let centre = |parts: &[Part]| {
                f64::from(axis.place(parts[0]) + axis.place(parts[parts.len() - 1])) / 2.0
            };
            let steps = (centre(first) - centre(second)).abs();
            if self.wraps { steps.min(f64::from(axis.size) - steps) } else { steps }
        };
        self.axes.iter().map(along).sum()
    }

    /// What an edge costs more if it runs between two halves than if it stays in one.
    pub fn cost_of_cutting(&self, [first, second]: [&[Part]; 2]) -> f64 {
        // An edge that is not cut now may still be cut within its half.
        let within = (self.distance(first, first) + self.distance(second, second)) / 2.0;
        let across = self.distance(first, second);
        (across - within).max(across / 8.0).max(1.0)
    }

    /// The mean cost from a part of one set to a part of the other.
    fn mean_cost(&self, first: &[Part], second: &[Part]) -> f64 {
        let pairs = first.len() * second.len();
        let total: Weight = if pairs <= MOST_SAMPLES {
            first.iter().flat_map(|&a| second.iter().map(move |&b| self.cost(a, b))).sum()
        } else {
            // The same draws for every call, so that their errors cancel in a difference.
            let random = &mut Random::new(0);
            let mut draw = |parts: &[Part]| parts[random.below(parts.len())];
            (0..MOST_SAMPLES).map(|_| self.cost(draw(first), draw(second))).sum()
        };
        total as f64 / pairs.min(MOST_SAMPLES) as f64
    }

    /// Reorders two or more parts into halves that lie far apart, and returns the first's size.
    pub fn halve(&self, parts: &mut [Part], workers: Workers) -> Result<usize, Error> {
        let span = |axis: &Axis| {
            let places = parts.iter().map(|&part| axis.place(part));
            (places.clone().min().unwrap_or(0), places.max().unwrap_or(0) + 1)
        };
        let spans = self.axes.iter().map(|axis| (*axis, span(axis)));
        // The longest axis of a grid; the outermost level of a hierarchy.
        let widest = spans.filter(|(_, (low, high))| high - low > 1).min_by_key(|(axis, span)| {
            if axis.crossing.is_some() { 0 } else { u32::MAX - (span.1 - span.0) }
        });
        let Some((axis, (low, high))) = widest else { return self.halve_matrix(parts, workers) };
        let is_high = |&part: &Part| axis.place(part) >= low.midpoint(high);
        parts.sort_by_key(is_high);
        Ok(parts.partition_point(|part| !is_high(part)))
    }

    /// Sorts the parts by which of two poles is nearer, for several pairs of poles. Neighbouring
    /// poles find the half-spaces of grids and cubes, and a chain of nearest parts finds clusters.
    fn halve_matrix(&self, parts: &mut [Part], workers: Workers) -> Result<usize, Error> {
        let mut least = (Weight::MAX, parts[0]);
        for &part in &*parts {
            let remoteness = self.total_cost(part, parts, workers)?;
            least = if remoteness < least.0 { (remoteness, part) } else { least };
        }
        let centre = least.1;
        let mut poles: Vec<Part> = parts.iter().copied().filter(|&part| part != centre).collect();
        poles.sort_by_key(|&part| self.cost(centre, part));
        poles.drain(DIRECTIONS.min(poles.len() - 1)..poles.len() - 1);
        self.chain(parts, workers)?;
        let orders = poles.into_iter().chain([centre]).map(|pole| {
            let mut order = parts.to_vec();
            order.sort_by_key(|&part| self.cost(centre, part) - self.cost(pole, part));
            Ok((self.widest_gap(&order, workers)?, order))
        });
        let orders: Vec<_> = orders.collect::<Result<_, Error>>()?;
        let best = orders.into_iter().max_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let ((_, middle), order) = best.expect("there is a pole");
        parts.copy_from_slice(&order);
        Ok(middle)
    }

    fn total_cost(&self, a: Part, others: &[Part], workers: Workers) -> Result<Weight, Error> {
        if others.len() > MOST_TABULATED {
            workers.check()?;
        }
        Ok(others.iter().map(|&b| self.cost(a, b)).sum())
    }

    /// Prim's order, in which the parts of a cluster are consecutive.
    fn chain(&self, parts: &mut [Part], workers: Workers) -> Result<(), Error> {
        let mut gaps = vec![Weight::MAX; parts.len()];
        for next in 1..parts.len() {
            workers.check()?;
            for place in next..parts.len() {
                gaps[place] = gaps[place].min(self.cost(parts[next - 1], parts[place]));
            }
            let nearest = (next..parts.len()).min_by_key(|&place| gaps[place]).unwrap_or(next);
            parts.swap(next, nearest);
            gaps.swap(next, nearest);
        }
        Ok(())
    }

    /// The cut in the middle third of `order` that most lowers the spread within the halves.
    fn widest_gap(&self, order: &[Part], workers: Workers) -> Result<(f64, usize), Error> {
        let (count, sum) = (order.len(), |a, others| self.total_cost(a, others, workers));
        let all = (0..count).map(|at| sum(order[at], &order[..at]));
        let mut within: [Weight; 2] = [0, all.sum::<Result<_, _>>()?];
        let mut best = (f64::NEG_INFINITY, count / 2);
        for middle in 1..count {
            within[0] += sum(order[middle - 1], &order[..middle])?;
            within[1] -= sum(order[middle - 1], &order[middle..])?;
            let spread =
                within[0] as f64 / middle as f64 + within[1] as f64 / (count - middle) as f64;
            // Among equal cuts the most even wins.
            let merit = -spread * (1.0 + 1e-9 * count.abs_diff(2 * middle) as f64);
            if 3 * middle.min(count - middle) >= count && merit > best.0 {
                best = (merit, middle);
            }
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mapping::Topology;
    use crate::testing::on_threads;

    #[test]
    fn a_matrix_is_halved_between_its_clusters() {
        let cost = |cell: usize| if cell / 6 % 2 == cell % 2 { 1.0 } else { 9.0 };
        let topology =
            RoundedTopology::new(&Topology::Matrix((0..36).map(cost).collect()), 6).unwrap();
        let mut parts = [0, 1, 2, 3, 4, 5];
        assert_eq!(on_threads(1, |workers| topology.halve(&mut parts, workers)), 3);
        assert!(parts[..3].iter().all(|part| part % 2 == parts[0] % 2));
    }
}
