//! What every refiner must keep, and a small case for what each can do.

use proptest::prelude::*;

use super::{
    Flow, Fm, NegativeCycles, Refinement, Route, Scratch, TieBreaking, TwoWay, connect,
    fill_empty_parts, rebalance, repack,
};
use crate::config::{Config, Preset, Profile, fit};
use crate::graph::{Graph, Part, Shape, Weight};
use crate::partition::{Bounds, Move, State, split_parts};
use crate::random::Random;
use crate::testing::{build, cut, graphs, on_threads, overload, part_weights, seeded, triangles};

/// Calls `test` with every refiner that any preset uses.
fn for_each_refiner(mut test: impl FnMut(&dyn Refinement)) {
    let star = build(vec![1; 50], &(1..50).map(|leaf| (0, leaf, 1)).collect::<Vec<_>>());
    for graph in [star, triangles(3)] {
        for preset in [Preset::Fast, Preset::Default, Preset::Strong] {
            let config = fit(preset, &Profile::plain(Shape::of(&graph), 1, 0.0));
            let refiners = config.refiners.iter().chain(&config.final_refiners);
            refiners.for_each(|&refiner| test(config.refinement(refiner)));
        }
    }
}

fn start(graph: &Graph, k: usize, random: &mut Random) -> (Vec<Part>, Bounds) {
    let labels = graph.vertices().map(|_| random.below(k) as Part).collect();
    let average = graph.total_weight() / k as Weight + 1;
    let most = vec![average + average / 8 * random.below(4) as Weight; k];
    (labels, Bounds { least: vec![(average - 1) / 4 * random.below(5) as Weight; k], most })
}

