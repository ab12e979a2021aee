//! One distributed multilevel cycle: coarsen, split the gathered graph, then project and refine.

use super::coarsening::coarsen;
use super::gathering::split_gathered;
use super::network::{Stage, Team};
use super::plan::Plan;
use super::shard::{Census, Shard};
use super::state::SharedState;
use partita_core::Error;
use partita_core::internal::coarsening::Grouping;
use partita_core::internal::graph::{Part, Weight};
use partita_core::internal::multilevel::Config;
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
        let config = Config::for_limits(plan.preset, input.shape(team)?, &part_limits);
        let (phases, random) = (plan.preset.pick(2, 4, 6), Random::new(plan.seed));
        Ok(Self { input, census, plan, part_limits, config, phases, random, team })
    }

    /// The labels of the owned vertices. The promises are left to [`Self::finish`].
    pub fn partition(&mut self) -> Result<Vec<Part>, Error> {
        let (team, plan) = (self.team, self.plan);
        let Grouping::Clusters(settings) = self.config.grouping else {
            unreachable!("every preset clusters")
        };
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
            state.refine(&config.final_refiners, self.phases, &mut self.random)?;
        }
        state.rebalance(config.route, &mut self.random)?;
        state.repack()?;
        state.refine(&config.refiners, self.phases, &mut self.random)?;
        state.refine(&config.final_refiners, self.phases, &mut self.random)?;
        // Two ranks can each take what seems to be the last but one vertex of a part.
        state.fill_empty_parts(|part| self.part_limits.wants(part))?;
        Ok(state.into_labels())
    }

    fn limits(&self, level: usize, census: Census) -> Vec<Weight> {
        let per_part = census.vertices as f64 / self.part_limits.k() as f64;
        self.part_limits.limits(census.vertices as usize, self.config.slack_on(level, per_part))
    }

    fn improve(&mut self, state: &mut SharedState) -> Result<(), Error> {
        state.rebalance(self.config.route, &mut self.random)?;
        state.refine(&self.config.refiners, self.phases, &mut self.random)
    }
}
