//! The shared state, and the rebalancing, refinement and packing that work on it.

use partita_core::internal::config::Config;
use partita_core::internal::partition::{Bounds, Move};
use partita_core::internal::random::Random;
use partita_core::internal::refinement::Route;
use partita_core::internal::samples::{
    build, cut, overload, part_weights, random_graph, triangles,
};

use super::*;
use crate::state::SharedState;

/// The whole graph's labels, after `change` on every rank.
fn changed(
    graph: &Graph,
    labels: &[Part],
    limits: &[Weight],
    ranks: usize,
    change: impl Fn(&mut SharedState) -> Result<(), Error> + Sync,
) -> Vec<Part> {
    joined(graph, ranks, |input, team| {
        let own = labels[owned(graph, team)].to_vec();
        let mut state = SharedState::new(&input.shard, own, limits.to_vec().into(), team)?;
        change(&mut state)?;
        Ok(state.into_labels())
    })
}

#[test]
fn after_synchronizing_every_rank_knows_all_moves() {
    let (graph, after) = (random_graph(60, 150, 5, 1), striped(0..60, 3));
    let rooms: Vec<Weight> =
        part_weights(&graph, &after, 3).iter().map(|weight| 50 - weight).collect();
    for ranks in 1..=4 {
        changed(&graph, &[0; 60], &[50; 3], ranks, |state| {
            let own = owned(&graph, state.team);
            for (vertex, &to) in (0..).zip(&after[own.clone()]) {
                state.local.apply(Move { vertex, to });
            }
            state.synchronize()?;
            assert_eq!(state.rooms(), rooms);
            let ids = state.shard.halo.fetch(state.team, |v| (own.start + v) as Word)?;
            for (ghost, id) in state.shard.ghosts().zip(ids) {
                assert_eq!(state.local.part(ghost), after[id as usize]);
            }
            Ok(())
        });
    }
}

#[test]
fn portions_add_up_and_follow_the_claims() {
    const AMOUNTS: [Weight; 3] = [100, -7, 1];
    changed(&triangles(4), &[0; 16], &[16; 3], 4, |state| {
        // Ranks 0 to 3 claim 0, 1, 2 and 3 sixths.
        let claim = state.team.network.rank() as Word;
        let portions = state.portions(AMOUNTS.into_iter(), vec![claim; 3], &mut Random::new(1))?;
        for (portion, amount) in portions.iter().zip(AMOUNTS) {
            assert!((6 * portion - claim * amount).abs() < 6);
        }
        assert_eq!(state.team.network.sum(portions)?, AMOUNTS);
        Ok(())
    });
}

#[test]
fn either_route_removes_an_overload() {
    let (graph, limits) = (triangles(12), [37; 4]);
    let labels: Vec<Part> = (0..144u32).map(|v| (v / 12).saturating_sub(8)).collect();
    for route in [Route::Direct, Route::Relay] {
        for ranks in 1..=4 {
            let rebalance = |state: &mut SharedState| state.rebalance(route, &mut Random::new(1));
            assert_eq!(
                overload(&graph, &changed(&graph, &labels, &limits, ranks, rebalance), &limits),
                0
            );
        }
    }
}

#[test]
fn ranks_that_refine_at_once_lower_the_cut_and_overfill_no_part() {
    let (graph, labels, fm) =
        (random_graph(90, 200, 4, 1), striped(0..90, 3), Config::default().fm);
    let limits: Vec<Weight> =
        part_weights(&graph, &labels, 3).iter().map(|weight| weight + 6).collect();
    for ranks in 1..=4 {
        let refine = |state: &mut SharedState| {
            state.refine(&[&fm], 4, Default::default(), &mut Random::new(1))
        };
        let refined = changed(&graph, &labels, &limits, ranks, refine);
        assert_eq!(overload(&graph, &refined, &limits), 0);
        assert!(cut(&graph, &refined) < cut(&graph, &labels));
    }
}

fn bound_below(state: &mut SharedState, least: Weight) -> Result<(), Error> {
    let most = state.limits().to_vec();
    state.set_bounds(Bounds { least: vec![least; most.len()], most })
}

#[test]
fn either_route_fills_light_parts() {
    let graph = triangles(12);
    let labels: Vec<Part> = (0..144u32).map(|v| (v / 12).saturating_sub(8)).collect();
    for route in [Route::Direct, Route::Relay] {
        for ranks in 1..=4 {
            let filled = changed(&graph, &labels, &[144; 4], ranks, |state| {
                bound_below(state, 36)?;
                state.rebalance(route, &mut Random::new(1))
            });
            assert_eq!(part_weights(&graph, &filled, 4), [36; 4]);
        }
    }
}

#[test]
fn ranks_that_refine_at_once_starve_no_part() {
    let (graph, labels, fm) = (triangles(12), striped(0..144, 4), Config::default().fm);
    for ranks in 1..=4 {
        let refined = changed(&graph, &labels, &[144; 4], ranks, |state| {
            bound_below(state, 33)?;
            state.refine(&[&fm], 4, Default::default(), &mut Random::new(1))
        });
        assert!(part_weights(&graph, &refined, 4).iter().all(|&weight| weight >= 33));
        assert!(cut(&graph, &refined) < cut(&graph, &labels));
    }
}

#[test]
fn topping_up_takes_even_the_only_vertex_that_a_rank_has_of_a_part() {
    let graph = build(vec![1; 12], &[]);
    for ranks in 1..=4 {
        let filled = changed(&graph, &striped(0..12, 4), &[3; 6], ranks, |state| {
            bound_below(state, 2)?;
            state.top_up(&mut Random::new(1))
        });
        assert_eq!(part_weights(&graph, &filled, 6), [2; 6]);
    }
}

#[test]
fn packing_fits_weights_that_no_single_move_can() {
    // The parts weigh 12 and 8, and no single move makes both 10.
    let graph = build(vec![3, 3, 3, 3, 4, 3, 1], &[(0, 6, 1), (2, 4, 1)]);
    for ranks in 1..=4 {
        let labels =
            changed(&graph, &[0, 0, 0, 0, 1, 1, 1], &[10, 10], ranks, |state| state.repack());
        assert_eq!(part_weights(&graph, &labels, 2), [10, 10]);
    }
}

#[test]
fn each_wanted_empty_part_gets_one_of_the_lightest_vertices() {
    let graph = build(vec![1, 9, 9, 2, 9, 9, 9, 3], &[(0, 7, 1), (1, 3, 1)]);
    for ranks in 1..=4 {
        // Vertex 0 is the lightest, but it is alone in its part. Part 4 is not wanted.
        let fill = |state: &mut SharedState| state.fill_empty_parts(|part| part != 4);
        let labels = changed(&graph, &[1, 0, 0, 0, 0, 0, 0, 0], &[50; 5], ranks, fill);
        let mut weights = part_weights(&graph, &labels, 5);
        weights[2..4].sort_unstable();
        assert_eq!(weights, [45, 1, 2, 3, 0]);
    }
}