fn assert_matches_a_recount(state: &State) {
    let (graph, labels) = (state.graph(), state.labels());
    assert_eq!(state.score().cost, cut(graph, labels));
    assert_eq!(state.score().overload, overload(graph, labels, state.part_weights().limits()));
    let weights = part_weights(graph, labels, state.part_weights().k());
    let bounds = state.part_weights().bounds().least.iter().zip(weights);
    assert_eq!(
        state.score().underload,
        bounds.map(|(least, weight)| (least - weight).max(0)).sum()
    );
    for v in graph.vertices() {
        let mut connections = vec![0; state.part_weights().k()];
        graph.for_each_edge(v, |u, weight| connections[labels[u as usize] as usize] += weight);
        let entry = state.boundary().gains(graph, v, state.part(v));
        assert_eq!(entry.own, std::mem::take(&mut connections[state.part(v) as usize]));
        assert_eq!(entry.best, std::mem::take(&mut connections[entry.target as usize]));
        assert!(connections.iter().all(|&connection| connection <= entry.runner_up));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn cached_gains_follow_any_moves(graph in graphs(40), k in 2..6usize, seed: u64) {
        let random = &mut Random::new(seed);
        let (labels, limits) = start(&graph, k, random);
        let mut state = on_threads(1, |workers| State::new(&graph, labels, limits, workers));
        for _ in 0..30 {
            state.apply(Move { vertex: random.below(graph.num_vertices()) as u32, to: random.below(k) as Part });
            assert_matches_a_recount(&state);
        }
    }

    #[test]
    fn a_refiners_running_cut_equals_a_recount_and_never_rises(graph in graphs(60), k in 2..6usize, seed: u64) {
        let random = &mut Random::new(seed);
        for_each_refiner(|refiner| {
            let (labels, limits) = start(&graph, k, random);
            on_threads(1, |workers| {
                let mut state = State::new(&graph, labels, limits, workers)?;
                if seed.is_multiple_of(2) {
                    rebalance(&mut state, Route::Relay, workers)?;
                }
                let (before, old) = (state.score(), state.part_weights().clone());
                refiner.improve(&mut state, &mut Scratch::default(), random, workers)?;
                assert_matches_a_recount(&state);
                assert!(state.score() <= before, "{}", refiner.name());
                assert!(old.parts().all(|part| old.size(part) == 0 || state.part_weights().size(part) > 0));
                Ok(())
            });
        });
    }

    #[test]
    fn two_way_fm_counts_its_cut(graph in graphs(60), seed: u64) {
        let random = &mut Random::new(seed);
        let (labels, Bounds { most: limits, .. }) = start(&graph, 2, random);
        let mut two_way = TwoWay::default();
        two_way.load(&graph, labels.into_iter(), &limits);
        let before = two_way.score();
        two_way.improve(&graph, 3, 20, random);
        prop_assert!(two_way.score() <= before);
        prop_assert_eq!(two_way.score().cost, cut(&graph, two_way.sides()));
        prop_assert_eq!(two_way.score().overload, overload(&graph, two_way.sides(), &limits));
    }
}

#[test]
fn rebalancing_meets_exact_limits_with_unit_weights() {
    let graph = triangles(30);
    for route in [Route::Relay, Route::Direct] {
        let labels = graph.vertices().map(|v| (v * v / 90_000) as Part).collect();
        on_threads(1, |workers| {
            let mut state = State::new(&graph, labels, vec![100; 9], workers)?;
            rebalance(&mut state, route, workers)?;
            assert_eq!(overload(&graph, state.labels(), &[100; 9]), 0);
            Ok(())
        });
    }
}

#[test]
fn rebalancing_fills_light_and_empty_parts() {
    let graph = triangles(30);
    for route in [Route::Relay, Route::Direct] {
        // The strips get narrower, and the last part has nothing.
        let labels = graph.vertices().map(|v| (v * v / 101_250) as Part).collect();
        on_threads(1, |workers| {
            let bounds = Bounds { least: vec![98; 9], most: vec![900; 9] };
            let mut state = State::new(&graph, labels, bounds, workers)?;
            rebalance(&mut state, route, workers)?;
            assert!(part_weights(&graph, state.labels(), 9).iter().all(|&weight| weight >= 98));
            Ok(())
        });
    }
}

#[test]
fn a_part_that_becomes_light_by_giving_is_filled_in_turn() {
    // The cheapest vertex to move is vertex 1, which leaves its own part one short.
    let graph = build(vec![6, 4, 9, 1, 1, 1, 9], &[(3, 6, 5), (4, 6, 5), (5, 6, 5), (0, 1, 1)]);
    on_threads(1, |workers| {
        let bounds = Bounds { least: vec![7, 11, 7], most: vec![20; 3] };
        let mut state = State::new(&graph, vec![0, 0, 1, 2, 2, 2, 2], bounds, workers)?;
        rebalance(&mut state, Route::Direct, workers)?;
        assert_eq!(part_weights(&graph, state.labels(), 3), [7, 13, 11]);
        Ok(())
    });
}

#[test]
fn a_light_part_is_filled_across_parts_that_spare_nothing() {
    let graph = build(vec![1; 9], &(0..8).map(|v| (v, v + 1, 1)).collect::<Vec<_>>());
    let (start, bounds) =
        (vec![0, 0, 0, 0, 1, 1, 1, 2, 2], Bounds { least: vec![3; 3], most: vec![4; 3] });
    let by_cycles = improved(&graph, start.clone(), bounds.clone(), NegativeCycles { sweeps: 100 });
    let by_relay = on_threads(1, |workers| {
        let mut state = State::new(&graph, start, bounds, workers)?;
        rebalance(&mut state, Route::Relay, workers).map(|()| state.into_labels())
    });
    assert_eq!([by_cycles, by_relay], [[0, 0, 0, 1, 1, 1, 2, 2, 2]; 2]);
}

#[test]
fn fm_climbs_out_of_a_local_minimum() {
    // Vertices 1 and 2 gain only when both move.
    let graph = build(vec![1; 5], &[(0, 1, 1), (1, 2, 3), (1, 3, 2), (2, 3, 2), (3, 4, 9)]);
    for (patience, expected) in [(1, 4), (2, 1)] {
        let fm = Fm {
            least_gain: 0.0,
            rounds: 1,
            least_yield: 0.0,
            coarse_patience: patience,
            effort: 1e6,
            patience,
            max_loss: 1.0,
            seed_threshold: 0.0,
            seeds_per_search: 1,
            tie_breaking: TieBreaking::Fixed,
        };
        let labels = improved(&graph, vec![0, 0, 0, 1, 1], vec![3, 4], fm);
        assert_eq!(cut(&graph, &labels), expected);
    }
}

#[test]
fn refiners_give_the_same_labels_on_any_number_of_threads() {
    let graph = triangles(60);
    for_each_refiner(|refiner| {
        let on = |threads| {
            let random = &mut Random::new(3);
            let labels = graph
                .vertices()
                .map(|v| ((v as usize + random.below(300)) / 450 % 8) as Part)
                .collect();
            on_threads(threads, |workers| {
                let mut state = State::new(&graph, labels, vec![480; 8], workers)?;
                refiner.improve(&mut state, &mut Scratch::default(), random, workers)?;
                Ok(state.into_labels())
            })
        };
        assert!(on(1) == on(3), "{}", refiner.name());
    });
}

#[test]
fn flows_find_the_neck_of_an_hourglass() {
    // Two ladders of 10 rungs, joined by one edge. The start cuts a ladder, three rungs away.
    let rails = (0..38).filter(|v| *v != 19).map(|v| (v, v + 2, 1));
    let rungs = (0..20).map(|rung| (2 * rung, 2 * rung + 1, 1));
    let graph = build(vec![1; 40], &rails.chain(rungs).collect::<Vec<_>>());
    let flows = Flow { spread: 0.3, layers: 8, coverage: 1.0, rounds: 1, least_gain: 0.0 };
    let labels =
        improved(&graph, (0..40).map(|v| Part::from(v >= 14)).collect(), vec![26; 2], flows);
    assert_eq!(labels, (0..40).map(|v| Part::from(v >= 20)).collect::<Vec<_>>());
}

#[test]
fn a_cycle_of_moves_gains_when_every_part_is_full() {
    // Each odd vertex belongs with the even vertex of the next part.
    let graph =
        build(vec![1; 9], &[(0, 6, 9), (2, 7, 9), (4, 8, 9), (1, 2, 1), (3, 4, 1), (5, 0, 1)]);
    let paths = NegativeCycles { sweeps: 100 };
    let labels = improved(&graph, vec![0, 0, 1, 1, 2, 2, 0, 1, 2], vec![3; 3], paths);
    assert_eq!(labels, [0, 1, 1, 2, 2, 0, 0, 1, 2]);
}

#[test]
fn a_path_of_moves_carries_a_surplus_across_full_parts() {
    let graph = build(vec![1; 9], &(0..8).map(|v| (v, v + 1, 1)).collect::<Vec<_>>());
    let paths = NegativeCycles { sweeps: 100 };
    let labels = improved(&graph, vec![0, 0, 0, 0, 1, 1, 1, 2, 2], vec![3; 3], paths);
    assert_eq!(labels, [0, 0, 0, 1, 1, 1, 2, 2, 2]);
}

#[test]
fn jet_lets_a_hub_into_a_full_part() {
    // The hub is in part 0 and its leaves fill part 1, together with the isolated vertex 5.
    let graph = build(vec![1; 10], &(1..5).map(|leaf| (0, leaf, 1)).collect::<Vec<_>>());
    let start = vec![0, 1, 1, 1, 1, 1, 0, 0, 0, 0];
    let config = Config::default();
    let jet = super::Jet { least_load: 0.0, ..config.jet };
    assert_eq!(cut(&graph, &improved(&graph, start.clone(), vec![5; 2], config.fm)), 4);
    assert_eq!(cut(&graph, &improved(&graph, start, vec![5; 2], jet)), 0);
}

#[test]
fn the_last_resorts_pack_heavy_vertices_and_fill_empty_parts() {
    let graph = build(vec![5, 5, 3, 3, 2, 2], &[(0, 1, 1), (2, 3, 1), (4, 5, 1)]);
    on_threads(1, |workers| {
        let mut state = State::new(&graph, vec![0; 6], vec![10, 10], workers)?;
        repack(&mut state, workers)?;
        assert_eq!(overload(&graph, state.labels(), &[10, 10]), 0);
        let mut state = State::new(&graph, vec![0; 6], vec![20; 3], workers)?;
        fill_empty_parts(&mut state, |part| part != 1);
        assert!(state.labels().contains(&2) && !state.labels().contains(&1));
        Ok(())
    });
}

#[test]
fn stray_pieces_join_a_neighbour() {
    let graph = build(vec![1; 8], &(0..7).map(|v| (v, v + 1, 1)).collect::<Vec<_>>());
    on_threads(1, |workers| {
        let mut state = State::new(&graph, vec![0, 0, 0, 1, 0, 1, 1, 1], vec![8; 2], workers)?;
        assert_eq!(split_parts(&graph, state.labels()), [0, 1]);
        assert_eq!(connect(&mut state, true, workers)?, 0);
        assert!(state.labels().is_sorted());
        Ok(())
    });
}

fn improved(
    graph: &Graph,
    labels: Vec<Part>,
    limits: impl Into<Bounds> + Send,
    refiner: impl Refinement,
) -> Vec<Part> {
    on_threads(1, |workers| {
        let mut state = State::new(graph, labels, limits, workers)?;
        refiner.improve(&mut state, &mut Scratch::default(), &mut Random::new(0), workers)?;
        Ok(state.into_labels())
    })
}
