//! One multilevel bisection of one block.

use serde::{Deserialize, Serialize};

use super::blocks::Halves;
use super::solvers::Bisector;
use crate::coarsening::{Clustering, Coarsening, Grouping, Hierarchy};
use crate::error::Error;
use crate::graph::{Graph, Part};
use crate::partition::Score;
use crate::random::Random;
use crate::refinement::TwoWay;
use crate::runtime::Workers;

/// Average vertices over the target on coarse levels. More lets vertices move freely, but leaves
/// more to repair.
const COARSE_SLACK: f64 = 1.0;
/// On a small graph a run of losses ends soon or never, so its passes give up sooner.
const VERTICES_PER_PATIENCE: usize = 8;
const LEAST_PATIENCE: usize = 8;

/// The small multilevel run that bisects one block.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bisection {
    pub clustering: Clustering,
    /// FM passes per level.
    pub passes: usize,
    /// The most moves that a pass makes without a new best.
    pub patience: usize,
}

#[derive(Clone, Copy)]
pub(super) struct BisectionProblem<'a> {
    pub graph: &'a Graph,
    pub halves: &'a Halves,
    /// Widens the limits on `graph` itself, as in [`super::Blocks::bounds`].
    pub slack: f64,
}

impl Bisection {
    pub(super) fn run(
        &self,
        BisectionProblem { graph, halves, slack }: BisectionProblem,
        solver: &dyn Bisector,
        two_way: &mut TwoWay,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(Score, Vec<Part>), Error> {
        let grouping = Grouping::Clusters(self.clustering);
        let coarsening = Coarsening { grouping, coarse_size: solver.coarse_size(), regions: None };
        let hierarchy = Hierarchy::build(graph, coarsening, random, workers, |_| Ok(()))?;
        let halves_at = |level: usize| {
            let slack = if level == 0 { slack } else { COARSE_SLACK };
            halves.widened(hierarchy.graph(level), slack)
        };
        let (depth, coarsest) = (hierarchy.depth(), hierarchy.coarsest());
        let mut sides = if coarsest.num_vertices() < 2 {
            vec![0; coarsest.num_vertices()]
        } else {
            solver.bisect(coarsest, &halves_at(depth), two_way, random, workers)?
        };
        for level in (0..=depth).rev() {
            workers.check()?;
            if level < depth {
                sides = hierarchy.levels()[level].project(two_way.sides());
            }
            let graph = hierarchy.graph(level);
            two_way.load(graph, sides.iter().copied(), &halves_at(level).limits);
            let patience = (graph.num_vertices() / VERTICES_PER_PATIENCE)
                .max(LEAST_PATIENCE)
                .min(self.patience);
            two_way.improve(graph, self.passes, patience, random);
        }
        Ok((two_way.score(), two_way.sides().to_vec()))
    }
}
