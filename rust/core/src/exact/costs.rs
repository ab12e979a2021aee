//! What the placed vertices cost, and the least that the open ones will add.
//!
//! Amounts are doubled, since each end of an edge between open vertices answers for half of it.

use super::order::BranchingOrder;
use super::{TinyInstance, VertexSet, members};
use crate::graph::Part;

pub(super) type Doubled = u64;

pub(super) struct PartialCost {
    k: usize,
    /// The cut and the migration of the placed vertices.
    pub placed: Doubled,
    /// For each open vertex and part, what placing it there would add.
    additions: Vec<Doubled>,
    /// For each pair of parts, the price of a unit of cut and of volume.
    edge_prices: Vec<Doubled>,
    volume_prices: Vec<Doubled>,
    sizes: Vec<u64>,
    /// For each depth and open vertex, where its list in `losses` starts.
    starts: Vec<usize>,
    /// The half price of an open vertex's edges to other open ones, but for its 0, 1, ... heaviest.
    losses: Vec<Doubled>,
}

impl PartialCost {
    pub fn new(instance: TinyInstance, order: &BranchingOrder) -> Self {
        let TinyInstance { graph, prices, wanted, .. } = instance;
        let (k, count, attributes) = (wanted.len(), order.vertices.len(), graph.attributes());
        let distance =
            |cell: usize| prices.distances.between((cell / k) as Part, (cell % k) as Part);
        let priced =
            |price| (0..k * k).map(|cell| (2 * price * distance(cell)) as Doubled).collect();
        let mut additions = vec![0; count * k];
        for (row, &v) in additions.chunks_mut(k).zip(&order.vertices) {
            if let Some(&(previous, price)) = attributes.previous.get(v as usize) {
                (0..).zip(row).filter(|(part, _)| *part != previous).for_each(|(_, addition)| {
                    *addition = 2 * price as Doubled;
                });
            }
        }
        let nearest = (0..k * k).filter(|cell| cell / k != cell % k).map(distance).min();
        let least_price = (prices.edge * nearest.unwrap_or(0)) as Doubled;
        let (mut starts, mut losses) = (Vec::with_capacity(count * count + 1), Vec::new());
        for (depth, v) in (0..count).flat_map(|depth| (0..count).map(move |v| (depth, v))) {
            let (start, mut sum) = (losses.len(), 0);
            starts.push(start);
            for &(_, weight) in order.edges[v].iter().filter(|edge| v.min(edge.0) >= depth) {
                sum += weight as Doubled * least_price;
                losses.push(sum);
            }
            losses[start..].reverse();
        }
        starts.push(losses.len());
        let size = |&v: &u32| attributes.sizes.get(v as usize).map_or(1, |&size| size as u64);
        let has_volume = prices.volume > 0;
        Self {
            k,
            placed: 0,
            additions,
            edge_prices: priced(prices.edge),
            volume_prices: if has_volume { priced(prices.volume) } else { Vec::new() },
            sizes: order.vertices.iter().map(size).collect(),
            starts,
            losses,
        }
    }

    /// Puts `v` into `part` if `sign` is 1, and takes it out if it is -1.
    pub fn add(&mut self, order: &BranchingOrder, v: usize, part: usize, sign: i64) {
        let (k, sign) = (self.k, sign as Doubled);
        self.placed = self.placed.wrapping_add(sign.wrapping_mul(self.additions[v * k + part]));
        for &(u, weight) in order.edges[v].iter().filter(|edge| edge.0 > v) {
            let weight = sign.wrapping_mul(weight as Doubled);
            let additions = &mut self.additions[u * k..][..k];
            for (addition, price) in additions.iter_mut().zip(&self.edge_prices[part * k..]) {
                *addition = addition.wrapping_add(weight.wrapping_mul(*price));
            }
        }
    }

    /// For each part, the least that the open vertex `v` adds there. A part with `places` for so
    /// many open vertices keeps at most one fewer of its edges to them.
    #[inline]
    pub fn least_additions(
        &self,
        v: usize,
        depth: usize,
        places: &[usize],
    ) -> impl Iterator<Item = Doubled> {
        let list = depth * self.sizes.len() + v;
        let losses = &self.losses[self.starts[list]..self.starts[list + 1]];
        self.additions[v * self.k..][..self.k].iter().zip(places).map(|(addition, places)| {
            addition + losses.get(places.wrapping_sub(1)).copied().unwrap_or(0)
        })
    }

    /// The volume among the vertices that are in `parts`.
    pub fn volume(&self, order: &BranchingOrder, parts: &[VertexSet]) -> Doubled {
        let mut volume = 0;
        for (prices, &own) in self.volume_prices.chunks(self.k).zip(parts) {
            for v in members(own) {
                let touched =
                    prices.iter().zip(parts).filter(|(_, set)| order.neighbors[v] & **set != 0);
                volume += self.sizes[v] * touched.map(|(price, _)| price).sum::<Doubled>();
            }
        }
        volume
    }
}
