//! Paths and cycles of moves in the graph of parts (Sanders and Schulz 2013). Each part on a cycle
//! gives one vertex and gets one of the same weight, so cycles gain even when every part is full,
//! and the cheapest path from an overloaded part to one with room balances at least cost.

use std::collections::binary_heap::PeekMut;
use std::collections::{BinaryHeap, VecDeque};

use serde::{Deserialize, Serialize};

use super::borders::find_borders;
use super::{Refinement, Scratch};
use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::objective::Cut;
use crate::partition::{Move, State};
use crate::random::Random;
use crate::runtime::Workers;
use crate::tally::Tally;

/// The gain of relieving an overloaded part, which outweighs any cut.
const RELIEF: i128 = 1 << 80;
/// The gain of filling a light part, which ranks between that and the cut.
const FILLING: i128 = 1 << 72;
const NOWHERE: usize = usize::MAX;

/// Negative-cycle refinement, which gains even when every part is full.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NegativeCycles {
    /// The search ends after the work of this many sweeps over the graph.
    pub sweeps: usize,
}

/// The vertices that could move to one part from another, by their gain when last counted.
struct Passage {
    to: Part,
    waiting: BinaryHeap<(Weight, u32, Vertex)>,
}

struct Finder<'a, 'g> {
    state: &'a mut State<'g>,
    random: &'a mut Random,
    /// Only vertices of this weight move.
    unit: Weight,
    /// For each part, the ways out of it, in the order of the parts that they lead to.
    passages: Vec<Vec<Passage>>,
    tally: Tally<Weight>,
    work: usize,
}

impl Refinement for NegativeCycles {
    fn name(&self) -> &'static str {
        "negative_cycles"
    }

    fn improve(
        &self,
        state: &mut State,
        _: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let (graph, k) = (state.graph(), state.part_weights().k());
        let borders = find_borders(state, &vec![true; k], workers)?;
        let Some(sample) = borders.get(random.below(borders.len())) else { return Ok(()) };
        let unit = graph.vertex_weight(sample.vertices[random.below(sample.vertices.len())]);
        let mut passages: Vec<Vec<Passage>> = (0..k).map(|_| Vec::new()).collect();
        for &[first, second] in borders.iter().map(|border| &border.parts) {
            passages[first as usize].push(Passage { to: second, waiting: BinaryHeap::new() });
            passages[second as usize].push(Passage { to: first, waiting: BinaryHeap::new() });
        }
        passages.iter_mut().for_each(|passages| passages.sort_by_key(|passage| passage.to));
        let mut finder = Finder { state, random, unit, passages, tally: Tally::new(k), work: 0 };
        for place in 0..finder.state.boundary().entries().len() {
            if place % (1 << 14) == 0 {
                workers.check()?;
            }
            finder.enlist(finder.state.boundary().entries()[place].vertex);
        }
        let budget = finder.work + self.sweeps * graph.size();
        while let Some(steps) = finder.find_cycle(budget, workers)? {
            finder.follow(&steps);
        }
        Ok(())
    }
}

impl Finder<'_, '_> {
    fn enlist(&mut self, v: Vertex) {
        let (state, from) = (&*self.state, self.state.part(v));
        let Some(place) = state.boundary().place(v) else { return };
        if state.graph().vertex_weight(v) == self.unit
            && state.is_free(v)
            && state.boundary().entries()[place].is_boundary()
        {
            self.work += state.graph().degree(v);
            self.tally.add_row(state.graph(), v, |u, _| state.part(u));
            let (own, passages) = (self.tally.take(from), &mut self.passages[from as usize]);
            self.tally.drain(|to, connections| {
                if let Ok(index) = passages.binary_search_by_key(&to, |passage| passage.to) {
                    passages[index].waiting.push((connections - own, self.random.bits() as u32, v));
                }
            });
        }
    }

