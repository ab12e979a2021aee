use std::collections::BTreeSet;

use partita_core::internal::input::{Number, Values};
use partita_core::internal::samples::{cut, part_weights, random_graph};

use super::*;
use crate::gathering::gather;

/// A graph of two ranks with one vertex each. `row` is this rank's neighbours and their weights.
fn pair(team: Team, row: (&[Word], Amounts)) -> Result<DistributedGraph, Error> {
    let rows = OwnRows {
        starts: &[0, 1, 2],
        offsets: Indices::Wide(&[0, row.0.len() as Word]),
        neighbors: Indices::Wide(row.0),
        edge_weights: row.1,
        vertex_weights: Amounts::Ones,
        lines: None,
    };
    DistributedGraph::new(rows, team)
}

#[test]
fn the_ghosts_are_the_neighbours_on_other_ranks() {
    let graph = random_graph(40, 60, 5, 1);
    for ranks in 1..=4 {
        on_ranks(ranks, |team| {
            let (shard, own) = (distribute(&graph, team)?.shard, owned(&graph, team));
            let neighbors = own.clone().flat_map(|v| row(&graph, v)).map(|(u, _)| u);
            let ghosts: BTreeSet<_> = neighbors.filter(|&u| !own.contains(&(u as usize))).collect();
            let ids = shard.halo.fetch(team, |v| (own.start + v) as Word)?;
            assert_eq!(ids, Vec::from_iter(ghosts));
            Ok(())
        });
    }
}

#[test]
fn gathering_gives_every_rank_the_graph_that_was_given() {
    let graph = random_graph(40, 60, 5, 2);
    for ranks in 1..=4 {
        for (whole, _) in on_ranks(ranks, |team| gather(&distribute(&graph, team)?.shard, team)) {
            assert_eq!(whole.vertex_weights(), graph.vertex_weights());
            assert!((0..40).all(|v| row(&whole, v) == row(&graph, v)));
        }
    }
}

#[test]
fn measures_match_a_count_on_the_whole_graph() {
    let (graph, labels) = (random_graph(40, 90, 5, 3), striped(0..40, 3));
    for ranks in 1..=4 {
        let weights = on_ranks(ranks, |team| {
            let input = distribute(&graph, team)?;
            assert_eq!(input.num_edges(), graph.num_edges() as Word);
            assert_eq!(input.total_weight(), graph.total_weight());
            let (found, weights) = input.measure(&labels[owned(&graph, team)], 3, team)?;
            assert_eq!(found, Number::Integer(cut(&graph, &labels).into()));
            let Values::Integers(weights) = weights else { panic!("the weights are whole") };
            team.network.sum(weights)
        });
        assert_eq!(weights[0], part_weights(&graph, &labels, 3));
    }
}

#[test]
fn fractional_weights_are_measured_as_given() {
    on_ranks(2, |team| {
        let rank = team.network.rank();
        let input = pair(team, (&[1 - rank as Word], Amounts::Reals(&[0.3])))?;
        assert_eq!(input.measure(&[rank as Part], 2, team)?.0, Number::Real(0.3));
        Ok(())
    });
}

#[test]
fn a_fault_on_one_rank_is_the_same_error_on_all() {
    let faults: [(&[Word], Amounts, &str); 4] = [
        (&[2], Amounts::Ones, "vertex 1 has neighbour 2"),
        (&[], Amounts::Ones, "edge (0, 1)"),
        (&[0], Amounts::Integers(&[5]), "edge ("),
        (&[0], Amounts::Integers(&[1, 1]), "rank 1: there are 2 edge weights for 1 indices"),
    ];
    for (neighbors, weights, cause) in faults {
        let rows = [(&[1][..], Amounts::Ones), (neighbors, weights)];
        let errors = on_ranks(2, |team| Ok(pair(team, rows[team.network.rank()]).unwrap_err()));
        assert_eq!(errors[0], errors[1]);
        assert!(errors[0].to_string().contains(cause), "{}", errors[0]);
    }
}
