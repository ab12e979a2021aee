//! What kind of graph it is, judged by its degrees and one breadth-first search that avoids its
//! hubs.

use crate::error::Error;
use crate::graph::{Graph, Vertex};
use crate::runtime::Workers;

/// A hub has over this many times the neighbours of the median vertex, and over `LEAST_HUB_DEGREE`.
const HUB_RATIO: usize = 4;
const LEAST_HUB_DEGREE: usize = 12;
/// From this share of hubs among the vertices, the degrees have a heavy tail.
const MANY_HUBS: f64 = 0.005;
/// With a lower mean degree, a component is nearly a tree.
const LEAST_MEAN_DEGREE: f64 = 2.7;
/// A component with more vertices than this many squares of its widest level is a narrow band.
const LONGEST_BAND: usize = 4;
/// No level of a mesh holds more than this share of it. A network thins out without its hubs, so
/// the bound is lower where there are any.
const WIDEST_LEVEL: f64 = 0.3;
const WIDEST_LEVEL_AMONG_HUBS: f64 = 0.12;
/// A graph is a mesh, or thin, if its components of that kind hold this share of its vertices.
const MAJORITY: f64 = 0.8;
const VERTICES_PER_CHECK: usize = 1 << 14;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum GraphKind {
    /// A mesh or a lattice, perhaps with hubs.
    Mesh,
    /// Trees and narrow bands, perhaps with hubs.
    Thin,
    /// Neither, and with many hubs.
    Network,
    Other,
}

#[derive(Default)]
struct ComponentShape {
    vertices: usize,
    arcs: usize,
    widest_level: usize,
}

struct HublessSearch<'a> {
    graph: &'a Graph,
    is_hub: Vec<bool>,
    seen: Vec<bool>,
    reached: Vec<Vertex>,
}

impl GraphKind {
    pub fn of(graph: &Graph, workers: Workers) -> Result<Self, Error> {
        let most = hub_degree(graph);
        let is_hub: Vec<bool> = graph.vertices().map(|v| graph.degree(v) > most).collect();
        let hubs = is_hub.iter().filter(|&&is_hub| is_hub).count();
        let widest = if hubs > 0 { WIDEST_LEVEL_AMONG_HUBS } else { WIDEST_LEVEL };
        let mut search = HublessSearch { graph, seen: is_hub.clone(), is_hub, reached: Vec::new() };
        let (mut in_thin, mut in_meshes) = (0, 0);
        for root in graph.vertices() {
            if search.seen[root as usize] {
                continue;
            }
            let shape = search.component(root, workers)?;
            if shape.is_thin() {
                in_thin += shape.vertices;
            } else if shape.widest_level as f64 <= widest * shape.vertices as f64 {
                in_meshes += shape.vertices;
            }
        }
        let share = |vertices: usize| vertices as f64 / graph.num_vertices() as f64;
        Ok(if share(in_meshes) >= MAJORITY {
            Self::Mesh
        } else if share(hubs) >= MANY_HUBS && share(in_meshes) < 1.0 - MAJORITY {
            Self::Network
        } else if share(in_thin) >= MAJORITY {
            Self::Thin
        } else {
            Self::Other
        })
    }
}

impl ComponentShape {
    fn is_thin(&self) -> bool {
        (self.arcs as f64) < LEAST_MEAN_DEGREE * self.vertices as f64
            || self.vertices / self.widest_level > LONGEST_BAND * self.widest_level
    }
}

impl HublessSearch<'_> {
    fn component(&mut self, root: Vertex, workers: Workers) -> Result<ComponentShape, Error> {
        let Self { graph, is_hub, seen, reached } = self;
        seen[root as usize] = true;
        reached.clear();
        reached.push(root);
        let mut shape = ComponentShape::default();
        while shape.vertices < reached.len() {
            let level = std::mem::replace(&mut shape.vertices, reached.len())..reached.len();
            shape.widest_level = shape.widest_level.max(level.len());
            for place in level {
                if (place + 1) % VERTICES_PER_CHECK == 0 {
                    workers.check()?;
                }
                for &u in graph.neighbors(reached[place]) {
                    shape.arcs += usize::from(!is_hub[u as usize]);
                    if !std::mem::replace(&mut seen[u as usize], true) {
                        reached.push(u);
                    }
                }
            }
        }
        Ok(shape)
    }
}

/// The highest degree of a vertex that is no hub.
fn hub_degree(graph: &Graph) -> usize {
    let mut degrees: Vec<usize> = graph.vertices().map(|v| graph.degree(v)).collect();
    let middle = degrees.len() / 2;
    let median = if degrees.is_empty() { 0 } else { *degrees.select_nth_unstable(middle).1 };
    LEAST_HUB_DEGREE.max(HUB_RATIO * median)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{build, on_threads, random_graph, triangles};

    #[test]
    fn the_kinds_are_told_apart() {
        let kind = |graph: Graph| on_threads(1, |workers| GraphKind::of(&graph, workers));
        let band: Vec<_> = (0..997).flat_map(|v| [1, 2, 3].map(|step| (v, v + step, 1))).collect();
        let hubs: Vec<_> = (20..1000).flat_map(|v| [(v, v % 20, 1), (v, v / 50, 1)]).collect();
        assert_eq!(kind(triangles(30)), GraphKind::Mesh);
        assert_eq!(kind(build(vec![1; 1000], &band)), GraphKind::Thin);
        assert_eq!(kind(build(vec![1; 1000], &hubs)), GraphKind::Network);
        assert_eq!(kind(random_graph(1000, 3000, 1, 1)), GraphKind::Other);
    }
}