    /// Passages, as a part and an index, whose best moves together gain. Bellman and Ford's search,
    /// with an extra node that turns paths into cycles: a part with weight to spare may give, and
    /// one with room take.
    fn find_cycle(
        &mut self,
        budget: usize,
        workers: Workers,
    ) -> Result<Option<Vec<(usize, usize)>>, Error> {
        let (part_weights, k) = (self.state.part_weights(), self.passages.len());
        let start = |part: Part| match self.state.rooms().lack_without(part, self.unit) {
            _ if part_weights.room(part) < 0 && self.unit > 0 => RELIEF,
            0 => 0,
            _ => -RELIEF,
        };
        let mut gains: Vec<i128> = part_weights.parts().map(start).collect();
        let mut parents = vec![(NOWHERE, 0); k];
        let mut queue: VecDeque<u32> = self.random.permutation(k).into();
        let mut queued = vec![true; k];
        while !queue.is_empty() {
            workers.check()?;
            self.work += k;
            if self.work > budget {
                return Ok(None);
            }
            for _ in 0..queue.len() {
                let from = queue.pop_front().expect("it is not empty") as usize;
                queued[from] = false;
                self.work += self.passages[from].len();
                for (index, passage) in self.passages[from].iter().enumerate() {
                    let Some(&(gain, ..)) = passage.waiting.peek() else { continue };
                    let (to, gain) = (passage.to as usize, gains[from] + i128::from(gain));
                    if gain > gains[to] {
                        (gains[to], parents[to]) = (gain, (from, index));
                        if !std::mem::replace(&mut queued[to], true) {
                            queue.push_back(passage.to);
                        }
                    }
                }
            }
            if let Some(part) = part_on_cycle(&parents) {
                return Ok(Some(trace(&parents, part)));
            }
        }
        let ends = (0..k).filter(|&part| {
            parents[part].0 != NOWHERE && self.state.rooms().take_weight(part as Part, self.unit)
        });
        let is_light = |part: usize| self.unit > 0 && part_weights.shortfall(part as Part) > 0;
        let gain = |part: usize| gains[part] + if is_light(part) { FILLING } else { 0 };
        Ok(ends
            .max_by_key(|&part| gain(part))
            .filter(|&part| gain(part) > 0)
            .map(|part| trace(&parents, part)))
    }

    /// Makes the moves if they are as good as they seemed. Otherwise one of them is put right or
    /// dropped, so the same cycle cannot be found again.
    fn follow(&mut self, steps: &[(usize, usize)]) {
        let (graph, before) = (self.state.graph(), self.state.score());
        let (mut moves, mut stale) = (Vec::new(), false);
        for &(from, index) in steps {
            let Passage { to, waiting } = &mut self.passages[from][index];
            while let Some(mut top) = waiting.peek_mut() {
                let vertex = top.2;
                if self.state.part(vertex) as usize != from || !self.state.can_leave(vertex) {
                    PeekMut::pop(top);
                    stale = true;
                    continue;
                }
                self.work += graph.degree(vertex);
                let gain =
                    Cut::count_gain(graph, vertex, from as Part, *to, |u| self.state.part(u));
                if std::mem::replace(&mut top.0, gain) <= gain {
                    moves.push(Move { vertex, to: *to });
                    break;
                }
                stale = true;
            }
        }
        if stale {
            return;
        }
        let undos: Vec<Move> = moves.iter().map(|&step| self.state.apply(step)).collect();
        if self.state.score() < before {
            for Move { vertex, .. } in undos {
                graph.neighbors(vertex).iter().chain([&vertex]).for_each(|&v| self.enlist(v));
            }
        } else {
            self.state.undo(undos.into_iter());
            let (from, index) = steps[self.random.below(steps.len())];
            self.passages[from][index].waiting.pop();
        }
    }
}

fn part_on_cycle(parents: &[(usize, usize)]) -> Option<usize> {
    let mut walks = vec![NOWHERE; parents.len()];
    (0..parents.len()).find_map(|walk| {
        let mut part = walk;
        while part != NOWHERE && walks[part] == NOWHERE {
            walks[part] = walk;
            part = parents[part].0;
        }
        (part != NOWHERE && walks[part] == walk).then_some(part)
    })
}

/// The steps that lead to `end`, from the start of their path or round their cycle.
fn trace(parents: &[(usize, usize)], end: usize) -> Vec<(usize, usize)> {
    let next = |&(from, _): &(usize, usize)| {
        (from != end).then(|| parents[from]).filter(|step| step.0 != NOWHERE)
    };
    std::iter::successors(Some(parents[end]).filter(|step| step.0 != NOWHERE), next).collect()
}
