//! Multilevel vertex separators.

mod flow;
mod fm;
mod split;

use self::flow::FlowScratch;
pub(super) use self::flow::Flows;
use self::fm::SeparatorFm;
pub(super) use self::split::Aim;
pub use self::split::SEPARATOR;
use self::split::Split;
use crate::coarsening::{Clustering, Coarsening, Grouping, Hierarchy};
use crate::error::Error;
use crate::graph::{Graph, Weight};
use crate::initial::{CoarseSolver, Halves, Portfolio};
use crate::random::Random;
use crate::refinement::TwoWay;
use crate::runtime::Workers;

/// A smaller graph is searched faster than threads can be woken.
const LEAST_SIZE_FOR_THREADS: usize = 4_000;
/// Attempts share no level with fewer vertices, or they would all find the same separator.
const LEAST_SHARED_SIZE: usize = 1_000;
/// The share that a side of the edge cut may take. The separator's FM needs the rest to move in.
const LARGEST_HALF: f64 = 0.6;
const CLUSTERING: Clustering = Clustering {
    growth: 4.0,
    heaviest: 2.0,
    damping: 2.0,
    passes: 1,
    shuffled: false,
    grows: true,
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Search {
    /// Bisects the coarsest graph by its edges, which gives the first separator.
    pub portfolio: Portfolio,
    pub attempts: usize,
    /// The attempts share the levels down to this many times fewer vertices. Only the best attempt
    /// is refined on those.
    pub shared_shrinkage: f64,
    /// The most moves that FM makes without a new best.
    pub patience: usize,
    /// Flows run on the input level alone.
    pub flows: Option<Flows>,
}

/// Memory that one search hands to the next.
#[derive(Default)]
pub(super) struct Workspace(Vec<Scratch>);

#[derive(Default)]
struct Scratch {
    two_way: TwoWay,
    fm: SeparatorFm,
    flow: FlowScratch,
}

impl Search {
    /// Each vertex's side, or [`SEPARATOR`]. Neither side exceeds the limit.
    pub fn run(
        &self,
        graph: &Graph,
        aim: Aim,
        Workspace(scratch): &mut Workspace,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<u8>, Error> {
        let workers = workers.only_if(graph.size() > LEAST_SIZE_FOR_THREADS);
        let shrinkage = if self.attempts > 1 { self.shared_shrinkage } else { 1.0 };
        let size = LEAST_SHARED_SIZE.max((graph.num_vertices() as f64 / shrinkage) as usize);
        let shared = coarsen(graph, CLUSTERING, size, random, workers)?;
        let seed = random.bits();
        let attempt = |scratch: &mut Scratch, index| {
            let (random, workers) =
                (&mut Random::stream(seed, index), workers.shared_by(self.attempts));
            // Unlike hierarchies lead to unlike separators.
            let clustering =
                Clustering { shuffled: index > 0, grows: index % 2 == 0, ..CLUSTERING };
            let hierarchy = coarsen(
                shared.coarsest(),
                clustering,
                self.portfolio.coarse_size,
                random,
                workers,
            )?;
            self.attempt(&hierarchy, shared.depth() == 0, aim, scratch, random, workers)
        };
        let found = workers.map_with(scratch, Scratch::default, 0..self.attempts, attempt)?;
        let found = found.into_iter().collect::<Result<Vec<Split>, Error>>()?;
        let best = found.into_iter().reduce(|a, b| if b.score() < a.score() { b } else { a });
        let mut split = best.expect("there is an attempt");
        for level in (0..shared.depth()).rev() {
            split = split.project(shared.graph(level), &shared.levels()[level]);
            self.refine(
                shared.graph(level),
                level == 0,
                &mut split,
                &mut scratch[0],
                random,
                workers,
            )?;
        }
        Ok(split.sides)
    }

    /// Refines a cut of edges up to the level next to the input, and a separator from there. On
    /// coarser levels a separator is so thick that its weight says little.
    fn attempt(
        &self,
        hierarchy: &Hierarchy,
        reaches_input: bool,
        aim: Aim,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Split, Error> {
        let (depth, coarsest) = (hierarchy.depth(), hierarchy.coarsest());
        let limit = aim.limit.min((LARGEST_HALF * coarsest.total_weight() as f64) as Weight);
        let halves = Halves { shares: vec![0.5; 2], limits: vec![limit; 2] };
        let mut sides = if coarsest.num_vertices() < 2 {
            vec![0; coarsest.num_vertices()]
        } else {
            self.portfolio.bisect(coarsest, &halves, &mut scratch.two_way, random, workers)?
        };
        let turn = depth.min(reaches_input.into());
        for level in (turn..depth).rev() {
            workers.check()?;
            let (graph, two_way) = (hierarchy.graph(level), &mut scratch.two_way);
            two_way.load(
                graph,
                hierarchy.levels()[level].project(&sides).into_iter(),
                &halves.limits,
            );
            two_way.improve(graph, 2, (graph.num_vertices() / 8).clamp(8, 50), random);
            sides = two_way.sides().to_vec();
        }
        let mut split = Split::around_cut(hierarchy.graph(turn), &sides, aim);
        for level in (0..=turn).rev() {
            let graph = hierarchy.graph(level);
            if level < turn {
                split = split.project(graph, &hierarchy.levels()[level]);
            }
            self.refine(graph, reaches_input && level == 0, &mut split, scratch, random, workers)?;
        }
        Ok(split)
    }

    fn refine(
        &self,
        graph: &Graph,
        is_input: bool,
        split: &mut Split,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        scratch.fm.improve(graph, split, self.patience, random, workers)?;
        let Some(flows) = self.flows.filter(|_| is_input) else { return Ok(()) };
        for _ in 0..flows.rounds {
            if !flows.improve(graph, split, &mut scratch.flow, workers)? {
                break;
            }
            scratch.fm.improve(graph, split, self.patience, random, workers)?;
        }
        Ok(())
    }
}

fn coarsen<'g>(
    graph: &'g Graph,
    clustering: Clustering,
    coarse_size: usize,
    random: &mut Random,
    workers: Workers,
) -> Result<Hierarchy<'g>, Error> {
    let coarsening = Coarsening { grouping: Grouping::Clusters(clustering), coarse_size };
    Hierarchy::build(graph, coarsening, None, random, workers, |_| Ok(()))
}
