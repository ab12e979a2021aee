//! The end of a cycle. The constraints bind the input alone, so they are enforced here.

use super::context::{Candidate, Context};
use super::cost_model::Stage;
use super::cycle::{Cycle, obey_fixed};
use crate::error::Error;
use crate::graph::Part;
use crate::initial::Blocks;
use crate::partition::{State, split_parts};
use crate::refinement::{end_contacts, fill_empty_parts, repack};

impl<'a> Cycle<'a> {
    /// Repairs and refines `labels` on the input alone. The rank does not rise, except to fill an
    /// empty part or to put a fixed vertex in its place.
    pub fn polish(mut self, mut labels: Vec<Part>) -> Result<Candidate, Error> {
        let Context { graph, part_limits, workers, .. } = self.context;
        obey_fixed(graph, &mut labels);
        let bounds = Blocks::complete(part_limits).bounds(graph, 0.0);
        let mut state = State::new(graph, labels, bounds, workers)?;
        // For the plain cut no step of the finish can make things worse.
        let start = if self.context.is_plain() { None } else { self.as_candidate(&mut state) };
        self.place_parts(&mut state)?;
        let finished = self.timed("finishing", |cycle| cycle.finish(state))?;
        Ok(start.filter(|start| start.rank() < finished.rank()).unwrap_or(finished))
    }

    pub fn finish<'g>(&mut self, mut state: State<'g>) -> Result<Candidate, Error>
    where
        'a: 'g,
    {
        let Context { config, costs, contiguous, workers, .. } = self.context;
        self.enforce_balance(&mut state)?;
        if !costs.is_volume() || config.refine_cut_first {
            self.run_refiners(&config.refiners, &mut state)?;
        }
        self.run_refiners(&config.final_refiners, &mut state)?;
        let strays = match contiguous {
            true => self.timed("contiguity", |cycle| cycle.make_contiguous(&mut state))?,
            false => 0,
        };
        if costs.is_volume() {
            costs.set_prices(&mut state, Stage::Finest);
            self.timed("volume", |cycle| cycle.run_refiner(&config.volume_fm, &mut state))?;
        }
        if costs.fewer_neighbors {
            self.timed("contacts", |_| end_contacts(&mut state, workers))?;
            self.run_refiners(&config.refiners, &mut state)?;
        }
        let (score, cut) = (costs.score(&mut state), state.cut());
        Ok(Candidate { strays, score, cut, labels: state.into_labels() })
    }

    /// Tries the means that cost least cut first, and ends with those that cannot fail.
    fn enforce_balance(&mut self, state: &mut State) -> Result<(), Error> {
        let Context { part_limits, config, workers, .. } = self.context;
        if state.score().imbalance() != (0, 0) {
            self.run_refiners(&config.final_refiners, state)?;
        }
        self.rebalance(state)?;
        let rebalanced = state.score();
        if !state.is_guarded() {
            repack(state, workers)?;
        }
        fill_empty_parts(state, |part| part_limits.wants(part));
        if state.score() != rebalanced && state.score().underload > 0 {
            self.rebalance(state)?;
        }
        Ok(())
    }

    /// The state as it is, unless a part is empty or in pieces that should be connected.
    fn as_candidate<'g>(&self, state: &mut State<'g>) -> Option<Candidate>
    where
        'a: 'g,
    {
        let Context { graph, part_limits, costs, contiguous, .. } = self.context;
        let weights = state.part_weights();
        let broken = weights.parts().any(|part| weights.size(part) == 0 && part_limits.wants(part))
            || contiguous && !split_parts(graph, state.labels()).is_empty();
        let (cut, labels) = (state.cut(), state.labels().to_vec());
        (!broken).then(|| Candidate { strays: 0, score: costs.score(state), cut, labels })
    }
}
