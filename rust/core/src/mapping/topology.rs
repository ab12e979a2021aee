//! The cost of an edge between two parts.

use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::random::Random;

/// Costs are rounded to integers up to this. More tells them apart better, but leaves fewer bits
/// for edge weights.
const DEAREST: f64 = 4096.0;
/// Up to this many parts, a named topology's costs are looked up and not computed.
pub(super) const MOST_TABULATED: usize = 512;

/// Named topologies number their parts with the last axis changing fastest.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Topology {
    /// A symmetric k by k matrix, row by row. Its diagonal is ignored.
    Matrix(Vec<f64>),
    Mesh(Vec<usize>),
    Torus(Vec<usize>),
    /// Nested groups, outermost first, and the cost of crossing each level.
    Hierarchy(Vec<usize>, Vec<f64>),
}

#[derive(Debug, Clone)]
pub struct RoundedTopology {
    k: usize,
    /// Empty for a matrix.
    pub(super) axes: Vec<Axis>,
    pub(super) wraps: bool,
    table: Vec<u32>,
    /// Each part's places on the axes, packed into bit fields, since division is slow.
    coordinates: Vec<u64>,
    is_hypercube: bool,
    /// The integer cost that stands for a cost of 1.
    scale: f64,
    dearest: Weight,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    pub size: u32,
    stride: u32,
    /// The axis's bit field in the coordinates.
    shift: u32,
    mask: u32,
    /// A hierarchy's cost on this level.
    pub crossing: Option<u32>,
}

impl Axis {
    #[inline(always)]
    pub fn place(self, part: Part) -> u32 {
        part / self.stride % self.size
    }

    #[inline(always)]
    fn unpack(self, coordinates: u64) -> u32 {
        (coordinates >> self.shift) as u32 & self.mask
    }
}

impl RoundedTopology {
    pub fn new(topology: &Topology, k: usize) -> Result<Self, Error> {
        let (shape, costs): (&[usize], &[f64]) = match topology {
            Topology::Matrix(costs) => (&[], costs),
            Topology::Mesh(shape) | Topology::Torus(shape) => (shape, &[]),
            Topology::Hierarchy(shape, costs) => (shape, costs),
        };
        let parts = shape.iter().try_fold(1usize, |product, &size| product.checked_mul(size));
        let fits = match topology {
            Topology::Matrix(_) => {
                Some(costs.len()) == k.checked_mul(k)
                    && (0..k).all(|a| (0..a).all(|b| costs[a * k + b] == costs[b * k + a]))
            }
            Topology::Hierarchy(..) => parts == Some(k) && costs.len() == shape.len(),
            _ => parts == Some(k),
        };
        if !fits || costs.iter().any(|cost| !cost.is_finite() || *cost < 0.0) {
            let cause = format!("the topology needs {k} parts, and symmetric costs of at least 0");
            return Err(Error::Request(cause));
        }
        let most = costs.iter().copied().fold(0.0, f64::max);
        let exact = most <= DEAREST && costs.iter().all(|cost| cost.fract() == 0.0);
        let scale = if exact { 1.0 } else { (DEAREST / most).min(f64::MAX) };
        let round = |&cost: &f64| ((cost * scale).round() as u32).max(u32::from(cost > 0.0));
        let (mut stride, mut bits) = (k, 0);
        let axes = shape.iter().enumerate().map(|(level, &size)| {
            let (shift, width) = (bits, size.next_power_of_two().ilog2());
            (stride, bits) = (stride / size, bits + width);
            let (mask, crossing) = (((1u64 << width) - 1) as u32, costs.get(level).map(round));
            Axis { size: size as u32, stride: stride as u32, shift, mask, crossing }
        });
        let axes: Vec<Axis> = axes.filter(|axis| axis.size > 1).collect();
        let steps = axes.iter().map(|axis| Weight::from(axis.size)).sum();
        let dearest = if costs.is_empty() { steps } else { round(&most).into() };
        let wraps = matches!(topology, Topology::Torus(_));
        let is_hypercube = costs.is_empty() && axes.iter().all(|axis| axis.size == 2);
        let pack = |part| axes.iter().map(|axis| u64::from(axis.place(part)) << axis.shift).sum();
        let (table, coordinates) = (Vec::new(), (0..k as Part).map(pack).collect());
        let mut rounded = Self { k, axes, wraps, table, coordinates, is_hypercube, scale, dearest };
        if let Topology::Matrix(_) = topology {
            rounded.table = costs.iter().map(round).collect();
            rounded.table.iter_mut().step_by(k + 1).for_each(|cost| *cost = 0);
        } else if k <= MOST_TABULATED {
            let cost = |cell: usize| rounded.computed((cell / k) as Part, (cell % k) as Part);
            rounded.table = (0..k * k).map(cost).collect();
        }
        Ok(rounded)
    }

    pub fn k(&self) -> usize {
        self.k
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// At least any cost.
    pub fn dearest(&self) -> Weight {
        self.dearest
    }

    #[inline(always)]
    pub fn cost(&self, a: Part, b: Part) -> Weight {
        match self.table.get(a as usize * self.k + b as usize) {
            Some(&cost) => cost.into(),
            None => self.computed(a, b).into(),
        }
    }

    /// A random part one step from `part`, or in its innermost group. A matrix has none.
    pub(super) fn step_from(&self, part: Part, random: &mut Random) -> Option<Part> {
        let innermost = self.axes.last()?;
        let axis = match innermost.crossing {
            Some(_) => innermost,
            None => &self.axes[random.below(self.axes.len())],
        };
        let (from, last) = (axis.unpack(self.coordinates[part as usize]), axis.size - 1);
        let to = match (axis.crossing, random.below(2) == 0) {
            (Some(_), _) => random.below(axis.size as usize) as u32,
            (None, true) if from == last && self.wraps => 0,
            (None, false) if from == 0 && self.wraps => last,
            (None, rises) if from == 0 || (rises && from < last) => from + 1,
            (None, _) => from - 1,
        };
        Some(part - from * axis.stride + to * axis.stride)
    }

    #[inline(always)]
    fn computed(&self, a: Part, b: Part) -> u32 {
        if self.is_hypercube {
            return (a ^ b).count_ones();
        }
        let (a, b) = (self.coordinates[a as usize], self.coordinates[b as usize]);
        let mut total = 0;
        for axis in &self.axes {
            let steps = axis.unpack(a).abs_diff(axis.unpack(b));
            match axis.crossing {
                Some(cost) if steps > 0 => return cost,
                _ => total += if self.wraps { steps.min(axis.size - steps) } else { steps },
            }
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_topologies_count_their_steps() {
        let cost = |topology, a, b| RoundedTopology::new(&topology, 12).unwrap().cost(a, b);
        assert_eq!(cost(Topology::Mesh(vec![3, 4]), 0, 11), 5);
        assert_eq!(cost(Topology::Torus(vec![3, 4]), 0, 11), 2);
        let nodes = || Topology::Hierarchy(vec![3, 4], vec![10.0, 1.0]);
        assert_eq!((cost(nodes(), 0, 3), cost(nodes(), 3, 4)), (1, 10));
    }
}
