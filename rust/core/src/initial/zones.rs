//! Where each of several weights dominates. A connected part that needs some of each must cross
//! the rims between these zones, so a block must keep enough rim for all its parts.

use super::sweep::distances;
use crate::graph::{Graph, Part, Vertex};

/// How much a lack of rim raises the cost of a bisection. More keeps necks wide for later splits,
/// and makes this cut longer.
const NARROW_NECK_PENALTY: f64 = 4.0;
/// A zone has this many layers, each twice as thick as the one nearer the rim.
const LAYERS_PER_ZONE: usize = 8;

pub(super) struct Zones {
    /// For each vertex, the weight of which it holds the largest share.
    zones: Vec<usize>,
    /// The vertices beside another zone.
    rim: Vec<Vertex>,
    /// From 0, if all weights lie alike, to 1, if each lies where the others do not.
    contrast: f64,
}

impl Zones {
    pub fn new(graph: &Graph) -> Self {
        let (weights, mut spread, mut total) = (graph.multi_weights(), 0.0, 0.0);
        let zone = |v: Vertex| {
            let scaled = weights.of(v).iter().zip(weights.scales());
            let shares = scaled.map(|(&weight, scale)| weight as f64 * scale);
            let least = shares.clone().fold(f64::MAX, f64::min);
            let (zone, most) =
                shares.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, least));
            (spread, total) = (spread + most - least, total + most);
            zone
        };
        let zones: Vec<usize> = graph.vertices().map(zone).collect();
        let is_on_rim = |&v: &Vertex| {
            graph.neighbors(v).iter().any(|&u| zones[u as usize] != zones[v as usize])
        };
        let rim = graph.vertices().filter(is_on_rim).collect();
        Self { zones, rim, contrast: spread / total.max(1.0) }
    }

    /// Each vertex's layer. A cut that splits all layers alike splits the weights and the rim
    /// alike.
    pub fn layers(&self, graph: &Graph) -> Vec<usize> {
        let layer = |(zone, depth): (&usize, u32)| {
            let thickness = depth.saturating_add(1).ilog2() as usize;
            zone * LAYERS_PER_ZONE + thickness.min(LAYERS_PER_ZONE - 1)
        };
        self.zones.iter().zip(distances(graph, &self.rim).0).map(layer).collect()
    }

    /// The factor on the cost of a bisection whose sides are to hold these numbers of `parts`.
    pub fn penalty(&self, sides: &[Part], parts: [usize; 2]) -> f64 {
        let lack = |side: usize| {
            let held = self.rim.iter().filter(|&&v| sides[v as usize] as usize == side).count();
            let due = (self.rim.len() * parts[side]) as f64 / (parts[0] + parts[1]) as f64;
            if parts[side] > 1 && due > 0.0 { 1.0 - held as f64 / due } else { 0.0 }
        };
        1.0 + NARROW_NECK_PENALTY * self.contrast * lack(0).max(lack(1)).max(0.0)
    }
}
