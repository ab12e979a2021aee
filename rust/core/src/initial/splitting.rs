//! Bisects every block at once, several times each, and keeps each block's best.

use super::bisection::Bisection;
use super::blocks::Blocks;
use super::solvers::CoarseSolver;
use crate::error::Error;
use crate::graph::{Graph, Part};
use crate::partition::{Members, induced_subgraph};
use crate::random::Random;
use crate::refine::TwoWay;
use crate::runtime::Workers;

/// The bisections to try on each block: one per solver listed.
pub struct Attempts<'a> {
    pub bisection: Bisection,
    pub solvers: Vec<&'a dyn CoarseSolver>,
    /// As in [`Blocks::limits`].
    pub leeway: f64,
}

/// Halves `blocks`, and rewrites `labels` to match.
pub fn split_blocks(
    graph: &Graph,
    labels: &mut [Part],
    blocks: &mut Blocks,
    attempts: &Attempts,
    random: &mut Random,
    workers: Workers,
) -> Result<(), Error> {
    let members = Members::new(labels, blocks.count());
    let ranks = members.ranks();
    let problems = workers.map(0..blocks.count(), |block| {
        let vertices = members.of(block);
        let halves =
            blocks.halves(block, vertices.iter().map(|&v| graph.vertex_weight(v)).sum())?;
        Some((block, induced_subgraph(graph, vertices, labels, &ranks), halves))
    })?;
    let problems: Vec<_> = problems.into_iter().flatten().collect();

    let seed = random.bits();
    let tasks = problems
        .iter()
        .flat_map(|problem| attempts.solvers.iter().map(move |&solver| (problem, solver)));
    let serial_calls = tasks.clone().filter(|(_, solver)| solver.is_serial()).count();
    let alone = problems.len() * attempts.solvers.len() == 1;
    let results = workers.only_if(serial_calls < 2).map_with(
        &mut Vec::new(),
        TwoWay::default,
        tasks.enumerate(),
        |two_way, task| {
            let (index, ((_, subgraph, halves), solver)) = task;
            let (problem, random) =
                ((subgraph, *halves, attempts.leeway), &mut Random::stream(seed, index));
            attempts.bisection.run(problem, solver, two_way, random, workers.only_if(alone))
        },
    )?;
    let results = results.into_iter().collect::<Result<Vec<_>, _>>()?;

    let firsts = blocks.split();
    labels.iter_mut().for_each(|label| *label = firsts[*label as usize]);
    for ((block, ..), results) in problems.iter().zip(results.chunks(attempts.solvers.len())) {
        let (_, sides) =
            results.iter().min_by_key(|(score, _)| score).expect("there is an attempt");
        for (&v, side) in members.of(*block).iter().zip(sides) {
            labels[v as usize] += side;
        }
    }
    Ok(())
}
