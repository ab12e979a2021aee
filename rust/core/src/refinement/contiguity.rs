//! Makes each part one piece within each component. The heaviest piece stays, pieces with fixed
//! vertices are linked to it by paths, and the others join a neighbour.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::error::Error;
use crate::graph::{EdgeWeights, Members, NO_PART, Part, Vertex, Weight};
use crate::partition::{Move, Pieces, State};
use crate::runtime::Workers;
use crate::tally::Tally;

/// A path may cut another part in two, which then needs a path of its own.
const LINKING_ROUNDS: usize = 32;
/// The search for paths ends after the work of this many sweeps over the graph.
const LINKING_SWEEPS: usize = 200;

/// The pieces of a partition, and which of them are to stay.
struct Strays {
    pieces: Pieces,
    parts: Vec<Part>,
    /// For each piece, the piece that stays of those of its part and component.
    keepers: Vec<u32>,
    has_fixed: Vec<bool>,
}

/// Returns the number of pieces too many that are left. They all hold fixed vertices, and are
/// linked only if `links_fixed`.
pub fn connect(state: &mut State, links_fixed: bool, workers: Workers) -> Result<usize, Error> {
    let mut strays = Strays::new(state);
    if links_fixed && strays.fixed_strays() > 0 {
        let mut linker = Linker::new(state);
        let mut best = (strays.fixed_strays(), state.labels().to_vec());
        for _ in 0..LINKING_ROUNDS {
            let promising = linker.link(state, &strays, workers)?;
            strays = Strays::new(state);
            if strays.fixed_strays() < best.0 {
                best = (strays.fixed_strays(), state.labels().to_vec());
            }
            if best.0 == 0 || !promising {
                break;
            }
        }
        if best.0 > 0 {
            state.relabel(&best.1);
            strays = Strays::new(state);
        }
    }
    workers.check()?;
    absorb(state, &strays);
    Ok(strays.fixed_strays())
}

impl Strays {
    fn new(state: &State) -> Self {
        let (graph, labels) = (state.graph(), state.labels());
        let pieces = Pieces::of_parts(graph, labels);
        let parts = pieces.parts(labels);
        let mut has_fixed = vec![false; pieces.count];
        let mut keepers: Vec<u32> = (0..pieces.count as u32).collect();
        let used = state
            .part_weights()
            .parts()
            .filter(|&part| state.part_weights().size(part) > 0)
            .count();
        if pieces.count > used {
            let mut weights = vec![0; pieces.count];
            for (v, &piece) in graph.vertices().zip(&pieces.numbers) {
                weights[piece as usize] += graph.vertex_weight(v);
                has_fixed[piece as usize] |= !graph.attributes().is_free(v);
            }
            // The boundary leaves out the vertices whose cut edges weigh 0.
            let components = if *graph.edge_weights() == EdgeWeights::Unit {
                let border = state.boundary().entries().iter().map(|entry| entry.vertex);
                pieces.components(graph, border)
            } else {
                pieces.components(graph, graph.vertices())
            };
            let place = |piece: &usize| (parts[*piece], components[*piece]);
            let mut order: Vec<usize> = (0..pieces.count).collect();
            order.sort_by_key(|piece| (place(piece), has_fixed[*piece], weights[*piece]));
            for rivals in order.chunk_by(|a, b| place(a) == place(b)) {
                rivals.iter().for_each(|&piece| keepers[piece] = rivals[rivals.len() - 1] as u32);
            }
        }
        Self { pieces, parts, keepers, has_fixed }
    }

    fn fixed_strays(&self) -> usize {
        self.strays().filter(|&piece| self.has_fixed[piece]).count()
    }

    fn strays(&self) -> impl Iterator<Item = usize> {
        (0..self.pieces.count).filter(|&piece| self.keepers[piece] as usize != piece)
    }
}

/// Gives each stray piece without a fixed vertex to a settled neighbour: one with room if there is
/// one, and of those the most strongly connected. It is then settled too.
fn absorb(state: &mut State, strays: &Strays) {
    let mut waiting: VecDeque<usize> =
        strays.strays().filter(|&piece| !strays.has_fixed[piece]).collect();
    if waiting.is_empty() {
        return;
    }
    let (graph, numbers) = (state.graph(), &strays.pieces.numbers);
    let members = Members::new(numbers, strays.pieces.count);
    let mut settled = vec![true; strays.pieces.count];
    waiting.iter().for_each(|&piece| settled[piece] = false);
    let mut queued: Vec<bool> = vec![true; settled.len()];
    let (k, mut tally) =
        (state.part_weights().k() as Part, Tally::<Weight>::new(state.part_weights().k() + 1));
    while let Some(piece) = waiting.pop_front() {
        let vertices = members.of(piece);
        let settled_part =
            |u: Vertex| if settled[numbers[u as usize] as usize] { state.part(u) } else { k };
        vertices.iter().for_each(|&v| tally.add_row(graph, v, |u, _| settled_part(u)));
        let weight: Weight = vertices.iter().map(|&v| graph.vertex_weight(v)).sum();
        let mut best = None;
        tally.drain(|part, connections| {
            if part != k {
                let fits = part == strays.parts[piece] || state.rooms().take_weight(part, weight);
                best = best.max(Some((fits, connections, part)));
            }
        });
        let Some((_, _, to)) = best else {
            queued[piece] = false;
            continue;
        };
        settled[piece] = true;
        for &vertex in vertices {
            state.apply(Move { vertex, to });
            for other in graph.neighbors(vertex).iter().map(|&u| numbers[u as usize] as usize) {
                if !std::mem::replace(&mut queued[other], true) {
                    waiting.push_back(other);
                }
            }
        }
    }
}

