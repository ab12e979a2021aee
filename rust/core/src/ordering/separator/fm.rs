//! FM for separators. A vertex leaves the separator for one side, and pulls its neighbours on the
//! other side in. Within a pass all moves go the same way, so the separator sweeps over hills that
//! moves to both sides would not cross.

use super::split::{SEPARATOR, Split};
use crate::error::Error;
use crate::graph::{Graph, Vertex, Weight};
use crate::random::Random;
use crate::refinement::GainBuckets;
use crate::runtime::Workers;

const MOST_PASSES: usize = 20;
/// A pass that leaves more than this share of the cost was fruitless.
const FRUITLESS: f64 = 0.999;
/// A pass may sweep the separator this many times over without a new best.
const PATIENCE_PER_VERTEX: usize = 4;
/// A pass gives up on a separator that costs this many times its best.
const HIGHEST_HILL: f64 = 1.4;
const MOVES_PER_CHECK: usize = 1 << 12;

#[derive(Default)]
pub struct SeparatorFm {
    /// For a vertex of the separator: its weight, less that of the vertices that it would pull in.
    gains: Vec<Weight>,
    queue: GainBuckets,
    /// Each change of label in this pass, as the vertex and the label that it had.
    trail: Vec<(Vertex, u8)>,
}

impl SeparatorFm {
    /// Passes towards each side in turn, until neither gains.
    pub fn improve(
        &mut self,
        graph: &Graph,
        split: &mut Split,
        patience: usize,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        if self.gains.len() < graph.num_vertices() {
            self.gains = vec![0; graph.num_vertices()];
        }
        let (mut to, mut fruitless) = (u8::from(split.weights[1] < split.weights[0]), 0);
        for _ in 0..MOST_PASSES {
            workers.check()?;
            let (before, _) = split.score();
            let patience = patience.min(PATIENCE_PER_VERTEX * (split.separator.len() + 1));
            self.pass(graph, split, to, patience, random, workers)?;
            fruitless = if split.score().0 < FRUITLESS * before { 0 } else { fruitless + 1 };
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
        split: &mut Split,
        to: u8,
        patience: usize,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let Self { gains, queue, trail } = self;
        let from = 1 - to;
        queue.clear();
        trail.clear();
        random.shuffle(&mut split.separator);
        for &v in &split.separator {
            let pull = |&u: &Vertex| {
                graph.vertex_weight(u) * Weight::from(split.sides[u as usize] == from)
            };
            gains[v as usize] =
                graph.vertex_weight(v) - graph.neighbors(v).iter().map(pull).sum::<Weight>();
            queue.set(v, gains[v as usize] as f32);
        }
        let (mut best, mut kept, mut idle, mut moves) = (split.score(), 0, 0, 0);
        while let Some(v) = queue.pop() {
            if split.weights[to as usize] + graph.vertex_weight(v) > split.aim.limit {
                break;
            }
            split.assign(graph, v, to);
            trail.push((v, SEPARATOR));
            for &u in graph.neighbors(v) {
                if split.sides[u as usize] != from {
                    continue;
                }
                split.assign(graph, u, SEPARATOR);
                trail.push((u, from));
                let (weight, mut pull) = (graph.vertex_weight(u), 0);
                for &x in graph.neighbors(u) {
                    let side = split.sides[x as usize];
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
            let score = split.score();
            if score < best {
                (best, kept, idle) = (score, trail.len(), 0);
            } else if idle >= patience || score.0 > HIGHEST_HILL * best.0 {
                break;
            }
            if moves % MOVES_PER_CHECK == 0 {
                workers.check()?;
            }
        }
        for (v, side) in trail.drain(kept..).rev() {
            split.assign(graph, v, side);
        }
        split
            .separator
            .extend(trail.iter().filter(|change| change.1 == from).map(|change| change.0));
        split.separator.retain(|&v| split.sides[v as usize] == SEPARATOR);
        Ok(())
    }
}
