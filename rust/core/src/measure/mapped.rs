//! The cut and the volume, with each term times the cost between its two parts.

use super::{Labelled, pairwise_sum};
use crate::error::Error;
use crate::graph::{Part, Vertex};
use crate::input::{InputGraph, Number};
use crate::mapping::Topology;
use crate::memory::Need;
use crate::runtime::Workers;

/// Vertices between two answers to Ctrl-C.
const VERTICES_PER_CHECK: Vertex = 1 << 14;

/// A topology's costs as the caller gave them. The search works with rounded ones.
#[derive(Debug)]
pub(crate) struct PartCosts {
    topology: Topology,
    k: usize,
    /// Whole-valued costs count as integers, as weights do.
    are_whole: bool,
    /// Empty, or the same costs as integers that a float cannot hold.
    wide_costs: Vec<i64>,
}

impl PartCosts {
    pub fn new(topology: &Topology, wide_costs: &[i64], k: usize) -> Result<Self, Error> {
        let costs = listed_costs(topology);
        check_shape(topology, k)?;
        let is_diagonal =
            |place: usize| matches!(topology, Topology::Matrix(_)) && place.is_multiple_of(k + 1);
        let counted = || costs.iter().enumerate().filter(|&(place, _)| !is_diagonal(place));
        if let Some((place, cost)) =
            counted().find(|(_, cost)| !(0.0..f64::INFINITY).contains(*cost))
        {
            let cause = format!("costs must be finite and at least 0, but [{place}] is {cost}");
            return Err(Error::Request(cause));
        }
        Need::of(size_of_val(costs) + size_of_val(wide_costs)).check("a copy of the topology")?;
        let are_whole = !wide_costs.is_empty()
            || counted().all(|(_, &cost)| cost.fract() == 0.0 && cost < i64::MAX as f64);
        Ok(Self { topology: topology.clone(), k, are_whole, wide_costs: wide_costs.to_vec() })
    }

    /// How many costs it holds in a list.
    pub fn num_listed(&self) -> usize {
        listed_costs(&self.topology).len()
    }

    /// The cost between two different parts.
    fn between(&self, a: Part, b: Part) -> Number {
        let (a, b) = (a as usize, b as usize);
        let steps = |count: usize| Number::Integer(count as i128);
        match &self.topology {
            Topology::Matrix(_) => self.listed(a * self.k + b),
            Topology::Mesh(shape) => steps(offsets(shape, a, b).map(|(_, apart)| apart).sum()),
            Topology::Torus(shape) => steps(
                offsets(shape, a, b).map(|(axis, apart)| apart.min(shape[axis] - apart)).sum(),
            ),
            Topology::Hierarchy(shape, _) => {
                let crossed = offsets(shape, a, b).filter(|&(_, apart)| apart > 0);
                crossed.map(|(level, _)| level).min().map_or(steps(0), |level| self.listed(level))
            }
        }
    }

    fn listed(&self, place: usize) -> Number {
        match (self.wide_costs.get(place), listed_costs(&self.topology)[place]) {
            (Some(&cost), _) => cost.into(),
            (None, cost) if self.are_whole => Number::Integer(cost as i128),
            (None, cost) => cost.into(),
        }
    }

    /// The sum, over the pairs of parts, of the weight between them times their cost.
    pub fn mapped_cut(&self, parts: Labelled, workers: Workers) -> Result<Number, Error> {
        let quotient = parts.quotient(workers)?;
        let mut sum = Products::new(self.are_whole && quotient.real_edge_weights().is_none());
        let graph = quotient.graph();
        for a in graph.vertices() {
            for (arc, &b) in graph.arcs(a).zip(graph.neighbors(a)).filter(|&(_, &b)| a < b) {
                sum.add(self.between(a, b), quotient.arc_weight(arc));
            }
        }
        let has_fractions = parts.input().real_edge_weights().is_some();
        Ok(if has_fractions { sum.total().real().into() } else { sum.total() })
    }

