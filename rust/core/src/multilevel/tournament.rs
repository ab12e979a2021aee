//! The cycles of a config: independent starts, combined two at a time, and then V-cycles. A tiny
//! graph ends with an exact search.

use super::context::{Candidate, Context};
use super::cycle::Cycle;
use super::optimum::seek_optimum;
use super::progress::Progress;
use super::regions::previous_labels;
use crate::error::Error;
use crate::graph::Part;
use crate::random::Random;

/// On so few vertices, random labels are a start too. They reach partitions that bisection cannot.
const MOST_VERTICES_FOR_RANDOM_STARTS: usize = 64;

/// Partitions the graph, or improves `given`.
pub(super) fn tournament(
    context: Context,
    given: Option<&[Part]>,
    seed: u64,
    progress: Progress,
) -> Result<Candidate, Error> {
    let (config, random) = (context.config, &mut Random::new(seed));
    let (starts, v_cycles) = match given {
        None => (config.starts, config.extra_cycles),
        Some(_) => (1, config.extra_cycles + config.starts),
    };
    let steps = 1 + starts.next_power_of_two().ilog2() as usize + v_cycles;
    let mut stretches = (0..steps).map(|step| progress.stretch(step, steps));
    let mut next_stretch = || stretches.next().expect("each step was counted");

    // A caller's solver may keep state, so its calls must come in a fixed order.
    let round =
        Round::new("start", starts, random, next_stretch()).parallel_if(!context.host_solves);
    let mut field = round.run(context, &|cycle, index| start(cycle, index, given))?;
    while field.len() > 1 {
        field.sort_by_key(Candidate::rank);
        let winners = field.len().div_ceil(2);
        let round = Round::new("combination", winners, random, next_stretch());
        field = round.run(context, &|cycle, index| {
            let partner = field.get(winners + index).unwrap_or(&field[0]);
            cycle.combine(&field[index], &partner.labels)
        })?;
    }
    let mut best = field.remove(0);
    for number in 1..=v_cycles {
        best = context.timer.time(("V-cycle", number), |timer| {
            Cycle::new(Context { timer, ..context }, Random::new(random.bits()), next_stretch())
                .combine(&best, &best.labels)
        })?;
    }
    seek_optimum(context, best)
}

/// In a repartition, every other start comes from the previous partition.
fn start(cycle: Cycle, index: usize, given: Option<&[Part]>) -> Result<Candidate, Error> {
    let graph = cycle.context.graph;
    match given {
        Some(labels) => cycle.polish(labels.to_vec()),
        None if index.is_multiple_of(2) && !graph.attributes().previous.is_empty() => {
            let previous = previous_labels(graph);
            cycle.v_cycle(&previous, &previous)
        }
        None if index == 0 => cycle.partition(),
        None => varied_start(cycle.context, cycle.random),
    }
}

/// A partition from a hierarchy of its own.
pub(super) fn varied_start(context: Context, mut random: Random) -> Result<Candidate, Error> {
    let context = Context { config: &context.config.varied(&mut random), ..context };
    let (graph, k) = (context.graph, context.part_limits.k());
    // On a topology, annealing does what random labels would.
    let is_tiny = graph.num_vertices() <= MOST_VERTICES_FOR_RANDOM_STARTS;
    if is_tiny && context.costs.topology.is_none() && random.below(4) > 0 {
        let labels = graph.vertices().map(|_| random.below(k) as Part).collect();
        return Cycle::new(context, random, Progress::SILENT).polish(labels);
    }
    Cycle::new(context, random, Progress::SILENT).partition()
}

/// Cycles that do not depend on each other. Only the first reports its progress.
struct Round {
    name: &'static str,
    cycles: usize,
    seed: u64,
    progress: Progress,
    parallel: bool,
}

type Entrant<'a> = dyn Fn(Cycle, usize) -> Result<Candidate, Error> + Sync + 'a;

impl Round {
    fn new(name: &'static str, cycles: usize, random: &mut Random, progress: Progress) -> Self {
        Self { name, cycles, seed: random.bits(), progress, parallel: true }
    }

    fn parallel_if(self, parallel: bool) -> Self {
        Self { parallel, ..self }
    }

    fn run(self, context: Context, entrant: &Entrant) -> Result<Vec<Candidate>, Error> {
        let workers = context.workers.shared_by(if self.parallel { self.cycles } else { 1 });
        let run_one = |index: usize| {
            let progress = if index == 0 { self.progress } else { Progress::SILENT };
            let run = |timer| {
                let context = Context { workers, timer, ..context };
                entrant(Cycle::new(context, Random::stream(self.seed, index), progress), index)
            };
            // The phases of a lone start stand at the top of the timings.
            if context.config.starts + context.config.extra_cycles == 1 {
                return run(context.timer);
            }
            context.timer.time((self.name, index + 1), run)
        };
        context.workers.only_if(self.parallel).map(0..self.cycles, run_one)?.into_iter().collect()
    }
}
