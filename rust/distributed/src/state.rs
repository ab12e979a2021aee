//! A partition of one level, of which each rank holds its shard's [`State`].
//!
//! Ranks move vertices at the same time. So that no part overflows or runs short, its room and its
//! spare weight are dealt out among them first, and each refines under bounds of its own.

use super::network::{Team, Word};
use super::shard::Shard;
use partita_core::Error;
use partita_core::internal::graph::{Part, Weight};
use partita_core::internal::partition::{Bounds, GainEntry, Move, State};
use partita_core::internal::random::Random;

pub(super) struct SharedState<'a> {
    pub shard: &'a Shard,
    pub local: State<'a>,
    pub team: Team<'a>,
    /// The bounds of each part, and how far it is from the upper and the lower one, over all ranks.
    bounds: Bounds,
    rooms: Vec<Weight>,
    spares: Vec<Weight>,
    /// The weight of each part's owned vertices.
    held: Vec<Weight>,
}

/// How much use this rank has for each part's room, and for its spare weight.
pub(super) struct Claims {
    pub rooms: Vec<Word>,
    pub spares: Vec<Word>,
}

impl Claims {
    pub fn none(k: usize) -> Self {
        Self { rooms: vec![0; k], spares: vec![0; k] }
    }
}

impl<'a> SharedState<'a> {
    /// `labels` are those of the owned vertices.
    pub fn new(
        shard: &'a Shard,
        labels: Vec<Part>,
        bounds: Bounds,
        team: Team<'a>,
    ) -> Result<Self, Error> {
        let (graph, labels) = (&shard.graph, shard.halo.complete(team, labels)?);
        let local = team.work(graph.size(), |workers| {
            State::new(graph, labels, bounds.most.clone(), workers)
        })?;
        let (rooms, spares, held) = Default::default();
        let mut state = Self { shard, local, team, bounds, rooms, spares, held };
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
        &self.bounds.most
    }

    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub fn set_bounds(&mut self, bounds: Bounds) -> Result<(), Error> {
        self.bounds = bounds;
        self.weigh()
    }

    pub fn rooms(&self) -> &[Weight] {
        &self.rooms
    }

    pub fn spares(&self) -> &[Weight] {
        &self.spares
    }

    pub fn held(&self) -> &[Weight] {
        &self.held
    }

    pub fn overload(&self) -> Weight {
        self.rooms.iter().map(|&room| (-room).max(0)).sum()
    }

    pub fn underload(&self) -> Weight {
        self.spares.iter().map(|&spare| (-spare).max(0)).sum()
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

    /// Lets each part grow on this rank by its entry of `rooms`, or asks it to shrink. It sets no
    /// lower bounds.
    pub fn allow(&mut self, rooms: &[Weight]) {
        let most = self.local_weights_after(rooms.iter().copied());
        self.local.set_limits(most);
    }

    /// As [`Self::allow`], and lets each part shrink by its entry of `spares`, or asks it to grow.
    pub fn allow_both_sides(&mut self, rooms: &[Weight], spares: &[Weight]) {
        let most = self.local_weights_after(rooms.iter().copied());
        let least = self.local_weights_after(spares.iter().map(|&spare| -spare));
        self.local.set_limits(Bounds { least, most });
    }

    fn local_weights_after(&self, changes: impl Iterator<Item = Weight>) -> Vec<Weight> {
        let (loads, total) = (self.local.part_weights(), self.shard.graph.total_weight());
        let after = |(part, change)| loads.weight(part).saturating_add(change).clamp(0, total);
        loads.parts().zip(changes).map(after).collect()
    }

    /// Deals out each part's room, or its surplus, by the ranks' `claims` on it.
    pub fn deal(&mut self, claims: Vec<Word>, random: &mut Random) -> Result<(), Error> {
        let rooms = self.portions(self.rooms.iter().copied(), claims, random)?;
        self.allow(&rooms);
        Ok(())
    }

    /// As [`Self::deal`], and also each part's spare weight, or its shortfall. A rank that must
    /// make up a shortfall gets the room for it, and one that must shed a surplus may spare it.
    pub fn deal_both_sides(&mut self, claims: Claims, random: &mut Random) -> Result<(), Error> {
        if self.bounds.least.iter().all(|&least| least == 0) {
            return self.deal(claims.rooms, random);
        }
        let margins = || self.rooms.iter().copied().zip(self.spares.iter().copied());
        let rooms = margins().map(|(room, spare)| room + spare.min(0));
        let spares = margins().map(|(room, spare)| spare + room.min(0));
        let claims = [claims.rooms, claims.spares].concat();
        let dealt = self.portions(rooms.chain(spares), claims, random)?;
        let (rooms, spares) = dealt.split_at(self.rooms.len());
        let own = |(&room, &spare): (&Weight, &Weight)| (room - spare.min(0), spare - room.min(0));
        let (rooms, spares): (Vec<_>, Vec<_>) = rooms.iter().zip(spares).map(own).unzip();
        self.allow_both_sides(&rooms, &spares);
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
            self.limits().iter().zip(&weights).map(|(limit, weight)| limit - weight).collect();
        self.spares =
            weights.iter().zip(&self.bounds.least).map(|(weight, least)| weight - least).collect();
        Ok(())
    }
}