struct Linker {
    /// The part that has a fixed vertex or a path on each vertex, or [`NO_PART`].
    owners: Vec<Part>,
    /// Each reached vertex's step towards the keeper. All `Vertex::MAX` between searches.
    parents: Vec<Vertex>,
    work_left: usize,
    /// How often each part has been walled in by the paths of others.
    blocked: Vec<usize>,
}

impl Linker {
    fn new(state: &State) -> Self {
        let graph = state.graph();
        let parents = vec![Vertex::MAX; graph.num_vertices()];
        Self {
            blocked: vec![0; state.part_weights().k()],
            owners: graph.attributes().fixed.clone(),
            parents,
            work_left: LINKING_SWEEPS * graph.size(),
        }
    }

    /// Lays paths between the fixed vertices of each split part. If one is walled in, all paths
    /// lose their protection, and that part goes first next time. Says whether another round could
    /// help.
    fn link(
        &mut self,
        state: &mut State,
        strays: &Strays,
        workers: Workers,
    ) -> Result<bool, Error> {
        let (graph, numbers) = (state.graph(), &strays.pieces.numbers);
        let mut is_split = vec![false; strays.pieces.count];
        for piece in strays.strays().filter(|&piece| strays.has_fixed[piece]) {
            is_split[strays.keepers[piece] as usize] = true;
        }
        let keeper = |v: &Vertex| strays.keepers[numbers[*v as usize] as usize];
        let is_end = |v: &Vertex| !graph.attributes().is_free(*v) && is_split[keeper(v) as usize];
        let mut ends: Vec<Vertex> = graph.vertices().filter(is_end).collect();
        ends.sort_by_key(|v| {
            (
                Reverse(self.blocked[state.part(*v) as usize]),
                keeper(v),
                numbers[*v as usize] != keeper(v),
            )
        });
        let (mut moved, mut walled_in) = (false, false);
        for ends in ends.chunk_by(|a, b| keeper(a) == keeper(b)) {
            workers.check()?;
            let (changed, complete) = self.join(state, ends);
            self.blocked[state.part(ends[0]) as usize] += usize::from(!complete);
            (moved, walled_in) = (moved | changed, walled_in | !complete);
        }
        let has_paths = self.owners != graph.attributes().fixed;
        if walled_in {
            self.owners.clone_from(&graph.attributes().fixed);
        }
        Ok(self.work_left > 0 && (moved || walled_in && has_paths))
    }

    /// Searches from the first of `ends`, through its own part for nothing and through the free
    /// vertices of other parts at a step each, and takes the paths to the other ends. Says whether
    /// anything moved, and whether every end was reached.
    fn join(&mut self, state: &mut State, ends: &[Vertex]) -> (bool, bool) {
        let (graph, part) = (state.graph(), state.part(ends[0]));
        let (mut queue, mut reached) = (VecDeque::from([ends[0]]), vec![ends[0]]);
        self.parents[ends[0] as usize] = ends[0];
        let mut missing = ends.len() - 1;
        while let Some(v) = queue.pop_front().filter(|_| missing > 0 && self.work_left > 0) {
            self.work_left = self.work_left.saturating_sub(1 + graph.degree(v));
            for &u in graph.neighbors(v) {
                let owner = self.owners[u as usize];
                if self.parents[u as usize] == Vertex::MAX && (owner == part || owner == NO_PART) {
                    self.parents[u as usize] = v;
                    reached.push(u);
                    missing -= usize::from(!graph.attributes().is_free(u));
                    if state.part(u) == part { queue.push_front(u) } else { queue.push_back(u) }
                }
            }
        }
        let mut moved = false;
        for &end in ends {
            let mut vertex = end;
            while self.parents[vertex as usize] != Vertex::MAX {
                moved |= state.apply(Move { vertex, to: part }).to != part;
                self.owners[vertex as usize] = part;
                vertex = std::mem::replace(&mut self.parents[vertex as usize], Vertex::MAX);
            }
        }
        reached.into_iter().for_each(|v| self.parents[v as usize] = Vertex::MAX);
        (moved, missing == 0)
    }
}