    /// The sum, over the vertices, of size times the costs to the other parts next to each.
    pub fn mapped_volume(&self, parts: Labelled, workers: Workers) -> Result<Number, Error> {
        let input: &InputGraph = parts.input();
        let sizes = &input.vertices().sizes;
        let is_whole = self.are_whole && sizes.reals().is_none();
        if !is_whole {
            Need::of(32 * input.num_edges()).check("measuring the parts")?;
        }
        let (mut sum, mut others) = (Products::new(is_whole), Vec::new());
        for v in input.graph().vertices() {
            if v.is_multiple_of(VERTICES_PER_CHECK) {
                workers.check()?;
            }
            parts.find_other_parts(v, &mut others);
            for &other in &others {
                sum.add(self.between(parts.labels()[v as usize], other), sizes.get(v as usize));
            }
        }
        Ok(sum.total())
    }
}

fn listed_costs(topology: &Topology) -> &[f64] {
    match topology {
        Topology::Matrix(costs) | Topology::Hierarchy(_, costs) => costs,
        Topology::Mesh(_) | Topology::Torus(_) => &[],
    }
}

fn check_shape(topology: &Topology, k: usize) -> Result<(), Error> {
    let cause = match topology {
        Topology::Matrix(costs) if Some(costs.len()) != k.checked_mul(k) => {
            format!("the topology has {} costs, but k = {k}", costs.len())
        }
        Topology::Matrix(costs) => {
            let mut pairs = (0..k).flat_map(|a| (a + 1..k).map(move |b| (a, b)));
            let Some((a, b)) = pairs.find(|(a, b)| costs[a * k + b] != costs[b * k + a]) else {
                return Ok(());
            };
            format!("topology must be symmetric, but [{a}, {b}] and [{b}, {a}] differ")
        }
        Topology::Hierarchy(shape, costs) if costs.len() != shape.len() => format!(
            "a hierarchy takes one cost per level, but there are {} for {}",
            costs.len(),
            shape.len()
        ),
        Topology::Mesh(shape) | Topology::Torus(shape) | Topology::Hierarchy(shape, _) => {
            match shape.iter().copied().fold(1, usize::saturating_mul) {
                parts if parts == k => return Ok(()),
                parts => format!("the topology has {parts} parts, but k = {k}"),
            }
        }
    };
    Err(Error::Request(cause))
}

/// Each axis, from the last, with the distance of two parts along it.
fn offsets(shape: &[usize], mut a: usize, mut b: usize) -> impl Iterator<Item = (usize, usize)> {
    shape.iter().enumerate().rev().map(move |(axis, &size)| {
        let apart = (a % size).abs_diff(b % size);
        (a, b) = (a / size, b / size);
        (axis, apart)
    })
}

/// A sum of products, which is exact if all factors are integers.
enum Products {
    Whole(i128),
    Real(Vec<f64>),
}

impl Products {
    fn new(is_whole: bool) -> Self {
        if is_whole { Self::Whole(0) } else { Self::Real(Vec::new()) }
    }

    fn add(&mut self, cost: Number, weight: Number) {
        match self {
            Self::Whole(sum) => *sum = sum.saturating_add(cost.floor() * weight.floor()),
            Self::Real(terms) => terms.push(cost.real() * weight.real()),
        }
    }

    fn total(&self) -> Number {
        match self {
            Self::Whole(sum) => Number::Integer(*sum),
            Self::Real(terms) => pairwise_sum(terms).into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_axis_changes_fastest() {
        let from_first = |topology: Topology| {
            let costs = PartCosts::new(&topology, &[], 6).unwrap();
            [1, 2, 3, 4, 5].map(|part| costs.between(0, part))
        };
        assert_eq!(from_first(Topology::Mesh(vec![2, 3])), [1, 2, 1, 2, 3]);
        assert_eq!(from_first(Topology::Torus(vec![2, 3])), [1, 1, 1, 2, 2]);
        assert_eq!(
            from_first(Topology::Hierarchy(vec![2, 3], vec![9.0, 0.5])),
            [0.5, 0.5, 9.0, 9.0, 9.0]
        );
    }

    #[test]
    fn a_bad_topology_says_what_is_wrong() {
        for (topology, words) in [
            (Topology::Mesh(vec![2, 2]), "4 parts, but k = 2"),
            (Topology::Matrix(vec![0.0; 3]), "3 costs"),
            (Topology::Matrix(vec![0.0, 1.0, 2.0, 0.0]), "symmetric"),
            (Topology::Hierarchy(vec![2], vec![]), "one cost per level"),
            (Topology::Hierarchy(vec![2], vec![-1.0]), "[0] is -1"),
        ] {
            let message = PartCosts::new(&topology, &[], 2).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
