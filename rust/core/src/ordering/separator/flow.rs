//! A minimum separator in a band around the present one. Each vertex becomes an entrance and an
//! exit, joined by an arc of its weight, so that a minimum cut of arcs is one of vertices.

use super::separation::{SEPARATOR, Separation};
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::refinement::{AGAINST, Band, FlowCutter};
use crate::runtime::Workers;

const SOURCE: Vertex = 0;
const SINK: Vertex = 1;
/// The share of a side that a band may take. The rest of the side is the source or the sink.
const LARGEST_BAND: f64 = 0.7;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SeparatorFlows {
    /// The layers of the band on each side. More find separators farther away, and take longer.
    pub layers: usize,
    /// The heavier side may grow by this share of the graph.
    pub spread: f64,
    /// The most flows on one separator. They stop at the first that gains nothing.
    pub rounds: usize,
}

#[derive(Default)]
pub struct SeparatorFlowScratch {
    /// Each vertex's entrance in the band that is being built; all 0 between bands.
    entrances: Vec<Vertex>,
    cutter: FlowCutter,
}

impl SeparatorFlows {
    /// Returns whether the separation got better.
    pub fn improve(
        &self,
        graph: &Graph,
        separation: &mut Separation,
        scratch: &mut SeparatorFlowScratch,
        workers: Workers,
    ) -> Result<bool, Error> {
        // The network doubles the band's weights, vertices and arcs, which must not overflow.
        if separation.weights[2] == 0 || graph.total_weight() >= 1 << 60 || graph.size() >= 1 << 29
        {
            return Ok(false);
        }
        scratch.entrances.resize(scratch.entrances.len().max(graph.num_vertices()), 0);
        let vertices = self.reach(graph, separation, &mut scratch.entrances);
        let band = network(graph, separation, vertices, &scratch.entrances);
        band.vertices.iter().for_each(|&v| scratch.entrances[v as usize] = 0);

        let [first, second, separator] = separation.weights;
        let spread = (self.spread * graph.total_weight() as f64) as Weight;
        // A side of the network holds its own vertices twice, and the separator once.
        let limit = 2 * separation.criteria.limit.min(first.max(second) + spread) + separator;
        let Some(cut) = scratch.cutter.cut(&band, [limit; 2], workers)? else { return Ok(false) };
        let mut better = separation.clone();
        better.separator.clear();
        for (&v, ends) in band.vertices.iter().zip(cut[2..].chunks_exact(2)) {
            let side = if ends[1] == 0 { 0 } else { SEPARATOR - ends[0] as u8 };
            better.assign(graph, v, side);
            better.separator.extend((side == SEPARATOR).then_some(v));
        }
        let fits = better.weights[0].max(better.weights[1]) <= separation.criteria.limit;
        let gained = fits && better.score() < separation.score();
        if gained {
            *separation = better;
        }
        Ok(gained)
    }

    /// The separator, and then the layers around it.
    fn reach(
        &self,
        graph: &Graph,
        separation: &Separation,
        entrances: &mut [Vertex],
    ) -> Vec<Vertex> {
        let mut vertices = separation.separator.clone();
        (1..).zip(&vertices).for_each(|(place, &v)| entrances[v as usize] = 2 * place);
        let mut rooms = separation.weights.map(|weight| (LARGEST_BAND * weight as f64) as Weight);
        let mut layer = 0..0;
        for _ in 0..self.layers {
            layer = layer.end..vertices.len();
            for place in layer.clone() {
                for &u in graph.neighbors(vertices[place]) {
                    let room = &mut rooms[separation.sides[u as usize] as usize];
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
fn network(
    graph: &Graph,
    separation: &Separation,
    vertices: Vec<Vertex>,
    entrances: &[Vertex],
) -> Band {
    let unbounded = separation.weights[2] + 1;
    let mut weights = vec![2 * separation.weights[0], 2 * separation.weights[1]];
    let mut sides: Vec<Part> = vec![0, 1];
    let (mut arcs, mut ends) = (Vec::new(), Vec::new());
    let mut terminal_rows: [Vec<(Vertex, Weight)>; 2] = Default::default();
    for &v in &vertices {
        let (side, weight) = (separation.sides[v as usize], graph.vertex_weight(v));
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
                    0 => touches |= Vertex::from(separation.sides[u as usize]) == terminal,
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
    Band { graph, vertices, sides, cut: separation.weights[2], directed: true }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ordering::separator::SeparatorCriteria;
    use crate::ordering::testing::{assert_valid, hourglass, side_weights};
    use crate::testing::{graphs, on_threads, random_graph, seeded};

    const FLOWS: SeparatorFlows = SeparatorFlows { layers: 6, spread: 1.0, rounds: 1 };

    fn start(graph: &Graph, first_side: usize, limit: Weight) -> Separation {
        let halves: Vec<_> =
            graph.vertices().map(|v| Part::from(v as usize >= first_side)).collect();
        Separation::around_cut(graph, &halves, SeparatorCriteria { limit, evenness: 0.0 })
    }

    fn improve(graph: &Graph, separation: &mut Separation) -> bool {
        let scratch = &mut SeparatorFlowScratch::default();
        let gained = on_threads(1, |workers| FLOWS.improve(graph, separation, scratch, workers));
        assert!(scratch.entrances.iter().all(|&entrance| entrance == 0));
        assert_valid(graph, separation);
        gained
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_separator_changes_only_for_the_better(graph in graphs(30), tenths in 3..10i64) {
            let before = start(&graph, graph.num_vertices() / 2, graph.total_weight() * tenths / 10);
            let mut after = before.clone();
            if improve(&graph, &mut after) {
                prop_assert!(after.score() < before.score());
            } else {
                prop_assert_eq!(after.sides, before.sides);
            }
        }
    }

    #[test]
    fn without_a_limit_the_separator_is_the_lightest_in_the_band() {
        for seed in 0..30 {
            let graph = random_graph(9, 13, 5, seed);
            let mut separation = start(&graph, 4, graph.total_weight());
            let band = FLOWS.reach(&graph, &separation, &mut [0; 9]);
            let weight_of = |code: usize| {
                let mut sides = separation.sides.clone();
                for (digit, &v) in (0..).zip(&band) {
                    sides[v as usize] = (code / 3usize.pow(digit) % 3) as u8;
                }
                Some(side_weights(&graph, &sides)?[2])
            };
            let lightest = (0..3usize.pow(band.len() as u32)).filter_map(weight_of).min();
            improve(&graph, &mut separation);
            assert_eq!(Some(separation.weights[2]), lightest, "seed {seed}");
        }
    }

    #[test]
    fn a_flow_finds_a_waist() {
        let graph = hourglass(6);
        let mut separation = start(&graph, 24, 55);
        assert!(improve(&graph, &mut separation));
        assert_eq!(separation.separator, [72]);
    }
}
