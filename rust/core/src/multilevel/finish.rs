//! The end of a cycle. The promises bind the input alone, so they are kept here.

use super::cycle::{Candidate, Context, Cycle};
use super::rules::Stage;
use crate::error::Error;
use crate::partition::{State, split_parts};
use crate::refinement::{
    Refiner, connect, end_contacts, fill_empty_parts, place, rebalance, repack,
};

/// Tries at balance by moves that cut parts apart, after each of which the pieces are joined again.
const MOST_RECONNECTIONS: usize = 12;
/// They end after this many in a row that hardly lower the overload.
const FRUITLESS_RECONNECTIONS: usize = 4;

impl<'a> Cycle<'a> {
    pub(super) fn finish<'g>(&mut self, mut state: State<'g>) -> Result<Candidate, Error>
    where
        'a: 'g,
    {
        let Context { part_limits, config, rules, workers, .. } = self.context;
        if state.part_weights().overload() > 0 {
            self.run(&config.final_refiners, &mut state)?;
        }
        rebalance(&mut state, config.route, workers)?;
        repack(&mut state, workers)?;
        fill_empty_parts(&mut state, |part| part_limits.wants(part));
        // Where moves are cheap to price, a search for the cut would only spend the volume's time.
        if rules.volume == 0 || config.refines_cut_first {
            self.run(&config.refiners, &mut state)?;
        }
        self.run(&config.final_refiners, &mut state)?;
        let strays = if rules.contiguous { self.make_contiguous(&mut state)? } else { 0 };
        if rules.volume > 0 {
            rules.set_prices(&mut state, Stage::Finest);
            self.run(&[Refiner::Fm(config.volume_fm)], &mut state)?;
        }
        if rules.fewer_neighbors {
            end_contacts(&mut state, workers)?;
            self.run(&config.refiners, &mut state)?;
        }
        Ok(Candidate {
            strays,
            score: rules.score(&mut state),
            cut: state.cut(),
            labels: state.into_labels(),
        })
    }

    /// The state as it is, if it leaves no part empty.
    pub(super) fn judge<'g>(&self, state: &mut State<'g>) -> Option<Candidate>
    where
        'a: 'g,
    {
        let (Context { graph, part_limits, rules, .. }, part_weights) =
            (self.context, state.part_weights());
        let broken = part_weights
            .parts()
            .any(|part| part_weights.size(part) == 0 && part_limits.wants(part))
            || rules.contiguous && !split_parts(graph, state.labels()).is_empty();
        let (cut, labels) = (state.cut(), state.labels().to_vec());
        (!broken).then(|| Candidate { strays: 0, score: rules.score(state), cut, labels })
    }

    pub(super) fn place(&self, state: &mut State) -> Result<(), Error> {
        place(state, &|a, b| self.context.part_limits.are_alike(a, b), self.context.workers)
    }

    /// Leaves the state guarded, and returns the number of pieces that could not be joined.
    fn make_contiguous(&mut self, state: &mut State) -> Result<usize, Error> {
        let (Context { config, workers, .. }, before) = (self.context, state.score());
        let mut strays = self.reconnect(state)?;
        if state.score() == before && before.overload == 0 {
            return Ok(strays);
        }
        let mut best = ((strays, state.score()), state.labels().to_vec());
        let mut fruitless = 0;
        for _ in 0..MOST_RECONNECTIONS {
            if state.part_weights().overload() == 0 || fruitless == FRUITLESS_RECONNECTIONS {
                break;
            }
            fruitless += 1;
            state.guard_connections(false);
            self.improve(state)?;
            strays = self.reconnect(state)?;
            if (strays, state.score()) < best.0 {
                let overload = best.0.1.overload;
                fruitless *=
                    usize::from(state.part_weights().overload() > overload - overload / 16);
                best = ((strays, state.score()), state.labels().to_vec());
            }
        }
        state.relabel(&best.1);
        self.run(&config.refiners, state)?;
        rebalance(state, config.route, workers)?;
        Ok(best.0.0)
    }

    fn reconnect(&mut self, state: &mut State) -> Result<usize, Error> {
        let Context { part_limits, config, workers, .. } = self.context;
        let strays = connect(state, true, workers)?;
        state.guard_connections(true);
        fill_empty_parts(state, |part| part_limits.wants(part));
        rebalance(state, config.route, workers)?;
        Ok(strays)
    }
}
