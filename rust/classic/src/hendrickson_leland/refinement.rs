//! The local refinement of section 3 (figure 4).

use super::moves::{MoveGains, SetMove};
use super::sets::Sets;
use partita_core::Error;
use partita_core::internal::graph::{Graph, Part, Vertex, Weight};
use partita_core::internal::random::Random;
use partita_core::internal::runtime::Workers;

/// Vertices and arcs visited between two checks for Ctrl-C.
const CHECK_INTERVAL: usize = 1 << 14;
/// Past 2⁵³ gains are rounded, and a cycle of moves could seem to gain for ever.
const MOST_PASSES: usize = 1000;

/// When to give up (sections 3.2 and 3.3).
#[derive(Debug, Clone, Copy)]
pub struct StoppingRule {
    /// A pass ends once its cost is this far above its best. The unit is the cost of cutting all
    /// the edges of an average vertex.
    pub climb: f64,
    /// A pass also ends this many moves after its best.
    pub moves: usize,
    /// Refinement ends after this many passes in a row find nothing. At 0 it only balances.
    pub failures: usize,
}

/// Lower is better: enough vertices come first, then balance, then cost.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
struct SetScore {
    missing: u32,
    excess: Weight,
    cost: f64,
}

pub struct SetRefinement<'a> {
    graph: &'a Graph,
    sets: &'a Sets,
    moves: MoveGains<'a>,
    /// Each set's weight less its goal.
    surplus: Vec<Weight>,
    sizes: Vec<u32>,
    /// The vertices that this pass has moved.
    locked: Vec<bool>,
    random: &'a mut Random,
    workers: Workers<'a>,
    work: usize,
}

impl<'a> SetRefinement<'a> {
    pub fn new(moves: MoveGains<'a>, random: &'a mut Random, workers: Workers<'a>) -> Self {
        let (graph, sets) = (moves.graph, moves.sets);
        let mut surplus: Vec<Weight> = sets.goals.iter().map(|goal| -goal).collect();
        let mut sizes = vec![0; sets.count()];
        for v in graph.vertices() {
            surplus[moves.set_of(v)] += graph.vertex_weight(v);
            sizes[moves.set_of(v)] += 1;
        }
        let locked = vec![false; graph.num_vertices()];
        Self { graph, sets, moves, surplus, sizes, locked, random, workers, work: 0 }
    }

    /// Balanced labels, and their boundary. `boundary` must mark at least that of the start.
    pub fn run(
        mut self,
        boundary: &[bool],
        stopping: StoppingRule,
    ) -> Result<(Vec<Part>, Vec<bool>), Error> {
        if stopping.failures > 0 {
            self.offer(self.graph.vertices().filter(|&v| boundary[v as usize]).collect())?;
            self.passes(stopping)?;
        }
        if !self.is_balanced() {
            self.force_balance()?;
            self.passes(stopping)?;
        }
        Ok(self.moves.finish())
    }

    /// Enters vertices in random order, which decides among equal gains (section 3.3).
    fn offer(&mut self, mut vertices: Vec<Vertex>) -> Result<(), Error> {
        self.random.shuffle(&mut vertices);
        for v in vertices {
            self.moves.offer(v);
            self.visit(v)?;
        }
        Ok(())
    }

    fn visit(&mut self, v: Vertex) -> Result<(), Error> {
        self.work += 1 + self.graph.degree(v);
        if self.work < CHECK_INTERVAL {
            return Ok(());
        }
        self.work = 0;
        self.workers.check()
    }

    /// The sets furthest over and furthest under their goals.
    fn extremes(&self) -> (usize, usize) {
        let (sets, surplus) = (0..self.sets.count(), |&set: &usize| self.surplus[set]);
        (sets.clone().max_by_key(surplus).unwrap_or(0), sets.min_by_key(surplus).unwrap_or(0))
    }

    /// Footnote 2: the sets of a balanced partition differ by at most the heaviest vertex.
    fn score(&self, cost: f64) -> SetScore {
        let (most, least) = self.extremes();
        let spread = self.surplus[most].saturating_sub(self.surplus[least]);
        let sizes = self.sets.least_sizes.iter().zip(&self.sizes);
        let missing = sizes.map(|(least, &size)| least.saturating_sub(size)).sum();
        SetScore { missing, excess: (spread - self.graph.heaviest_vertex()).max(0), cost }
    }

    fn is_balanced(&self) -> bool {
        matches!(self.score(0.0), SetScore { missing: 0, excess: 0, .. })
    }

    fn passes(&mut self, stopping: StoppingRule) -> Result<(), Error> {
        let (graph, count) = (self.graph, self.sets.count());
        let step = graph.num_vertices().div_ceil(CHECK_INTERVAL).max(1);
        let degrees = graph.vertices().step_by(step).map(|v| graph.weighted_degree(v) as f64);
        let degree = degrees.sum::<f64>() / graph.num_vertices().div_ceil(step) as f64;
        let metric = self.sets.costs.iter().sum::<f64>() / (count * (count - 1)) as f64;
        let mut failures = 0;
        for pass in 0..MOST_PASSES {
            if failures == stopping.failures {
                break;
            }
            let improved =
                self.pass(stopping.climb * degree * metric, stopping.moves, pass % 2 == 1)?;
            failures = if improved { 0 } else { failures + 1 };
        }
        Ok(())
    }

