//! The labels of the cells, given those of the nodes.
//!
//! Each cell starts in the part with most of its nodes. Those on a border then move among the parts
//! of their nodes: first out of parts with too many cells, then so that fewer nodes are shared.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use partita_core::internal::mesh::Incidence;
use partita_core::internal::runtime::Workers;
use partita_core::{Error, Part};

/// How far a part may be from its share of the cells, where the nodes' parts leave a choice.
const IMBALANCE: f64 = 0.03;
const MOST_PASSES: usize = 4;
/// A pass ends after this many moves without a new best.
const PATIENCE: usize = 300;
/// A node in more border cells than this stays shared, so a move does not revisit its cells.
const HUB_DEGREE: usize = 256;
const MOVES_PER_CHECK: usize = 1 << 10;

/// The fall in the shared nodes, and then in the pairs of cells of different parts at a node. The
/// second leads across plateaus of the first, towards flat borders.
type Saving = (i64, i64);

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Balance,
    FewSharedNodes,
}

/// `shares` has each part's share of the cells.
pub(crate) fn follow_nodes(
    cells: &Incidence,
    node_labels: &[Part],
    shares: &[f64],
    workers: Workers,
) -> Result<Vec<Part>, Error> {
    let (mut labels, mut border, mut votes) = (Vec::new(), Vec::new(), Vec::new());
    for cell in 0..cells.num_rows() as u32 {
        votes.clear();
        votes.extend(cells.row(cell).iter().map(|&node| node_labels[node as usize]));
        votes.sort_unstable();
        // All ties between two parts go the same way, which keeps their border flat.
        let run = votes.chunk_by(Part::eq).min_by_key(|run| Reverse(run.len()));
        labels.push(run.map_or(0, |run| run[0]));
        if votes.first() != votes.last() {
            border.push(cell);
        }
    }
    let mut search = BorderCells::new(cells, &border, &labels, (node_labels, shares), workers)?;
    for aim in [Aim::Balance, Aim::FewSharedNodes] {
        for _ in 0..MOST_PASSES {
            if !search.pass(aim, workers)? {
                break;
            }
        }
    }
    for (cell, label) in border.into_iter().zip(search.labels) {
        labels[cell as usize] = label;
    }
    Ok(labels)
}

/// The cells whose nodes lie in several parts, numbered from 0.
struct BorderCells<'a> {
    cells: Incidence,
    around: Incidence,
    labels: Vec<Part>,
    node_labels: &'a [Part],
    /// At each node of a border cell, how many of all its cells each part has.
    counts: Vec<Vec<(Part, i64)>>,
    loads: Vec<f64>,
    dues: Vec<f64>,
}

