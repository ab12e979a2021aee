//! A partition of one level, of which each rank holds its shard's [`State`].
//!
//! Ranks move vertices at the same time. So that no part overflows, its room is dealt out among
//! them first, and each refines under limits of its own.

use super::network::{Team, Word};
use super::shard::Shard;
use partita_core::Error;
use partita_core::internal::graph::{Part, Weight};
use partita_core::internal::partition::{GainEntry, Move, State};
use partita_core::internal::random::Random;

pub(super) struct SharedState<'a> {
    pub shard: &'a Shard,
    pub local: State<'a>,
    pub team: Team<'a>,
    /// The limit of each part, and the room left in it, over all ranks.
    limits: Vec<Weight>,
    rooms: Vec<Weight>,
    /// The weight of each part's owned vertices.
    held: Vec<Weight>,
}

impl<'a> SharedState<'a> {
    /// `labels` are those of the owned vertices.
    pub fn new(
        shard: &'a Shard,
        labels: Vec<Part>,
        limits: Vec<Weight>,
        team: Team<'a>,
    ) -> Result<Self, Error> {
        let (graph, labels) = (&shard.graph, shard.halo.complete(team, labels)?);
        let local =
            team.work(graph.size(), |workers| State::new(graph, labels, limits.clone(), workers))?;
        let mut state = Self { shard, local, team, limits, rooms: Vec::new(), held: Vec::new() };
        state.freeze(|_| false);
        state.weigh()?;
        Ok(state)
    }

    pub fn labels(&self) -> &[Part] {
        &self.local.labels()[..self.shard.halo.owned]
    }

    pub fn into_labels(self) -> Vec<Part> {
        let mut labels = self.local.into_labels();
        labels.truncate(self.shard.halo.owned);
        labels
    }

    pub fn limits(&self) -> &[Weight] {
        &self.limits
    }

    pub fn set_limits(&mut self, limits: Vec<Weight>) -> Result<(), Error> {
        self.limits = limits;
        self.weigh()
    }

    pub fn rooms(&self) -> &[Weight] {
        &self.rooms
    }

    pub fn held(&self) -> &[Weight] {
        &self.held
    }

    pub fn overload(&self) -> Weight {
        self.rooms.iter().map(|&room| (-room).max(0)).sum()
    }

    /// Keeps the ghosts from moving, and also the vertices beside each rank to which this one
    /// `yields`.
    pub fn freeze(&mut self, yields: impl Fn(usize) -> bool) {
        let halo = &self.shard.halo;
        let mut frozen = vec![false; halo.owned];
        frozen.resize(self.shard.graph.num_vertices(), true);
        let waiting = halo.peers.iter().filter(|peer| yields(peer.rank));
        waiting.flat_map(|peer| &peer.sends).for_each(|&v| frozen[v as usize] = true);
        self.local.freeze(frozen);
    }

    /// The vertices on a border that may move, each with its part.
    pub fn movable(&self) -> impl Iterator<Item = (Part, &GainEntry)> {
        let entries = self.local.boundary().entries().iter();
        entries
            .filter(|entry| entry.best > 0 && self.local.is_free(entry.vertex))
            .map(|entry| (self.local.part(entry.vertex), entry))
    }

    /// This rank's piece of each of `amounts`, in proportion to its claim. The pieces add up, and
    /// the seed, which is the same on all ranks, decides who gets what is left by rounding.
    pub fn portions(
        &self,
        amounts: impl Iterator<Item = Weight>,
        claims: Vec<Word>,
        random: &mut Random,
    ) -> Result<Vec<Weight>, Error> {
        let totals = self.team.network.sum(claims.clone())?;
        let before = self.team.network.sum_before(claims.clone())?;
        let portion = |(part, amount): (usize, Weight)| {
            let total = totals[part].max(1) as u128;
            let luck = u128::from(random.bits()) % total;
            let up_to =
                |claim: Word| (amount.unsigned_abs() as u128 * claim as u128 + luck) / total;
            (up_to(before[part] + claims[part]) - up_to(before[part])) as Weight * amount.signum()
        };
        Ok(amounts.enumerate().map(portion).collect())
    }

    /// Lets each part grow on this rank by its entry of `rooms`, or asks it to shrink.
    pub fn allow(&mut self, rooms: &[Weight]) {
        let (loads, total) = (self.local.part_weights(), self.shard.graph.total_weight());
        let limit = |(part, &room)| loads.weight(part).saturating_add(room).clamp(0, total);
        let limits = loads.parts().zip(rooms).map(limit);
        self.local.set_limits(limits.collect::<Vec<_>>());
    }

    /// Deals out each part's room, or its surplus, by the ranks' `claims` on it.
    pub fn deal(&mut self, claims: Vec<Word>, random: &mut Random) -> Result<(), Error> {
        let rooms = self.portions(self.rooms.iter().copied(), claims, random)?;
        self.allow(&rooms);
        Ok(())
    }

    /// Tells the other ranks of this one's moves, and hears of theirs.
    pub fn synchronize(&mut self) -> Result<(), Error> {
        let labels = self.shard.halo.fetch(self.team, |v| self.local.labels()[v].into())?;
        for (vertex, label) in self.shard.ghosts().zip(labels) {
            self.local.apply(Move { vertex, to: label as Part });
        }
        self.weigh()
    }

    fn weigh(&mut self) -> Result<(), Error> {
        let loads = self.local.part_weights();
        self.held = loads.parts().map(|part| loads.weight(part)).collect();
        for ghost in self.shard.ghosts() {
            self.held[self.local.part(ghost) as usize] -= self.shard.graph.vertex_weight(ghost);
        }
        let weights = self.team.network.sum(self.held.clone())?;
        self.rooms =
            self.limits.iter().zip(weights).map(|(limit, weight)| limit - weight).collect();
        Ok(())
    }
}
