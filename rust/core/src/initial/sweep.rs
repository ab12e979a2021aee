//! Sweep cuts through a graph without coordinates. Distances give the graph two axes, and a line of
//! some direction sweeps each layer of vertices until it has passed a side's share of that layer.
//! Where the layers are rings, the result is a wedge.

use crate::graph::{Graph, Part, Vertex, Weight};
use crate::partition::Pieces;
use crate::random::Random;

/// The directions tried. More finds straighter cuts, and is slower.
const DIRECTIONS: usize = 16;
/// The places at which a line may stop.
const OFFSETS: usize = 256;
/// Rounds of averaging over neighbours, which turn whole distances into smooth axes.
const SMOOTHING_ROUNDS: usize = 3;
const UNREACHED: u32 = u32::MAX;

/// The heaviest component of a graph, laid out in a plane.
pub(super) struct Layout<'a> {
    graph: &'a Graph,
    vertices: Vec<Vertex>,
    /// Along the component and across it, for every vertex of the graph.
    axes: [Vec<f32>; 2],
    layers: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(graph: &'a Graph, layers: Vec<usize>, random: &mut Random) -> Self {
        let vertices = heaviest_piece(graph, &Pieces::new(graph, |_, _| true), graph.vertices());
        let (_, first) = distances(graph, &[vertices[random.below(vertices.len())]]);
        let (from_first, second) = distances(graph, &[first]);
        let (from_second, _) = distances(graph, &[second]);
        let along = from_first.iter().zip(&from_second).map(|(&a, &b)| a as f32 - b as f32);

        // A shortest path between the two poles has the rest on its left and its right.
        let nearer = |&v: &Vertex| {
            let is_nearer = |u: &&Vertex| from_first[**u as usize] < from_first[v as usize];
            graph.neighbors(v).iter().filter(is_nearer).min_by_key(|_| random.bits()).copied()
        };
        let spine: Vec<Vertex> = std::iter::successors(Some(second), nearer).collect();
        let (from_spine, _) = distances(graph, &spine);
        let is_off = |v: Vertex| from_spine[v as usize] > 0;
        let flanks = Pieces::new(graph, |v, u| is_off(v) && is_off(u));
        let mut across: Vec<f32> = from_spine.iter().map(|&distance| distance as f32).collect();
        for v in heaviest_piece(graph, &flanks, vertices.iter().copied()) {
            across[v as usize] *= -1.0;
        }
        let axes = [along.collect(), across].map(|axis| smoothed(graph, &vertices, axis));
        Self { graph, vertices, axes, layers }
    }

    /// Cuts the component in the direction with the least cut, so that side 0 has `share` of the
    /// graph's weight. Other components keep their `sides`.
    pub fn cut(&self, sides: &mut [Part], share: f64) {
        let graph = self.graph;
        self.vertices.iter().for_each(|&v| sides[v as usize] = 1);
        let elsewhere = graph.vertices().filter(|&v| sides[v as usize] == 0);
        let held: Weight = elsewhere.map(|v| graph.vertex_weight(v)).sum();
        let here: Weight = self.vertices.iter().map(|&v| graph.vertex_weight(v)).sum();
        let share = (share * graph.total_weight() as f64 - held as f64) / here.max(1) as f64;
        let cut_of = |direction: &usize| {
            self.sweep(*direction, share, sides);
            let mut cut = 0;
            for &v in self.vertices.iter().filter(|&&v| sides[v as usize] == 0) {
                graph.for_each_edge(v, |u, weight| cut += weight * Weight::from(sides[u as usize]));
            }
            cut
        };
        let best = (0..DIRECTIONS).min_by_key(cut_of).unwrap_or(0);
        self.sweep(best, share, sides);
    }

    /// Gives side 0 the first `share` of each layer.
    fn sweep(&self, direction: usize, share: f64, sides: &mut [Part]) {
        let steps = self.steps(direction);
        let mut weights = vec![[0; OFFSETS]; self.layers.iter().max().map_or(0, |last| last + 1)];
        for &v in &self.vertices {
            let (layer, step) = (self.layers[v as usize], steps[v as usize]);
            weights[layer][step as usize] += self.graph.vertex_weight(v);
        }
        // What one layer cannot give exactly is owed by the next.
        let mut owed = 0.0;
        let stop = |weights: &[Weight; OFFSETS]| {
            owed += share * weights.iter().sum::<Weight>() as f64;
            let takes = |&&weight: &&Weight| {
                let is_owed = weight as f64 / 2.0 < owed;
                owed -= if is_owed { weight as f64 } else { 0.0 };
                is_owed
            };
            weights.iter().take_while(takes).count()
        };
        let stops: Vec<usize> = weights.iter().map(stop).collect();
        for v in self.vertices.iter().map(|&v| v as usize) {
            sides[v] = Part::from(steps[v] as usize >= stops[self.layers[v]]);
        }
    }

    /// How far each vertex lies in a direction, in [`OFFSETS`] equal steps.
    fn steps(&self, direction: usize) -> Vec<u8> {
        // A triangular wave stands in for the cosine, whose last bits depend on the platform.
        let wave = |phase: usize| (phase % DIRECTIONS).abs_diff(DIRECTIONS / 2) as f32;
        let [along, across] =
            [direction, direction + DIRECTIONS / 4].map(|phase| wave(phase) - wave(DIRECTIONS / 4));
        let height = |v: usize| along * self.axes[0][v] + across * self.axes[1][v];
        let (low, range) = extent(self.vertices.iter().map(|&v| height(v as usize)));
        let scale = (OFFSETS - 1) as f32 / range;
        (0..self.graph.num_vertices()).map(|v| ((height(v) - low) * scale) as u8).collect()
    }
}

