//! Carries a partition from a coarse graph to the next finer one.

use super::{Bounds, PartWeights, State};
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex};
use crate::runtime::Workers;

/// The top bit of a label, which no part's number has, marks a coarse vertex on the boundary.
const SUSPECT: Part = 1 << (Part::BITS - 1);
/// Suspects are collected from this many vertices at a time, without a branch.
const STRETCH: usize = 512;

/// All that the finer level needs of a coarse partition, so that the coarse graph can be freed.
pub struct Projection {
    marked: Vec<Part>,
    part_weights: PartWeights,
}

impl Projection {
    /// Only the fine vertices under the coarse boundary are read, if the graph `has_all_edges`.
    pub fn of(coarse: State, has_all_edges: bool) -> Self {
        let State { labels: mut marked, part_weights, boundary, .. } = coarse;
        for entry in boundary.entries() {
            marked[entry.vertex as usize] |= SUSPECT * Part::from(entry.is_boundary());
        }
        if !has_all_edges {
            marked.iter_mut().for_each(|label| *label |= SUSPECT);
        }
        Self { marked, part_weights }
    }

    /// The same partition on the graph that `map` sends to the coarse one. It has no prices.
    pub fn onto<'f>(
        self,
        fine: &'f Graph,
        map: Vec<Vertex>,
        bounds: Bounds,
        workers: Workers,
    ) -> Result<State<'f>, Error> {
        // The labels take the place of the map.
        let (Self { marked, part_weights }, mut labels) = (self, map);
        let length = workers.task_length(labels.len(), 2 * labels.len());
        let suspects = workers.map(labels.chunks_mut(length).enumerate(), |(task, labels)| {
            let (mut suspects, mut found) = (Vec::new(), [0; STRETCH]);
            let mut v = (task * length) as Vertex;
            for labels in labels.chunks_mut(STRETCH) {
                let mut count = 0;
                for label in labels {
                    let mark = marked[*label as usize];
                    (*label, found[count % STRETCH]) = (mark & !SUSPECT, v);
                    count += (mark / SUSPECT) as usize;
                    v += 1;
                }
                suspects.extend_from_slice(&found[..count]);
            }
            suspects
        })?;
        let sizes = match fine.vertex_weights() {
            None => part_weights.parts().map(|part| part_weights.weight(part) as u32).collect(),
            Some(_) => part_sizes(&labels, part_weights.k(), workers)?,
        };
        let part_weights = part_weights.projected(bounds, sizes);
        State::with_suspects(fine, labels, part_weights, (suspects, length), workers)
    }
}

fn part_sizes(labels: &[Part], k: usize, workers: Workers) -> Result<Vec<u32>, Error> {
    let (mut counts, length) = (Vec::new(), workers.task_length(labels.len(), labels.len()));
    let count = |sizes: &mut Vec<u32>, labels: &[Part]| {
        labels.iter().for_each(|&label| sizes[label as usize] += 1);
    };
    workers.map_with(&mut counts, || vec![0; k], labels.chunks(length), count)?;
    Ok((0..k).map(|part| counts.iter().map(|sizes| sizes[part]).sum()).collect())
}
