use std::collections::{BTreeMap, BTreeSet};

use partita_core::internal::config::Config;
use partita_core::internal::random::Random;
use partita_core::internal::samples::{build, cut, part_weights, random_graph, triangles};

use super::*;
use crate::clustering::{CrossRankLimits, cluster_across};
use crate::coarsening::{CoarseningPlan, coarsen};
use crate::gathering::gather;

fn star(count: i32) -> Graph {
    build(vec![1; count as usize], &(1..count).map(|leaf| (0, leaf, 1)).collect::<Vec<_>>())
}

/// Each rank's clusters, checked to be under the cap and at most half as many as the vertices.
fn valid_clusters(graph: &Graph, ranks: usize) -> Vec<Vec<Word>> {
    let limits = CrossRankLimits { cap: 8, damping: 2.0 };
    let by_rank = on_ranks(ranks, |team| {
        cluster_across(&distribute(graph, team)?.shard, limits, &mut Random::new(1), team)
    });
    let mut weights = BTreeMap::new();
    for (v, cluster) in graph.vertices().zip(by_rank.concat()) {
        *weights.entry(cluster).or_insert(0) += graph.vertex_weight(v);
    }
    assert!(weights.values().all(|&weight| weight <= limits.cap));
    assert!(2 * weights.len() <= graph.num_vertices());
    by_rank
}

#[test]
fn clusters_cross_ranks_and_stay_under_the_cap() {
    for ranks in 2..=4 {
        let by_rank = valid_clusters(&random_graph(200, 600, 3, 1), ranks);
        assert!(by_rank[0].iter().any(|cluster| by_rank[ranks - 1].contains(cluster)));
    }
}

#[test]
fn leaves_that_find_their_hub_full_are_grouped_with_each_other() {
    for ranks in 1..=4 {
        let clusters = BTreeSet::from_iter(valid_clusters(&star(200), ranks).concat());
        // At 8 vertices each there are 25, and each rank may leave one unfilled.
        assert!(clusters.len() <= 25 + ranks);
    }
}

#[test]
fn coarse_labels_have_the_cut_and_weights_of_their_projection() {
    let plan = CoarseningPlan { clustering: Config::default().coarsening, gathered: 40, k: 3 };
    // Each rank clusters its share of the mesh alone. The other graphs need clusters that cross.
    for graph in [triangles(20), random_graph(300, 700, 4, 2), star(300)] {
        for ranks in 1..=4 {
            let results = on_ranks(ranks, |team| {
                let input = distribute(&graph, team)?;
                let levels = coarsen(&input.shard, input.census, plan, &mut Random::new(1), team)?;
                let shard = &levels.last().unwrap().shard;
                let (coarsest, counts) = gather(shard, team)?;
                let first: usize = counts[..team.network.rank()].iter().sum();
                let mut labels = striped(first..first + shard.halo.owned, 3);
                for level in levels.into_iter().rev() {
                    labels = level.project(&labels, team)?;
                }
                Ok((coarsest, labels))
            });
            let labels: Vec<Part> = results.iter().flat_map(|(_, own)| own.clone()).collect();
            let coarsest = &results[0].0;
            let coarse = striped(0..coarsest.num_vertices(), 3);
            assert!(coarse.len() <= 40);
            assert_eq!(cut(coarsest, &coarse), cut(&graph, &labels));
            assert_eq!(part_weights(coarsest, &coarse, 3), part_weights(&graph, &labels, 3));
        }
    }
}
