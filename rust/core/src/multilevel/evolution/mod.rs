//! The timed search: evolution over the cycles that the presets use, after KaFFPaE (Sanders and
//! Schulz 2012). Each thread breeds on its own, so the result depends on timing.

mod population;
mod regrow;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use population::{Member, Population};
use regrow::{can_regrow, regrow};

use super::context::{Candidate, Context};
use super::cycle::Cycle;
use super::progress::Progress;
use super::tournament::{tournament, varied_start};
use crate::config::{Preset, fit};
use crate::timings::Timer;

use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::partition::Score;
use crate::random::Random;
use crate::runtime::{Event, Phase};

/// The share of the time that goes to fresh partitions. More gives variety, and leaves time for
/// fewer generations.
const FOUNDING_SHARE: f64 = 0.15;
const MOST_MEMBERS: usize = 48;
/// The members' labels together take at most about this many bytes.
const MOST_BYTES: usize = 1 << 30;
/// Of 100 children, those made by regrowing regions, and from a fresh partner. The rest are made
/// from two members.
const REGROWN: usize = 50;
const OUTBRED: usize = 10;
/// Without a new best, the host hears from the search this many times in all.
const QUIET_REPORTS: f64 = 50.0;

pub(super) struct Evolution {
    started: Instant,
    time: Duration,
    population: Mutex<Population>,
    /// The fraction and the cut of the last report.
    reported: Mutex<Option<(f64, Weight)>>,
}

impl Evolution {
    pub fn new(time: Duration) -> Self {
        Self {
            started: Instant::now(),
            time,
            population: Mutex::default(),
            reported: Mutex::default(),
        }
    }

    pub fn best(&self) -> Option<Candidate> {
        lock(&self.population).best().cloned()
    }

    /// Completes one quick partition whatever the time, then improves it until the time is up.
    pub fn run(
        &self,
        context: Context,
        given: Option<&[Part]>,
        seed: u64,
    ) -> Result<Candidate, Error> {
        let profile = context.costs.profile(context.graph, context.part_limits);
        let (fast, strong) = (&fit(Preset::Fast, &profile), &fit(Preset::Strong, &profile));
        let run = |name, context: Context| {
            let found = context.timer.time(name, |timer| {
                tournament(Context { timer, ..context }, given, seed, Progress::SILENT)
            })?;
            self.admit(context, found, true)
        };
        run("first partition", Context { config: fast, ..context })?;

        let workers = context.workers.until(self.started.checked_add(self.time));
        let evolve = || {
            run("preset", Context { workers, ..context })?;
            let alone = workers.only_if(false);
            let breeder = Context { config: strong, workers: alone, timer: Timer::OFF, ..context };
            let breed = |thread| self.breed(breeder, Random::stream(seed, thread));
            let ends =
                context.timer.time("evolution", |_| workers.map(0..workers.threads(), breed))?;
            ends.into_iter().find(|end| *end != Err(Error::Stopped)).unwrap_or(Ok(()))
        };
        match evolve() {
            Ok(()) | Err(Error::Stopped) => context.workers.check()?,
            Err(error) => return Err(error),
        }
        Ok(self.best().expect("the first partition was admitted"))
    }

    fn fraction(&self) -> f64 {
        (self.started.elapsed().as_secs_f64() / self.time.as_secs_f64()).min(0.99)
    }

    /// Ends with an error when the time is up, and without one if nothing is left to gain.
    fn breed(&self, context: Context, mut random: Random) -> Result<(), Error> {
        let most_members = MOST_MEMBERS.min(MOST_BYTES / (4 * context.graph.num_vertices())).max(2);
        loop {
            context.workers.check()?;
            let population = lock(&self.population);
            if population.best().is_some_and(|best| best.rank() == (0, Score::default())) {
                return Ok(());
            }
            let (size, fraction) = (population.size(), self.fraction());
            let founding = size < most_members && fraction < FOUNDING_SHARE;
            // As time runs out, only the better members can still catch up with the best.
            let among = (size as f64 * (1.0 - fraction)).ceil() as usize;
            let (parent, partner) =
                (population.pick(among, 2, &mut random), population.pick(size, 1, &mut random));
            drop(population);

            let cycle = Cycle::new(context, Random::new(random.bits()), Progress::SILENT);
            let (draw, own) = (random.below(100), Random::new(random.bits()));
            let child = if founding {
                varied_start(context, own)?
            } else if draw < REGROWN && can_regrow(context) {
                cycle.polish(regrow(context, parent.candidate.clone(), &mut random)?.labels)?
            } else if draw < REGROWN + OUTBRED {
                cycle.combine(&varied_start(context, own)?, &parent.candidate.labels)?
            } else {
                cycle.combine(&parent.candidate, &partner.candidate.labels)?
            };
            self.admit(context, child, founding)?;
        }
    }

    fn admit(&self, context: Context, candidate: Candidate, as_founder: bool) -> Result<(), Error> {
        let member = Member::new(context.graph, candidate);
        // Held while the host listens, so that it hears the reports in order.
        let mut reported = context.workers.lock_for_asking(&self.reported);
        let mut population = lock(&self.population);
        if as_founder {
            population.add(member)
        } else {
            population.replace(member)
        }
        let (fraction, cut) = (self.fraction(), population.best().map_or(0, |best| best.cut));
        drop(population);
        if reported.is_some_and(|last| last.1 == cut && fraction < last.0 + 1.0 / QUIET_REPORTS) {
            return Ok(());
        }
        *reported = Some((fraction, cut));
        let num_vertices = context.graph.num_vertices();
        context.workers.until(None).report(Event {
            phase: Phase::Search,
            level: 0,
            num_vertices,
            fraction,
            cut: context.costs.reportable(cut),
        })
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
