//! Renumbers whole parts, so that they lie well on a topology or where their vertices were before.

use std::cmp::Reverse;

use super::borders::find_borders;
use crate::error::Error;
use crate::graph::{Members, NO_PART, Part, Weight};
use crate::mapping::RoundedTopology;
use crate::partition::State;
use crate::runtime::Workers;

/// Up to this many parts every swap is tried. Past it, a part swaps only with one nearby.
const MOST_FOR_ALL_SWAPS: usize = 256;
/// The heaviest borders of a part along which those are sought.
const NEAREST: usize = 8;
const MOST_PASSES: usize = 20;

/// Whether two parts could swap their vertices.
type Alike<'a> = &'a dyn Fn(Part, Part) -> bool;

/// Parts with a fixed vertex keep their number. The score does not rise.
pub fn place(state: &mut State, alike: Alike, workers: Workers) -> Result<(), Error> {
    if !state.graph().attributes().previous.is_empty() {
        renumber(state, &near_previous(state, alike));
    }
    if let Some(topology) = state.cost().and_then(|cost| cost.prices.distances.0) {
        renumber(state, &on_topology(state, topology, alike, workers)?);
    }
    Ok(())
}

fn renumber(state: &mut State, places: &[Part]) {
    let (old, before) = (state.labels().to_vec(), state.score());
    state.relabel(&old.iter().map(|&part| places[part as usize]).collect::<Vec<_>>());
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

/// Two parts swap their places while that lowers the cost.
fn on_topology(
    state: &State,
    topology: &RoundedTopology,
    alike: Alike,
    workers: Workers,
) -> Result<Vec<Part>, Error> {
    let k = state.part_weights().k();
    let mut rows: Vec<Vec<(usize, Weight)>> = vec![Vec::new(); k];
    for border in find_borders(state, &vec![true; k], workers)? {
        let [a, b] = border.parts.map(|part| part as usize);
        rows[a].push((b, border.weight / 2));
        rows[b].push((a, border.weight / 2));
    }
    rows.iter_mut().for_each(|row| row.sort_by_key(|&(_, weight)| -weight));
    let free = free_parts(state);
    let mut places: Vec<Part> = state.part_weights().parts().collect();
    let saving = |places: &[Part], a: usize, b: usize| -> Weight {
        let nearer = |there| topology.cost(places[a], there) - topology.cost(places[b], there);
        rows[a]
            .iter()
            .filter(|connection| connection.0 != b)
            .map(|&(c, weight)| weight * nearer(places[c]))
            .sum()
    };
    let nearest = |part: usize| rows[part].iter().take(NEAREST).map(|connection| connection.0);
    for _ in 0..MOST_PASSES {
        let mut swapped = false;
        for a in (0..k).filter(|&a| free[a]) {
            workers.check()?;
            let partners: Vec<usize> = match k <= MOST_FOR_ALL_SWAPS {
                true => (0..a).collect(),
                false => nearest(a).flat_map(nearest).chain(nearest(a)).collect(),
            };
            for b in partners.into_iter().filter(|&b| free[b] && alike(a as Part, b as Part)) {
                if saving(&places, a, b) + saving(&places, b, a) > 0 {
                    places.swap(a, b);
                    swapped = true;
                }
            }
        }
        if !swapped {
            break;
        }
    }
    Ok(places)
}
