//! Sums by key over one row at a time: the inner loop of clustering, contraction and gains.

use crate::graph::{Graph, Vertex, Weight};

/// A type in which edge weights are summed.
pub trait Summand: Copy + Default + PartialEq + Send + Sync {
    fn from_weight(weight: Weight) -> Self;
    fn plus(self, other: Self) -> Self;
}

macro_rules! amounts {
    ($($type:ty: $plus:expr),*) => {$(
        impl Summand for $type {
            #[inline(always)]
            fn from_weight(weight: Weight) -> Self {
                weight as Self
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                $plus(self, other)
            }
        }
    )*};
}
amounts!(i32: i32::wrapping_add, i64: i64::wrapping_add, f32: std::ops::Add::add);

/// A dense table of sums that remembers the keys it has met, so clearing costs no more than
/// filling.
#[derive(Debug, Default)]
pub struct Tally<A> {
    sums: Vec<A>,
    keys: Vec<u32>,
}

impl<A: Summand> Tally<A> {
    /// A tally for keys below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { sums: vec![A::default(); bound], keys: Vec::new() }
    }

    /// Adds the weight of each edge of `v` under `key(neighbour, weight)`.
    #[inline(always)]
    pub fn add_row(
        &mut self,
        graph: &Graph,
        v: Vertex,
        mut key: impl FnMut(Vertex, Weight) -> u32,
    ) {
        self.keys.reserve(graph.degree(v));
        let (sums, keys, mut count) = (&mut self.sums[..], self.keys.as_mut_ptr(), self.keys.len());
        graph.for_each_edge(
            v,
            #[inline(always)]
            |u, weight| {
                let key = key(u, weight);
                let sum = &mut sums[key as usize];
                // Whether a key is new is a coin toss to the branch predictor, so always write it.
                // SAFETY: there is room for one key per edge.
                unsafe { keys.add(count).write(key) };
                count += usize::from(*sum == A::default());
                *sum = sum.plus(A::from_weight(weight));
            },
        );
        // SAFETY: every place below `count` has been written.
        unsafe { self.keys.set_len(count) };
    }

    /// Adds each weight under its key.
    #[inline(always)]
    pub fn add_all(&mut self, items: impl ExactSizeIterator<Item = (u32, A)>) {
        self.keys.reserve(items.len());
        let (sums, before, mut count) = (&mut self.sums[..], self.keys.len(), 0);
        let room = self.keys.spare_capacity_mut();
        for (key, weight) in items {
            let sum = &mut sums[key as usize];
            room[count].write(key);
            count += usize::from(*sum == A::default());
            *sum = sum.plus(weight);
        }
        // SAFETY: `count` only passes places that have been written.
        unsafe { self.keys.set_len(before + count) };
    }

    /// Removes and returns one key's sum.
    #[inline(always)]
    pub fn take(&mut self, key: u32) -> A {
        std::mem::take(&mut self.sums[key as usize])
    }

    /// No more keys than this will be drained.
    #[inline(always)]
    pub fn most_keys(&self) -> usize {
        self.keys.len()
    }

    /// Empties the tally, in the order in which keys were met. A key that was taken, or met through
    /// an edge of weight 0, may be visited with a sum of 0.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, A)) {
        for &key in &self.keys {
            visit(key, std::mem::take(&mut self.sums[key as usize]));
        }
        self.keys.clear();
    }

    /// Empties the tally into a list of the keys whose sum is not 0.
    #[inline(always)]
    pub fn drain_into(&mut self, list: &mut Vec<(u32, A)>) {
        list.clear();
        self.drain(|key, sum| {
            if sum != A::default() {
                list.push((key, sum));
            }
        });
    }
}
