//! Bisects every block, several times each, and keeps each block's best.

use super::anchors::{Places, has_anchors};
use super::bisection::{Bisection, BisectionProblem};
use super::blocks::{Blocks, Division};
use super::connected::Connector;
use super::solvers::Bisector;
use super::terminals::Terminals;
use crate::error::Error;
use crate::graph::{Graph, Members, Part, Weight, induced_subgraph};
use crate::mapping::RoundedTopology;
use crate::partition::Score;
use crate::random::Random;
use crate::refinement::{Fm, TwoWay};
use crate::runtime::Workers;

/// Under this many vertices and arcs, a block's attempts cost more to hand to threads than to do.
const LEAST_SIZE_FOR_THREADS: usize = 1_000;

/// The bisections to try on each block: one per solver listed.
pub struct Attempts<'a> {
    pub bisection: Bisection,
    pub solvers: Vec<&'a dyn Bisector>,
    /// As in [`Blocks::bounds`].
    pub slack: f64,
    /// Present if both sides must be connected. It refines them once they are.
    pub connecting_fm: Option<&'a Fm>,
    pub topology: Option<&'a RoundedTopology>,
    /// On a topology, how often the blocks are bisected again once their neighbours are split.
    pub resplits: usize,
    /// What a unit of cut costs beside the prices of migration.
    pub edge_price: f64,
    pub workers: Workers<'a>,
}

/// A block that is to be bisected.
struct BlockTask {
    block: usize,
    graph: Graph,
    division: Division,
    edge_price: f64,
}

struct BlockSplit {
    score: Score,
    division: Division,
    sides: Vec<Part>,
}

/// Halves `blocks`, and returns the labels that match.
pub fn split_blocks(
    graph: &Graph,
    mut labels: Vec<Part>,
    blocks: &mut Blocks,
    attempts: &Attempts,
    random: &mut Random,
) -> Result<Vec<Part>, Error> {
    let workers = attempts.workers;
    let members = Members::new(&labels, blocks.count());
    let ranks = members.ranks();
    let tasks = workers.map(0..blocks.count(), |block| {
        let mut parts = Some(blocks.parts(block)).filter(|parts| parts.len() > 1)?.to_vec();
        // A halving fails only if the call has stopped, which the check below reports.
        let middle = match attempts.topology {
            Some(topology) => topology.halve(&mut parts, workers).ok()?,
            None => parts.len() / 2,
        };
        let graph = induced_subgraph(graph, members.of(block), &labels, &ranks);
        Some(BlockTask {
            block,
            graph,
            division: Division { parts, middle },
            edge_price: attempts.edge_price,
        })
    })?;
    workers.check()?;
    let mut splits: Vec<Option<BlockSplit>> = tasks.iter().map(|_| None).collect();
    if let Some(topology) = attempts.topology {
        let terminals = Terminals::new(graph, &labels, blocks, topology);
        let level = MappedLevel { attempts, blocks, members: &members, terminals };
        splits = level.split(tasks, random)?;
    } else {
        let tasks: Vec<BlockTask> = tasks.into_iter().flatten().collect();
        for (task, split) in
            tasks.iter().zip(attempts.best_splits(&tasks, blocks, &mut Vec::new(), random)?)
        {
            splits[task.block] = Some(split);
        }
    }

    let new_labels =
        blocks.split(splits.iter().map(|split| split.as_ref().map(|split| &split.division)));
    for (label, &rank) in labels.iter_mut().zip(&ranks) {
        let side = splits[*label as usize].as_ref().map_or(0, |split| split.sides[rank as usize]);
        *label = new_labels[*label as usize][side as usize];
    }
    Ok(labels)
}

/// One round of splits on a topology, where each block's split depends on its neighbours'.
struct MappedLevel<'a> {
    attempts: &'a Attempts<'a>,
    blocks: &'a Blocks<'a>,
    members: &'a Members,
    terminals: Terminals<'a>,
}

