use super::*;
use crate::graph::{Graph, Weight};
use crate::ordering::testing::{is_permutation, naive_entries};
use crate::random::Random;
use crate::testing::{build, on_threads, random_graph, triangles};

const RULES: [EliminationRule; 2] = [EliminationRule::Degree, EliminationRule::Fill];

fn reduce(graph: &Graph) -> ReducedGraph {
    on_threads(1, |workers| ReducedGraph::new(graph, workers))
}

/// Each vertex becomes three twins, like the unknowns at a node of a mesh.
fn tripled(graph: &Graph) -> Graph {
    let mut edges: Vec<(i32, i32, Weight)> = Vec::new();
    for v in graph.vertices() {
        for &u in graph.neighbors(v).iter().chain([&v]) {
            edges.extend((0..9).map(|pair| (3 * v as i32 + pair / 3, 3 * u as i32 + pair % 3, 1)));
        }
    }
    build(vec![1; 3 * graph.num_vertices()], &edges)
}

#[test]
fn the_entries_of_a_piece_with_a_halo_match_naive_elimination() {
    let mut leaf = LeafOrderer::default();
    for graph in [random_graph(100, 160, 1, 1), triangles(10), tripled(&triangles(6))] {
        let reduced = reduce(&graph);
        let mut piece = Random::new(1).permutation(reduced.graph.num_vertices());
        piece.truncate(piece.len() * 3 / 4);
        leaf.load(&reduced, &piece);
        assert_eq!(leaf.count_as_given(), naive_entries(&graph, &reduced.expand(&piece)));
        for rule in RULES {
            let entries = leaf.eliminate_all(rule);
            let order: Vec<_> = leaf.order.iter().map(|&place| piece[place as usize]).collect();
            assert_eq!(order.len(), piece.len());
            assert_eq!(entries, naive_entries(&graph, &reduced.expand(&order)));
        }
    }
}

#[test]
fn a_tree_is_ordered_without_fill() {
    let random = &mut Random::new(2);
    let edges: Vec<_> = (1..150).map(|v| (v, random.below(v as usize) as i32, 1)).collect();
    let tree = build(vec![1; 150], &edges);
    let reduced = reduce(&tree);
    for rule in RULES {
        let mut order = Vec::from_iter(reduced.graph.vertices());
        LeafOrderer::default().order(&reduced, &mut order, &[rule], false);
        assert!(is_permutation(&order, &tree));
        assert_eq!(naive_entries(&tree, &order), 149);
    }
}

#[test]
fn the_best_of_the_rules_and_the_given_order_is_kept() {
    for seed in 0..10 {
        let graph = random_graph(40, 90, 1, seed);
        let (reduced, mut leaf) = (reduce(&graph), LeafOrderer::default());
        let mut entries = |order: &mut [Vertex], rules: &[EliminationRule], ordered| {
            leaf.order(&reduced, order, rules, ordered);
            naive_entries(&graph, &reduced.expand(order))
        };
        let mut order = Vec::from_iter(reduced.graph.vertices());
        let [degree, fill] = RULES.map(|rule| entries(&mut order.clone(), &[rule], false));
        let best = entries(&mut order, &RULES, false);
        assert_eq!(best, degree.min(fill));
        assert!(entries(&mut order, &[EliminationRule::Degree], true) <= best);
    }
}
