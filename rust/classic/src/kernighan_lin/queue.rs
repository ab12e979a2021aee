//! The free vertices of one side, in exact order of D.

use std::collections::BinaryHeap;

use partita_core::internal::graph::{Vertex, Weight};
use partita_core::internal::refinement::GainBuckets;

/// Up to here, [`GainBuckets`] gives each integer a bucket of its own.
const LARGEST_EXACT_GAIN: Weight = 32;
const ABSENT: u64 = 0;

/// Both forms give the same order: the largest D first, and among equals the last to arrive.
pub enum SideQueue {
    Buckets(Box<GainBuckets>),
    /// An entry is outdated unless its time is that of its vertex's last arrival.
    Heap {
        entries: BinaryHeap<(Weight, u64, Vertex)>,
        arrivals: Vec<u64>,
        clock: u64,
    },
}

impl SideQueue {
    /// For `count` vertices whose D values stay within ±`reach`.
    pub fn new(count: usize, reach: Weight) -> Self {
        if reach <= LARGEST_EXACT_GAIN {
            Self::Buckets(Box::default())
        } else {
            Self::Heap { entries: BinaryHeap::new(), arrivals: vec![ABSENT; count], clock: ABSENT }
        }
    }

    /// Adds `v`, or changes its D.
    #[inline]
    pub fn set(&mut self, v: Vertex, d: Weight) {
        match self {
            Self::Buckets(buckets) => buckets.set(v, d as f32),
            Self::Heap { entries, arrivals, clock } => {
                if entries.len() > 2 * arrivals.len() {
                    entries.retain(|&(_, time, u)| arrivals[u as usize] == time);
                }
                *clock += 1;
                arrivals[v as usize] = *clock;
                entries.push((d, *clock, v));
            }
        }
    }

    #[inline]
    pub fn remove(&mut self, v: Vertex) {
        match self {
            Self::Buckets(buckets) => buckets.remove(v),
            Self::Heap { arrivals, .. } => arrivals[v as usize] = ABSENT,
        }
    }

    #[inline]
    pub fn top(&mut self) -> Option<Vertex> {
        match self {
            Self::Buckets(buckets) => buckets.peek().map(|(v, _)| v),
            Self::Heap { entries, arrivals, .. } => loop {
                let &(_, time, v) = entries.peek()?;
                if arrivals[v as usize] == time {
                    return Some(v);
                }
                entries.pop();
            },
        }
    }

    pub fn clear(&mut self) {
        match self {
            Self::Buckets(buckets) => buckets.clear(),
            Self::Heap { entries, .. } => entries.clear(),
        }
    }
}
