//! One distributed multilevel cycle: coarsen, split the gathered graph, then project and refine.

use super::coarsening::coarsen;
use super::gathering::split_gathered;
use super::network::{Stage, Team};
use super::plan::Plan;
use super::shard::{Census, Shard};
use super::state::SharedState;
use partita_core::Error;

use partita_core::internal::config::{Config, Preset, Profile, Refiner, fit};
use partita_core::internal::graph::{Part, Weight};
use partita_core::internal::partition::PartLimits;
use partita_core::internal::random::Random;

pub(super) struct Cycle<'a> {
    input: &'a Shard,
    census: Census,
    plan: &'a Plan,
    part_limits: PartLimits,
    config: Config,
    /// Phases of refinement on each level. Two give each border vertex a turn on two ranks.
    phases: usize,
    /// The same stream on every rank.
    random: Random,
    team: Team<'a>,
}

impl<'a> Cycle<'a> {
    pub fn new(input: &'a Shard, plan: &'a Plan, team: Team<'a>) -> Result<Self, Error> {
        let census = input.census(team)?;
        let part_limits = PartLimits::of_total(census.weight, &plan.shares, &plan.limits);
        let profile = Profile::plain(input.shape(team)?, part_limits.k(), part_limits.imbalance());
        let (config, random) = (fit(plan.preset, &profile), Random::new(plan.seed));
        let phases = match plan.preset {
            Preset::Fast => 2,
            Preset::Strong => 6,
            _ => 4,
        };
        Ok(Self { input, census, plan, part_limits, config, phases, random, team })
    }

    /// The labels of the owned vertices. The promises are left to [`Self::finish`].
    pub fn partition(&mut self) -> Result<Vec<Part>, Error> {
        let (team, plan) = (self.team, self.plan);
        let settings = self.config.coarsening;
        let sizes = (plan.gathered, plan.limits.len());
        let mut levels =
            coarsen((self.input, self.census), settings, sizes, &mut self.random, team)?;
        let (shard, census) =
            levels.last().map_or((self.input, self.census), |last| (&last.shard, last.census));
        team.network.begin(Stage::Gather, census.vertices);
        let coarsest = Plan { limits: self.limits(levels.len(), census), ..plan.clone() };
        let mut labels = split_gathered(shard, &coarsest, team)?;
        while let Some(coarse) = levels.pop() {
            let census = levels.last().map_or(self.census, |last| last.census);
            team.network.begin(Stage::Refine, census.vertices);
            labels = coarse.project(&labels, team)?;
            if let Some(finer) = levels.last() {
                let limits = self.limits(levels.len(), census);
                let mut state = SharedState::new(&finer.shard, labels, limits, team)?;
                self.improve(&mut state)?;
                labels = state.into_labels();
            }
        }
        Ok(labels)
    }

    /// Refines labels of the input, where a slight overload does no harm.
    pub fn improve_input(&mut self, labels: Vec<Part>) -> Result<Vec<Part>, Error> {
        let mut state = SharedState::new(self.input, labels, self.plan.limits.clone(), self.team)?;
        self.improve(&mut state)?;
        Ok(state.into_labels())
    }

    /// Refines labels of the input, and keeps the promises.
    pub fn finish(&mut self, labels: Vec<Part>) -> Result<Vec<Part>, Error> {
        let wide = self.limits(0, self.census);
        let mut state = SharedState::new(self.input, labels, wide, self.team)?;
        let (exact, config) =
            (self.part_limits.limits(self.census.vertices as usize, 0.0), self.config.clone());
        if state.limits() != exact {
            self.improve(&mut state)?;
            state.set_limits(exact)?;
        }
        if state.overload() > 0 {
            self.refine(&mut state, &config.final_refiners)?;
        }
        state.rebalance(config.balancing.route, &mut self.random)?;
        state.repack()?;
        self.refine(&mut state, &config.refiners)?;
        self.refine(&mut state, &config.final_refiners)?;
        // Two ranks can each take what seems to be the last but one vertex of a part.
        state.fill_empty_parts(|part| self.part_limits.wants(part))?;
        Ok(state.into_labels())
    }

    fn limits(&self, level: usize, census: Census) -> Vec<Weight> {
        let per_part = census.vertices as f64 / self.part_limits.k() as f64;
        self.part_limits
            .limits(census.vertices as usize, self.config.balancing.slack_on(level, per_part))
    }

    fn improve(&mut self, state: &mut SharedState) -> Result<(), Error> {
        state.rebalance(self.config.balancing.route, &mut self.random)?;
        self.refine(state, &self.config.refiners.clone())
    }

    fn refine(&mut self, state: &mut SharedState, refiners: &[Refiner]) -> Result<(), Error> {
        let refiners: Vec<_> =
            refiners.iter().map(|&refiner| self.config.refinement(refiner)).collect();
        state.refine(&refiners, self.phases, &mut self.random)
    }
}