/// Those of `vertices` that are in the piece in which they weigh most.
fn heaviest_piece(
    graph: &Graph,
    pieces: &Pieces,
    vertices: impl Iterator<Item = Vertex> + Clone,
) -> Vec<Vertex> {
    let piece = |v: Vertex| pieces.numbers[v as usize] as usize;
    let mut weights = vec![0; pieces.count];
    vertices.clone().for_each(|v| weights[piece(v)] += graph.vertex_weight(v) + 1);
    let heaviest = (0..pieces.count).max_by_key(|&piece| weights[piece]);
    vertices.filter(|&v| Some(piece(v)) == heaviest).collect()
}

/// The number of edges from `sources` to each vertex, and the farthest vertex.
pub(super) fn distances(graph: &Graph, sources: &[Vertex]) -> (Vec<u32>, Vertex) {
    let mut distances = vec![UNREACHED; graph.num_vertices()];
    sources.iter().for_each(|&v| distances[v as usize] = 0);
    let (mut reached, mut next) = (sources.to_vec(), 0);
    while let Some(&v) = reached.get(next) {
        for &u in graph.neighbors(v) {
            if distances[u as usize] == UNREACHED {
                distances[u as usize] = distances[v as usize] + 1;
                reached.push(u);
            }
        }
        next += 1;
    }
    (distances, reached.last().copied().unwrap_or(0))
}

/// `axis` averaged over neighbours, and scaled so that `vertices` span one unit.
fn smoothed(graph: &Graph, vertices: &[Vertex], mut axis: Vec<f32>) -> Vec<f32> {
    for &v in vertices.iter().cycle().take(SMOOTHING_ROUNDS * vertices.len()) {
        let around: f32 = graph.neighbors(v).iter().map(|&u| axis[u as usize]).sum();
        axis[v as usize] = (axis[v as usize] + around) / (1 + graph.degree(v)) as f32;
    }
    let (_, range) = extent(vertices.iter().map(|&v| axis[v as usize]));
    axis.into_iter().map(|value| value / range).collect()
}

/// The least of the values, and their range, which is never 0.
fn extent(values: impl Iterator<Item = f32>) -> (f32, f32) {
    let (low, high) =
        values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)));
    (low, (high - low).max(f32::EPSILON))
}
