//! Multilevel vertex separators.

mod flow;
mod fm;
mod level_set;
mod separation;

use self::flow::SeparatorFlowScratch;
pub(super) use self::flow::SeparatorFlows;
pub use self::fm::Exits;
pub(super) use self::fm::SeparatorFm;
use self::level_set::LevelSets;
pub use self::separation::SEPARATOR;
pub(super) use self::separation::Separation;
pub(super) use self::separation::SeparatorCriteria;
use crate::coarsening::{Clustering, Coarsening, Grouping, Hierarchy};
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::initial::{Bisector, Halves, Portfolio};
use crate::random::Random;
use crate::refinement::TwoWay;
use crate::runtime::Workers;

/// A smaller graph is searched faster than threads can be woken.
const LEAST_SIZE_FOR_THREADS: usize = 4_000;
/// Attempts share no level with fewer vertices, or they would all find the same separator.
const LEAST_SHARED_SIZE: usize = 1_000;
/// The share that a side of the edge cut may take. It is below a separator's limit, to leave FM
/// room for its moves.
const LARGEST_HALF: f64 = 0.6;
/// A level set that costs more than this many times the best separator is not worth refining.
const PROMISING: f64 = 1.15;
const CLUSTERING: Clustering = Clustering {
    growth: 4.0,
    heaviest: 2.0,
    damping: 2.0,
    passes: 1,
    shuffled: false,
    grown_levels: Clustering::EVERY_LEVEL,
    kept_edges: 1.0,
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct SeparatorSearch {
    /// Bisects the coarsest graph by its edges, which gives the first separator.
    pub portfolio: Portfolio,
    pub attempts: usize,
    /// The attempts share the levels down to this many times fewer vertices. Only the best attempt
    /// is refined on those.
    pub shared_shrinkage: f64,
    /// The breadth-first searches whose level sets compete with the attempts.
    pub roots: usize,
    /// The most moves that FM makes without a new best.
    pub patience: usize,
    /// Flows run on the input level alone.
    pub flows: Option<SeparatorFlows>,
}

pub(super) struct FoundSeparator {
    /// Each vertex's side, or [`SEPARATOR`]. Neither side exceeds the limit.
    pub sides: Vec<u8>,
    /// Whether a level set came close to the best, as it does on a lattice.
    pub level_sets_compete: bool,
}

/// Memory that one search hands to the next.
#[derive(Default)]
pub(super) struct SeparatorScratch(Vec<AttemptScratch>);

#[derive(Default)]
struct AttemptScratch {
    two_way: TwoWay,
    fm: SeparatorFm,
    flow: SeparatorFlowScratch,
}

impl SeparatorSearch {
    pub fn run(
        &self,
        graph: &Graph,
        criteria: SeparatorCriteria,
        SeparatorScratch(scratch): &mut SeparatorScratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<FoundSeparator, Error> {
        let workers = workers.only_if(graph.size() > LEAST_SIZE_FOR_THREADS);
        let shrinkage = if self.attempts > 1 { self.shared_shrinkage } else { 1.0 };
        let size = LEAST_SHARED_SIZE.max((graph.num_vertices() as f64 / shrinkage) as usize);
        let shared = coarsen(graph, CLUSTERING, size, random, workers)?;
        let seed = random.bits();
        let attempt = |scratch: &mut AttemptScratch, index| {
            let random = &mut Random::stream(seed, index);
            let workers = workers.shared_by(self.attempts);
            // Each attempt clusters in its own way, so that the attempts find different separators.
            let grown_levels = if index % 2 == 0 { Clustering::EVERY_LEVEL } else { 0 };
            let clustering = Clustering { shuffled: index > 0, grown_levels, ..CLUSTERING };
            let coarse_size = self.portfolio.coarse_size;
            let hierarchy = coarsen(shared.coarsest(), clustering, coarse_size, random, workers)?;
            let mut attempt = SeparatorAttempt { search: self, scratch, random, workers };
            attempt.separate(&hierarchy, shared.depth() == 0, criteria)
        };
        let found =
            workers.map_with(scratch, AttemptScratch::default, 0..self.attempts, attempt)?;
        let found = found.into_iter().collect::<Result<Vec<Separation>, Error>>()?;
        let best = found.into_iter().reduce(|a, b| if b.score() < a.score() { b } else { a });
        let mut separation = best.expect("there is an attempt");
        let mut winner =
            SeparatorAttempt { search: self, scratch: &mut scratch[0], random, workers };
        for level in (0..shared.depth()).rev() {
            separation = separation.project(shared.graph(level), &shared.levels()[level]);
            winner.refine(shared.graph(level), level == 0, &mut separation)?;
        }
        let level_set = winner.best_level_set(graph, &separation)?;
        let level_sets_compete = level_set.is_some();
        let best = level_set.filter(|other| other.score() < separation.score());
        Ok(FoundSeparator { sides: best.unwrap_or(separation).sides, level_sets_compete })
    }
}

/// One run of a search, with its own memory and random numbers.
struct SeparatorAttempt<'a> {
    search: &'a SeparatorSearch,
    scratch: &'a mut AttemptScratch,
    random: &'a mut Random,
    workers: Workers<'a>,
}

impl SeparatorAttempt<'_> {
    /// Refines an edge cut up to the level next to the input, and a separator from there. On
    /// coarser levels a separator is so thick that its weight is a poor guide.
    fn separate(
        &mut self,
        hierarchy: &Hierarchy,
        reaches_input: bool,
        criteria: SeparatorCriteria,
    ) -> Result<Separation, Error> {
        let first = hierarchy.depth().min(reaches_input.into());
        let sides = self.bisect(hierarchy, first, criteria.limit)?;
        let mut separation = Separation::around_cut(hierarchy.graph(first), &sides, criteria);
        for level in (0..=first).rev() {
            let graph = hierarchy.graph(level);
            if level < first {
                separation = separation.project(graph, &hierarchy.levels()[level]);
            }
            self.refine(graph, reaches_input && level == 0, &mut separation)?;
        }
        Ok(separation)
    }

    /// The best level set around some roots, refined, unless it is far behind `rival`. Every other
    /// root is as far as can be from the one before it.
    fn best_level_set(
        &mut self,
        graph: &Graph,
        rival: &Separation,
    ) -> Result<Option<Separation>, Error> {
        if rival.separator.is_empty() {
            return Ok(None);
        }
        let is_promising = |found: &Separation| found.score().0 <= PROMISING * rival.score().0;
        let (mut best, mut farthest) = (None::<Separation>, None);
        for index in 0..self.search.roots {
            let anywhere = || self.random.below(graph.num_vertices()) as Vertex;
            let levels =
                LevelSets::new(graph, farthest.take().unwrap_or_else(anywhere), self.workers)?;
            farthest = (index % 2 == 0).then(|| levels.farthest());
            let found = best.into_iter().chain(levels.best(graph, rival.criteria));
            best = found.reduce(|a, b| if b.score() < a.score() { b } else { a });
            if farthest.is_none() && !best.as_ref().is_some_and(is_promising) {
                break;
            }
        }
        best = best.filter(is_promising);
        if let Some(best) = &mut best {
            self.refine(graph, true, best)?;
        }
        Ok(best)
    }

    /// The sides of a small edge cut of level `finest`, found on the coarsest graph and refined.
    fn bisect(
        &mut self,
        hierarchy: &Hierarchy,
        finest: usize,
        limit: Weight,
    ) -> Result<Vec<Part>, Error> {
        let (coarsest, two_way) = (hierarchy.coarsest(), &mut self.scratch.two_way);
        let limit = limit.min((LARGEST_HALF * coarsest.total_weight() as f64) as Weight);
        let halves = Halves { shares: vec![0.5; 2], limits: vec![limit; 2] };
        let mut sides = if coarsest.num_vertices() < 2 {
            vec![0; coarsest.num_vertices()]
        } else {
            self.search.portfolio.bisect(coarsest, &halves, two_way, self.random, self.workers)?
        };
        for level in (finest..hierarchy.depth()).rev() {
            self.workers.check()?;
            let (graph, projected) =
                (hierarchy.graph(level), hierarchy.levels()[level].project(&sides));
            two_way.load(graph, projected.into_iter(), &halves.limits);
            two_way.improve(graph, 2, (graph.num_vertices() / 8).clamp(8, 50), self.random);
            sides = two_way.sides().to_vec();
        }
        Ok(sides)
    }

    /// Runs FM and, on the input level, flows and FM in turn while the flows gain.
    fn refine(
        &mut self,
        graph: &Graph,
        is_input: bool,
        separation: &mut Separation,
    ) -> Result<(), Error> {
        let (patience, scratch) = (self.search.patience, &mut *self.scratch);
        scratch.fm.improve(graph, separation, patience, self.random, self.workers)?;
        let Some(flows) = self.search.flows.filter(|_| is_input) else { return Ok(()) };
        for _ in 0..flows.rounds {
            if !flows.improve(graph, separation, &mut scratch.flow, self.workers)? {
                break;
            }
            scratch.fm.improve(graph, separation, patience, self.random, self.workers)?;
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
    let coarsening =
        Coarsening { grouping: Grouping::Clusters(clustering), coarse_size, regions: None };
    Hierarchy::build(graph, coarsening, random, workers, |_| Ok(()))
}
