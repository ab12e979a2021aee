//! The depth-first search. At depth d the first d vertices of the order are placed.

use super::costs::{Doubled, PartialCost};
use super::loads::Loads;
use super::order::BranchingOrder;
use super::{MOST_EXACT_VERTICES, Rank, TinyInstance, VertexSet, members};
use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::partition::Score;
use crate::runtime::Workers;

/// A step is the look at one vertex in one part. A branch also has this fixed price for each part.
const STEPS_PER_PART: usize = 8;
/// The search asks whether to stop after this many branches.
const BRANCHES_PER_CHECK: usize = 1 << 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// Fewer strays, less overload or less underload, at any cost.
    Balance,
    /// A lower cost, with none of those worse.
    Cost,
}

pub(super) struct Incumbent {
    pub rank: Rank,
    /// `None` until the search has beaten the rank that it was given.
    pub labels: Option<Vec<Part>>,
    pub steps_left: usize,
}

pub(super) struct BranchAndBound<'a> {
    instance: TinyInstance<'a>,
    aim: Aim,
    order: BranchingOrder,
    loads: Loads,
    cost: PartialCost,
    parts: Vec<VertexSet>,
    /// For each part, the last one before it that could take its place while both are empty.
    twins: Vec<Option<usize>>,
    /// For each vertex, the parts that it may enter, with one bit for each.
    allowed: Vec<u64>,
    /// For each depth, the parts still to try, each with a lower bound on the cost.
    branches: Vec<Vec<(Doubled, usize)>>,
    visited: usize,
    best: Incumbent,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(instance: TinyInstance<'a>, aim: Aim, rank: Rank, steps: usize) -> Self {
        let TinyInstance { graph, wanted, prices, .. } = instance;
        let order = match aim {
            Aim::Balance if !instance.contiguous => BranchingOrder::by_weight(graph),
            _ => BranchingOrder::by_connection(graph),
        };
        let (loads, cost) =
            (Loads::new(instance, &order.vertices), PartialCost::new(instance, &order));
        let (k, attributes) = (wanted.len(), graph.attributes());
        let is_anonymous = |part: usize| {
            let is_previous = attributes.previous.iter().any(|entry| entry.0 == part as Part);
            let has_price = aim == Aim::Cost && (is_previous || prices.distances.0.is_some());
            wanted[part] && !has_price && !attributes.fixed.contains(&(part as Part))
        };
        let twin = |part: usize| {
            let is_twin = |&other: &usize| loads.are_alike(part, other) && is_anonymous(other);
            is_anonymous(part).then(|| (0..part).rfind(is_twin))?
        };
        let all_wanted: u64 = (0..k).map(|part| u64::from(wanted[part]) << part).sum();
        let allowed = |&v: &u32| attributes.fixed_part(v).map_or(all_wanted, |part| 1 << part);
        Self {
            instance,
            aim,
            parts: vec![0; k],
            twins: (0..k).map(twin).collect(),
            allowed: order.vertices.iter().map(allowed).collect(),
            branches: vec![Vec::new(); order.vertices.len()],
            visited: 0,
            best: Incumbent { rank, labels: None, steps_left: steps },
            order,
            loads,
            cost,
        }
    }

    pub fn run(mut self, workers: Workers) -> Result<Incumbent, Error> {
        self.visit(0, workers)?;
        Ok(self.best)
    }

    fn visit(&mut self, depth: usize, workers: Workers) -> Result<(), Error> {
        let open = self.order.vertices.len() - depth;
        let steps = self.parts.len() * (open + STEPS_PER_PART);
        self.best.steps_left = self.best.steps_left.saturating_sub(steps);
        self.visited += 1;
        if self.visited.is_multiple_of(BRANCHES_PER_CHECK) {
            workers.check()?;
        }
        let Some(Outlook { rank, slack }) = self.outlook(depth) else { return Ok(()) };
        if open == 0 {
            self.record(rank);
            return Ok(());
        }
        self.list_branches(depth, slack);
        while let Some((bound, part)) = self.branches[depth].pop() {
            if self.best.steps_left == 0 || bound >= self.cost_to_beat() {
                break;
            }
            self.toggle(depth, part, 1);
            self.visit(depth + 1, workers)?;
            self.toggle(depth, part, -1);
        }
        Ok(())
    }

    /// `None` if no completion fills every wanted part and has a balance that serves the aim.
    fn outlook(&self, depth: usize) -> Option<Outlook> {
        let (open, (best_strays, best)) = (self.order.open(depth), self.best.rank);
        let unfilled = self.parts.iter().zip(self.instance.wanted);
        if unfilled.filter(|&(&set, &wanted)| wanted && set == 0).count()
            > open.count_ones() as usize
        {
            return None;
        }
        let strays = self.least_strays(open);
        let slack =
            if strays < best_strays { Weight::MAX } else { best.overload - self.loads.overload() };
        if slack < 0 {
            return None;
        }
        let (overload, underload) = self.loads.least_imbalance(depth, slack);
        let balance = (strays, (overload, underload)).cmp(&(best_strays, best.imbalance()));
        let serves = if self.aim == Aim::Balance { balance.is_lt() } else { balance.is_le() };
        serves.then_some(Outlook { rank: (strays, Score { overload, underload, cost: 0 }), slack })
    }

    /// The pieces too many that even all the `open` vertices could not join.
    fn least_strays(&self, open: VertexSet) -> usize {
        if !self.instance.contiguous {
            return 0;
        }
        let strays = |&set: &VertexSet| match self.order.pieces(set, set | open) {
            0 | 1 => 0,
            pieces => pieces - self.order.pieces(set, VertexSet::MAX),
        };
        self.parts.iter().map(strays).sum()
    }

    /// The parts that the next vertex may enter, the most promising last.
    fn list_branches(&mut self, depth: usize, slack: Weight) {
        let mut branches = std::mem::take(&mut self.branches[depth]);
        branches.clear();
        let mut places = [0; MOST_EXACT_VERTICES];
        let places = &mut places[..self.parts.len()];
        (0..places.len()).for_each(|part| places[part] = self.loads.places(part, depth, slack));
        let (allowed, loads, cost, places) = (&self.allowed, &self.loads, &self.cost, &*places);
        let choices = |v: usize| {
            let may_enter = move |part| allowed[v] >> part & 1 == 1 && loads.fits(v, part, slack);
            cost.least_additions(v, depth, places)
                .zip(0..)
                .filter(move |&(_, part)| may_enter(part))
        };
        let placed = self.cost.placed + self.cost.volume(&self.order, &self.parts);
        let others = (depth + 1..self.order.vertices.len())
            .try_fold(placed, |sum, v| Some(sum + choices(v).map(|choice| choice.0).min()?));
        if let Some(others) = others {
            let is_first_of_its_kind =
                |part: usize| self.twins[part].is_none_or(|twin| self.parts[twin] != 0);
            let distinct = choices(depth).filter(|&(_, part)| is_first_of_its_kind(part));
            branches.extend(distinct.map(|(addition, part)| (others + addition, part)));
            branches.sort_unstable_by(|a, b| b.cmp(a));
        }
        self.branches[depth] = branches;
    }

    /// Costs are whole, so a doubled bound from here on cannot give a lower one.
    fn cost_to_beat(&self) -> Doubled {
        match self.aim {
            Aim::Balance => Doubled::MAX,
            Aim::Cost => (2 * self.best.rank.1.cost as Doubled).saturating_sub(1),
        }
    }

    fn toggle(&mut self, v: usize, part: usize, sign: Weight) {
        self.parts[part] ^= 1 << v;
        self.loads.add(v, part, sign);
        self.cost.add(&self.order, v, part, sign);
    }

    fn record(&mut self, (strays, balance): Rank) {
        let cost = (self.cost.placed + self.cost.volume(&self.order, &self.parts)) / 2;
        let rank = (strays, Score { cost: cost as Weight, ..balance });
        if rank < self.best.rank {
            let mut labels = vec![0; self.order.vertices.len()];
            for (part, &set) in (0..).zip(&self.parts) {
                members(set).for_each(|v| labels[self.order.vertices[v] as usize] = part);
            }
            (self.best.rank, self.best.labels) = (rank, Some(labels));
        }
    }
}

/// What the placed vertices allow.
struct Outlook {
    /// No completion has a better balance. The cost is left at 0.
    rank: Rank,
    /// How much the overload may still rise.
    slack: Weight,
}
