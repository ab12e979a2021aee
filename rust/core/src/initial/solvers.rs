//! Coarse solvers: they bisect the smallest graph of a hierarchy.

use crate::error::Error;
use crate::graph::{Graph, Part, Weight};
use crate::random::Random;
use crate::refine::TwoWay;
use crate::runtime::{CoarseProblem, Workers};

/// FM on each try: a fair ranking of the tries against time.
const TRY_PASSES: usize = 2;
const TRY_PATIENCE: usize = 8;

/// What the two sides should weigh.
#[derive(Debug, Clone, Copy)]
pub struct Halves {
    pub shares: [f64; 2],
    pub limits: [Weight; 2],
}

pub trait CoarseSolver: Sync {
    /// Each vertex's side. The balance is repaired afterwards.
    fn bisect(
        &self,
        graph: &Graph,
        halves: Halves,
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
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Portfolio {
    pub tries: usize,
    pub coarse_size: usize,
}

impl CoarseSolver for Portfolio {
    fn bisect(
        &self,
        graph: &Graph,
        halves: Halves,
        two_way: &mut TwoWay,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Part>, Error> {
        let mut best = None;
        let mut sides = Vec::new();
        for attempt in 0..self.tries.max(1) {
            workers.check()?;
            // Growing starts from side 0, so every other try grows the other half.
            let swapped = attempt % 2;
            let limits = [halves.limits[swapped], halves.limits[1 - swapped]];
            two_way.load(graph, graph.vertices().map(|_| 0), limits);
            two_way.grow(graph, attempt % 3 == 2, random);
            two_way.improve(graph, TRY_PASSES, TRY_PATIENCE, random);
            if best.is_none_or(|best| two_way.score() < best) {
                best = Some(two_way.score());
                sides.clear();
                sides.extend(two_way.sides().iter().map(|side| side ^ swapped as Part));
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

impl CoarseSolver for HostSolver {
    fn bisect(
        &self,
        graph: &Graph,
        halves: Halves,
        _: &mut TwoWay,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Part>, Error> {
        let (shares, limits) = (halves.shares.to_vec(), halves.limits.to_vec());
        // 32 bits suit every seeded generator that a caller may use.
        let seed = random.bits() >> 32;
        workers.solve(CoarseProblem { graph: graph.clone(), shares, limits, seed })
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
