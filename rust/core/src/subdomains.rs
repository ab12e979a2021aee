//! Each part with the layers of ghost vertices around it.

use crate::error::Error;
use crate::graph::{Part, Vertex};
use crate::input::{InputGraph, Number, Origin, RawRows, Values, VertexData};
use crate::runtime::{MemoryMeter, Workers};

/// In a map to local indices, a vertex outside the subdomain.
const OUTSIDE: u32 = u32::MAX;
/// Vertices between two answers to Ctrl-C.
const VERTICES_PER_CHECK: usize = 1 << 14;
/// A row this many times longer than the subdomain is searched and not read, or a hub would cost
/// its whole degree in every part beside it.
const HUB_FACTOR: usize = 8;

pub struct Subdomain {
    /// The owned vertices in rising order, then the ghosts by owner and in rising order.
    pub local_to_global: Vec<Vertex>,
    /// Each ghost's local index in the subdomain that owns it.
    pub sources: Vec<u32>,
    /// The graph induced on `local_to_global`.
    pub graph: InputGraph,
}

/// The ghosts of a part are the other vertices within `overlap` edges of it.
pub fn subdomains(
    input: &InputGraph,
    labels: &[Part],
    k: usize,
    overlap: usize,
    workers: Workers,
) -> Result<Vec<Subdomain>, Error> {
    let count = input.graph().num_vertices();
    if labels.len() != count || labels.iter().any(|&label| label as usize >= k) {
        return Err(Error::Request(format!("expected {count} labels below {k}")));
    }
    let mut owned = vec![Vec::new(); k];
    let mut index_in_owner = Vec::with_capacity(count);
    for (v, &label) in labels.iter().enumerate() {
        index_in_owner.push(owned[label as usize].len() as u32);
        owned[label as usize].push(v as Vertex);
    }
    let growth = MemoryMeter::default();
    // A thread keeps one map for all its parts, so a part costs time in its own size alone.
    let build = |local: &mut Vec<u32>, mut members: Vec<Vertex>| {
        let (num_owned, alone) = (members.len(), workers.only_if(false));
        add_ghosts(input, &mut members, overlap, local, alone)?;
        growth.add(most_bytes(input, &members))?;
        members[num_owned..].sort_unstable_by_key(|&v| (labels[v as usize], v));
        members.iter().zip(0..).for_each(|(&v, index)| local[v as usize] = index);
        let graph = induced(input, &members, local, alone);
        members.iter().for_each(|&v| local[v as usize] = OUTSIDE);
        let sources = members[num_owned..].iter().map(|&v| index_in_owner[v as usize]).collect();
        Ok(Subdomain { local_to_global: members, sources, graph: graph? })
    };
    workers.map_with(&mut Vec::new(), || vec![OUTSIDE; count], owned, build)?.into_iter().collect()
}

/// Extends `members` breadth first, and marks them all in `local`.
fn add_ghosts(
    input: &InputGraph,
    members: &mut Vec<Vertex>,
    overlap: usize,
    local: &mut [u32],
    workers: Workers,
) -> Result<(), Error> {
    members.iter().for_each(|&v| local[v as usize] = 0);
    let mut layer = 0..members.len();
    for _ in 0..overlap {
        for index in layer.clone() {
            if index % VERTICES_PER_CHECK == 0 {
                workers.check()?;
            }
            for &u in input.graph().neighbors(members[index]) {
                if local[u as usize] == OUTSIDE {
                    local[u as usize] = 0;
                    members.push(u);
                }
            }
        }
        layer = layer.end..members.len();
        if layer.is_empty() {
            break;
        }
    }
    Ok(())
}

/// What the subdomain of `members` takes at most.
fn most_bytes(input: &InputGraph, members: &[Vertex]) -> usize {
    let arcs: usize = members.iter().map(|&v| input.graph().degree(v).min(members.len())).sum();
    let per_arc = if input.has_edge_weights() { 32 } else { 8 };
    per_arc * arcs + (24 + 16 * input.vertices().constraints) * members.len()
}

fn induced(
    input: &InputGraph,
    members: &[Vertex],
    local: &[u32],
    workers: Workers,
) -> Result<InputGraph, Error> {
    let (graph, is_weighted) = (input.graph(), input.has_edge_weights());
    let (mut offsets, mut neighbors, mut arcs) = (vec![0], Vec::new(), Vec::new());
    for block in members.chunks(VERTICES_PER_CHECK) {
        workers.check()?;
        for &v in block {
            let (row, first) = (graph.neighbors(v), graph.arcs(v).start);
            let keep = |place: usize| {
                neighbors.push(local[row[place] as usize]);
                arcs.extend(is_weighted.then_some(first + place));
            };
            if row.len() > HUB_FACTOR * members.len() {
                members.iter().filter_map(|u| row.binary_search(u).ok()).for_each(keep);
            } else {
                (0..row.len())
                    .filter(|&place| local[row[place] as usize] != OUTSIDE)
                    .for_each(keep);
            }
            offsets.push(neighbors.len() as u32);
        }
    }
    let mut weights = if is_weighted { Values::Integers(Vec::new()) } else { Values::Ones };
    for arc in arcs {
        match input.arc_weight(arc) {
            Number::Integer(weight) => weights.push_integer(weight as i64),
            Number::Real(weight) => weights.push_real(weight),
        }
    }
    let all = input.vertices();
    let vertices = VertexData {
        weights: rows_of(&all.weights, all.constraints, members),
        constraints: all.constraints,
        sizes: rows_of(&all.sizes, 1, members),
    };
    let rows = RawRows::simple(offsets, neighbors, weights);
    InputGraph::from_rows(rows, vertices, Origin::Derived, workers)
}

fn rows_of(values: &Values, width: usize, rows: &[Vertex]) -> Values {
    let places = rows.iter().flat_map(|&v| v as usize * width..(v as usize + 1) * width);
    match values {
        Values::Ones => Values::Ones,
        Values::Integers(values) => Values::Integers(places.map(|place| values[place]).collect()),
        Values::Reals(values) => Values::Reals(places.map(|place| values[place]).collect()),
    }
}
