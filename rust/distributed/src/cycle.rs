//! One distributed multilevel cycle: coarsen, split the gathered graph, then project and refine.

use super::coarsening::{CoarseningPlan, coarsen};
use super::gathering::split_gathered;
use super::network::{Team, TrafficStage};
use super::options::DistributedOptions;
use super::shard::{Census, Shard};
use super::state::SharedState;
use partita_core::Error;
use partita_core::internal::config::{Config, Preset, Profile, Refiner, fit};
use partita_core::internal::graph::Part;
use partita_core::internal::partition::{Bounds, PartLimits};
use partita_core::internal::random::Random;
use partita_core::internal::refinement::Scratch;

pub(super) struct DistributedCycle<'a> {
    input: &'a Shard,
    census: Census,
    options: &'a DistributedOptions,
    part_limits: PartLimits,
    config: Config,
    /// Phases of refinement on each level. Two give each border vertex a turn on two ranks.
    phases: usize,
    /// The same stream on every rank.
    random: Random,
    team: Team<'a>,
}

impl<'a> DistributedCycle<'a> {
    pub fn new(
        input: &'a Shard,
        options: &'a DistributedOptions,
        team: Team<'a>,
    ) -> Result<Self, Error> {
        let census = input.census(team)?;
        let part_limits = options.part_limits(census.weight);
        let profile = Profile::plain(input.shape(team)?, part_limits.k(), part_limits.imbalance());
        let (config, random) = (fit(options.preset, &profile), Random::new(options.seed));
        let phases = match options.preset {
            Preset::Fast => 2,
            Preset::Strong => 6,
            _ => 4,
        };
        Ok(Self { input, census, options, part_limits, config, phases, random, team })
    }

    /// The labels of the owned vertices. [`Self::finish`] makes them balanced.
    pub fn partition(&mut self) -> Result<Vec<Part>, Error> {
        let (team, options) = (self.team, self.options);
        let coarsening = CoarseningPlan {
            clustering: self.config.coarsening,
            gathered: options.gathered,
            k: options.limits.len(),
        };
        let mut levels = coarsen(self.input, self.census, coarsening, &mut self.random, team)?;
        let (shard, census) =
            levels.last().map_or((self.input, self.census), |last| (&last.shard, last.census));
        team.network.begin(TrafficStage::Gather, census.vertices);
        let Bounds { least, most } = self.bounds(levels.len(), census);
        let coarsest = DistributedOptions { limits: most, least, ..options.clone() };
        let mut labels = split_gathered(shard, &coarsest, team)?;
        while let Some(coarse) = levels.pop() {
            let census = levels.last().map_or(self.census, |last| last.census);
            team.network.begin(TrafficStage::Refine, census.vertices);
            labels = coarse.project(&labels, team)?;
            if let Some(finer) = levels.last() {
                let bounds = self.bounds(levels.len(), census);
                let mut state = SharedState::new(&finer.shard, labels, bounds, team)?;
                self.improve(&mut state)?;
                labels = state.into_labels();
            }
        }
        Ok(labels)
    }

    /// Refines labels of the input, where a slight overload does no harm.
    pub fn improve_input(&mut self, labels: Vec<Part>) -> Result<Vec<Part>, Error> {
        let mut state = SharedState::new(self.input, labels, self.options.bounds(), self.team)?;
        self.improve(&mut state)?;
        Ok(state.into_labels())
    }

    /// Refines labels of the input, meets the bounds, and fills the empty parts.
    pub fn finish(&mut self, labels: Vec<Part>) -> Result<Vec<Part>, Error> {
        let wide = self.bounds(0, self.census);
        let mut state = SharedState::new(self.input, labels, wide, self.team)?;
        let (exact, config) =
            (self.part_limits.bounds(self.census.vertices as usize, 0.0), self.config.clone());
        if *state.bounds() != exact {
            self.improve(&mut state)?;
            state.set_bounds(exact)?;
        }
        if state.overload() > 0 || state.underload() > 0 {
            self.refine(&mut state, &config.final_refiners)?;
        }
        state.rebalance(config.balancing.route, &mut self.random)?;
        if state.overload() > 0 {
            state.repack()?;
            state.fill(config.balancing.route, &mut self.random)?;
        }
        state.top_up(&mut self.random)?;
        self.refine(&mut state, &config.refiners)?;
        self.refine(&mut state, &config.final_refiners)?;
        // Two ranks can empty a part together, each believing that the other's vertex stays.
        state.fill_empty_parts(|part| self.part_limits.wants(part))?;
        state.top_up(&mut self.random)?;
        Ok(state.into_labels())
    }

    fn bounds(&self, level: usize, census: Census) -> Bounds {
        let per_part = census.vertices as f64 / self.part_limits.k() as f64;
        self.part_limits
            .bounds(census.vertices as usize, self.config.balancing.slack_on(level, per_part))
    }

    fn improve(&mut self, state: &mut SharedState) -> Result<(), Error> {
        state.rebalance(self.config.balancing.route, &mut self.random)?;
        self.refine(state, &self.config.refiners.clone())
    }

    fn refine(&mut self, state: &mut SharedState, refiners: &[Refiner]) -> Result<(), Error> {
        let refiners: Vec<_> =
            refiners.iter().map(|&refiner| self.config.refinement(refiner)).collect();
        state.refine(
            &refiners,
            self.phases,
            Scratch::for_input(&self.input.graph),
            &mut self.random,
        )
    }
}
