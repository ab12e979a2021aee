//! Ends light contacts between parts: the vertices on one side of such a border go to third parts.

use super::borders::find_borders;
use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::partition::{Move, State};
use crate::runtime::Workers;
use crate::tally::Tally;

/// Borders are tried up to this many times the weight that a contact is worth.
const HEAVIEST_TRIED: Weight = 3;

/// Never makes the score worse. The state must have a price for contacts.
pub fn end_contacts(state: &mut State, workers: Workers) -> Result<(), Error> {
    let Some(cost) = state.cost() else { return Ok(()) };
    let (worth, k) = (cost.prices.contact / cost.unit, state.part_weights().k());
    let mut borders = find_borders(state, &vec![true; k], workers)?;
    borders.retain(|border| border.weight / (2 * HEAVIEST_TRIED) <= worth);
    borders.sort_by_key(|border| border.weight);
    let mut retreat = Retreat { tally: Tally::new(k), connections: Vec::new(), undos: Vec::new() };
    for border in borders {
        workers.check()?;
        let [first, second] = border.parts;
        let mut best = (state.score(), Vec::new());
        for parts in [[first, second], [second, first]] {
            retreat.run(state, parts, &border.vertices);
            if state.score() < best.0 {
                let made = |undo: &Move| Move { to: state.part(undo.vertex), ..*undo };
                best = (state.score(), retreat.undos.iter().map(made).collect());
            }
            state.undo(retreat.undos.drain(..));
        }
        best.1.into_iter().for_each(|step| _ = state.apply(step));
    }
    Ok(())
}

struct Retreat {
    tally: Tally<Weight>,
    connections: Vec<(Part, Weight)>,
    undos: Vec<Move>,
}

impl Retreat {
    /// Moves the vertices of `from` that touch `other` to third parts, from the border's ends
    /// inwards, until none is left or none can move.
    fn run(&mut self, state: &mut State, [from, other]: [Part; 2], border: &[Vertex]) {
        let mut left: Vec<Vertex> =
            border.iter().copied().filter(|&v| state.part(v) == from).collect();
        // Each pass may free one vertex only, so their number is held to the root of the length.
        for _ in 0..2 + 2 * left.len().isqrt() {
            let count = left.len();
            left.retain(|&v| !self.clear(state, v, [from, other]));
            left.reverse();
            if left.len() == count {
                break;
            }
        }
    }

    /// Whether `v` is out of the way now.
    fn clear(&mut self, state: &mut State, vertex: Vertex, [from, other]: [Part; 2]) -> bool {
        let graph = state.graph();
        self.tally.add_row(graph, vertex, |u, _| state.part(u));
        self.tally.drain_into(&mut self.connections);
        let parts = self.connections.iter().map(|connection| connection.0);
        if parts.clone().all(|part| part != other) {
            return true;
        }
        let open = parts.filter(|&to| to != from && to != other && state.fits(Move { vertex, to }));
        let best = open
            .map(|to| Move { vertex, to })
            .max_by_key(|&step| state.gain(step, &self.connections));

        let step = best.filter(|&step| state.allows(step));
        self.undos.extend(step.map(|step| state.apply(step)));
        step.is_some()
    }
}
