//! Hendrickson and Leland's random maximal matching.

use super::groups::Groups;
use crate::error::Error;
use crate::graph::Graph;
use crate::random::Random;
use crate::runtime::Workers;

/// Visits the vertices in random order and pairs each free one with a random free neighbour of the
/// same region.
pub fn random_matching(
    graph: &Graph,
    regions: Option<&[u32]>,
    random: &mut Random,
    workers: Workers,
) -> Result<Groups, Error> {
    const FREE: u32 = u32::MAX;
    let mut labels = vec![FREE; graph.num_vertices()];
    let mut choices = Vec::new();
    for stretch in random.permutation(labels.len()).chunks(1 << 14) {
        workers.check()?;
        for &v in stretch {
            if labels[v as usize] != FREE {
                continue;
            }
            labels[v as usize] = v;
            choices.clear();
            choices.extend(graph.neighbors(v).iter().map(|&u| u as usize).filter(|&u| {
                labels[u] == FREE && regions.is_none_or(|regions| regions[u] == regions[v as usize])
            }));
            if !choices.is_empty() {
                labels[choices[random.below(choices.len())]] = v;
            }
        }
    }
    Groups::from_labels(labels, graph.num_vertices(), workers)
}