    /// Whether the pass found a better partition.
    fn pass(&mut self, climb: f64, patience: usize, chained: bool) -> Result<bool, Error> {
        let mut history = Vec::new();
        let (mut best, mut kept, mut cost) = (self.score(0.0), 0, 0.0);
        while let Some(SetMove { vertex, to, gain }) = self.select(chained) {
            history.push((vertex, self.moves.set_of(vertex)));
            self.make(vertex, to)?;
            cost -= gain;
            let score = self.score(cost);
            if score < best {
                (best, kept) = (score, history.len());
            } else if cost - best.cost > climb || history.len() - kept > patience {
                break;
            }
        }
        for &(vertex, from) in history[kept..].iter().rev() {
            self.shift(vertex, from);
            self.visit(vertex)?;
        }
        self.release(history.iter().map(|&(vertex, _)| vertex).collect())?;
        Ok(kept > 0)
    }

    /// Section 3.1: the best move from a set at or over its goal to one at or under it.
    ///
    /// Under that rule alone, more than two sets are seldom all in balance at once. So in a
    /// `chained` pass only the set furthest over its goal gives, until balance is back.
    fn select(&mut self, chained: bool) -> Option<SetMove> {
        let count = self.sets.count();
        let chained = chained && count > 2 && self.score(0.0).excess > 0;
        let least = if chained { self.surplus[self.extremes().0] } else { 0 };
        let mut best: Option<((f64, Weight), SetMove)> = None;
        for from in (0..count).filter(|&from| self.surplus[from] >= least) {
            for to in (0..count).filter(|&to| to != from && self.surplus[to] <= 0) {
                let Some(candidate) = self.moves.best(from, to) else { continue };
                let rank = (candidate.gain, self.surplus[from].saturating_sub(self.surplus[to]));
                if best.is_none_or(|(highest, _)| rank > highest) {
                    best = Some((rank, candidate));
                }
            }
        }
        best.map(|(_, candidate)| candidate)
    }

    /// Moves and locks `v`, and updates or activates its neighbours.
    fn make(&mut self, v: Vertex, to: usize) -> Result<(), Error> {
        self.moves.withdraw(v);
        self.locked[v as usize] = true;
        self.shift(v, to);
        for &u in self.graph.neighbors(v) {
            if !self.locked[u as usize] {
                self.moves.offer(u);
            }
        }
        self.visit(v)
    }

    fn shift(&mut self, v: Vertex, to: usize) {
        let (from, weight) = (self.moves.set_of(v), self.graph.vertex_weight(v));
        self.surplus[from] -= weight;
        self.surplus[to] += weight;
        self.sizes[from] -= 1;
        self.sizes[to] += 1;
        self.moves.shift(v, to);
    }

    /// Unlocks the moved vertices. Only they and their neighbours need sorting again (section 3.4).
    fn release(&mut self, mut changed: Vec<Vertex>) -> Result<(), Error> {
        for index in 0..changed.len() {
            for &u in self.graph.neighbors(changed[index]) {
                if !std::mem::replace(&mut self.locked[u as usize], true) {
                    changed.push(u);
                }
            }
            self.visit(changed[index])?;
        }
        changed.iter().for_each(|&v| self.locked[v as usize] = false);
        self.offer(changed)
    }

    /// The rule of section 3.1 does not guarantee balance. This does, unless a set would be left
    /// with too few vertices. It ends, as each move lowers the sum of the squared surpluses.
    fn force_balance(&mut self) -> Result<(), Error> {
        self.offer(self.graph.vertices().collect())?;
        let (sets, mut weightless) = (self.sets, Vec::new());
        let has_spare = |sizes: &[u32], set: usize| sizes[set] > sets.least_sizes[set];
        for to in 0..sets.count() {
            while self.sizes[to] < sets.least_sizes[to] {
                let givers = (0..sets.count()).filter(|&from| has_spare(&self.sizes, from));
                let giver = givers.max_by_key(|&from| self.surplus[from]);
                let Some(best) = giver.and_then(|from| self.moves.best(from, to)) else { break };
                self.make(best.vertex, to)?;
                self.unlock(best.vertex);
            }
        }
        while self.score(0.0).excess > 0 {
            let (from, to) = self.extremes();
            let best = self.moves.best(from, to).filter(|_| has_spare(&self.sizes, from));
            let Some(SetMove { vertex, .. }) = best else { break };
            self.make(vertex, to)?;
            if self.graph.vertex_weight(vertex) == 0 {
                weightless.push(vertex);
            } else {
                self.unlock(vertex);
            }
        }
        self.release(weightless)
    }

    fn unlock(&mut self, v: Vertex) {
        self.locked[v as usize] = false;
        self.moves.offer(v);
    }
}
