//! Coarse solvers: they bisect the smallest graph of a hierarchy.

use serde::{Deserialize, Serialize};

use super::blocks::Halves;
use crate::error::Error;
use crate::graph::{Graph, Part, Weight};
use crate::random::Random;
use crate::refinement::{Growth, TwoWay};
use crate::runtime::{CoarseProblem, Workers};

/// FM on each try. More ranks the tries more fairly, and is slower.
const TRY_PASSES: usize = 2;
const TRY_PATIENCE: usize = 8;

pub trait Bisector: Sync {
    /// Each vertex's side. The balance is repaired afterwards.
    fn bisect(
        &self,
        graph: &Graph,
        halves: &Halves,
        two_way: &mut TwoWay,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Part>, Error>;

    /// The size to which a graph is coarsened first.
    fn coarse_size(&self) -> usize;

    /// Whether calls must come one at a time, in a fixed order.
    fn is_serial(&self) -> bool {
        false
    }
}

/// The best of several regions grown from random vertices, by gain or breadth first, and refined.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Portfolio {
    pub tries: usize,
    pub coarse_size: usize,
}

impl Bisector for Portfolio {
    fn bisect(
        &self,
        graph: &Graph,
        halves: &Halves,
        two_way: &mut TwoWay,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Part>, Error> {
        let mut best = None;
        let mut sides = Vec::new();
        for attempt in 0..self.tries.max(1) {
            workers.check()?;
            let growth = match attempt {
                0 | 1 if !graph.attributes().pulls.is_empty() => Growth::FromPulls,
                _ if attempt % 3 == 2 => Growth::BreadthFirst,
                _ => Growth::ByGain,
            };
            two_way.load(graph, graph.vertices().map(|_| attempt as Part % 2), &halves.limits);
            two_way.grow(graph, growth, random);
            two_way.improve(graph, TRY_PASSES, TRY_PATIENCE, random);
            // Wide limits may let one side take all. The other would later get a vertex, at a cost.
            let deserted = (0..2).any(|side| {
                halves.shares[side] > 0.0 && !two_way.sides().contains(&(side as Part))
            });
            let rank = (two_way.score(), deserted);
            if best.is_none_or(|best| rank < best) {
                best = Some(rank);
                sides.clear();
                sides.extend(two_way.sides());
            }
        }
        Ok(sides)
    }

    fn coarse_size(&self) -> usize {
        self.coarse_size
    }
}

/// The caller's solver, reached through [`Host::solve`](crate::runtime::Host::solve).
#[derive(Debug, Clone, Copy)]
pub struct HostSolver;

impl Bisector for HostSolver {
    fn bisect(
        &self,
        graph: &Graph,
        halves: &Halves,
        _: &mut TwoWay,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Part>, Error> {
        let (shares, limits) = (halves.shares[..2].to_vec(), halves.limits[..2].to_vec());
        // 32 bits suit every seeded generator that a caller may use.
        let seed = random.bits() >> 32;
        let mut sides =
            workers.solve(CoarseProblem { graph: graph.clone(), shares, limits, seed })?;
        // The host sees no pulls, so it may have the sides the wrong way round.
        let pulls = sides.iter().zip(&graph.attributes().pulls);
        let obeyed: Weight = pulls.map(|(&side, &pull)| if side == 1 { pull } else { -pull }).sum();
        if obeyed < 0 && halves.limits[0] == halves.limits[1] {
            sides.iter_mut().for_each(|side| *side ^= 1);
        }
        Ok(sides)
    }

    /// Enough for a spectrum to show the shape, and few enough for dense algebra.
    fn coarse_size(&self) -> usize {
        150
    }

    /// The caller's function may keep state, such as a random generator.
    fn is_serial(&self) -> bool {
        true
    }
}
