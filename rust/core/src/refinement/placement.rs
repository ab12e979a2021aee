//! Renumbers whole parts, so that they lie well on a topology or where their vertices were before.
//! Where parts are small, single vertices swap their places on the topology too.

use std::cmp::Reverse;

use super::borders::find_borders;
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Members, NO_PART, Part, Vertex, Weight};
use crate::mapping::{Annealing, Placement, RoundedTopology};
use crate::partition::State;
use crate::random::Random;
use crate::runtime::Workers;

/// Up to this many vertices in an average part, few single moves fit and swaps do FM's work.
const MOST_VERTICES_PER_PART: usize = 16;

/// Whether two parts could swap their vertices.
type Alike<'a> = &'a dyn Fn(Part, Part) -> bool;

pub struct Placer<'a> {
    pub alike: Alike<'a>,
    pub annealing: Annealing,
    /// Whether parts must stay connected, which a swap of two vertices does not see.
    pub contiguous: bool,
    pub workers: Workers<'a>,
}

impl Placer<'_> {
    /// Parts with a fixed vertex keep their number. The score does not rise.
    pub fn place(&self, state: &mut State, random: &mut Random) -> Result<(), Error> {
        if !state.graph().attributes().previous.is_empty() {
            renumber(state, &near_previous(state, self.alike));
        }
        let Some(topology) = state.cost().and_then(|cost| cost.prices.distances.0) else {
            return Ok(());
        };
        renumber(state, &self.swap_parts(state, topology, random)?);
        let parts = state.part_weights();
        let are_small = state.labels().len() <= MOST_VERTICES_PER_PART * parts.k();
        if are_small && !self.contiguous && parts.parts().any(|part| parts.size(part) > 1) {
            relabel_if_no_worse(state, &self.swap_vertices(state, topology, random)?);
        }
        Ok(())
    }

    /// Each part's new number.
    fn swap_parts(
        &self,
        state: &State,
        topology: &RoundedTopology,
        random: &mut Random,
    ) -> Result<Vec<Part>, Error> {
        let (graph, free) = (graph_of_parts(state, self.workers)?, free_parts(state));
        let can_swap =
            |a: Part, b: Part| free[a as usize] && free[b as usize] && (self.alike)(a, b);
        let start = Placement::new(&graph, topology, graph.vertices().collect(), &can_swap);
        self.annealing.improve(start, random, self.workers)
    }

    /// Each vertex's new part. Only vertices of equal weights swap, so no part's weight changes.
    fn swap_vertices(
        &self,
        state: &State,
        topology: &RoundedTopology,
        random: &mut Random,
    ) -> Result<Vec<Part>, Error> {
        let graph = state.graph();
        let weights = |v| (graph.vertex_weight(v), graph.multi_weights().of(v));
        let is_free = |v| graph.attributes().is_free(v);
        let can_swap = |u, v| weights(u) == weights(v) && is_free(u) && is_free(v);
        let start = Placement::new(graph, topology, state.labels().to_vec(), &can_swap);
        self.annealing.improve(start, random, self.workers)
    }
}

fn renumber(state: &mut State, places: &[Part]) {
    let labels: Vec<Part> = state.labels().iter().map(|&part| places[part as usize]).collect();
    relabel_if_no_worse(state, &labels);
}

fn relabel_if_no_worse(state: &mut State, labels: &[Part]) {
    let (old, before) = (state.labels().to_vec(), state.score());
    state.relabel(labels);
    // The places were chosen for one term of the cost alone. Default lower bounds, which can differ
    // between alike parts, are met again by the rebalancing that follows.
    if (state.score().overload, state.score().cost) > (before.overload, before.cost) {
        state.relabel(&old);
    }
}

fn free_parts(state: &State) -> Vec<bool> {
    let mut free = vec![true; state.part_weights().k()];
    let fixed = state.graph().attributes().fixed.iter().filter(|&&part| part != NO_PART);
    fixed.for_each(|&part| free[part as usize] = false);
    free
}

/// Gives parts the numbers of previous parts, starting with the overlap that saves most.
fn near_previous(state: &State, alike: Alike) -> Vec<Part> {
    let (k, previous) = (state.part_weights().k(), &state.graph().attributes().previous);
    let (members, mut shared, mut overlaps) =
        (Members::new(state.labels(), k), vec![0; k], Vec::new());
    for part in 0..k {
        let stayers =
            members.of(part).iter().map(|&v| previous[v as usize]).filter(|old| old.0 != NO_PART);
        stayers.clone().for_each(|(old, price)| shared[old as usize] += price);
        for (old, _) in stayers {
            let price = std::mem::take(&mut shared[old as usize]);
            overlaps.extend((price > 0).then_some((Reverse(price), part, old as usize)));
        }
    }
    overlaps.sort_unstable();
    let (mut places, mut free): (Vec<Part>, _) =
        (state.part_weights().parts().collect(), free_parts(state));
    let mut holders: Vec<usize> = (0..k).collect();
    for (_, part, old) in overlaps {
        let holder = holders[old];
        if free[part] && free[holder] && alike(part as Part, holder as Part) {
            holders.swap(old, places[part] as usize);
            places.swap(part, holder);
            free[part] = false;
        }
    }
    places
}

/// A vertex for each part, and an edge for each border, which weighs as much as its cut.
fn graph_of_parts(state: &State, workers: Workers) -> Result<Graph, Error> {
    let k = state.part_weights().k();
    let mut rows: Vec<Vec<(Vertex, Weight)>> = vec![Vec::new(); k];
    for border in find_borders(state, &vec![true; k], workers)? {
        let [a, b] = border.parts;
        rows[a as usize].push((b, border.weight / 2));
        rows[b as usize].push((a, border.weight / 2));
    }
    let mut offsets = vec![0];
    for (part, row) in rows.iter().enumerate() {
        offsets.push(offsets[part] + row.len() as u32);
    }
    let (neighbors, weights) = rows.into_iter().flatten().unzip();
    Ok(Graph::from_valid_parts(offsets, neighbors, EdgeWeights::Wide(weights), Vec::new()))
}
