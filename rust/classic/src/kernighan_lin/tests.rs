use partita_core::internal::runtime::Silent;
use partita_core::internal::samples::{self, build, cut, on_threads, part_weights, random_graph};

use super::partners::Partners;
use super::selection::Selector;
use super::sides::{BestExchange, Sides};
use super::*;

const PLAIN: KernighanLinOptions = KernighanLinOptions {
    start: TrialStart::Random,
    selection: PairSelection::Exact,
    recombine: false,
    maximize: false,
    trials: 1,
    seed: 1,
    threads: 1,
};

/// Unit vertices, and random edges whose costs are in `costs`. The first `hubs` meet every vertex.
fn with_costs(count: i32, hubs: i32, costs: std::ops::Range<Weight>, seed: u64) -> Graph {
    let (mut random, mut edges) = (Random::new(seed), Vec::new());
    for (v, u) in (0..count).flat_map(|v| (0..v).map(move |u| (v, u))) {
        if u < hubs || random.below(count as usize) < 4 {
            edges.push((v, u, costs.start + random.below(costs.clone().count()) as Weight));
        }
    }
    build(vec![1; count as usize], &edges)
}

fn labels_of(graph: &Graph, limits: &[Weight], options: KernighanLinOptions) -> Vec<Part> {
    partition(graph, limits, &options, &Silent).unwrap().0
}

/// The most that an exchange between two of `vertices` takes off the cut, by recounting each.
fn largest_gain(graph: &Graph, labels: &[Part], vertices: &[usize]) -> Option<Weight> {
    let pairs = vertices.iter().flat_map(|&v| vertices.iter().map(move |&u| (v, u)));
    let cuts = pairs.filter(|&(v, u)| labels[v] < labels[u]).map(|(v, u)| {
        let mut swapped = labels.to_vec();
        swapped.swap(v, u);
        cut(graph, &swapped)
    });
    cuts.min().map(|least| cut(graph, labels) - least)
}

#[test]
fn every_step_of_a_pass_selects_the_pair_of_largest_gain() {
    // Small costs use buckets and large ones a heap. Hubs and negative costs have their own search.
    for (seed, (hubs, costs)) in
        (0..).zip([(0, 1..2), (0, 0..100), (3, 0..50), (0, -5..5), (3, -50..50)])
    {
        let graph = with_costs(40, hubs, costs, seed);
        let mut labels: Vec<Part> = graph.vertices().map(|v| v % 2).collect();
        on_threads(1, |workers| {
            let mut sides = Sides::new(&graph, workers);
            let mut selector = Selector::new(&graph, PairSelection::Exact);
            sides.reset(&labels, &mut Random::new(seed))?;
            selector.reset(&mut sides)?;
            let mut free = Vec::from_iter(0..labels.len());
            while let Some(expected) = largest_gain(&graph, &labels, &free) {
                let mut best = BestExchange::default();
                selector.offer_pair(&mut sides, &mut best)?;
                let (exchange, before) = (best.0.unwrap(), cut(&graph, &labels));
                for v in [exchange.vertex, exchange.partner.unwrap()] {
                    let mut changed = Vec::new();
                    sides.cross(v, &mut changed);
                    selector.note(&sides, v, &changed);
                    labels[v as usize] ^= 1;
                    free.retain(|&u| u != v as usize);
                }
                assert_eq!([exchange.gain, before - cut(&graph, &labels)], [expected; 2]);
            }
            Ok(())
        });
    }
}