impl<'a> BorderCells<'a> {
    fn new(
        all: &Incidence,
        border: &[u32],
        labels: &[Part],
        (node_labels, shares): (&'a [Part], &[f64]),
        workers: Workers,
    ) -> Result<Self, Error> {
        let cells = all.selected(border);
        let mut this = Self {
            around: cells.transposed(workers)?,
            cells,
            labels: border.iter().map(|&cell| labels[cell as usize]).collect(),
            node_labels,
            counts: vec![Vec::new(); node_labels.len()],
            loads: vec![0.0; shares.len()],
            dues: shares.iter().map(|share| share * labels.len() as f64).collect(),
        };
        for (cell, &label) in (0..).zip(labels) {
            this.loads[label as usize] += 1.0;
            for &node in all.row(cell).iter().filter(|&&node| !this.around.row(node).is_empty()) {
                add(&mut this.counts[node as usize], label, 1);
            }
        }
        Ok(this)
    }

    /// Moves each cell at most once, the best move first. Returns whether that helped.
    fn pass(&mut self, aim: Aim, workers: Workers) -> Result<bool, Error> {
        let entry = |this: &Self, cell| this.best_move(cell, aim).map(|(saving, _)| (saving, cell));
        let count = self.labels.len();
        let mut queue: BinaryHeap<_> = (0..count as u32).filter_map(|c| entry(self, c)).collect();
        let (mut has_moved, mut last_seen) = (vec![false; count], vec![0; count]);
        let (mut moves, mut kept) = (Vec::new(), 0);
        let (mut total, mut best) = ((0, 0), (0, 0));
        while let Some((queued, cell)) = queue.pop().filter(|_| moves.len() < kept + PATIENCE) {
            let Some((saving, to)) = self.best_move(cell, aim) else { continue };
            if has_moved[cell as usize] {
                continue;
            }
            if saving < queued {
                queue.push((saving, cell));
                continue;
            }
            if moves.len() % MOVES_PER_CHECK == 0 {
                workers.check()?;
            }
            has_moved[cell as usize] = true;
            moves.push((cell, self.labels[cell as usize]));
            self.relabel(cell, to);
            total = (total.0 + saving.0, total.1 + saving.1);
            if aim == Aim::Balance || total > best {
                (best, kept) = (total, moves.len());
            }
            let rows = self.cells.row(cell).iter().map(|&node| self.around.row(node));
            for &other in rows.filter(|row| row.len() <= HUB_DEGREE).flatten() {
                let seen = std::mem::replace(&mut last_seen[other as usize], moves.len());
                if seen != moves.len() && !has_moved[other as usize] {
                    queue.extend(entry(self, other));
                }
            }
        }
        for (cell, from) in moves.drain(kept..).rev() {
            self.relabel(cell, from);
        }
        Ok(kept > 0)
    }

    fn best_move(&self, cell: u32, aim: Aim) -> Option<(Saving, Part)> {
        let (from, nodes) = (self.labels[cell as usize], self.cells.row(cell));
        let (mut best, mut last) = (None, from);
        for to in nodes.iter().map(|&node| self.node_labels[node as usize]) {
            if to != from && to != last && self.allows(from as usize, to as usize, aim) {
                best = best.max(Some((self.saving(nodes, from, to), to)));
                last = to;
            }
        }
        best
    }

    fn allows(&self, from: usize, to: usize, aim: Aim) -> bool {
        let fill = |part: usize, change: f64| (self.loads[part] + change) / self.dues[part];
        let (most, least) = (1.0 + IMBALANCE, 1.0 - IMBALANCE);
        match aim {
            Aim::Balance => {
                fill(to, 1.0) < fill(from, 0.0) && (fill(from, 0.0) > most || fill(to, 0.0) < least)
            }
            Aim::FewSharedNodes => fill(to, 1.0) <= most && fill(from, -1.0) >= least,
        }
    }

    fn saving(&self, nodes: &[u32], from: Part, to: Part) -> Saving {
        let (mut shared, mut pairs) = (0, 0);
        for counts in nodes.iter().map(|&node| &self.counts[node as usize]) {
            let of = |part| counts.iter().find(|entry| entry.0 == part).map_or(0, |entry| entry.1);
            let (left, joined) = (of(from) - 1, of(to));
            let parts_after = counts.len() + usize::from(joined == 0) - usize::from(left == 0);
            shared += i64::from(counts.len() > 1) - i64::from(parts_after > 1);
            pairs += joined - left;
        }
        (shared, pairs)
    }

    fn relabel(&mut self, cell: u32, to: Part) {
        let from = std::mem::replace(&mut self.labels[cell as usize], to);
        self.loads[from as usize] -= 1.0;
        self.loads[to as usize] += 1.0;
        for &node in self.cells.row(cell) {
            add(&mut self.counts[node as usize], from, -1);
            add(&mut self.counts[node as usize], to, 1);
        }
    }
}

/// Only the parts with a cell have an entry.
fn add(counts: &mut Vec<(Part, i64)>, part: Part, change: i64) {
    match counts.iter().position(|entry| entry.0 == part) {
        None => counts.push((part, change)),
        Some(place) if counts[place].1 + change == 0 => drop(counts.swap_remove(place)),
        Some(place) => counts[place].1 += change,
    }
}
