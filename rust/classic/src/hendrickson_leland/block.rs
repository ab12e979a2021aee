//! The subgraph that one step divides, with its coarse levels (figure 2).

use super::moves::MoveGains;
use super::refinement::{SetRefinement, StoppingRule};
use super::sets::Sets;
use crate::check_labels;
use partita_core::Error;
use partita_core::internal::coarsening::{Coarsening, Grouping, Hierarchy, Level};
use partita_core::internal::graph::{Graph, Members, Part, induced_subgraph};
use partita_core::internal::random::Random;
use partita_core::internal::refinement::GainBuckets;
use partita_core::internal::runtime::Workers;

/// How a partition is carried from the coarsest graph up to the block.
#[derive(Debug, Clone, Copy)]
pub struct Uncoarsening {
    /// The levels whose number this divides are refined (section 2.3).
    pub refine_every: usize,
    pub stopping: StoppingRule,
    pub seed: u64,
}

#[derive(Debug)]
pub struct Block {
    graph: Graph,
    levels: Vec<Level>,
}

impl Block {
    pub fn new(graph: Graph) -> Self {
        Self { graph, levels: Vec::new() }
    }

    /// Level 0 is the block itself.
    pub fn graph(&self, level: usize) -> &Graph {
        level.checked_sub(1).map_or(&self.graph, |index| &self.levels[index].graph)
    }

    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    pub fn coarsest(&self) -> &Graph {
        self.graph(self.levels.len())
    }

    /// Contracts random maximal matchings (section 2.1).
    pub fn coarsen(&mut self, size: usize, seed: u64, workers: Workers) -> Result<(), Error> {
        let settings =
            Coarsening { grouping: Grouping::RandomMatching, coarse_size: size, regions: None };
        let random = &mut Random::new(seed);
        let hierarchy = Hierarchy::build(&self.graph, settings, random, workers, |_| Ok(()))?;
        self.levels = hierarchy.into_levels();
        Ok(())
    }

    /// Refines each of `starts`, which label the coarsest graph, and carries the cheapest up to the
    /// block.
    pub fn uncoarsen(
        &self,
        starts: Vec<Vec<Part>>,
        sets: Sets,
        Uncoarsening { refine_every, stopping, seed }: Uncoarsening,
        workers: Workers,
    ) -> Result<Vec<Part>, Error> {
        sets.check(&self.graph)?;
        let (count, depth, coarsest) = (sets.count(), self.levels.len(), self.coarsest());
        let mut sets = vec![sets];
        for (index, level) in self.levels.iter().enumerate() {
            sets.push(sets[index].contracted(level));
        }
        let mut buckets = vec![GainBuckets::default(); count * count];
        let mut random = Random::new(seed);
        let mut refine = |level: usize, labels: Vec<Part>, boundary: &[bool]| {
            let (graph, sets) = (self.graph(level), &sets[level]);
            let moves = MoveGains::new(graph, sets, labels, &mut buckets);
            SetRefinement::new(moves, &mut random, workers).run(boundary, stopping)
        };

        let (everywhere, mut outcomes) = (vec![true; coarsest.num_vertices()], Vec::new());
        for start in starts {
            check_labels(coarsest, &start, count)?;
            let outcome = refine(depth, start, &everywhere)?;
            outcomes.push((sets[depth].cost(coarsest, &outcome.0), outcome));
        }
        let cheapest = outcomes.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let (_, (mut labels, mut boundary)) =
            cheapest.ok_or_else(|| Error::Request("there is no partition to start from".into()))?;
        for (index, level) in self.levels.iter().enumerate().rev() {
            (labels, boundary) = (level.project(&labels), level.project(&boundary));
            if index.is_multiple_of(refine_every) {
                (labels, boundary) = refine(index, labels, &boundary)?;
            }
        }
        Ok(labels)
    }

    /// A block for each of `count` sets, with its vertices in their present order.
    pub fn split(
        &self,
        labels: &[Part],
        count: usize,
        workers: Workers,
    ) -> Result<Vec<Self>, Error> {
        check_labels(&self.graph, labels, count)?;
        let members = Members::new(labels, count);
        let ranks = members.ranks();
        workers.map(0..count, |set| {
            Self::new(induced_subgraph(&self.graph, members.of(set), labels, &ranks))
        })
    }
}
