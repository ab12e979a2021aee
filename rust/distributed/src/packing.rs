//! The last steps across ranks: bin packing if a part is still too heavy, and filling empty parts.

use std::cmp::Reverse;

use super::network::Word;
use super::state::SharedState;
use partita_core::Error;
use partita_core::internal::graph::{Part, Vertex, Weight};
use partita_core::internal::partition::Move;
use partita_core::internal::refinement::{Packer, best_packing};

/// The ranks together send this many vertices at a time. Larger batches take fewer messages and
/// more memory.
const BATCH_SIZE: usize = 1 << 16;

impl SharedState<'_> {
    /// The engine's heaviest-first packing. Every rank places every vertex, a batch at a time, and
    /// keeps the labels of its own.
    pub fn repack(&mut self) -> Result<(), Error> {
        if self.overload() == 0 {
            return Ok(());
        }
        let graph = &self.shard.graph;
        let mut order: Vec<Vertex> = self.shard.owned().collect();
        order.sort_by_key(|&v| Reverse(graph.vertex_weight(v)));
        let own = Packer::unavoidable(order.iter().map(|&v| graph.vertex_weight(v)), self.limits());
        let [unavoidable, count] = self.team.totals([own, order.len() as Word])?;
        let overloads = [self.overload(), unavoidable];
        let pack = |packer: &mut Packer| self.pack(&order, packer);
        if let Some(labels) = best_packing(overloads, count as usize, self.limits(), pack)? {
            self.local.relabel(&labels);
            self.synchronize()?;
        }
        Ok(())
    }

    fn pack(&self, order: &[Vertex], packer: &mut Packer) -> Result<Vec<Part>, Error> {
        let (network, graph) = (self.team.network, &self.shard.graph);
        let (mut labels, mut done) = (self.labels().to_vec(), 0);
        let most = BATCH_SIZE.div_ceil(network.size());
        loop {
            let next = order[done..].iter().take(most);
            let words = next.flat_map(|&v| [graph.vertex_weight(v), labels[v as usize].into()]);
            let shown = network.gather(words.collect())?;
            let mut batch: Vec<(Reverse<Weight>, usize, usize)> = Vec::new();
            for (rank, words) in shown.iter().enumerate() {
                batch.extend(
                    words.chunks(2).enumerate().map(|(at, pair)| (Reverse(pair[0]), at, rank)),
                );
            }
            if batch.is_empty() {
                return Ok(labels);
            }
            batch.sort_unstable();
            for (Reverse(weight), at, rank) in batch {
                let part = packer.place(weight, shown[rank][2 * at + 1] as Part, true);
                if rank == network.rank() {
                    labels[order[done] as usize] = part;
                    done += 1;
                }
                // That rank's next vertex may be heavier than the rest of the batch.
                if at + 1 == most {
                    break;
                }
            }
        }
    }

    /// Gives each empty part that is `wanted` one light vertex that is not the last of its part.
    pub fn fill_empty_parts(&mut self, wanted: impl Fn(Part) -> bool) -> Result<(), Error> {
        let (network, graph) = (self.team.network, &self.shard.graph);
        let mut sizes = vec![0; self.limits().len()];
        self.labels().iter().for_each(|&part| sizes[part as usize] += 1);
        let mut totals = network.sum(sizes.clone())?;
        let mut empty: Vec<Part> = (0..sizes.len() as Part)
            .filter(|&part| totals[part as usize] == 0 && wanted(part))
            .collect();
        if empty.is_empty() {
            return Ok(());
        }
        empty.sort_by_key(|&part| Reverse(self.limits()[part as usize]));
        let mut order: Vec<Vertex> = self.shard.owned().collect();
        order.retain(|&v| totals[self.local.part(v) as usize] > 1 || !wanted(self.local.part(v)));
        order.sort_by_cached_key(|&v| {
            (graph.vertex_weight(v), self.local.boundary().gains(graph, v, self.local.part(v)).own)
        });
        // At least half of these can go, as each part keeps only one.
        order.truncate(2 * empty.len());
        let words = order.iter().flat_map(|&v| [graph.vertex_weight(v), self.local.part(v).into()]);
        let mut offers = Vec::new();
        for (rank, words) in network.gather(words.collect())?.iter().enumerate() {
            offers
                .extend(words.chunks(2).enumerate().map(|(at, pair)| (pair[0], at, rank, pair[1])));
        }
        offers.sort_unstable();
        for (_, at, rank, from) in offers {
            if totals[from as usize] > 1 || !wanted(from as Part) {
                let Some(to) = empty.pop() else { break };
                totals[from as usize] -= 1;
                if rank == network.rank() {
                    self.local.apply(Move { vertex: order[at], to });
                }
            }
        }
        self.synchronize()
    }
}
