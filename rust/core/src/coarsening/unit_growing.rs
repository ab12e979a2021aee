//! Cluster growing where every vertex and edge weighs 1, as on most inputs. A connection is then a
//! small count, so the frontier is a few words of bits, and finding its best vertex takes no scan.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::clustering::Clusters;
use super::visiting_order::VisitingOrder;

/// Connections are counted up to this.
const STRONGEST: usize = 5;
/// The frontier's last place stands for the vertices that are taken, or that came too late for one.
const NOWHERE: u32 = u64::BITS - 1;
const TAKEN: u32 = u32::MAX;

pub(super) struct UnitGrower {
    /// For each vertex, when it last joined a frontier. The last entry is all that is out of reach.
    stamps: Vec<u32>,
    /// The next stamp. At most one is used for each arc.
    clock: u32,
}

impl UnitGrower {
    pub fn new(chunk_length: usize) -> Self {
        let mut stamps = vec![0; chunk_length + 1];
        stamps[chunk_length] = TAKEN;
        Self { stamps, clock: 1 }
    }

    #[inline(never)]
    pub fn sweep(&mut self, clusters: &mut Clusters, order: &VisitingOrder, steps: Range<usize>) {
        let (graph, first) = (clusters.limits.graph, clusters.first);
        let size = clusters.limits.full.ceil() as usize;
        let (stamps, mut clock) = (&mut self.stamps[..], self.clock);
        let outside = stamps.len() as u32 - 1;
        let mut frontier = [0; 1 + NOWHERE as usize];
        for seed in steps.map(|step| order.at(step)) {
            if std::mem::replace(&mut stamps[seed as usize], TAKEN) == TAKEN {
                continue;
            }
            // Word i has the places whose connection is over i.
            let mut above = [0u64; STRONGEST];
            let (start, mut open, mut newest, mut members) = (clock, !(1 << NOWHERE), seed, 1);
            while members < size {
                let mut touched = 0;
                for &u in graph.neighbors(first + newest) {
                    let u = u.wrapping_sub(first).min(outside);
                    let stamp = &mut stamps[u as usize];
                    let is_new = *stamp < start;
                    *stamp = select_unpredictable(is_new, clock, *stamp);
                    clock += u32::from(is_new);
                    let place = (*stamp - start).min(NOWHERE);
                    frontier[place as usize] = u;
                    touched |= 1 << place;
                }
                for count in (1..STRONGEST).rev() {
                    above[count] |= above[count - 1] & touched;
                }
                above[0] |= touched;
                let stronger = |best, &word| select_unpredictable(word & open != 0, word, best);
                let best: u64 = above.iter().fold(0, stronger) & open;
                if best == 0 {
                    break;
                }
                // Ties go to the vertex met first, nearest the seed.
                let place = best.trailing_zeros();
                (newest, open) = (frontier[place as usize], open ^ (1 << place));
                stamps[newest as usize] = TAKEN;
                clusters.labels[newest as usize] = seed;
                clusters.weights[newest as usize] = 0.0;
                members += 1;
            }
            clusters.weights[seed as usize] = members as f32;
        }
        self.clock = clock;
    }
}
