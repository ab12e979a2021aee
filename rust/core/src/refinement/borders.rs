//! The borders between parts.

use crate::error::Error;
use crate::graph::{Members, Part, Vertex, Weight};
use crate::partition::State;
use crate::runtime::Workers;
use crate::tally::Tally;

/// Where two parts meet.
pub(super) struct Border {
    pub parts: [Part; 2],
    /// Twice the cut between them.
    pub weight: Weight,
    /// The vertices of both that touch the other.
    pub vertices: Vec<Vertex>,
}

/// The borders of the `active` parts.
pub(super) fn find_borders(
    state: &State,
    active: &[bool],
    workers: Workers,
) -> Result<Vec<Border>, Error> {
    let (graph, entries, k) = (state.graph(), state.boundary().entries(), active.len());
    let length =
        workers.task_length(entries.len(), entries.len() * (graph.size() / graph.num_vertices()));
    let contacts = workers.map_with(
        &mut Vec::new(),
        || Tally::new(k),
        entries.chunks(length),
        |tally, entries| {
            let mut contacts: Vec<([Part; 2], Vertex, Weight)> = Vec::new();
            for entry in entries.iter().filter(|entry| entry.is_boundary()) {
                let (v, part) = (entry.vertex, state.part(entry.vertex));
                let mut touch = |other: Part, weight: Weight| {
                    if other != part
                        && weight > 0
                        && (active[part as usize] || active[other as usize])
                    {
                        contacts.push(([part.min(other), part.max(other)], v, weight));
                    }
                };
                if entry.runner_up == 0 {
                    touch(entry.target, entry.best);
                } else {
                    tally.add_row(graph, v, |u, _| state.part(u));
                    tally.drain(touch);
                }
            }
            contacts
        },
    )?;
    let contacts = contacts.concat();
    let by_first =
        Members::new(&contacts.iter().map(|(parts, ..)| parts[0]).collect::<Vec<_>>(), k);
    let (mut borders, mut places) = (Vec::<Border>::new(), vec![usize::MAX; k]);
    for &contact in by_first.all() {
        let (parts, v, weight) = contacts[contact as usize];
        let place = &mut places[parts[1] as usize];
        if borders.get(*place).is_none_or(|border| border.parts != parts) {
            *place = borders.len();
            borders.push(Border { parts, weight: 0, vertices: Vec::new() });
        }
        borders[*place].weight = borders[*place].weight.saturating_add(weight);
        borders[*place].vertices.push(v);
    }
    Ok(borders)
}
