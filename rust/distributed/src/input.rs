//! The caller's rows, checked across the ranks.

use super::amounts::{check_total, finite_total, rounded_arcs, unified, unified_arcs};
use super::builder::{Crossing, LocalRows, ShardBuilder, check_room};
use super::graph::DistributedGraph;
use super::network::{Team, Word};
use partita_core::Error;
use partita_core::internal::graph::{Vertex, Weight};
use partita_core::internal::input::{
    Amount, Amounts, Indices, Origin, Repeats, Rows, Values, check_amounts, copy_offsets,
    round_vertex_weight,
};

/// One rank's rows, in ParMETIS's layout. Each may be in any order, and the diagonal is ignored.
#[derive(Debug, Clone, Copy)]
pub struct OwnRows<'a> {
    /// Each rank's first vertex, and then the number of vertices. The same on every rank.
    pub starts: &'a [Word],
    pub offsets: Indices<'a>,
    pub neighbors: Indices<'a>,
    pub edge_weights: Amounts<'a>,
    pub vertex_weights: Amounts<'a>,
    /// Each row's line, if they come from a METIS file, whose rules and numbers then apply.
    pub lines: Option<Indices<'a>>,
}

/// The line given to a ghost's row. Its owner finds the same fault and knows the real line, and
/// the error with the earliest line is the one reported.
const GHOST_LINE: usize = i64::MAX as usize;

impl DistributedGraph {
    pub fn new(given: OwnRows, team: Team) -> Result<Self, Error> {
        let (offsets, [edge_weights, vertex_weights]) = team.agree(given.copied(team))?;
        let (owned, first) = (offsets.len() - 1, given.starts[team.network.rank()]);
        let edge_weights = unified_arcs(edge_weights, given.neighbors.count(), team)?;
        let vertex_weights = unified(vertex_weights, owned, team)?;
        let (weighted, real) =
            (edge_weights != Values::Ones, matches!(edge_weights, Values::Reals(_)));
        let builder = team.agree(given.builder(offsets, edge_weights, first))?;

        let owner = |id: Word| given.starts.partition_point(|&start| start <= id) - 1;
        let claims = exchange_crossings(&builder, first, weighted, owner, team)?;
        let mut rows = team.agree(builder.finish(Some(&claims), owner))?;
        drop(claims);

        let ghost_ids = std::mem::take(&mut rows.ghost_ids);
        let (lines, base) = (given.lines, usize::from(given.lines.is_some()));
        let place_of = |v: usize| match v.checked_sub(owned) {
            Some(ghost) => (GHOST_LINE, base + ghost_ids[ghost] as usize),
            None => (lines.map_or(0, |all| all.get(v) as usize), base + first as usize + v),
        };
        let origin = Origin::Labelled(&place_of);
        let repeats = if lines.is_some() { Repeats::Refuse } else { Repeats::KeepLargest };
        let checked = check_amounts(&vertex_weights, "weight", 1, origin).and_then(|()| {
            let from_bits = |bits| f64::from_bits(bits as u64);
            match real {
                true => validate(&mut rows, from_bits, repeats, origin, team).map(Some),
                false => validate(&mut rows, |weight| weight, repeats, origin, team)
                    .map(|weights| rows.weights = weights)
                    .map(|()| None),
            }
        });
        let real_edge_weights = team.agree(checked).map_err(|error| match error {
            Error::Format { cause, .. } if lines.is_none() => Error::Graph(cause),
            other => other,
        })?;

        let own_arcs = rows.offsets[owned] as usize;
        if let Some(reals) = &real_edge_weights {
            rows.weights = rounded_arcs(reals, own_arcs, team)?;
        }
        let (weights, real_vertex_weights) = search_weights(vertex_weights, team)?;
        let shard = rows.into_shard(weights);
        Ok(Self {
            census: shard.census(team)?,
            shard,
            first,
            real_edge_weights,
            real_vertex_weights,
        })
    }
}

