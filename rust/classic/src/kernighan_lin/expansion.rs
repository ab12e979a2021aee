//! Expansion (§3.3): parts of one capacity, as many as make the cut least.

use super::{KernighanLinOptions, TrialStart, overload};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Members, Part, Weight};
use partita_core::internal::runtime::{self, Host};

/// While the weights do not fit, the number of parts grows by one in this many. A surplus does no
/// harm, as parts may stay empty.
const PACKING_GROWTH: usize = 16;

/// Labels from 0 with no gap, for a graph with sorted rows.
///
/// One part of dummies is added at a time, until the best partition leaves a part empty. That
/// includes the case in which nothing beats the last partition together with an empty part.
pub fn expand(
    graph: &Graph,
    capacity: Weight,
    options: &KernighanLinOptions,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    let count = graph.num_vertices();
    if count == 0 || capacity < graph.heaviest_vertex() {
        return Err(Error::Request("expected vertices, each within the capacity".into()));
    }
    if let TrialStart::Labels(_) = options.start {
        return Err(Error::Request("expansion cannot start from labels".into()));
    }
    let graph = &*options.costs(graph);
    runtime::run(options.threads_needed(), options.estimated_size(graph), host, |workers| {
        let least = (graph.total_weight() as u64).div_ceil(capacity.max(1) as u64);
        let mut limits = vec![capacity; (least as usize).clamp(1, count)];
        let mut packer = options.trial(0, true, workers);
        while overload(graph, &packer.packed_start(graph, &limits)?, &limits) > 0 {
            limits.resize(count.min(limits.len() + 1 + limits.len() / PACKING_GROWTH), capacity);
        }
        let mut best = options.best_trial(graph, &limits, true, workers)?;
        while close_gaps(&mut best.labels, limits.len()) == limits.len() && limits.len() < count {
            limits.push(capacity);
            let wider = options.best_trial(graph, &limits, true, workers)?;
            if wider.score < best.score {
                best = wider;
            }
        }
        Ok(best.labels)
    })
}

/// Drops the empty ones of `k` parts, and returns how many are left.
fn close_gaps(labels: &mut [Part], k: usize) -> usize {
    let (members, mut used) = (Members::new(labels, k), 0);
    for vertices in (0..k).map(|part| members.of(part)).filter(|vertices| !vertices.is_empty()) {
        vertices.iter().for_each(|&v| labels[v as usize] = used);
        used += 1;
    }
    used as usize
}
