//! Hands a tiny graph to the exact search, with the best partition so far as its bound.

use super::context::{Candidate, Context};
use super::cost_model::Stage;
use crate::error::Error;
use crate::exact::{self, MOST_EXACT_VERTICES, TinyInstance};
use crate::graph::Part;
use crate::initial::Blocks;
use crate::partition::State;

/// The result never ranks after `best`.
pub(super) fn seek_optimum(context: Context, best: Candidate) -> Result<Candidate, Error> {
    let Context { graph, part_limits, config, costs, contiguous, workers, timer, .. } = context;
    let is_tiny = graph.num_vertices().max(part_limits.k()) <= MOST_EXACT_VERTICES;
    // The price of a contact depends on the whole partition, so it gives no bound.
    if !is_tiny || config.exact_steps == 0 || costs.fewer_neighbors {
        return Ok(best);
    }
    timer.time("exact search", |_| {
        let bounds = Blocks::complete(part_limits).bounds(graph, 0.0);
        let wanted: Vec<bool> =
            (0..part_limits.k() as Part).map(|part| part_limits.wants(part)).collect();
        let prices = costs.prices(Stage::Verdict);
        let instance = TinyInstance { graph, bounds: &bounds, wanted: &wanted, prices, contiguous };
        let Some((labels, rank)) =
            exact::improve(instance, best.rank(), config.exact_steps, workers)?
        else {
            return Ok(best);
        };
        let mut state = State::new(graph, labels, bounds, workers)?;
        let (score, cut) = (costs.score(&mut state), state.cut());
        debug_assert_eq!(score, rank.1);
        Ok(Candidate { strays: rank.0, score, cut, labels: state.into_labels() })
    })
}
