//! Pairwise optimisation (§3.1): the two-way procedure on each pair of parts, and again whenever
//! either of the two has changed.

use std::collections::BTreeSet;

use super::{Trial, has_negative_cost};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Members, Part, Vertex, Weight, induced_subgraph};
use partita_core::internal::partition::PartWeights;

/// A round, and the pair whose turn it is. A later turn compares as larger.
type PairTurn = (usize, Part, Part);

impl Trial<'_> {
    /// Makes `labels` pairwise optimal.
    pub(super) fn pairwise(
        &mut self,
        graph: &Graph,
        labels: &mut Vec<Part>,
        limits: &[Weight],
    ) -> Result<(), Error> {
        if let &[first, second] = limits {
            self.work.pairs += 1;
            return self.two_way(graph, labels, [first, second]).map(drop);
        }
        // Pairs take turns by number, so renumbering the parts varies the order.
        let old_names = self.random.permutation(limits.len());
        let new_names = Members::new(&old_names, limits.len());
        let mut parts = PairwiseParts::new(
            graph,
            labels.iter().map(|&part| new_names.all()[part as usize]).collect(),
            old_names.iter().map(|&part| limits[part as usize]).collect(),
        );
        let mut changed_at: Vec<PairTurn> = vec![(0, Part::MAX, Part::MAX); limits.len()];
        let mut round = 0;
        while changed_at.iter().any(|turn| turn.0 == round) {
            round += 1;
            for i in parts.part_weights.parts() {
                self.workers.check()?;
                let mut waiting = parts.partners(i, i);
                while let Some(j) = waiting.pop() {
                    let last_change = changed_at[i as usize].max(changed_at[j as usize]);
                    if last_change > (round - 1, i, j) && parts.optimize(self, [i, j])? {
                        changed_at[i as usize] = (round, i, j);
                        changed_at[j as usize] = (round, i, j);
                        waiting = parts.partners(i, j);
                    }
                }
            }
        }
        *labels = parts.labels.iter().map(|&part| old_names[part as usize]).collect();
        Ok(())
    }
}

struct PairwiseParts<'a> {
    graph: &'a Graph,
    has_negative_cost: bool,
    labels: Vec<Part>,
    members: Vec<Vec<Vertex>>,
    part_weights: PartWeights,
    overloaded: BTreeSet<Part>,
    /// 1 for the vertices of the pair in hand, and their numbers in its subgraph.
    in_pair: Vec<u32>,
    ranks: Vec<u32>,
}

impl<'a> PairwiseParts<'a> {
    fn new(graph: &'a Graph, labels: Vec<Part>, limits: Vec<Weight>) -> Self {
        let lists = Members::new(&labels, limits.len());
        let part_weights = PartWeights::count(graph, &labels, limits);
        Self {
            graph,
            has_negative_cost: has_negative_cost(graph),
            members: (0..part_weights.k()).map(|part| lists.of(part).to_vec()).collect(),
            overloaded: part_weights.parts().filter(|&part| part_weights.room(part) < 0).collect(),
            in_pair: vec![0; labels.len()],
            ranks: vec![0; labels.len()],
            labels,
            part_weights,
        }
    }

    /// The parts numbered above `after` that might gain with `part`, in falling order. Two parts
    /// with no edge between them can only gain from a negative cost, or by shedding an overload.
    fn partners(&self, part: Part, after: Part) -> Vec<Part> {
        if self.has_negative_cost || self.overloaded.contains(&part) {
            return (after + 1..self.part_weights.k() as Part).rev().collect();
        }
        let neighbors = self.members[part as usize].iter().flat_map(|&v| self.graph.neighbors(v));
        let mut found: Vec<Part> = neighbors
            .map(|&u| self.labels[u as usize])
            .filter(|&other| other > after)
            .chain(self.overloaded.range(after + 1..).copied())
            .collect();
        found.sort_unstable_by(|a, b| b.cmp(a));
        found.dedup();
        found
    }

    /// Runs the two-way procedure on a pair, and says whether it changed.
    fn optimize(&mut self, trial: &mut Trial, pair: [Part; 2]) -> Result<bool, Error> {
        trial.workers.check()?;
        trial.work.pairs += 1;
        let mut vertices = pair.map(|part| &self.members[part as usize][..]).concat();
        // Merges the two lists, which keeps the subgraph's rows sorted.
        vertices.sort();
        for (rank, &v) in (0..).zip(&vertices) {
            (self.in_pair[v as usize], self.ranks[v as usize]) = (1, rank);
        }
        let subgraph = induced_subgraph(self.graph, &vertices, &self.in_pair, &self.ranks);
        vertices.iter().for_each(|&v| self.in_pair[v as usize] = 0);
        let mut sides =
            vertices.iter().map(|&v| Part::from(self.labels[v as usize] == pair[1])).collect();
        let limits = pair.map(|part| self.part_weights.limits()[part as usize]);
        if !trial.two_way(&subgraph, &mut sides, limits)? {
            return Ok(false);
        }
        pair.iter().for_each(|&part| self.members[part as usize].clear());
        for (v, side) in vertices.into_iter().zip(sides) {
            let to = pair[side as usize];
            let from = std::mem::replace(&mut self.labels[v as usize], to);
            self.part_weights.shift(self.graph.vertex_weight(v), from, to);
            self.members[to as usize].push(v);
        }
        for part in pair {
            self.overloaded.remove(&part);
            self.overloaded.extend((self.part_weights.room(part) < 0).then_some(part));
        }
        Ok(true)
    }
}
