//! Builds a shard from rows that name their neighbours by global ids.

use std::ops::Range;

use super::network::Word;
use super::shard::{Halo, Peer, Shard};
use partita_core::Error;
use partita_core::internal::graph::{Graph, MOST_VERTICES, Members, Vertex, Weight};
use partita_core::internal::input::narrowest;

/// An edge between an owned vertex and a ghost.
#[derive(Debug, Clone, Copy)]
pub(super) struct Crossing {
    pub ghost: Word,
    pub vertex: Vertex,
    pub weight: Word,
}

/// The rows of the owned vertices. A weight is an integer, or the bits of a float.
pub(super) struct ShardBuilder {
    own: Range<Word>,
    offsets: Vec<u32>,
    neighbors: Vec<Vertex>,
    /// `None` when every arc weighs 1.
    weights: Option<Vec<Word>>,
    crossings: Vec<Crossing>,
}

/// The rows of the owned vertices and then of the ghosts, in local numbers.
pub(super) struct LocalRows {
    pub offsets: Vec<u32>,
    pub neighbors: Vec<Vertex>,
    /// Empty when every arc weighs 1.
    pub weights: Vec<Word>,
    /// Rising.
    pub ghost_ids: Vec<Word>,
    pub halo: Halo,
}

/// Stands for a ghost until the ghosts are numbered.
const GHOST: Vertex = Vertex::MAX;

pub(super) fn check_room(vertices: usize, arcs: usize) -> Result<(), Error> {
    if vertices > MOST_VERTICES || arcs > u32::MAX as usize {
        return Err(Error::Graph(format!(
            "a rank would hold {vertices} vertices and {arcs} neighbours, ghosts included, but takes \
             at most {MOST_VERTICES} and {}; use more ranks",
            u32::MAX
        )));
    }
    Ok(())
}

impl ShardBuilder {
    /// For the vertices with the ids `own`, which have about this many arcs.
    pub fn new(own: Range<Word>, arcs: usize, weighted: bool) -> Self {
        let mut offsets = Vec::with_capacity((own.end - own.start) as usize + 1);
        offsets.push(0);
        let weights = weighted.then(|| Vec::with_capacity(arcs));
        Self { own, offsets, neighbors: Vec::with_capacity(arcs), weights, crossings: Vec::new() }
    }

    #[inline(always)]
    pub fn add_arc(&mut self, id: Word, weight: Word) {
        if self.own.contains(&id) {
            self.neighbors.push((id - self.own.start) as Vertex);
        } else {
            let vertex = self.offsets.len() as Vertex - 1;
            self.neighbors.push(GHOST);
            self.crossings.push(Crossing { ghost: id, vertex, weight });
        }
        if let Some(weights) = &mut self.weights {
            weights.push(weight);
        }
    }

    #[inline(always)]
    pub fn end_row(&mut self) {
        self.offsets.push(self.neighbors.len() as u32);
    }

    pub fn crossings(&self) -> &[Crossing] {
        &self.crossings
    }

    /// Numbers the ghosts and adds their rows. These hold the arcs that the ghosts' owners sent as
    /// `claims` or, without any, the reverse of this rank's arcs.
    pub fn finish(
        self,
        claims: Option<&[Crossing]>,
        owner: impl Fn(Word) -> usize,
    ) -> Result<LocalRows, Error> {
        let Self { mut offsets, mut neighbors, weights, crossings, .. } = self;
        let mut ghost_ids: Vec<Word> =
            crossings.iter().chain(claims.unwrap_or(&[])).map(|edge| edge.ghost).collect();
        ghost_ids.sort_unstable();
        ghost_ids.dedup();
        let (owned, incoming) = (offsets.len() - 1, claims.unwrap_or(&crossings));
        check_room(owned + ghost_ids.len(), neighbors.len() + incoming.len())?;

        let place = |edge: &Crossing| ghost_ids.partition_point(|&id| id < edge.ghost) as u32;
        let mut places: Vec<u32> = crossings.iter().map(place).collect();
        let slots = neighbors.iter_mut().filter(|u| **u == GHOST);
        slots.zip(&places).for_each(|(u, place)| *u = owned as Vertex + place);
        if let Some(claims) = claims {
            places = claims.iter().map(place).collect();
        }
        let rows = Members::new(&places, ghost_ids.len());
        let edges = || rows.all().iter().map(|&edge| incoming[edge as usize]);
        neighbors.reserve_exact(incoming.len());
        neighbors.extend(edges().map(|edge| edge.vertex));
        let weights = weights.map_or(Vec::new(), |mut weights| {
            weights.extend(edges().map(|edge| edge.weight));
            weights
        });
        offsets.reserve_exact(ghost_ids.len());
        for ghost in 0..ghost_ids.len() {
            offsets.push(offsets[owned + ghost] + rows.of(ghost).len() as u32);
        }

        let (mut peers, mut start) = (Vec::new(), owned);
        for ids in ghost_ids.chunk_by(|&a, &b| owner(a) == owner(b)) {
            let ghosts = start..start + ids.len();
            let mut sends =
                neighbors[offsets[start] as usize..offsets[ghosts.end] as usize].to_vec();
            sends.sort_unstable();
            sends.dedup();
            start = ghosts.end;
            peers.push(Peer { rank: owner(ids[0]), sends, ghosts });
        }
        Ok(LocalRows { offsets, neighbors, weights, ghost_ids, halo: Halo { owned, peers } })
    }
}

impl LocalRows {
    /// The rows must be those of a valid graph. `vertex_weights` are the owned vertices', or none.
    pub fn into_shard(self, mut vertex_weights: Vec<Weight>) -> Shard {
        let Self { offsets, neighbors, weights, halo, .. } = self;
        if !vertex_weights.is_empty() {
            vertex_weights.resize(offsets.len() - 1, 0);
        }
        let weights = narrowest(weights).expect("a shard weighs no more than the whole graph");
        Shard { graph: Graph::from_valid_parts(offsets, neighbors, weights, vertex_weights), halo }
    }
}
