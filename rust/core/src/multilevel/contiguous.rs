//! Makes the parts of the input connected, and then as balanced as that allows.

use super::context::Context;
use super::cycle::Cycle;
use crate::error::Error;
use crate::partition::State;
use crate::refinement::{connect, fill_empty_parts};

/// Tries at balance by moves that may cut parts apart, after each of which the pieces are joined.
const MOST_RECONNECTIONS: usize = 12;
/// They end after this many in a row that hardly lower the overload.
const FRUITLESS_RECONNECTIONS: usize = 4;

impl Cycle<'_> {
    /// Leaves the state guarded, and returns the number of pieces that could not be joined.
    pub fn make_contiguous(&mut self, state: &mut State) -> Result<usize, Error> {
        let before = state.score();
        let strays = self.reconnect(state)?;
        if state.score() == before && before.overload == 0 {
            return Ok(strays);
        }
        let (mut best, mut best_labels) = ((strays, state.score()), state.labels().to_vec());
        let mut fruitless = 0;
        for _ in 0..MOST_RECONNECTIONS {
            if state.score().overload == 0 || fruitless == FRUITLESS_RECONNECTIONS {
                break;
            }
            fruitless += 1;
            state.guard_contiguity(false);
            self.improve(state)?;
            let rank = (self.reconnect(state)?, state.score());
            if rank < best {
                if rank.1.overload <= best.1.overload - best.1.overload / 16 {
                    fruitless = 0;
                }
                (best, best_labels) = (rank, state.labels().to_vec());
            }
        }
        state.relabel(&best_labels);
        self.run_refiners(&self.context.config.refiners, state)?;
        self.rebalance(state)?;
        Ok(best.0)
    }

    fn reconnect(&mut self, state: &mut State) -> Result<usize, Error> {
        let Context { part_limits, workers, .. } = self.context;
        let strays = connect(state, true, workers)?;
        state.guard_contiguity(true);
        fill_empty_parts(state, |part| part_limits.wants(part));
        self.rebalance(state)?;
        Ok(strays)
    }
}
