//! Fiduccia and Mattheyses's gain buckets, for any range of gains.
//!
//! A bucket is named by the top bits of the gain as an `f32`: each integer up to ±32 has its own,
//! and beyond that a bucket spans at most 1/16 of its gain. So 4,096 buckets cover every gain and
//! every ratio of gain to weight, and two words of a bitmap find the top one.

const MANTISSA_BITS: u32 = 4;
const BUCKETS: usize = 4096;
const ZERO_BUCKET: i32 = BUCKETS as i32 / 2;
/// The shifted bits of 2⁻⁶⁴; smaller magnitudes count as 0.
const SMALLEST: i32 = (127 - 64) << MANTISSA_BITS;
const NONE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
struct ListNode {
    item: u32,
    next: u32,
}

/// A priority queue of small integers. Among equal gains, the last to arrive leaves first.
///
/// Changing a gain leaves the old node in its list to be skipped later, which is cheaper than
/// unlinking it, since most searches end before they reach it.
#[derive(Debug, Clone)]
pub struct GainBuckets {
    /// Meaningful only where `filled` has a bit.
    heads: Box<[u32; BUCKETS]>,
    filled: [u64; BUCKETS / 64],
    filled_words: u64,
    nodes: Vec<ListNode>,
    /// Each item's one live node.
    live: Vec<u32>,
}

impl Default for GainBuckets {
    fn default() -> Self {
        let (heads, filled) = (Box::new([0; BUCKETS]), [0; BUCKETS / 64]);
        Self { heads, filled, filled_words: 0, nodes: Vec::new(), live: Vec::new() }
    }
}

impl GainBuckets {
    /// Never falls as the gain rises.
    #[inline(always)]
    pub fn bucket(gain: f32) -> usize {
        let magnitude = (gain.abs().to_bits() >> (23 - MANTISSA_BITS)) as i32 - SMALLEST;
        let (magnitude, sign) = (magnitude.clamp(0, ZERO_BUCKET - 1), gain.to_bits() as i32 >> 31);
        (ZERO_BUCKET + ((magnitude ^ sign) - sign)) as usize % BUCKETS
    }

    /// Adds `item`, or changes its gain. It goes to the front of its bucket.
    #[inline(always)]
    pub fn set(&mut self, item: u32, gain: f32) {
        let bucket = Self::bucket(gain);
        let (word, bit) = (bucket / 64, 1 << (bucket % 64));
        let next = if self.filled[word] & bit != 0 { self.heads[bucket] } else { NONE };
        let node = self.nodes.len() as u32;
        self.nodes.push(ListNode { item, next });
        self.heads[bucket] = node;
        self.filled[word] |= bit;
        self.filled_words |= 1 << word;
        if item as usize >= self.live.len() {
            self.live.resize(2 * item as usize + 64, NONE);
        }
        self.live[item as usize] = node;
    }

    #[inline(always)]
    pub fn remove(&mut self, item: u32) {
        if let Some(node) = self.live.get_mut(item as usize) {
            *node = NONE;
        }
    }

    /// The front item of the top bucket, and that bucket.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<(u32, usize)> {
        loop {
            let word = self.filled_words.checked_ilog2()? as usize;
            let bucket = 64 * word + (self.filled[word] | 1).ilog2() as usize;
            let head = self.heads[bucket];
            let ListNode { item, next } = self.nodes[head as usize];
            if self.live[item as usize] == head {
                return Some((item, bucket));
            }
            self.heads[bucket] = next;
            self.filled[word] ^= u64::from(next == NONE) << (bucket % 64);
            self.filled_words ^= u64::from(self.filled[word] == 0) << word;
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        let (item, _) = self.peek()?;
        self.live[item as usize] = NONE;
        Some(item)
    }

    /// Whether some item waits in a higher bucket than that of `gain`.
    #[inline(always)]
    pub fn holds_better(&mut self, gain: f32) -> bool {
        self.peek().is_some_and(|(_, top)| top > Self::bucket(gain))
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        while self.filled_words != 0 {
            self.filled[self.filled_words.trailing_zeros() as usize] = 0;
            self.filled_words &= self.filled_words - 1;
        }
        self.nodes.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::collection::vec;
    use proptest::prelude::*;

    #[derive(Debug, Clone)]
    enum Step {
        Set(u32, i32),
        Remove(u32),
        Pop,
        Clear,
    }

    fn steps() -> impl Strategy<Value = Step> {
        prop_oneof![
            20 => (0..40u32, -32..=32).prop_map(|(item, gain)| Step::Set(item, gain)),
            4 => (0..200u32).prop_map(Step::Remove),
            10 => Just(Step::Pop),
            1 => Just(Step::Clear),
        ]
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn buckets_agree_with_a_list(steps in vec(steps(), 0..300)) {
            let (mut buckets, mut list) = (GainBuckets::default(), Vec::<(u32, i32)>::new());
            for step in steps {
                match step {
                    Step::Set(item, gain) => {
                        buckets.set(item, gain as f32);
                        list.retain(|entry| entry.0 != item);
                        list.push((item, gain));
                    }
                    Step::Remove(item) => {
                        buckets.remove(item);
                        list.retain(|entry| entry.0 != item);
                    }
                    Step::Pop => {
                        // `max_by_key` takes the last of equals, as the buckets do.
                        let top = (0..list.len()).max_by_key(|&place| list[place].1);
                        prop_assert_eq!(buckets.pop(), top.map(|place| list.remove(place).0));
                    }
                    Step::Clear => {
                        buckets.clear();
                        list.clear();
                    }
                }
            }
        }

        #[test]
        fn wide_gains_leave_in_order_to_a_sixteenth(gains in vec((any::<i64>(), 0..63), 1..100)) {
            let mut gains: Vec<Option<f64>> = gains.iter().map(|&(bits, shift)| Some((bits >> shift) as f64)).collect();
            let mut buckets = GainBuckets::default();
            (0..).zip(&gains).for_each(|(item, gain)| buckets.set(item, gain.unwrap() as f32));
            while let Some(item) = buckets.pop() {
                let gain = gains[item as usize].take().unwrap();
                prop_assert!(gains.iter().flatten().all(|&other| other - gain <= gain.abs() / 15.9));
            }
            prop_assert!(gains.iter().all(Option::is_none));
        }
    }
}
