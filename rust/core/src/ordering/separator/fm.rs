//! FM for separators. A vertex leaves the separator for one side, and pulls its neighbours on the
//! other side in. Within a pass all moves go the same way, so the separator can travel through
//! worse positions to a better one. With moves to both sides it would fall back at once.

use super::separation::{SEPARATOR, Separation};
use crate::error::Error;
use crate::graph::{Graph, Vertex, Weight};
use crate::random::Random;
use crate::refinement::GainBuckets;
use crate::runtime::Workers;

const MOST_PASSES: usize = 20;
/// A pass that leaves more than this share of the cost counts as having gained nothing.
const FRUITLESS: f64 = 0.999;
/// A pass may make this many moves per vertex of the separator without a new best.
const PATIENCE_PER_VERTEX: usize = 4;
/// A pass gives up on a separator that costs this many times its best.
const LARGEST_COST_RATIO: f64 = 1.4;
const MOVES_PER_CHECK: usize = 1 << 12;

/// Whether a vertex may leave the separator for each of the two sides.
pub type Exits = [bool; 2];

struct PassSettings {
    /// The side to which the separator's vertices move.
    to: u8,
    /// The most moves without a new best.
    patience: usize,
}

#[derive(Default)]
pub struct SeparatorFm {
    /// For a vertex of the separator: its weight, less that of the vertices that it would pull in.
    gains: Vec<Weight>,
    queue: GainBuckets,
    /// Each change of label in this pass, as the vertex and the label that it had.
    trail: Vec<(Vertex, u8)>,
    /// Empty if every vertex may go to either side.
    exits: Vec<Exits>,
}

impl SeparatorFm {
    pub fn with_exits(exits: Vec<Exits>) -> Self {
        Self { exits, ..Self::default() }
    }

    /// Passes towards each side in turn, until neither gains.
    pub fn improve(
        &mut self,
        graph: &Graph,
        separation: &mut Separation,
        patience: usize,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        if self.gains.len() < graph.num_vertices() {
            self.gains = vec![0; graph.num_vertices()];
        }
        let (mut to, mut fruitless) = (u8::from(separation.weights[1] < separation.weights[0]), 0);
        for _ in 0..MOST_PASSES {
            workers.check()?;
            let (before, _) = separation.score();
            let patience = patience.min(PATIENCE_PER_VERTEX * (separation.separator.len() + 1));
            self.pass(graph, separation, PassSettings { to, patience }, random, workers)?;
            fruitless = if separation.score().0 < FRUITLESS * before { 0 } else { fruitless + 1 };
            if fruitless == 2 {
                break;
            }
            to = 1 - to;
        }
        Ok(())
    }

    fn pass(
        &mut self,
        graph: &Graph,
        separation: &mut Separation,
        PassSettings { to, patience }: PassSettings,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let Self { gains, queue, trail, exits } = self;
        let from = 1 - to;
        queue.clear();
        trail.clear();
        random.shuffle(&mut separation.separator);
        for &v in &separation.separator {
            let pull = |&u: &Vertex| {
                graph.vertex_weight(u) * Weight::from(separation.sides[u as usize] == from)
            };
            gains[v as usize] =
                graph.vertex_weight(v) - graph.neighbors(v).iter().map(pull).sum::<Weight>();
            queue.set(v, gains[v as usize] as f32);
        }
        let (mut best, mut kept, mut idle, mut moves) = (separation.score(), 0, 0, 0);
        while let Some(v) = queue.pop() {
            if exits.get(v as usize).is_some_and(|is_open| !is_open[to as usize]) {
                continue;
            }
            if separation.weights[to as usize] + graph.vertex_weight(v) > separation.criteria.limit
            {
                break;
            }
            separation.assign(graph, v, to);
            trail.push((v, SEPARATOR));
            for &u in graph.neighbors(v) {
                if separation.sides[u as usize] != from {
                    continue;
                }
                separation.assign(graph, u, SEPARATOR);
                trail.push((u, from));
                let (weight, mut pull) = (graph.vertex_weight(u), 0);
                for &x in graph.neighbors(u) {
                    let side = separation.sides[x as usize];
                    pull += graph.vertex_weight(x) * Weight::from(side == from);
                    if side == SEPARATOR {
                        gains[x as usize] += weight;
                        queue.set(x, gains[x as usize] as f32);
                    }
                }
                gains[u as usize] = weight - pull;
                queue.set(u, gains[u as usize] as f32);
            }
            (idle, moves) = (idle + 1, moves + 1);
            let score = separation.score();
            if score < best {
                (best, kept, idle) = (score, trail.len(), 0);
            } else if idle >= patience || score.0 > LARGEST_COST_RATIO * best.0 {
                break;
            }
            if moves % MOVES_PER_CHECK == 0 {
                workers.check()?;
            }
        }
        for (v, side) in trail.drain(kept..).rev() {
            separation.assign(graph, v, side);
        }
        separation
            .separator
            .extend(trail.iter().filter(|change| change.1 == from).map(|change| change.0));
        separation.separator.retain(|&v| separation.sides[v as usize] == SEPARATOR);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ordering::separator::SeparatorCriteria;
    use crate::ordering::testing::{assert_valid, hourglass};
    use crate::testing::{graphs, on_threads, seeded};

    fn improve(graph: &Graph, separation: &mut Separation) {
        let (mut fm, random) = (SeparatorFm::default(), &mut Random::new(1));
        on_threads(1, |workers| fm.improve(graph, separation, 100, random, workers));
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_separator_stays_valid_and_never_gets_worse(graph in graphs(30), tenths in 3..10i64) {
            let halves: Vec<_> = graph.vertices().map(|v| v % 2).collect();
            let criteria = SeparatorCriteria { limit: graph.total_weight() * tenths / 10, evenness: 0.0 };
            let mut separation = Separation::around_cut(&graph, &halves, criteria);
            assert_valid(&graph, &separation);
            let before = separation.weights[2];
            improve(&graph, &mut separation);
            assert_valid(&graph, &separation);
            prop_assert!(separation.weights[2] <= before);
        }
    }

    #[test]
    fn a_separator_travels_over_level_ground_to_a_waist() {
        let graph = hourglass(6);
        let halves: Vec<_> = graph.vertices().map(|v| u32::from(v >= 18)).collect();
        let criteria = SeparatorCriteria { limit: 55, evenness: 0.0 };
        let mut separation = Separation::around_cut(&graph, &halves, criteria);
        assert_eq!(separation.weights[2], 6);
        improve(&graph, &mut separation);
        assert_eq!(separation.separator, [72]);
    }
}
