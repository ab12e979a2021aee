//! Phase 1 (§2.2): exchange every vertex once, keep the best prefix, and repeat while that gains.
//!
//! The dummies of §2.6 are counted, not stored: a side has as many as it has room. A heavy vertex
//! is the cluster of §2.7, moved whole: if an exchange overfills a side, vertices leave that side
//! alone until it fits.

use super::selection::Selector;
use super::sides::{BestExchange, Sides, VertexExchange};
use super::{Trial, TrialScore};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Part, Vertex, Weight};
use partita_core::internal::partition::PartWeights;

/// In an expansion, a pass ends this many vertices after its best prefix, or a fifth of them if
/// that is more.
const PATIENCE: usize = 2000;
/// On a pair of more vertices than that, passes that gain less than this share of
/// the cut are the last. Otherwise their number grows with the size of the parts.
const LEAST_GAIN: f64 = 0.01;

impl Trial<'_> {
    /// Takes labels of 0 and 1 to a phase 1 optimum, and says whether they changed notably.
    pub(super) fn phase_one(
        &mut self,
        graph: &Graph,
        labels: &mut [Part],
        limits: [Weight; 2],
    ) -> Result<bool, Error> {
        let mut sides = Sides::new(graph, self.workers);
        let mut selector = Selector::new(graph, self.selection);
        let mut changed = false;
        let is_short = self.expands && graph.num_vertices() > PATIENCE;
        let mut score = is_short.then(|| TrialScore::of(graph, labels, &limits));
        loop {
            self.work.passes += 1;
            sides.reset(labels, &mut self.random)?;
            selector.reset(&mut sides)?;
            let part_weights = PartWeights::count(graph, labels, limits.to_vec());
            let (prefix, reached) =
                best_prefix(&mut sides, &mut selector, part_weights, self.expands)?;
            if prefix.is_empty() {
                return Ok(changed);
            }
            prefix.into_iter().for_each(|v| labels[v as usize] ^= 1);
            if let Some(score) = &mut score {
                let is_slight = reached.overload == score.overload
                    && (-reached.cut as f64) < LEAST_GAIN * score.cut.abs() as f64;
                if is_slight {
                    return Ok(changed);
                }
                *score = TrialScore { cut: score.cut + reached.cut, ..reached };
            }
            changed = true;
        }
    }
}

/// Runs one pass, and returns the vertices that should change sides, and the score after that.
fn best_prefix(
    sides: &mut Sides,
    selector: &mut Selector,
    mut part_weights: PartWeights,
    expands: bool,
) -> Result<(Vec<Vertex>, TrialScore), Error> {
    let graph = sides.graph;
    let mut dummies = [part_weights.room(0), part_weights.room(1)];
    let (mut crossed, mut changed) = (Vec::with_capacity(graph.num_vertices()), Vec::new());
    // Cuts are counted from that at the start of the pass.
    let mut cut = 0;
    let patience = PATIENCE.max(graph.num_vertices() / 5);
    let mut best = (TrialScore { overload: part_weights.overload(), cut }, 0);
    while let Some(exchange) = next_exchange(sides, selector, &part_weights, dummies, expands)? {
        let VertexExchange { gain, vertex, partner } = exchange;
        if partner.is_none() && part_weights.overload() == 0 {
            dummies[1 - sides.side(vertex)] -= graph.vertex_weight(vertex);
        }
        for v in std::iter::once(vertex).chain(partner) {
            let from = sides.side(v) as Part;
            part_weights.shift(graph.vertex_weight(v), from, 1 - from);
            changed.clear();
            sides.cross(v, &mut changed);
            selector.note(sides, v, &changed);
            crossed.push(v);
            sides.spend(graph.degree(v))?;
        }
        cut -= gain;
        let score = TrialScore { overload: part_weights.overload(), cut };
        if score < best.0 {
            best = (score, crossed.len());
        } else if expands && best.0.overload == 0 && crossed.len() > best.1 + patience {
            break;
        }
    }
    crossed.truncate(best.1);
    Ok((crossed, best.0))
}

fn next_exchange(
    sides: &mut Sides,
    selector: &mut Selector,
    part_weights: &PartWeights,
    dummies: [Weight; 2],
    may_empty: bool,
) -> Result<Option<VertexExchange>, Error> {
    let mut best = BestExchange::default();
    for from in 0..2 {
        let (own_room, other_room) =
            (part_weights.room(from as Part), part_weights.room(1 - from as Part));
        if other_room > 0
            && (own_room < 0 || dummies[1 - from] > 0)
            && (may_empty || part_weights.size(from as Part) > 1)
            && let Some(vertex) = sides.top(from)
        {
            let alone = VertexExchange { gain: sides.d(vertex), vertex, partner: None };
            if own_room < 0 {
                return Ok(Some(alone));
            }
            best.offer(alone);
        }
    }
    selector.offer_pair(sides, &mut best)?;
    Ok(best.0)
}
