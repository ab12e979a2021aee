//! A preset's whole run: independent starts, combined two at a time, then further cycles.

use super::cycle::{Candidate, Context, Cycle};
use super::progress::Progress;
use super::regions::old_labels;
use super::request::Solver;
use crate::error::Error;
use crate::graph::Part;
use crate::random::Random;
use crate::runtime::Workers;

/// On so few vertices, random labels are a start too. They reach partitions that bisection cannot.
const MOST_VERTICES_FOR_RANDOM_STARTS: usize = 64;

/// Partitions the graph, or improves `given`.
pub(super) fn run_preset(
    context: Context,
    given: Option<&[Part]>,
    seed: u64,
    progress: Progress,
) -> Result<Candidate, Error> {
    let random = &mut Random::new(seed);
    let (starts, revisions) = match given {
        None => (context.config.starts, context.config.extra_cycles),
        Some(_) => (1, context.config.extra_cycles + context.config.starts),
    };
    let steps = 1 + starts.next_power_of_two().ilog2() as usize + revisions;
    let mut stretches = (0..steps).map(|step| progress.stretch(step, steps));
    let mut next_stretch = || stretches.next().expect("each step was counted");

    // A caller's solver may keep state, so its calls must come in a fixed order.
    let side_by_side = context.solver != Solver::Host;
    let (seed, stretch) = (random.bits(), next_stretch());
    let mut field = side_by_side_if(side_by_side, context, starts, &|context, index| {
        let random = Random::stream(seed, index);
        match given {
            Some(labels) => Cycle::new(context, random, stretch).polish(labels.to_vec()),
            None if index % 2 == 0 && !context.graph.attributes().previous.is_empty() => {
                let (old, progress) = (
                    old_labels(context.graph),
                    if index == 0 { stretch } else { Progress::SILENT },
                );
                Cycle::new(context, random, progress).revise(&old, &old)
            }
            None if index == 0 => Cycle::new(context, random, stretch).partition(),
            None => fresh_start(context, random),
        }
    })?;
    while field.len() > 1 {
        field.sort_by_key(Candidate::rank);
        let (seed, stretch, winners) = (random.bits(), next_stretch(), field.len().div_ceil(2));
        field = side_by_side_if(true, context, winners, &|context, index| {
            let progress = if index == 0 { stretch } else { Progress::SILENT };
            let partner = field.get(winners + index).unwrap_or(&field[0]);
            Cycle::new(context, Random::stream(seed, index), progress)
                .combine(&field[index], &partner.labels)
        })?;
    }
    let mut best = field.remove(0);
    for _ in 0..revisions {
        best = Cycle::new(context, Random::new(random.bits()), next_stretch())
            .combine(&best, &best.labels)?;
    }
    Ok(best)
}

/// A partition from a hierarchy of its own.
pub(super) fn fresh_start(context: Context, mut random: Random) -> Result<Candidate, Error> {
    let config = &context.config.varied(&mut random);
    let context = Context { config, solver: context.solver.for_repeats(), ..context };
    if context.graph.num_vertices() <= MOST_VERTICES_FOR_RANDOM_STARTS && random.below(4) > 0 {
        let labels = context
            .graph
            .vertices()
            .map(|_| random.below(context.part_limits.k()) as Part)
            .collect();
        return Cycle::new(context, random, Progress::SILENT).polish(labels);
    }
    Cycle::new(context, random, Progress::SILENT).partition()
}

fn side_by_side_if(
    parallel: bool,
    context: Context,
    count: usize,
    work: &(dyn Fn(Context, usize) -> Result<Candidate, Error> + Sync),
) -> Result<Vec<Candidate>, Error> {
    let workers: Workers =
        if parallel { context.workers.shared_by(count) } else { context.workers };
    let candidates = context
        .workers
        .only_if(parallel)
        .map(0..count, |index| work(Context { workers, ..context }, index))?;
    candidates.into_iter().collect()
}
