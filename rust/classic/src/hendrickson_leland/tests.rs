use partita_core::internal::graph::Graph;
use partita_core::internal::random::Random;
use partita_core::internal::refinement::GainBuckets;
use partita_core::internal::samples::{cut, on_threads, part_weights, random_graph, triangles};
use partita_core::{Part, Weight};

use super::moves::MoveGains;
use super::*;

const UNCOARSENING: Uncoarsening = Uncoarsening {
    refine_every: 1,
    stopping: StoppingRule { climb: 10.0, moves: 50, failures: 2 },
    seed: 1,
};

/// Sets of equal weight at the corners of a hypercube, where an edge costs its hops.
fn hypercube(graph: &Graph, count: usize) -> Sets {
    let share = |set: usize| graph.total_weight() * set as Weight / count as Weight;
    let hops = |pair: usize| f64::from(((pair / count) ^ (pair % count)).count_ones());
    Sets {
        goals: (0..count).map(|set| share(set + 1) - share(set)).collect(),
        least_sizes: vec![1; count],
        costs: (0..count * count).map(hops).collect(),
        terminals: Vec::new(),
    }
}

/// The cost of labels on a [`hypercube`], counted edge by edge.
fn recount(graph: &Graph, sets: &Sets, labels: &[Part]) -> f64 {
    let mut cost = 0.0;
    for (v, &set) in graph.vertices().zip(labels) {
        cost += sets.terminals.get(v as usize * sets.count() + set as usize).unwrap_or(&0.0);
        graph.for_each_edge(v, |u, weight| {
            if u < v {
                cost += weight as f64 * f64::from((set ^ labels[u as usize]).count_ones());
            }
        });
    }
    cost
}

fn striped(graph: &Graph, count: usize) -> Vec<Part> {
    graph.vertices().map(|v| v % count as Part).collect()
}

fn coarsened(graph: &Graph, size: usize) -> Block {
    let mut block = Block::new(graph.clone());
    on_threads(1, |workers| block.coarsen(size, 1, workers));
    block
}

fn divide(block: &Block, start: Vec<Part>, sets: &Sets) -> Vec<Part> {
    on_threads(1, |workers| block.uncoarsen(vec![start], sets.clone(), UNCOARSENING, workers))
}

#[test]
fn the_best_move_between_two_sets_is_that_of_a_recount() {
    let (graph, random) = (random_graph(24, 40, 2, 1), &mut Random::new(1));
    let terminals = (0..24 * 4).map(|_| random.below(3) as f64).collect();
    let sets = Sets { terminals, ..hypercube(&graph, 4) };
    let (mut labels, mut buckets) = (striped(&graph, 4), vec![GainBuckets::default(); 16]);
    let mut moves = MoveGains::new(&graph, &sets, labels.clone(), &mut buckets);
    for _ in 0..50 {
        graph.vertices().for_each(|v| moves.offer(v));
        let from = random.below(4);
        let to = (from + 1 + random.below(3)) % 4;
        let gain = |v: u32| {
            let mut after = labels.clone();
            after[v as usize] = to as Part;
            recount(&graph, &sets, &labels) - recount(&graph, &sets, &after)
        };
        let members = graph.vertices().filter(|&v| labels[v as usize] == from as Part);
        let best = moves.best(from, to);
        assert_eq!(best.map(|best| best.gain), members.map(gain).reduce(f64::max));
        if let Some(best) = best {
            assert_eq!(best.gain, gain(best.vertex));
            moves.withdraw(best.vertex);
            moves.shift(best.vertex, to);
            labels[best.vertex as usize] = to as Part;
        }
    }
}

#[test]
fn coarse_labels_cost_what_their_projection_does() {
    let graph = random_graph(60, 150, 4, 2);
    let terminals = (0..60 * 4).map(|entry| f64::from(entry % 7)).collect();
    let (sets, block) = (Sets { terminals, ..hypercube(&graph, 4) }, coarsened(&graph, 20));
    let level = &block.levels()[0];
    let labels = striped(&level.graph, 4);
    let cost = sets.contracted(level).cost(&level.graph, &labels);
    assert_eq!(cost, recount(&graph, &sets, &level.project(&labels)));
}

#[test]
fn any_start_ends_balanced_to_within_the_heaviest_vertex() {
    for (seed, count) in (0..12).zip([2, 4, 8].into_iter().cycle()) {
        let graph = random_graph(70, 120, 5, seed);
        let (sets, block) = (hypercube(&graph, count), coarsened(&graph, 20));
        let labels = divide(&block, vec![0; block.coarsest().num_vertices()], &sets);
        let weights = part_weights(&graph, &labels, count);
        let surpluses = || weights.iter().zip(&sets.goals).map(|(weight, goal)| weight - goal);
        assert!(surpluses().max().unwrap() - surpluses().min().unwrap() <= graph.heaviest_vertex());
    }
}

#[test]
fn a_mesh_is_bisected_nearly_as_well_as_by_a_straight_line() {
    let graph = triangles(16);
    let block = coarsened(&graph, 20);
    let labels = divide(&block, striped(block.coarsest(), 2), &hypercube(&graph, 2));
    let straight: Vec<Part> = graph.vertices().map(|v| v / 128).collect();
    assert!(4 * cut(&graph, &labels) <= 5 * cut(&graph, &straight));
}

#[test]
fn terminals_decide_which_half_goes_to_which_set() {
    let graph = triangles(8);
    for top in 0..2 {
        let mut terminals = vec![0.0; 2 * 64];
        for column in 0..8 {
            terminals[2 * column + 1 - top] = 10.0;
            terminals[2 * (56 + column) + top] = 10.0;
        }
        let sets = Sets { terminals, ..hypercube(&graph, 2) };
        let labels = divide(&Block::new(graph.clone()), striped(&graph, 2), &sets);
        assert_eq!(
            (&labels[..8], &labels[56..]),
            (&[top as Part; 8][..], &[1 - top as Part; 8][..])
        );
    }
}

#[test]
fn splitting_loses_only_the_cut_edges() {
    let graph = random_graph(40, 100, 1, 3);
    let (block, labels) = (Block::new(graph.clone()), striped(&graph, 3));
    let blocks = on_threads(1, |workers| block.split(&labels, 3, workers));
    let kept: usize = blocks.iter().map(|block| block.graph(0).num_edges()).sum();
    let edges = graph.vertices().flat_map(|v| graph.neighbors(v).iter().map(move |&u| (v, u)));
    assert_eq!(kept, edges.filter(|&(v, u)| v < u && v % 3 == u % 3).count());
    let error = on_threads(1, |workers| Ok(block.split(&labels, 2, workers).unwrap_err()));
    assert_eq!(error.to_string(), "expected 40 labels below 2");
}
