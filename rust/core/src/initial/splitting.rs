//! Bisects every block, several times each, and keeps each block's best.

use super::anchors::{Places, has_anchors};
use super::bisection::{Bisection, BisectionProblem};
use super::blocks::{Blocks, Division};
use super::solvers::Bisector;
use super::terminals::Terminals;
use crate::error::Error;
use crate::graph::{Graph, Members, Part, induced_subgraph};
use crate::mapping::RoundedTopology;
use crate::partition::Score;
use crate::random::Random;
use crate::refinement::TwoWay;
use crate::runtime::Workers;

/// The bisections to try on each block: one per solver listed.
pub struct Attempts<'a> {
    pub bisection: Bisection,
    pub solvers: Vec<&'a dyn Bisector>,
    /// As in [`Blocks::bounds`].
    pub slack: f64,
    pub topology: Option<&'a RoundedTopology>,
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
    let mut tasks = workers.map(0..blocks.count(), |block| {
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
    let scratch = &mut Vec::new();
    if let Some(topology) = attempts.topology {
        let mut terminals = Terminals::new(graph, &labels, blocks, topology);
        while let Some(block) = terminals.next_block() {
            let Some(mut task) = tasks[block].take() else { continue };
            let (pulls, apart) = terminals.pulls(block, members.of(block), &task.division);
            task.graph.attributes_mut().pulls = pulls;
            task.edge_price *= apart;
            let split = attempts.best_splits(&[task], blocks, scratch, random)?.remove(0);
            terminals.record(block, members.of(block), &split.division, &split.sides);
            splits[block] = Some(split);
        }
    } else {
        let tasks: Vec<BlockTask> = tasks.into_iter().flatten().collect();
        for (task, split) in
            tasks.iter().zip(attempts.best_splits(&tasks, blocks, scratch, random)?)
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
                    self.bisection.run(problem, solver, two_way, random, workers.only_if(alone))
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