impl OwnRows<'_> {
    /// The offsets, the edge weights and the vertex weights, with the lengths checked.
    fn copied(&self, team: Team) -> Result<(Vec<u32>, [Values; 2]), Error> {
        let (rank, arcs) = (team.network.rank(), self.neighbors.count());
        let on_rank = |cause: String| Error::Graph(format!("rank {rank}: {cause}"));
        let starts = self.starts;
        if starts.len() != team.network.size() + 1 || starts[0] != 0 || !starts.is_sorted() {
            return Err(on_rank("vtxdist must rise from 0, with one entry more than ranks".into()));
        }
        let owned = (starts[rank + 1] - starts[rank]) as usize;
        check_room(owned, arcs)?;
        if self.offsets.count() != owned + 1 {
            let given = self.offsets.count();
            return Err(on_rank(format!(
                "indptr has {given} entries for the {owned} vertices of vtxdist"
            )));
        }
        let offsets = team.work(0, |workers| copy_offsets(self.offsets, arcs, workers));
        let offsets = offsets.map_err(|error| on_rank(error.to_string()))?;
        let weights = [self.edge_weights, self.vertex_weights].map(Amounts::to_values);
        let counts = [
            (weights[0].count(), "edge weights", arcs, "indices"),
            (weights[1].count(), "vertex weights", owned, "vertices"),
            (self.lines.map(Indices::count), "lines", owned, "vertices"),
        ];
        for (given, what, wanted, of) in counts {
            if let Some(given) = given.filter(|&given| given != wanted) {
                return Err(on_rank(format!("there are {given} {what} for {wanted} {of}")));
            }
        }
        Ok((offsets, weights))
    }

    fn builder(
        &self,
        offsets: Vec<u32>,
        weights: Values,
        first: Word,
    ) -> Result<ShardBuilder, Error> {
        let (own, count) =
            (first..first + offsets.len() as Word - 1, self.starts[self.starts.len() - 1]);
        let mut builder =
            ShardBuilder::new(own.clone(), self.neighbors.count(), weights != Values::Ones);
        for (v, ends) in own.zip(offsets.windows(2)) {
            for arc in ends[0] as usize..ends[1] as usize {
                let (u, last) = (self.neighbors.get(arc), count - 1);
                if u < 0 || u > last {
                    let cause =
                        format!("vertex {v} has neighbour {u}, but the vertices are 0 to {last}");
                    return Err(Error::Graph(cause));
                }
                let weight = match &weights {
                    Values::Ones => 1,
                    Values::Integers(weights) => weights[arc],
                    Values::Reals(weights) => weights[arc].to_bits() as Word,
                };
                builder.add_arc(u, weight);
            }
            builder.end_row();
        }
        Ok(builder)
    }
}

/// The arcs that other ranks have to this one's vertices. As the ghosts' rows, they let each rank
/// test the symmetry of all its edges.
fn exchange_crossings(
    builder: &ShardBuilder,
    first: Word,
    weighted: bool,
    owner: impl Fn(Word) -> usize,
    team: Team,
) -> Result<Vec<Crossing>, Error> {
    let (mut mail, width) = (team.empty_mail(), 2 + usize::from(weighted));
    for &Crossing { ghost, vertex, weight } in builder.crossings() {
        mail[owner(ghost)].extend(&[first + Word::from(vertex), ghost, weight][..width]);
    }
    let claim = |words: &[Word]| Crossing {
        ghost: words[0],
        vertex: (words[1] - first) as Vertex,
        weight: words.get(2).copied().unwrap_or(1),
    };
    Ok(team.deliver(mail)?.iter().flat_map(|words| words.chunks(width)).map(claim).collect())
}

/// Makes the rows sorted and simple, and returns their weights, which are taken out of them.
fn validate<W: Amount>(
    local: &mut LocalRows,
    read: fn(Word) -> W,
    repeats: Repeats,
    origin: Origin,
    team: Team,
) -> Result<Vec<W>, Error> {
    use std::mem::take;
    let weights = take(&mut local.weights).into_iter().map(read).collect();
    let rows =
        Rows { offsets: take(&mut local.offsets), neighbors: take(&mut local.neighbors), weights };
    let size = rows.neighbors.len();
    let rows = team.work(size, |workers| rows.validated(repeats, false, origin, workers))?;
    if let Some(arc) = rows.weights.iter().position(|&weight| weight < W::default()) {
        let v = rows.offsets.partition_point(|&start| start as usize <= arc) - 1;
        return Err(origin.edge_error(v, rows.neighbors[arc] as usize, "has a negative weight"));
    }
    (local.offsets, local.neighbors) = (rows.offsets, rows.neighbors);
    Ok(rows.weights)
}

/// The integers that the search balances, and the caller's fractions if there are any.
fn search_weights(values: Values, team: Team) -> Result<(Vec<Weight>, Option<Vec<f64>>), Error> {
    Ok(match values {
        Values::Ones => (Vec::new(), None),
        Values::Integers(weights) => {
            check_total(&weights, team)?;
            (weights, None)
        }
        Values::Reals(reals) => {
            let total = finite_total(&reals, "vertex", team)?;
            (reals.iter().map(|&weight| round_vertex_weight(weight, total)).collect(), Some(reals))
        }
    })
}
