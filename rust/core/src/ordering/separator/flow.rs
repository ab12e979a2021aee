//! A minimum separator in a band around the present one. Each vertex becomes an entrance and an
//! exit, joined by an arc of its weight, so that a minimum cut of arcs is one of vertices.

use super::split::{SEPARATOR, Split};
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::refinement::{AGAINST, Band, FlowCutter};
use crate::runtime::Workers;

const SOURCE: Vertex = 0;
const SINK: Vertex = 1;
/// The share of a side that a band may take. The rest must be large enough to anchor the cut.
const LARGEST_BAND: f64 = 0.7;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flows {
    /// The layers of the band on each side: separators far from the old one against time.
    pub layers: usize,
    /// The heavier side may grow by this share of the graph.
    pub spread: f64,
    /// Each round after the first follows a gain.
    pub rounds: usize,
}

#[derive(Default)]
pub struct FlowScratch {
    /// Each vertex's entrance in the band that is being built; all 0 between bands.
    entrances: Vec<Vertex>,
    cutter: FlowCutter,
}

impl Flows {
    /// Returns whether the split got better.
    pub fn improve(
        &self,
        graph: &Graph,
        split: &mut Split,
        scratch: &mut FlowScratch,
        workers: Workers,
    ) -> Result<bool, Error> {
        // The network doubles every weight, and numbers two nodes and two arcs for each of the band's.
        if split.weights[2] == 0 || graph.total_weight() >= 1 << 60 || graph.size() >= 1 << 29 {
            return Ok(false);
        }
        scratch.entrances.resize(scratch.entrances.len().max(graph.num_vertices()), 0);
        let vertices = self.reach(graph, split, &mut scratch.entrances);
        let band = network(graph, split, vertices, &scratch.entrances);
        band.vertices.iter().for_each(|&v| scratch.entrances[v as usize] = 0);

        let [first, second, separator] = split.weights;
        let spread = (self.spread * graph.total_weight() as f64) as Weight;
        // A side of the network holds its own vertices twice, and the separator once.
        let limit = 2 * split.aim.limit.min(first.max(second) + spread) + separator;
        let Some(cut) = scratch.cutter.cut(&band, [limit; 2], workers)? else { return Ok(false) };
        let mut better = split.clone();
        better.separator.clear();
        for (&v, ends) in band.vertices.iter().zip(cut[2..].chunks_exact(2)) {
            let side = if ends[1] == 0 { 0 } else { SEPARATOR - ends[0] as u8 };
            better.assign(graph, v, side);
            better.separator.extend((side == SEPARATOR).then_some(v));
        }
        let fits = better.weights[0].max(better.weights[1]) <= split.aim.limit;
        let gained = fits && better.score() < split.score();
        if gained {
            *split = better;
        }
        Ok(gained)
    }

    /// The separator, and then the layers around it.
    fn reach(&self, graph: &Graph, split: &Split, entrances: &mut [Vertex]) -> Vec<Vertex> {
        let mut vertices = split.separator.clone();
        (1..).zip(&vertices).for_each(|(place, &v)| entrances[v as usize] = 2 * place);
        let mut rooms = split.weights.map(|weight| (LARGEST_BAND * weight as f64) as Weight);
        let mut layer = 0..0;
        for _ in 0..self.layers {
            layer = layer.end..vertices.len();
            for place in layer.clone() {
                for &u in graph.neighbors(vertices[place]) {
                    let room = &mut rooms[split.sides[u as usize] as usize];
                    if entrances[u as usize] == 0 && graph.vertex_weight(u) <= *room {
                        *room -= graph.vertex_weight(u);
                        vertices.push(u);
                        entrances[u as usize] = 2 * vertices.len() as Vertex;
                    }
                }
            }
        }
        vertices
    }
}

/// Entrances have even numbers, and each exit follows its entrance.
fn network(graph: &Graph, split: &Split, vertices: Vec<Vertex>, entrances: &[Vertex]) -> Band {
    let unbounded = split.weights[2] + 1;
    let mut weights = vec![2 * split.weights[0], 2 * split.weights[1]];
    let mut sides: Vec<Part> = vec![0, 1];
    let (mut arcs, mut ends) = (Vec::new(), Vec::new());
    let mut terminal_rows: [Vec<(Vertex, Weight)>; 2] = Default::default();
    for &v in &vertices {
        let (side, weight) = (split.sides[v as usize], graph.vertex_weight(v));
        if side != SEPARATOR {
            weights[side as usize] -= 2 * weight;
        }
        weights.extend([weight; 2]);
        sides.extend([Part::from(side == 1), Part::from(side != 0)]);
        let entrance = entrances[v as usize];
        for terminal in [SOURCE, SINK] {
            let node = entrance + terminal;
            let (inner, outer, from_terminal) = match terminal {
                SOURCE => (weight, AGAINST, unbounded),
                _ => (AGAINST, unbounded, AGAINST),
            };
            arcs.push((node ^ 1, inner));
            let mut touches = false;
            for &u in graph.neighbors(v) {
                match entrances[u as usize] {
                    0 => touches |= Vertex::from(split.sides[u as usize]) == terminal,
                    other => arcs.push((other + 1 - terminal, outer)),
                }
            }
            if touches {
                arcs.push((terminal, outer));
                terminal_rows[terminal as usize].push((node, from_terminal));
            }
            ends.push(arcs.len() as u32);
        }
    }
    let graph = Band::graph_of(terminal_rows, (&arcs, &ends), weights);
    Band { graph, vertices, sides, cut: split.weights[2], directed: true }
}
