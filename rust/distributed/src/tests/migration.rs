use partita_core::internal::random::Random;
use partita_core::internal::samples::{cut, random_graph};

use super::*;
use crate::migration::migrate;

/// A random rank for each vertex. Of several ranks, the last gets none.
fn destinations(graph: &Graph, ranks: usize) -> Vec<u32> {
    let mut random = Random::new(1);
    graph.vertices().map(|_| random.below((ranks - 1).max(1)) as u32).collect()
}

#[test]
fn each_rank_gets_the_rows_that_were_sent_to_it() {
    let graph = random_graph(50, 120, 5, 1);
    for ranks in 1..=4 {
        let destinations = destinations(&graph, ranks);
        on_ranks(ranks, |team| {
            let moved =
                distribute(&graph, team)?.moved(&destinations[owned(&graph, team)], team)?;
            let rank = team.network.rank() as u32;
            let expected: Vec<Word> =
                (0..50).filter(|&v| destinations[v as usize] == rank).collect();
            assert_eq!(moved.ids[..moved.halo.owned], expected);
            for (&id, ends) in expected.iter().zip(moved.offsets.windows(2)) {
                let arc = |arc: usize| {
                    let weight = moved.edge_weights.get(arc).real() as Weight;
                    (moved.ids[moved.neighbors[arc] as usize], weight)
                };
                let mut found: Vec<_> = (ends[0] as usize..ends[1] as usize).map(arc).collect();
                found.sort_unstable();
                assert_eq!(found, row(&graph, id as usize));
            }
            Ok(())
        });
    }
}

#[test]
fn weights_and_labels_travel_with_their_vertices_and_back() {
    let (graph, labels) = (random_graph(50, 120, 5, 2), striped(0..50, 7));
    for ranks in 1..=4 {
        let destinations = destinations(&graph, ranks);
        let returned = joined(&graph, ranks, |input, team| {
            let own = owned(&graph, team);
            let (shard, transfer) = migrate(&input.shard, &destinations[own.clone()], team)?;
            let ids = transfer.forward(team, |v| (own.start + v) as Word)?;
            for (v, &id) in shard.owned().zip(&ids) {
                assert_eq!(shard.graph.vertex_weight(v), graph.vertex_weight(id as u32));
            }
            let held: Vec<Part> = ids.iter().map(|&id| labels[id as usize]).collect();
            let with_ghosts = shard.halo.complete(team, held.clone())?;
            assert_eq!(shard.cut(&with_ghosts, team)?, cut(&graph, &labels));
            transfer.back(team, &held)
        });
        assert_eq!(returned, labels);
    }
}
