//! The best partner of one vertex.
//!
//! The paper scans the other side in falling order of D. For a hub that scan passes most of the
//! graph, and may do so in every step. So once a vertex's scans have cost as much as a table of
//! all its partners, it gets such a table, which then only has to follow the changes.

use std::collections::{BTreeMap, BinaryHeap};

use super::sides::{BestExchange, Sides, VertexExchange};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Vertex, Weight};

/// Up to this degree, a scan is no slower than a table.
const LARGEST_SCANNED_DEGREE: usize = 32;
/// Tables allowed beyond those that fit in the graph's own size. More take memory, and save scans.
const SPARE_TABLES: usize = 16;

/// Partners by their D less twice the cost of the edge to them. Outdated entries are skipped.
struct PartnerTable {
    partners: BinaryHeap<(Weight, Vertex)>,
    /// How much of the log of changes the table has seen.
    seen: usize,
}

pub struct Partners {
    tables: BTreeMap<Vertex, PartnerTable>,
    most_tables: usize,
    /// The length of each vertex's scans since it last had a table.
    scanned: Vec<u32>,
    /// The vertices whose D changed while there were tables.
    log: Vec<Vertex>,
}

impl Partners {
    pub fn new(graph: &Graph) -> Self {
        let count = graph.num_vertices();
        let most_tables = SPARE_TABLES + 2 * graph.size() / count.max(1);
        Self { tables: BTreeMap::new(), most_tables, scanned: vec![0; count], log: Vec::new() }
    }

    pub fn reset(&mut self) {
        self.tables.clear();
        self.scanned.fill(0);
        self.log.clear();
    }

    #[inline]
    pub fn note(&mut self, locked: Vertex, changed: &[Vertex]) {
        if !self.tables.is_empty() {
            self.tables.remove(&locked);
            self.log.extend(changed);
        }
    }

    /// Offers the best exchange of `v`. It may miss those that are along a negative edge or with a
    /// vertex set aside.
    pub fn offer_best(
        &mut self,
        sides: &mut Sides,
        v: Vertex,
        best: &mut BestExchange,
    ) -> Result<(), Error> {
        if let Some(found) = self.look_up(sides, v)? {
            best.offer(found);
            return Ok(());
        }
        let (other, before) = (1 - sides.side(v), sides.num_aside());
        while let Some(u) = sides.top(other).filter(|&u| best.is_below(sides.bound(v, u))) {
            best.offer(sides.exchange(v, u, sides.cost(v, u)));
            sides.set_aside(u);
        }
        let length = sides.num_aside() - before;
        sides.put_back(before);
        self.charge(v, length);
        sides.spend(length)
    }

    /// Records a scan of `length` partners of `v`.
    pub fn charge(&mut self, v: Vertex, length: usize) {
        self.scanned[v as usize] = self.scanned[v as usize].saturating_add(length as u32);
    }

    /// The best of all the exchanges of `v`, if it has earned a table and has a partner.
    pub fn look_up(
        &mut self,
        sides: &mut Sides,
        v: Vertex,
    ) -> Result<Option<VertexExchange>, Error> {
        let count = sides.graph.num_vertices();
        if sides.graph.degree(v) <= LARGEST_SCANNED_DEGREE {
            return Ok(None);
        }
        // Catching up must not cost more than starting again.
        let end = self.log.len();
        let is_useful = |table: &PartnerTable| table.partners.len() + end - table.seen <= 2 * count;
        if self.tables.get(&v).is_some_and(|table| !is_useful(table)) {
            self.tables.remove(&v);
        }
        let is_earned = self.scanned[v as usize] as usize >= count;
        if is_earned && self.tables.len() >= self.most_tables {
            self.tables.retain(|_, table| is_useful(table));
        }
        let entry = |sides: &Sides, u: Vertex| {
            let cost = sides.cost(v, u);
            (sides.d(u) - cost - cost, u)
        };
        if is_earned && self.tables.len() < self.most_tables {
            sides.spend(count)?;
            let opposed = sides.graph.vertices().filter(|&u| sides.are_opposed(v, u));
            let partners = opposed.map(|u| entry(sides, u)).collect();
            self.tables.insert(v, PartnerTable { partners, seen: end });
            self.scanned[v as usize] = 0;
        }
        let Some(PartnerTable { partners, seen }) = self.tables.get_mut(&v) else {
            return Ok(None);
        };
        let news = &self.log[std::mem::replace(seen, end)..];
        sides.spend(news.len())?;
        partners
            .extend(news.iter().filter(|&&u| sides.are_opposed(v, u)).map(|&u| entry(sides, u)));
        while let Some(&(value, u)) = partners.peek() {
            if sides.is_free(u) && entry(sides, u).0 == value {
                return Ok(Some(sides.exchange(v, u, sides.cost(v, u))));
            }
            partners.pop();
        }
        Ok(None)
    }
}
