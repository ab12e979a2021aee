//! The greedy elimination of a loaded piece. Twins are merged as they arise, and the one that
//! stands for the others is their head.

use super::bits::{count, count_outside, ones};
use super::{EliminationRule, LeafOrderer, column_entries};

impl LeafOrderer {
    /// Fills `order`, and returns the entries of the piece's columns of the factor.
    #[inline(always)]
    pub(super) fn eliminate_all(&mut self, rule: EliminationRule) -> u64 {
        let length = self.widths.len() as u32;
        self.rows.clone_from(&self.pattern);
        self.sizes.clone_from(&self.widths);
        self.rings.clear();
        self.rings.extend(0..length);
        self.heads.clear();
        self.heads.resize(self.inner, 0);
        self.firsts.clear();
        let mut bit = 0;
        for &width in &self.widths {
            self.heads[bit / 64] |= 1 << (bit % 64);
            self.firsts.push(bit as u32);
            bit += width as usize;
        }
        self.queue.clear();
        self.order.clear();
        for place in 0..length {
            self.rate(place, rule, 0);
        }
        let mut entries = 0;
        while let Some(pivot) = self.queue.pop() {
            entries += self.eliminate(pivot, rule);
        }
        entries
    }

    #[inline(always)]
    fn eliminate(&mut self, pivot: u32, rule: EliminationRule) -> u64 {
        let words = self.words;
        self.clique.clear();
        self.clique.extend_from_slice(&self.rows[pivot as usize * words..][..words]);
        let (first, mut size) = (self.order.len(), self.retire(pivot));
        self.touched.clear();
        for word in 0..self.inner {
            for bit in ones(&[self.clique[word] & self.heads[word]]) {
                let place = self.places[64 * word + bit];
                let (row, mut beyond) = (&mut self.rows[place as usize * words..][..words], 0);
                for (own, &shared) in row.iter_mut().zip(&self.clique) {
                    beyond |= *own & !shared;
                    *own |= shared;
                }
                // With no neighbour outside the clique, it makes no fill now.
                if beyond == 0 {
                    size += self.retire(place);
                } else {
                    self.touched.push(place);
                }
            }
        }
        for &place in &self.order[first..] {
            let start = self.firsts[place as usize] as usize;
            for bit in start..start + self.widths[place as usize] as usize {
                let keep = !(1 << (bit % 64));
                self.clique[bit / 64] &= keep;
                for &other in &self.touched {
                    self.rows[other as usize * words + bit / 64] &= keep;
                }
            }
        }
        self.merge_twins();
        let halo = count(&self.clique[self.inner..]);
        for index in 0..self.touched.len() {
            self.rate(self.touched[index], rule, halo);
        }
        column_entries(size, count(&self.clique))
    }

    /// Appends a head and its twins to the order, and returns their bits.
    #[inline(always)]
    fn retire(&mut self, head: u32) -> u32 {
        self.demote(head);
        let mut place = head;
        loop {
            self.order.push(place);
            place = self.rings[place as usize];
            if place == head {
                return self.sizes[head as usize];
            }
        }
    }

    #[inline(always)]
    fn demote(&mut self, head: u32) {
        let bit = self.firsts[head as usize] as usize;
        self.heads[bit / 64] &= !(1 << (bit % 64));
        self.queue.remove(head);
    }

    /// Leaves one head in `touched` for each distinct row.
    #[inline(always)]
    fn merge_twins(&mut self) {
        self.hashes.clear();
        for index in 0..self.touched.len() {
            let place = self.touched[index];
            let hash = self.row(place).iter().fold(0, |sum: u64, word| sum.rotate_left(7) ^ word);
            let mut kept = self.hashes.iter().zip(&self.touched);
            match kept.find(|&(&other, &head)| other == hash && self.row(head) == self.row(place)) {
                Some((_, &head)) => {
                    self.sizes[head as usize] += self.sizes[place as usize];
                    self.rings.swap(head as usize, place as usize);
                    self.demote(place);
                }
                None => {
                    self.touched[self.hashes.len()] = place;
                    self.hashes.push(hash);
                }
            }
        }
        self.touched.truncate(self.hashes.len());
    }

    /// Queues a head. `joined` of its neighbours in the halo are known to be a clique.
    #[inline(always)]
    fn rate(&mut self, place: u32, rule: EliminationRule, joined: u32) {
        let (row, size) = (self.row(place), self.sizes[place as usize]);
        let cost = match rule {
            EliminationRule::Degree => (count(row) - size) as f32,
            EliminationRule::Fill => {
                let ((inner, outer), mut twice) = (row.split_at(self.inner), 0);
                for (word, (&own, &heads)) in inner.iter().zip(&self.heads).enumerate() {
                    for bit in ones(&[own & heads]) {
                        let other = self.places[64 * word + bit];
                        let (near, far) = self.row(other).split_at(self.inner);
                        // A pair within the piece is met from both ends.
                        let lacks = count_outside(inner, near) + 2 * count_outside(outer, far);
                        twice += self.sizes[other as usize] * lacks;
                    }
                }
                let outside = count(outer);
                let pairs = outside * outside.saturating_sub(1) - joined * joined.saturating_sub(1);
                (twice as f32 + 0.5 * pairs as f32) / (size as f32).sqrt()
            }
        };
        self.queue.set(place, -cost);
    }

    #[inline(always)]
    fn row(&self, place: u32) -> &[u64] {
        &self.rows[place as usize * self.words..][..self.words]
    }
}
