use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::graph::{Graph, NO_PART, Part, Vertex};
use crate::input::VertexData;
use crate::testing::{on_threads, seeded};

const NODES: usize = 12;

fn incidence(cells: &[Vec<i32>], num_nodes: usize) -> Incidence {
    let mut offsets = vec![0];
    for cell in cells {
        offsets.push(offsets[offsets.len() - 1] + cell.len() as i64);
    }
    on_threads(1, |workers| Incidence::from_cells(&offsets, &cells.concat(), num_nodes, workers))
}

/// Cells of mixed sizes, some of them collapsed.
fn meshes() -> impl Strategy<Value = Vec<Vec<i32>>> {
    vec(vec(0..NODES as i32, 1..6), 1..20)
}

fn rows(graph: &Graph) -> Vec<Vec<Vertex>> {
    graph.vertices().map(|v| graph.neighbors(v).to_vec()).collect()
}

/// The rows of the graph with an edge wherever `joined` says so, by trying all pairs.
fn all_pairs(count: usize, joined: impl Fn(usize, usize) -> bool) -> Vec<Vec<Vertex>> {
    let row = |v| (0..count).filter(|&u| u != v && joined(v, u)).map(|u| u as Vertex).collect();
    (0..count).map(row).collect()
}

fn assert_dual_is_right(cells: &[Vec<i32>], num_nodes: usize, common: u32) {
    let mesh = incidence(cells, num_nodes);
    let dual = on_threads(1, |workers| dual_graph(&mesh, common, VertexData::default(), workers));
    let sets: Vec<BTreeSet<_>> = cells.iter().map(|cell| cell.iter().collect()).collect();
    let share = |a: usize, b: usize| sets[a].intersection(&sets[b]).count() >= common as usize;
    assert_eq!(rows(dual.graph()), all_pairs(cells.len(), share));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_dual_graph_joins_cells_with_enough_common_nodes(cells in meshes(), common in 1..4u32) {
        assert_dual_is_right(&cells, NODES, common);
    }

    #[test]
    fn the_nodal_graph_joins_the_nodes_of_each_cell(cells in meshes()) {
        let nodal = on_threads(1, |workers| nodal_graph(&incidence(&cells, NODES), workers));
        let holds = |cell: &Vec<i32>, node: usize| cell.contains(&(node as i32));
        let share = |a, b| cells.iter().any(|cell| holds(cell, a) && holds(cell, b));
        prop_assert_eq!(rows(nodal.graph()), all_pairs(NODES, share));
    }

    #[test]
    fn a_node_joins_a_part_with_most_of_its_cells(cells in meshes()) {
        let labels: Vec<Part> = (0..cells.len() as Part).map(|cell| cell % 3).collect();
        let (mesh, lower) = (incidence(&cells, NODES), incidence(&[], NODES));
        let (_, node_labels) = on_threads(1, |workers| follow(&mesh, &labels, &lower, workers));
        for (node, label) in (0..).zip(node_labels) {
            let mut votes = [0; 3];
            for (cell, &part) in cells.iter().zip(&labels) {
                votes[part as usize] += usize::from(cell.contains(&node));
            }
            match votes.into_iter().max() {
                Some(0) => prop_assert_eq!(label, NO_PART),
                most => prop_assert_eq!(Some(votes[label as usize]), most),
            }
        }
    }
}

#[test]
fn cells_around_a_hub_get_the_same_neighbours() {
    // Two hubs of 400 cells make every row long enough to be compared rather than counted.
    let fan: Vec<_> = (2..402).map(|rim| vec![0, 1, 2 + rim / 3]).collect();
    for common in [2, 3] {
        assert_dual_is_right(&fan, 140, common);
    }
}

#[test]
fn lower_cells_follow_the_cells_that_they_touch() {
    let cells = incidence(&[vec![0, 1, 2], vec![1, 2, 3]], 9);
    // A side of each triangle, a beam of two segments from node 3, and a loose segment.
    let lower = incidence(&[vec![0, 1], vec![2, 3], vec![4, 5], vec![3, 4], vec![6, 7]], 9);
    let (lower_labels, nodes) = on_threads(1, |workers| follow(&cells, &[0, 1], &lower, workers));
    assert_eq!(lower_labels, [0, 1, 1, 1, 0]);
    assert_eq!(nodes[3..], [1, 1, 1, 0, 0, NO_PART]);
}

#[test]
fn a_cell_out_of_range_is_named() {
    for (offsets, nodes) in [([0, 1, 2], [0, 3]), ([0, 1, 2], [0, -1]), ([0, 1, 3], [0, 1])] {
        let error =
            on_threads(1, |workers| Ok(Incidence::from_cells(&offsets, &nodes, 3, workers).err()));
        assert_eq!(error.unwrap().to_string(), "cell 1 is out of range");
    }
}