impl MappedLevel<'_> {
    fn split(
        mut self,
        mut tasks: Vec<Option<BlockTask>>,
        random: &mut Random,
    ) -> Result<Vec<Option<BlockSplit>>, Error> {
        let mut splits: Vec<Option<BlockSplit>> = tasks.iter().map(|_| None).collect();
        let (mut order, scratch) = (Vec::new(), &mut Vec::new());
        while let Some(block) = self.terminals.next_block() {
            let Some(task) = &mut tasks[block] else { continue };
            self.split_block(task, &mut splits[block], scratch, random)?;
            order.push(block);
        }
        for &block in std::iter::repeat_n(&order, self.attempts.resplits).flatten() {
            let Some(task) = &mut tasks[block] else { continue };
            self.split_block(task, &mut splits[block], scratch, random)?;
        }
        Ok(splits)
    }

    /// Bisects a block under the pulls of the moment, and keeps the split in `best` if that is
    /// better. Under pulls that have not changed, the earlier split stands.
    fn split_block(
        &mut self,
        task: &mut BlockTask,
        best: &mut Option<BlockSplit>,
        scratch: &mut Vec<TwoWay>,
        random: &mut Random,
    ) -> Result<(), Error> {
        let vertices = self.members.of(task.block);
        let (pulls, apart) = self.terminals.pulls(task.block, vertices, &task.division);
        let old_pulls = &mut task.graph.attributes_mut().pulls;
        if let Some(best) = best {
            if pulls == *old_pulls {
                return Ok(());
            }
            best.score.cost += disobeyed(&pulls, &best.sides) - disobeyed(old_pulls, &best.sides);
        }
        *old_pulls = pulls;
        task.edge_price = self.attempts.edge_price * apart;
        let is_large = task.graph.size() >= LEAST_SIZE_FOR_THREADS;
        let attempts = Attempts {
            solvers: self.attempts.solvers.clone(),
            workers: self.attempts.workers.only_if(is_large),
            ..*self.attempts
        };
        let task = std::slice::from_ref(task);
        let split = attempts.best_splits(task, self.blocks, scratch, random)?.remove(0);
        if best.as_ref().is_none_or(|best| split.score < best.score) {
            self.terminals.record(task[0].block, vertices, &split.division, &split.sides);
            *best = Some(split);
        }
        Ok(())
    }
}

/// The pulls that `sides` go against, which a bisection counts in its cost.
fn disobeyed(pulls: &[Weight], sides: &[Part]) -> Weight {
    let against = |(&pull, &side): (&Weight, &Part)| if side == 1 { -pull } else { pull }.max(0);
    pulls.iter().zip(sides).map(against).sum()
}

impl Attempts<'_> {
    fn best_splits(
        &self,
        tasks: &[BlockTask],
        blocks: &Blocks,
        scratch: &mut Vec<TwoWay>,
        random: &mut Random,
    ) -> Result<Vec<BlockSplit>, Error> {
        let (seed, workers) = (random.bits(), self.workers);
        let tries =
            tasks.iter().flat_map(|task| self.solvers.iter().map(move |&solver| (task, solver)));
        let serial_calls = tries.clone().filter(|(_, solver)| solver.is_serial()).count();
        let alone = tasks.len() * self.solvers.len() == 1;
        let results = workers.only_if(serial_calls < 2).map_with(
            scratch,
            TwoWay::default,
            tries.enumerate(),
            |two_way, (index, (task, solver))| {
                let random = &mut Random::stream(seed, index);
                self.split(task, &mut |graph, division| {
                    let halves = &blocks.halves(graph, division);
                    let problem = BisectionProblem { graph, halves, slack: self.slack };
                    let workers = workers.only_if(alone);
                    let free = self.bisection.run(problem, solver, two_way, random, workers)?;
                    let Some(fm) = self.connecting_fm.filter(|_| graph.num_vertices() > 1) else {
                        return Ok(free);
                    };
                    let parts = [0, 1].map(|side| division.half(side).len());
                    Connector { problem, parts, fm, workers }.run(free.1, random)
                })
            },
        )?;
        let mut results = results.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter();
        let best = |_| results.by_ref().take(self.solvers.len()).min_by_key(|split| split.score);
        Ok(tasks.iter().filter_map(best).collect())
    }

    fn split(&self, task: &BlockTask, bisect: &mut Bisect) -> Result<BlockSplit, Error> {
        let (graph, mut division) = (&task.graph, task.division.clone());
        if !has_anchors(graph) {
            let (score, sides) = bisect(graph, &division)?;
            return Ok(BlockSplit { score, division, sides });
        }
        if self.topology.is_none() && division.parts.len() > 2 {
            division = Places::new(&division).following(graph, &bisect(graph, &division)?.1);
        }
        let places = Places::new(&division);
        let (score, mut sides) = bisect(&places.pulled(graph, task.edge_price), &division)?;
        places.enforce(graph, &mut sides);
        Ok(BlockSplit { score, division, sides })
    }
}

type Bisect<'a> = dyn FnMut(&Graph, &Division) -> Result<(Score, Vec<Part>), Error> + 'a;
