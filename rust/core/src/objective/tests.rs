//! Gains and running totals, against costs that are counted from their definitions.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::Prices;
use crate::graph::{Graph, Part, Weight};
use crate::mapping::{Distances, RoundedTopology, Topology};
use crate::partition::{Move, State};
use crate::random::Random;
use crate::tally::Tally;
use crate::testing::{graphs, on_threads, seeded};

const K: usize = 5;

/// The cost on a ring of parts.
fn recount(graph: &Graph, labels: &[Part], prices: Prices) -> Weight {
    let (mut cost, mut messages, mut contacts) = (0, BTreeSet::new(), BTreeSet::new());
    for (v, &(previous, price)) in graph.vertices().zip(&graph.attributes().previous) {
        cost += price * Weight::from(previous != labels[v as usize]);
        graph.for_each_edge(v, |u, weight| {
            let (a, b) = (labels[v as usize], labels[u as usize]);
            let steps = Weight::from(a.abs_diff(b).min(K as Part - a.abs_diff(b)));
            if weight > 0 && a != b {
                cost += prices.edge * weight * steps * Weight::from(a < b);
                cost += prices.volume * steps * Weight::from(messages.insert((v, b)));
                cost += prices.contact * Weight::from(contacts.insert((a.min(b), a.max(b))));
            }
        });
    }
    cost
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn gains_and_totals_follow_any_moves(mut graph in graphs(30), contact in 0..2i64, seed: u64) {
        let random = &mut Random::new(seed);
        let mut draw = |bound| random.below(bound) as u32;
        graph.attributes_mut().previous = graph.vertices().map(|_| (draw(K), draw(9).into())).collect();
        let labels = graph.vertices().map(|_| draw(K)).collect();
        let volume = if graph.edge_weights().position(|weight| weight == 0).is_some() { 0 } else { 7 };
        let ring = RoundedTopology::new(&Topology::Torus(vec![K]), K).unwrap();
        let prices = Prices { distances: Distances(Some(&ring)), edge: 3, volume, contact: 11 * contact };
        let mut state = on_threads(1, |workers| State::new(&graph, labels, vec![0; K], workers));
        state.set_prices(Some(prices));
        let (mut tally, mut connections) = (Tally::new(K), Vec::new());
        for _ in 0..30 {
            let step = Move { vertex: draw(graph.num_vertices()), to: draw(K) };
            tally.add_row(&graph, step.vertex, |u, _| state.part(u));
            tally.drain_into(&mut connections);
            let (before, gain) = (state.score().cost, state.gain(step, &connections));
            let moved = state.apply(step) != step;
            let after = recount(&graph, state.labels(), prices);
            prop_assert_eq!(state.score().cost, after);
            // A move is not credited with the contacts that it ends.
            prop_assert!(!moved || contact > 0 || gain == before - after);
        }
    }
}
