use crate::coarsening::{Clustering, Coarsening, Grouping, Hierarchy, Level};
use crate::graph::{Graph, Part};
use crate::random::Random;
use crate::testing::{cut, graphs, on_threads, part_weights, seeded, triangles};
use proptest::prelude::*;

fn groupings() -> Vec<Grouping> {
    let propagation = Clustering {
        kept_edges: 1.0,
        growth: 4.0,
        heaviest: 2.0,
        damping: 2.0,
        passes: 1,
        shuffled: false,
        grown_levels: 0,
    };
    let clusterings = [
        propagation,
        Clustering { grown_levels: Clustering::EVERY_LEVEL, ..propagation },
        Clustering { shuffled: true, ..propagation },
        Clustering { passes: 2, growth: 16.0, ..propagation },
    ];
    clusterings.map(Grouping::Clusters).into_iter().chain([Grouping::RandomMatching]).collect()
}

fn levels(
    graph: &Graph,
    grouping: Grouping,
    regions: Option<&[u32]>,
    threads: usize,
) -> Vec<Level> {
    let settings = Coarsening { grouping, coarse_size: 4, regions };
    on_threads(threads, |workers| {
        Hierarchy::build(graph, settings, &mut Random::new(7), workers, |_| Ok(()))
            .map(Hierarchy::into_levels)
    })
}

fn random_labels(graph: &Graph, k: usize, random: &mut Random) -> Vec<Part> {
    graph.vertices().map(|_| random.below(k) as Part).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn contraction_keeps_every_cut_and_weight(graph in graphs(80), seed: u64) {
        let random = &mut Random::new(seed);
        for grouping in groupings() {
            let mut fine = graph.clone();
            for level in levels(&graph, grouping, None, 1) {
                let coarse_labels = random_labels(&level.graph, 3, random);
                let labels = level.project(&coarse_labels);
                prop_assert!(level.graph.num_vertices() < fine.num_vertices());
                prop_assert_eq!(cut(&level.graph, &coarse_labels), cut(&fine, &labels));
                prop_assert_eq!(part_weights(&level.graph, &coarse_labels, 3), part_weights(&fine, &labels, 3));
                fine = level.graph;
            }
        }
    }

    #[test]
    fn regions_are_never_merged(graph in graphs(80), seed: u64) {
        for grouping in groupings() {
            let mut regions = random_labels(&graph, 3, &mut Random::new(seed));
            for level in levels(&graph, grouping, Some(&regions), 1) {
                let coarse = level.restrict(&regions);
                prop_assert_eq!(level.project(&coarse), regions);
                regions = coarse;
            }
        }
    }
}

#[test]
fn levels_are_the_same_on_any_number_of_threads() {
    let graph = triangles(150);
    for grouping in groupings() {
        let on = |threads| {
            levels(&graph, grouping, None, threads)
                .into_iter()
                .map(|level| (level.map, level.graph))
        };
        assert!(on(1).eq(on(3)), "{grouping:?}");
    }
}
