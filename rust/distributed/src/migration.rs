//! Moves vertices between ranks, and values along with them or back.

use super::builder::{LocalRows, ShardBuilder, check_room};
use super::network::{Team, Word};
use super::shard::Shard;
use partita_core::Error;
use partita_core::internal::graph::{EdgeWeights, Members, Part, Vertex};

/// A global id that needs no table to find its owner.
pub(super) fn address(rank: usize, index: usize) -> Word {
    (rank as Word) << 32 | index as Word
}

pub(super) fn rank_of(address: Word) -> usize {
    (address >> 32) as usize
}

pub(super) fn index_of(address: Word) -> usize {
    address as u32 as usize
}

/// Who went where. A rank holds its arrivals by their old rank, and then in their old order.
#[derive(Debug)]
pub struct Transfer {
    /// The old vertices, by their new rank.
    pub departures: Members,
    /// How many came from each rank.
    pub arrivals: Vec<usize>,
}

impl Transfer {
    /// The `value` that each new vertex had on its old rank.
    pub(super) fn forward(
        &self,
        team: Team,
        value: impl Fn(usize) -> Word,
    ) -> Result<Vec<Word>, Error> {
        let words = |rank| self.departures.of(rank).iter().map(|&v| value(v as usize)).collect();
        Ok(team.deliver((0..self.arrivals.len()).map(words).collect())?.concat())
    }

    /// For each old vertex, the `value` of the new one.
    fn fetch(&self, team: Team, value: impl Fn(usize) -> Word) -> Result<Vec<Word>, Error> {
        let mut next = 0..;
        let mail =
            self.arrivals.iter().map(|&count| next.by_ref().take(count).map(&value).collect());
        let mut values = vec![0; self.departures.all().len()];
        let arrived = team.deliver(mail.collect())?.into_iter().flatten();
        self.departures.all().iter().zip(arrived).for_each(|(&v, word)| values[v as usize] = word);
        Ok(values)
    }

    /// The labels of the new vertices, handed back to the old ones.
    pub(super) fn back(&self, team: Team, labels: &[Part]) -> Result<Vec<Part>, Error> {
        Ok(self.fetch(team, |v| labels[v].into())?.into_iter().map(|word| word as Part).collect())
    }
}

/// The same graph, with each owned vertex on its rank in `destinations`.
pub(super) fn migrate(
    shard: &Shard,
    destinations: &[u32],
    team: Team,
) -> Result<(Shard, Transfer), Error> {
    let (rows, transfer) = move_rows(shard, destinations, None, team)?;
    let mut weights = Vec::new();
    if team.totals([shard.graph.vertex_weights().is_some().into()])? != [0] {
        weights = transfer.forward(team, |v| shard.graph.vertex_weight(v as Vertex))?;
    }
    Ok((rows.into_shard(weights), transfer))
}

/// The arcs carry the bits of `reals`, if given, in place of the graph's weights.
pub(super) fn move_rows(
    Shard { graph, halo }: &Shard,
    destinations: &[u32],
    reals: Option<&[f64]>,
    team: Team,
) -> Result<(LocalRows, Transfer), Error> {
    let (rank, size) = (team.network.rank(), team.network.size());
    let departures = Members::new(destinations, size);
    let counts = |rank| match departures.of(rank) {
        [] => Vec::new(),
        all => vec![all.len() as Word, all.iter().map(|&v| graph.degree(v) as Word).sum()],
    };
    let announced = team.deliver((0..size).map(counts).collect())?;
    let column =
        |index| announced.iter().map(move |words| words.get(index).map_or(0, |&n| n as usize));
    let (owned, arcs) = (column(0).sum(), column(1).sum());
    team.agree(check_room(owned, arcs))?;
    let transfer = Transfer { departures, arrivals: column(0).collect() };

    let mut ids = transfer.fetch(team, |v| address(rank, v))?;
    ids.extend(halo.fetch(team, |v| ids[v])?);
    let has_weights = reals.is_some() || *graph.edge_weights() != EdgeWeights::Unit;
    let weighted = team.totals([has_weights.into()])? != [0];
    let width = 1 + usize::from(weighted);
    let pack = |rank| {
        let mut words = Vec::new();
        for &v in transfer.departures.of(rank) {
            words.push(graph.degree(v) as Word);
            let mut exact = reals.map_or(&[][..], |all| &all[graph.arcs(v)]).iter();
            graph.for_each_edge(v, |u, weight| {
                let weight = exact.next().map_or(weight, |real| real.to_bits() as Word);
                words.extend(&[ids[u as usize], weight][..width]);
            });
        }
        words
    };
    let arrived = team.deliver((0..size).map(pack).collect())?;
    drop(ids);

    let mut builder = ShardBuilder::new(address(rank, 0)..address(rank, owned), arcs, weighted);
    for words in arrived {
        let mut rest = &words[..];
        while let Some((&degree, after)) = rest.split_first() {
            let row;
            (row, rest) = after.split_at(degree as usize * width);
            row.chunks(width).for_each(|arc| builder.add_arc(arc[0], arc[width - 1]));
            builder.end_row();
        }
    }
    Ok((team.agree(builder.finish(None, rank_of))?, transfer))
}
