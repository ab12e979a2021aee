//! The variables by rising score.

const NONE: u32 = u32::MAX;
/// Scores that agree in this many leading bits share a bucket.
const MANTISSA_BITS: u32 = 6;
/// Enough for the square of any degree.
const BUCKETS: u32 = 66 << MANTISSA_BITS;

#[derive(Clone, Copy)]
struct RingLink {
    previous: u32,
    next: u32,
}

/// A bucket is a ring of items and a head, and the last to arrive leaves first. A score changes far
/// more often than there are items, so no stale entry is left behind, as it is in gain buckets.
pub(super) struct ScoreQueue {
    /// The heads, and then the items.
    links: Vec<RingLink>,
    lowest: u32,
}

impl ScoreQueue {
    pub fn new(items: usize) -> Self {
        let mut links = Vec::from_iter((0..BUCKETS).map(|b| RingLink { previous: b, next: b }));
        links.resize(links.len() + items, RingLink { previous: NONE, next: NONE });
        Self { links, lowest: BUCKETS }
    }

    /// Adds `item`, or changes its score, which must not be negative.
    #[inline]
    pub fn set(&mut self, item: u32, score: f32) {
        self.remove(item);
        let head = ((score + 1.0).to_bits() - 1f32.to_bits()) >> (23 - MANTISSA_BITS);
        let node = BUCKETS + item;
        let next = std::mem::replace(&mut self.links[head as usize].next, node);
        self.links[next as usize].previous = node;
        self.links[node as usize] = RingLink { previous: head, next };
        self.lowest = self.lowest.min(head);
    }

    #[inline]
    pub fn remove(&mut self, item: u32) {
        let link = &mut self.links[(BUCKETS + item) as usize];
        let (previous, next) = (link.previous, std::mem::replace(&mut link.next, NONE));
        if next != NONE {
            self.links[previous as usize].next = next;
            self.links[next as usize].previous = previous;
        }
    }

    pub fn first(&mut self) -> Option<u32> {
        self.lowest =
            (self.lowest..BUCKETS).find(|&head| self.links[head as usize].next != head)?;
        Some(self.links[self.lowest as usize].next - BUCKETS)
    }
}
