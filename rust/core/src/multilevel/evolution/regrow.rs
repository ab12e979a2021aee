//! A mutation: a few neighbouring parts are partitioned afresh among themselves. With many parts a
//! whole new partition is never lucky everywhere at once, but a small region often is.

use crate::error::Error;
use crate::graph::{Members, Part, induced_subgraph};
use crate::multilevel::context::{Candidate, Context};
use crate::multilevel::cycle::Cycle;
use crate::multilevel::progress::Progress;
use crate::multilevel::tournament::varied_start;
use crate::partition::State;
use crate::random::Random;

/// The parts in a region. More allow larger rearrangements, but fewer of them pay.
const FEWEST_PARTS: usize = 3;
const MOST_PARTS: usize = 9;

/// A region on its own knows nothing of a topology, a previous partition or the pieces of its
/// parts.
pub fn can_regrow(context: Context) -> bool {
    context.part_limits.k() > FEWEST_PARTS
        && context.is_plain()
        && context.graph.attributes().is_empty()
}

/// Regrows regions that together hold about as many parts as there are. The score does not rise.
pub fn regrow(
    context: Context,
    mut candidate: Candidate,
    random: &mut Random,
) -> Result<Candidate, Error> {
    let mut left = context.part_limits.k();
    while left > 0 {
        let count = (FEWEST_PARTS + random.below(MOST_PARTS + 1 - FEWEST_PARTS))
            .min(context.part_limits.k() - 1);
        left = left.saturating_sub(count);
        let members = Members::new(&candidate.labels, context.part_limits.k());
        let parts = pick_region(context, &candidate.labels, &members, count, random);
        if parts.len() > 1 {
            regrow_region(context, &mut candidate, &parts, random)?;
        }
        context.workers.check()?;
    }
    Ok(candidate)
}

/// A random part, and then those that are connected most strongly to the region, with some noise.
fn pick_region(
    context: Context,
    labels: &[Part],
    members: &Members,
    count: usize,
    random: &mut Random,
) -> Vec<Part> {
    let mut parts = vec![random.below(context.part_limits.k()) as Part];
    let mut connections = vec![0.0; context.part_limits.k()];
    while let (Some(&newest), true) = (parts.last(), parts.len() < count) {
        connections[newest as usize] = f64::NEG_INFINITY;
        for &v in members.of(newest as usize) {
            context.graph.for_each_edge(v, |u, weight| {
                connections[labels[u as usize] as usize] += weight as f64
            });
        }
        let touched = (0..).zip(&connections).filter(|&(_, &connections)| connections > 0.0);
        let ratings =
            touched.map(|(part, connections)| (part, connections * (8 + random.below(16)) as f64));
        let Some((part, _)) = ratings.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        parts.push(part);
    }
    parts
}

fn regrow_region(
    context: Context,
    candidate: &mut Candidate,
    parts: &[Part],
    random: &mut Random,
) -> Result<(), Error> {
    let mut places = vec![None; context.part_limits.k()];
    (0..).zip(parts).for_each(|(place, &part)| places[part as usize] = Some(place));
    let outside: Vec<u32> =
        candidate.labels.iter().map(|&part| u32::from(places[part as usize].is_none())).collect();
    let sides = Members::new(&outside, 2);
    let graph = &induced_subgraph(context.graph, sides.of(0), &outside, &sides.ranks());
    if parts.iter().any(|&part| context.part_limits.target(part) == 0.0)
        || graph.num_vertices() < parts.len()
    {
        return Ok(());
    }
    let part_limits = &context.part_limits.among(parts, graph.total_weight());
    let context = Context { graph, part_limits, ..context };
    let labels = candidate.labels.iter().filter_map(|&part| places[part as usize]).collect();
    let old =
        State::new(graph, labels, part_limits.bounds(graph.num_vertices(), 0.0), context.workers)?;
    let fresh = varied_start(context, Random::new(random.bits()))?;
    // Starting from the new partition, even a worse one, is what leaves the old local minimum.
    let new = Cycle::new(context, Random::new(random.bits()), Progress::SILENT)
        .combine(&fresh, old.labels())?;
    if new.score <= old.score() {
        candidate.cut -= old.cut() - new.cut;
        candidate.score.cost = candidate.cut;
        candidate.score.overload -= old.score().overload - new.score.overload;
        candidate.score.underload -= old.score().underload - new.score.underload;
        for (&v, &place) in sides.of(0).iter().zip(&new.labels) {
            candidate.labels[v as usize] = parts[place as usize];
        }
    }
    Ok(())
}
