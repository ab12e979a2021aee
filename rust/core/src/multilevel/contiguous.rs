//! Makes the parts of the input connected, and then as balanced as that allows.

use super::context::Context;
use super::cycle::Cycle;
use crate::error::Error;
use crate::partition::State;
use crate::refinement::{connect, fill_empty_parts, pass_branches};

/// Tries at balance by moves that may cut parts apart, after each of which the pieces are joined.
const MOST_RECONNECTIONS: usize = 12;
/// They end after this many in a row that hardly lower the imbalance.
const FRUITLESS_RECONNECTIONS: usize = 4;
/// So many of them also pass branches, which cost most where nothing helps.
const RECONNECTIONS_WITH_BRANCHES: usize = 3;

impl Cycle<'_> {
    /// Joins the stray pieces of a level and guards it, if the parts are to stay connected
    /// throughout.
    pub fn keep_connected(&mut self, state: &mut State) -> Result<(), Error> {
        let Context { workers, timer, .. } = self.context;
        if self.context.stays_connected() {
            timer.time("contiguity", |_| connect(state, false, workers))?;
            state.guard_contiguity(true);
        }
        Ok(())
    }

    /// Leaves the state guarded, and returns the number of pieces that could not be joined.
    pub fn make_contiguous(&mut self, state: &mut State) -> Result<usize, Error> {
        let before = state.score();
        let strays = self.reconnect(state)?;
        self.pass_branches(state)?;
        if state.score() == before && before.imbalance() == (0, 0) {
            return Ok(strays);
        }
        let (mut best, mut best_labels) = ((strays, state.score()), state.labels().to_vec());
        let (first, mut fruitless) = (best, 0);
        for attempt in 0..MOST_RECONNECTIONS {
            if state.score().imbalance() == (0, 0) || fruitless == FRUITLESS_RECONNECTIONS {
                break;
            }
            fruitless += 1;
            state.guard_contiguity(false);
            self.improve(state)?;
            let strays = self.reconnect(state)?;
            // Wedges fall apart without the guard, and branches cannot make up for that.
            if attempt < RECONNECTIONS_WITH_BRANCHES && !self.context.stays_connected() {
                self.pass_branches(state)?;
            }
            let rank = (strays, state.score());
            if rank < best {
                let [now, before] = [rank.1, best.1].map(|score| score.overload + score.underload);
                if now <= before - before / 16 {
                    fruitless = 0;
                }
                (best, best_labels) = (rank, state.labels().to_vec());
            }
        }
        state.relabel(&best_labels);
        if best < first {
            self.pass_branches(state)?;
        }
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

    fn pass_branches(&mut self, state: &mut State) -> Result<(), Error> {
        let Context { workers, timer, .. } = self.context;
        timer.time("branches", |_| pass_branches(state, &mut self.random, workers))
    }
}
