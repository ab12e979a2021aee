//! Refining and rebalancing in phases. Each phase divides the parts' room and spare weight among
//! the ranks, runs the engine on each shard, and exchanges the moves.

use super::network::Word;
use super::state::{Claims, SharedState};
use partita_core::Error;
use partita_core::internal::graph::{Part, Weight};
use partita_core::internal::random::Random;
use partita_core::internal::refinement::{
    Refinement, Route, Scratch, hops_between, rebalance, relay,
};

const MOST_REBALANCING_PHASES: usize = 40;
/// Rebalancing ends after this many phases in a row that bring no progress.
const FRUITLESS_PHASES: usize = 4;
/// A vertex that must move claims this many times as much as one that only may.
pub(super) const URGENCY: Word = 16;

impl SharedState<'_> {
    /// Of two neighbouring ranks, only one moves the vertices along their border in a phase, so no
    /// two moves spoil each other. They take turns.
    pub fn refine(
        &mut self,
        refiners: &[&dyn Refinement],
        phases: usize,
        mut scratch: Scratch,
        random: &mut Random,
    ) -> Result<(), Error> {
        let (team, size) = (self.team, self.shard.graph.size());
        let (rank, mut turns) = (team.network.rank(), Vec::new());
        for phase in 0..if refiners.is_empty() { 0 } else { phases } {
            if phase % 2 == 0 {
                turns = random.permutation(team.network.size());
            }
            self.freeze(|peer| (turns[peer] > turns[rank]) == (phase % 2 == 0));
            self.deal_both_sides(self.claims_of_borders(), random)?;
            let (state, random) = (&mut self.local, &mut Random::stream(random.bits(), rank));
            if self.shard.halo.owned > 0 {
                team.work(size, |workers| {
                    let mut refiners = refiners.iter();
                    refiners.try_for_each(|each| each.improve(state, &mut scratch, random, workers))
                })?;
            }
            self.synchronize()?;
        }
        self.freeze(|_| false);
        Ok(())
    }

    /// Each vertex that may move claims what its best move would use, or would mend.
    fn claims_of_borders(&self) -> Claims {
        let (rooms, spares) = (self.rooms(), self.spares());
        let mut claims = Claims::none(rooms.len());
        for (from, entry) in self.movable() {
            let (from, to) = (from as usize, entry.target as usize);
            claims.rooms[to] += Word::from(rooms[to] >= 0);
            claims.rooms[from] += Word::from(rooms[from] < 0);
            claims.spares[from] += Word::from(spares[from] >= 0);
            claims.spares[to] += Word::from(spares[to] < 0);
        }
        claims
    }

    /// Lowers the overload, and then the underload, as far as single moves can.
    pub fn rebalance(&mut self, route: Route, random: &mut Random) -> Result<(), Error> {
        if route == Route::Relay {
            self.repeat(Self::relay, Self::overload, random)?;
        }
        self.repeat(Self::send_direct, Self::overload, random)?;
        self.fill(route, random)
    }

    /// Repeats a phase for as long as it lowers the `debt`.
    pub fn repeat(
        &mut self,
        phase: fn(&mut Self, &mut Random) -> Result<(), Error>,
        debt: fn(&Self) -> Weight,
        random: &mut Random,
    ) -> Result<(), Error> {
        let (mut least, mut fruitless) = (debt(self), 0);
        for _ in 0..MOST_REBALANCING_PHASES {
            if debt(self) == 0 || fruitless == FRUITLESS_PHASES {
                break;
            }
            phase(self, random)?;
            self.synchronize()?;
            fruitless = if debt(self) < least { 0 } else { fruitless + 1 };
            least = least.min(debt(self));
        }
        Ok(())
    }

    /// The pairs of parts between which some rank can move a vertex, as senders and targets.
    pub fn borders(&self) -> Result<(Vec<Part>, Vec<Part>), Error> {
        let pair = |from: Part, to: Part| Word::from(from) << 32 | Word::from(to);
        let mut borders: Vec<Word> =
            self.movable().map(|(part, entry)| pair(part, entry.target)).collect();
        borders.sort_unstable();
        borders.dedup();
        let borders = self.team.network.gather(borders)?.into_iter().flatten();
        Ok(borders.map(|pair| ((pair >> 32) as Part, pair as Part)).unzip())
    }

    pub fn average_weight(&self) -> Result<Weight, Error> {
        let census = self.shard.census(self.team)?;
        Ok((census.weight / census.vertices).max(1))
    }

    /// Passes surplus weight from neighbour to neighbour, along the borders of all ranks.
    fn relay(&mut self, random: &mut Random) -> Result<(), Error> {
        let ((senders, targets), rooms) = (self.borders()?, self.rooms());
        let hops = hops_between(&senders, &targets, rooms, self.average_weight()?);
        let mut claims = vec![0; rooms.len()];
        for (from, entry) in self.movable() {
            let (from, to) = (from as usize, entry.target as usize);
            if hops[to] < hops[from] {
                claims[from] += Word::from(rooms[from] < 0);
                claims[to] +=
                    Word::from(rooms[to] >= 0) * if rooms[from] < 0 { URGENCY } else { 1 };
            }
        }
        self.deal(claims, random)?;
        let state = &mut self.local;
        if self.shard.halo.owned > 0 {
            self.team.work(0, |workers| relay(state, &hops, workers))?;
        }
        Ok(())
    }

    /// A rank sheds its share of each surplus, and gets room in proportion to all that it sheds.
    fn send_direct(&mut self, random: &mut Random) -> Result<(), Error> {
        let surpluses = self.rooms().iter().map(|&room| room.min(0));
        let shed = self.portions(surpluses, self.held().to_vec(), random)?;
        let claims = vec![-shed.iter().sum::<Weight>(); shed.len()];
        let taken = self.portions(self.rooms().iter().map(|&room| room.max(0)), claims, random)?;
        self.allow(&shed.iter().zip(taken).map(|(shed, taken)| shed + taken).collect::<Vec<_>>());
        let state = &mut self.local;
        self.team.work(0, |workers| rebalance(state, Route::Direct, workers))
    }
}
