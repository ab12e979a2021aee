//! Separators from a breadth-first search: the vertices at one distance from a root. On a lattice
//! they run diagonally, which takes fewer vertices than a cut along the axes but more edges, so a
//! search that starts from a cut of edges does not find them.

use super::separation::{SEPARATOR, Separation, SeparatorCriteria};
use crate::error::Error;
use crate::graph::{Graph, Vertex, Weight};
use crate::runtime::Workers;

const VERTICES_PER_CHECK: usize = 1 << 16;

/// A breadth-first search from one root.
pub struct LevelSets {
    /// The vertices that were reached, by rising distance.
    reached: Vec<Vertex>,
    /// Where each distance ends in `reached`.
    ends: Vec<usize>,
}

impl LevelSets {
    pub fn new(graph: &Graph, root: Vertex, workers: Workers) -> Result<Self, Error> {
        let mut seen = vec![false; graph.num_vertices()];
        seen[root as usize] = true;
        // The spare place lets the loop write without a branch.
        let mut reached = vec![root; graph.num_vertices() + 1];
        let (mut ends, mut start, mut count) = (Vec::new(), 0, 1);
        while start < count {
            ends.push(count);
            let level = std::mem::replace(&mut start, count)..count;
            for place in level {
                if place % VERTICES_PER_CHECK == 0 {
                    workers.check()?;
                }
                for &u in graph.neighbors(reached[place]) {
                    reached[count] = u;
                    count += usize::from(!std::mem::replace(&mut seen[u as usize], true));
                }
            }
        }
        reached.truncate(count);
        Ok(Self { reached, ends })
    }

    pub fn farthest(&self) -> Vertex {
        self.reached[self.reached.len() - 1]
    }

    /// The level set with the best score, if any leaves both sides within the limit.
    pub fn best(&self, graph: &Graph, criteria: SeparatorCriteria) -> Option<Separation> {
        let (mut start, mut nearer) = (0, 0);
        let levels = self.ends.iter().map(|&end| {
            let level = std::mem::replace(&mut start, end)..end;
            let weight: Weight =
                self.reached[level.clone()].iter().map(|&v| graph.vertex_weight(v)).sum();
            nearer += weight;
            (level, [nearer - weight, graph.total_weight() - nearer, weight])
        });
        let (level, weights) = levels
            .filter(|(_, weights)| weights[0].max(weights[1]) <= criteria.limit)
            .reduce(|a, b| if criteria.score(b.1) < criteria.score(a.1) { b } else { a })?;
        let mut sides = vec![1; graph.num_vertices()];
        self.reached[..level.start].iter().for_each(|&v| sides[v as usize] = 0);
        let separator = self.reached[level].to_vec();
        separator.iter().for_each(|&v| sides[v as usize] = SEPARATOR);
        Some(Separation { sides, weights, separator, criteria })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ordering::testing::assert_valid;
    use crate::samples::on_threads;
    use crate::testing::{graphs, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_level_set_separates(graph in graphs(30), tenths in 3..11i64) {
            prop_assume!(graph.num_vertices() > 0);
            let criteria = SeparatorCriteria { limit: graph.total_weight() * tenths / 10, evenness: 1.0 };
            match on_threads(1, |workers| LevelSets::new(&graph, 0, workers)).best(&graph, criteria) {
                Some(separation) => assert_valid(&graph, &separation),
                None => prop_assert!(tenths < 10),
            }
        }
    }
}
