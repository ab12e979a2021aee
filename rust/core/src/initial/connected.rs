//! Turns a bisection into one whose sides are connected. Under several weights a free bisection
//! gives each side a piece of every zone, and no later repair can join those and stay balanced.

use super::bisection::BisectionProblem;
use super::sweep::Layout;
use super::zones::Zones;
use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::partition::{Score, State};
use crate::random::Random;
use crate::refinement::{Fm, Refinement, Route, Scratch, connect, rebalance};
use crate::runtime::Workers;

/// A bisection is given up if joining its pieces overloads it by this share of the weight. More
/// spends time on repairs that rarely win.
const HOPELESS_OVERLOAD: f64 = 0.03;
/// A connected bisection with a penalty under this needs no rival.
const HARMLESS_PENALTY: f64 = 1.05;

pub(super) struct Connector<'a> {
    pub problem: BisectionProblem<'a>,
    /// How many parts each side stands for.
    pub parts: [usize; 2],
    pub fm: &'a Fm,
    pub workers: Workers<'a>,
}

impl Connector<'_> {
    /// The better of `free` and a sweep cut, once each is connected, rebalanced and refined. The
    /// cost in its score includes the penalty for narrow necks.
    pub fn run(&self, free: Vec<Part>, random: &mut Random) -> Result<(Score, Vec<Part>), Error> {
        let (BisectionProblem { graph, halves, .. }, workers) = (self.problem, self.workers);
        let (zones, scratch) = (Zones::new(graph), &mut Scratch::default());
        let penalty = |state: &State| zones.penalty(state.labels(), self.parts);
        let rated = |state: &State| {
            let cost = (state.cut() as f64 * penalty(state)) as Weight;
            (Score { cost, ..state.score() }, state.labels().to_vec())
        };
        let mut first = self.connected(free.clone())?;
        if first.labels() == free
            && first.score().overload == 0
            && penalty(&first) < HARMLESS_PENALTY
        {
            return Ok(rated(&first));
        }
        let mut swept = free;
        Layout::new(graph, zones.layers(graph), random).cut(&mut swept, halves.shares[0]);
        let mut second = self.connected(swept)?;
        let is_hopeful =
            first.score().overload as f64 <= HOPELESS_OVERLOAD * graph.total_weight() as f64;
        let mut best = rated(&first);
        for state in [&mut second].into_iter().chain(is_hopeful.then_some(&mut first)) {
            rebalance(state, Route::Relay, workers)?;
            // Refinement narrows necks, so the bisection competes without it too.
            best = best.min(rated(state));
            self.fm.improve(state, scratch, random, workers)?;
            best = best.min(rated(state));
        }
        Ok(best)
    }

    fn connected(&self, sides: Vec<Part>) -> Result<State<'_>, Error> {
        let BisectionProblem { graph, halves, slack } = self.problem;
        let mut state =
            State::new(graph, sides, halves.widened(graph, slack).limits, self.workers)?;
        connect(&mut state, false, self.workers)?;
        state.guard_contiguity(true);
        Ok(state)
    }
}
