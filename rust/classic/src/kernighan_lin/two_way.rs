//! The two-way procedure: phase 1, and the recombination of §2.5.

use super::{Trial, TrialScore};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Members, Part, Vertex, Weight, induced_subgraph};

impl Trial<'_> {
    /// Improves labels of 0 and 1, and says whether they changed.
    pub(super) fn two_way(
        &mut self,
        graph: &Graph,
        labels: &mut Vec<Part>,
        limits: [Weight; 2],
    ) -> Result<bool, Error> {
        let changed = self.phase_one(graph, labels, limits)?;
        Ok((self.recombine && self.try_recombinations(graph, labels, limits)?) || changed)
    }

    /// Splits each side in two, and runs phase 1 from both ways of joining the four sets. Of a
    /// heavier side, only as much is split off as half of the lighter one weighs.
    fn try_recombinations(
        &mut self,
        graph: &Graph,
        labels: &mut Vec<Part>,
        limits: [Weight; 2],
    ) -> Result<bool, Error> {
        let members = Members::new(labels, 2);
        if members.of(0).len() < 2 || members.of(1).len() < 2 {
            return Ok(false);
        }
        let ranks = members.ranks();
        let sides = [0, 1].map(|side| induced_subgraph(graph, members.of(side), labels, &ranks));
        let light = usize::from(sides[1].total_weight() < sides[0].total_weight());
        let half = sides[light].total_weight() / 2;
        let mut sets: [[Vec<Vertex>; 2]; 2] = Default::default();
        for (side, subgraph) in sides.iter().enumerate() {
            let limits = [half, subgraph.total_weight() - half];
            let mut halves = self.random_start(subgraph, &limits)?;
            self.phase_one(subgraph, &mut halves, limits)?;
            for (&v, set) in members.of(side).iter().zip(halves) {
                sets[side][set as usize].push(v);
            }
        }
        let (first, mut best) = (labels.clone(), TrialScore::of(graph, labels, &limits));
        let mut changed = false;
        for set in &sets[light] {
            let mut joined = first.clone();
            set.iter().chain(&sets[1 - light][0]).for_each(|&v| joined[v as usize] ^= 1);
            self.phase_one(graph, &mut joined, limits)?;
            let score = TrialScore::of(graph, &joined, &limits);
            if score < best {
                (*labels, best, changed) = (joined, score, true);
            }
        }
        Ok(changed)
    }
}