#[test]
fn the_table_of_a_hub_keeps_giving_its_best_partner() {
    let graph = with_costs(40, 1, -50..50, 1);
    let mut labels: Vec<Part> = graph.vertices().map(|v| v % 2).collect();
    on_threads(1, |workers| {
        let (mut sides, mut partners) = (Sides::new(&graph, workers), Partners::new(&graph));
        sides.reset(&labels, &mut Random::new(1))?;
        let mut free: Vec<usize> = (1..40).step_by(2).collect();
        while let Some(best) =
            free.iter().filter_map(|&u| largest_gain(&graph, &labels, &[0, u])).max()
        {
            if free.len().is_multiple_of(5) {
                // Scans as long as the graph earn a new table. In between, the old one catches up.
                partners.charge(0, 40);
            }
            let exchange = partners.look_up(&mut sides, 0)?.expect("the hub has a table");
            assert_eq!(exchange.gain, best);
            let (partner, mut changed) = (exchange.partner.unwrap(), Vec::new());
            sides.cross(partner, &mut changed);
            partners.note(partner, &changed);
            labels[partner as usize] ^= 1;
            free.retain(|&u| u != partner as usize);
        }
        Ok(())
    });
}

#[test]
fn every_start_ends_in_equal_parts_that_no_exchange_improves() {
    let graph = with_costs(24, 0, 1..10, 1);
    for start in [TrialStart::Random, TrialStart::Recursive, TrialStart::BreakOff] {
        for (k, recombine) in [(2, false), (2, true), (3, true), (4, false), (6, false)] {
            let limits = vec![24 / k as Weight; k];
            let labels =
                labels_of(&graph, &limits, KernighanLinOptions { start, recombine, ..PLAIN });
            assert_eq!(part_weights(&graph, &labels, k), limits);
            assert!(largest_gain(&graph, &labels, &Vec::from_iter(0..24)) <= Some(0));
        }
    }
}

#[test]
fn many_trials_find_the_least_and_the_largest_bisection() {
    for seed in 0..4 {
        let graph = with_costs(10, 0, 1..10, seed);
        let bisections = (0..1u32 << 10).filter(|bits| bits.count_ones() == 5);
        let cut_of = |bits: u32| cut(&graph, &Vec::from_iter((0..10).map(|v| (bits >> v) & 1)));
        let cuts: Vec<Weight> = bisections.map(cut_of).collect();
        for selection in [PairSelection::Exact, PairSelection::TopThree] {
            for (maximize, best) in [(false, cuts.iter().min()), (true, cuts.iter().max())] {
                let options = KernighanLinOptions { selection, maximize, trials: 20, ..PLAIN };
                assert_eq!(Some(&cut(&graph, &labels_of(&graph, &[5, 5], options))), best);
            }
        }
    }
}

#[test]
fn given_labels_never_get_worse_and_weights_stay_within_the_limits() {
    for seed in 0..10 {
        let graph = random_graph(30, 70, 6, seed);
        let given: Vec<Part> = graph.vertices().map(|v| v % 3).collect();
        let limits = part_weights(&graph, &given, 3);
        let options = KernighanLinOptions { start: TrialStart::Labels(&given), ..PLAIN };
        let labels = labels_of(&graph, &limits, options);
        assert_eq!(samples::overload(&graph, &labels, &limits), 0);
        assert!(cut(&graph, &labels) <= cut(&graph, &given));
    }
}

#[test]
fn the_best_trial_does_not_depend_on_the_threads() {
    let graph = samples::triangles(8);
    let best = |threads| {
        let options = KernighanLinOptions { trials: 12, ..PLAIN };
        on_threads(threads, |workers| options.best_trial(&graph, &[16; 4], false, workers)).labels
    };
    assert_eq!(best(3), best(1));
}

#[test]
fn expansion_adds_a_part_when_that_lowers_the_cut() {
    // Two parts of 6 could hold three cliques of 4, but only by cutting one.
    let pairs = (0..12).flat_map(|v| (v / 4 * 4..v).map(move |u| (v, u, 1)));
    let graph = build(vec![1; 12], &pairs.collect::<Vec<_>>());
    let labels = expand(&graph, 6, &KernighanLinOptions { trials: 5, ..PLAIN }, &Silent).unwrap();
    assert_eq!((cut(&graph, &labels), part_weights(&graph, &labels, 3)), (0, vec![4; 3]));
}
