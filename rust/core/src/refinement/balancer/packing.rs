//! The last resorts behind the promises of balance and of no empty part. They ignore the cut
//! where they must, and refinement follows them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::partition::{Move, State};
use crate::runtime::Workers;

/// Packs the free vertices heaviest first, if that lowers the overload. It sees only one weight.
///
/// A vertex stays in its part while that has room, and else goes to the part with most room. If
/// that fails, ever more of the heaviest vertices must take the part with most room. So this
/// succeeds whenever the plain heaviest-first packing does.
pub fn repack(state: &mut State, workers: Workers) -> Result<(), Error> {
    let graph = state.graph();
    if state.part_weights().overload() == 0 || graph.multi_weights().count() > 0 {
        return Ok(());
    }
    let mut order: Vec<Vertex> = graph.vertices().collect();
    order.sort_by_key(|&v| (graph.attributes().is_free(v), Reverse(graph.vertex_weight(v))));
    let part_weights = state.part_weights();
    let unavoidable =
        Packer::unavoidable(order.iter().map(|&v| graph.vertex_weight(v)), part_weights.limits());
    let pack = |packer: &mut Packer| {
        let mut labels = state.labels().to_vec();
        for batch in order.chunks(1 << 14) {
            workers.check()?;
            for &v in batch {
                let label = &mut labels[v as usize];
                *label =
                    packer.place(graph.vertex_weight(v), *label, graph.attributes().is_free(v));
            }
        }
        Ok(labels)
    };
    if let Some(labels) = best_packing(
        [part_weights.overload(), unavoidable],
        order.len(),
        part_weights.limits(),
        pack,
    )? {
        state.relabel(&labels);
    }
    Ok(())
}

/// The best of ever more forceful packings of `count` vertices, if one lowers the overload.
pub fn best_packing(
    [overload, unavoidable]: [Weight; 2],
    count: usize,
    limits: &[Weight],
    mut pack: impl FnMut(&mut Packer) -> Result<Vec<Part>, Error>,
) -> Result<Option<Vec<Part>>, Error> {
    let (mut best, mut forced) = ((overload, None), 0);
    while best.0 > unavoidable {
        let by_room = limits.iter().copied().zip(0..).collect();
        let mut packer = Packer { rooms: limits.to_vec(), by_room, forced };
        let labels = pack(&mut packer)?;
        let overload: Weight = packer.rooms.iter().map(|&room| (-room).max(0)).sum();
        // Scattering most of the graph is only worth it if it brings full balance.
        if overload < best.0 && (overload == 0 || forced <= limits.len()) {
            best = (overload, Some(labels));
        }
        if forced >= count {
            break;
        }
        forced = (4 * forced).max(limits.len());
    }
    Ok(best.1)
}

/// Takes the vertices one by one, heaviest first.
pub struct Packer {
    rooms: Vec<Weight>,
    by_room: BTreeSet<(Weight, Part)>,
    /// How many more vertices must take the part with most room.
    forced: usize,
}

impl Packer {
    /// No packing can avoid the overload that the vertices which fit nowhere bring with them.
    pub fn unavoidable(weights: impl Iterator<Item = Weight>, limits: &[Weight]) -> Weight {
        let largest = limits.iter().copied().max().unwrap_or(0);
        weights.map(|weight| (weight - largest).max(0)).sum()
    }

    /// The new part of a vertex that is in `part`.
    pub fn place(&mut self, weight: Weight, mut part: Part, is_free: bool) -> Part {
        let &(most_room, roomiest) = self.by_room.last().expect("there is at least one part");
        let needed = if self.forced > 0 { most_room } else { weight.min(most_room) };
        self.forced = self.forced.saturating_sub(1);
        if self.rooms[part as usize] < needed && is_free {
            part = roomiest;
        }
        let room = &mut self.rooms[part as usize];
        self.by_room.remove(&(*room, part));
        *room -= weight;
        self.by_room.insert((*room, part));
        part
    }
}

/// Gives each empty part that is `wanted` one vertex: the most loosely connected that fits and is
/// not the last of its part.
pub fn fill_empty_parts(state: &mut State, wanted: impl Fn(Part) -> bool) {
    let (graph, part_weights) = (state.graph(), state.part_weights());
    let mut empty: Vec<Part> =
        part_weights.parts().filter(|&part| part_weights.size(part) == 0 && wanted(part)).collect();
    if empty.is_empty() {
        return;
    }
    empty.sort_by_key(|&part| part_weights.room(part));
    let mut order: Vec<Vertex> =
        graph.vertices().filter(|&v| graph.attributes().is_free(v)).collect();
    order.sort_by_cached_key(|&v| state.boundary().gains(graph, v, state.part(v)).own);
    for must_fit in [true, false] {
        for &vertex in &order {
            let Some(&to) = empty.last() else { return };
            let (part_weights, from) = (state.part_weights(), state.part(vertex));
            let fits = state.rooms().take_vertex(graph, vertex, to);
            if (part_weights.size(from) > 1 || !wanted(from))
                && (fits || !must_fit)
                && state.keeps_connected(Move { vertex, to })
            {
                state.apply(Move { vertex, to });
                empty.pop();
            }
        }
        order.sort_by_key(|&v| graph.vertex_weight(v));
    }
}
