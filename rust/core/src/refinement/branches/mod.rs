//! Balances connected parts where single moves cannot: weight lies behind idle vertices, or every
//! vertex on a border holds its part together. Weight is passed along a chain of neighbouring
//! parts, in whole branches, and the chain is undone unless the balance gains.

mod transfer;

use std::collections::{HashMap, HashSet, VecDeque};

use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::partition::State;
use crate::random::Random;
use crate::runtime::Workers;
use transfer::{Carrier, Transfer};

/// The search ends after this many rounds in a row without a gain. Each breaks ties differently.
const FRUITLESS_ROUNDS: usize = 4;
/// The chains that may fail for one part in one round.
const MOST_FAILURES: usize = 12;
/// The search for each side of the balance ends after the work of this many sweeps over the graph.
const MOST_SWEEPS: usize = 60;

/// The bound that a chain restores.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Upper,
    Lower,
}

/// One bound of one weight.
#[derive(Clone, Copy)]
struct Bound {
    side: Side,
    /// `None` if vertices have one weight each.
    constraint: Option<usize>,
}

impl Bound {
    /// How far `part` is within the bound. It is negative beyond it.
    fn slack(self, state: &State, part: Part) -> Weight {
        let weights = state.part_weights();
        let cell = self.constraint.map_or(part as usize, |each| weights.cell(part, each));
        match self.side {
            Side::Upper => weights.rooms()[cell],
            Side::Lower => weights.spare_in(cell),
        }
    }
}

/// Lowers the overload and then the underload of a guarded state, and adds no piece to any part.
pub fn pass_branches(
    state: &mut State,
    random: &mut Random,
    workers: Workers,
) -> Result<(), Error> {
    let constraints: Vec<Option<usize>> = match state.graph().multi_weights().count() {
        0 => vec![None],
        count => (0..count).map(Some).collect(),
    };
    for side in [Side::Upper, Side::Lower] {
        let is_met = |state: &State| match side {
            Side::Upper => state.score().overload == 0,
            Side::Lower => state.score().underload == 0,
        };
        if is_met(state) {
            continue;
        }
        let carrier = Carrier::new(state, MOST_SWEEPS * state.graph().size(), random.bits());
        let mut chains = Chains { carrier, blocked: HashSet::new(), least_slack: 1 };
        let mut fruitless = 0;
        while !is_met(state) && fruitless < FRUITLESS_ROUNDS && chains.carrier.has_work_left() {
            let before = state.score().imbalance();
            for &constraint in &constraints {
                chains.round(state, Bound { side, constraint }, fruitless % 2 == 1, workers)?;
            }
            fruitless = if state.score().imbalance() < before { 0 } else { fruitless + 1 };
        }
    }
    Ok(())
}

struct Chains {
    carrier: Carrier,
    /// The steps from part to part that have failed in this round.
    blocked: HashSet<[Part; 2]>,
    /// A chain ends at the nearest part with this much slack.
    least_slack: Weight,
}

impl Chains {
    /// Tries to bring each part within `bound`. Heavy vertices may fit none of the nearest gaps, so
    /// a round that `seeks_wide_gaps` passes those by.
    fn round(
        &mut self,
        state: &mut State,
        bound: Bound,
        seeks_wide_gaps: bool,
        workers: Workers,
    ) -> Result<(), Error> {
        let parts = state.part_weights().parts();
        let widest = parts.clone().map(|part| bound.slack(state, part)).max().unwrap_or(0);
        self.least_slack = if seeks_wide_gaps { (widest - widest / 3).max(1) } else { 1 };
        self.blocked.clear();
        for part in parts {
            let mut failures = 0;
            while bound.slack(state, part) < 0 && failures < MOST_FAILURES {
                workers.check()?;
                let Some(chain) = self.shortest_chain(state, part, bound) else { break };
                if let Err(step) = self.pass_along(state, &chain, bound) {
                    self.blocked.insert(step);
                    failures += 1;
                }
            }
        }
        Ok(())
    }

    /// The parts from `start` to the nearest one with slack.
    fn shortest_chain(&mut self, state: &State, start: Part, bound: Bound) -> Option<Vec<Part>> {
        let (mut parents, mut queue) = (HashMap::from([(start, start)]), VecDeque::from([start]));
        while let Some(part) = queue.pop_front().filter(|_| self.carrier.has_work_left()) {
            if bound.slack(state, part) >= self.least_slack {
                let back = |part: &Part| (*part != start).then(|| parents[part]);
                let mut chain: Vec<Part> = std::iter::successors(Some(part), back).collect();
                chain.reverse();
                return Some(chain);
            }
            for &next in self.carrier.neighbors(state, part) {
                if !parents.contains_key(&next) && !self.blocked.contains(&[part, next]) {
                    parents.insert(next, part);
                    queue.push_back(next);
                }
            }
        }
        None
    }

    /// Each part hands on what it cannot keep. If that gains nothing, returns the step to blame.
    fn pass_along(
        &mut self,
        state: &mut State,
        chain: &[Part],
        bound: Bound,
    ) -> Result<(), [Part; 2]> {
        let (before, last) = (state.score().imbalance(), chain.len() - 1);
        let gap = bound.slack(state, chain[last]);
        let mut least = gap.min(-bound.slack(state, chain[0]));
        let mut blamed = None;
        for (place, step) in chain.windows(2).map(|pair| [pair[0], pair[1]]).enumerate() {
            let kept = bound.slack(state, step[1]).max(0);
            let most = if place + 1 == last { gap } else { gap.saturating_add(kept) };
            let [from, to] = if bound.side == Side::Upper { step } else { [step[1], step[0]] };
            let transfer = Transfer { from, to, constraint: bound.constraint, least, most };
            let moved = self.carrier.carry(state, transfer);
            if moved < least {
                blamed = blamed.or(Some(step));
            }
            least = moved - kept;
            if least <= 0 {
                break;
            }
        }
        if state.score().imbalance() < before {
            self.carrier.keep();
            return Ok(());
        }
        self.carrier.undo_to(state, 0);
        Err(blamed.unwrap_or([chain[last - 1], chain[last]]))
    }
}
