//! One step of the elimination: a variable becomes an element.

use super::{Element, QuotientGraph, Tally, Variable};
use crate::graph::Vertex;

impl QuotientGraph {
    pub(super) fn eliminate(&mut self, pivot: Vertex) {
        self.step += 1;
        self.retire(pivot);
        let mut members = self.gather_clique(pivot);
        let is_dormant = |v: &Vertex| self.variables[*v as usize].dormant;
        let mut dormant = 0;
        for place in 0..members.len() {
            if is_dormant(&members[place]) {
                members.swap(dormant, place);
                dormant += 1;
            }
        }
        self.measure_elements(&members[dormant..]);
        self.hashes.clear();
        for &v in &members[dormant..] {
            self.update_list(v, pivot);
        }
        self.merge_twins();

        members.retain(|&v| self.variable_tallies[v as usize].rows > 0);
        let rows_of = |members: &[Vertex]| -> u32 {
            members.iter().map(|&v| self.variable_tallies[v as usize].rows).sum()
        };
        let awake = rows_of(&members[dormant..]);
        let rows = awake + rows_of(&members[..dormant]);

        for &v in &members[dormant..] {
            let own = self.variable_tallies[v as usize].rows;
            let degree = &mut self.variables[v as usize].degree;
            *degree = (*degree + rows).min(self.remaining_rows) - own;
            // Dormant rows end as a clique in any order. Credit for joining them would draw each
            // pivot to the last one, and drag them all along.
            self.rate(v, awake - own);
        }
        self.element_tallies[pivot as usize].rows = rows;
        self.elements[pivot as usize] =
            Element { members: members.into(), dormant: dormant as u32 };
    }

    /// Appends a variable and its twins to the order.
    fn retire(&mut self, head: Vertex) {
        self.queue.remove(head);
        self.remaining_rows -= std::mem::take(&mut self.variable_tallies[head as usize].rows);
        let mut v = head;
        loop {
            self.order.push(v);
            v = self.rings[v as usize];
            if v == head {
                return;
            }
        }
    }

    /// The pivot's neighbours, which are marked as met. Its elements are absorbed.
    fn gather_clique(&mut self, pivot: Vertex) -> Vec<Vertex> {
        let Variable { start, elements, length, degree, .. } = self.variables[pivot as usize];
        let (elements, variables) =
            self.lists[start..][..length as usize].split_at(elements as usize);
        let mut clique = Vec::with_capacity(self.variables.len().min(degree as usize));
        let mut is_new = |v: &&Vertex| self.variable_tallies[**v as usize].meet(self.step) > 0;
        for &e in elements {
            let absorbed = std::mem::take(&mut self.elements[e as usize]);
            self.element_tallies[e as usize].rows = 0;
            clique.extend(absorbed.members.iter().filter(&mut is_new));
        }
        clique.extend(variables.iter().filter(&mut is_new));
        self.work += clique.len() + 1;
        clique
    }

    /// Counts the rows outside the clique of each element that touches it.
    fn measure_elements(&mut self, awake: &[Vertex]) {
        for &v in awake {
            let Variable { start, elements, length, .. } = self.variables[v as usize];
            let rows = self.variable_tallies[v as usize].rows;
            self.work += length as usize;
            for &e in &self.lists[start..][..elements as usize] {
                let tally = &mut self.element_tallies[e as usize];
                if tally.step != self.step {
                    tally.step = self.step;
                    let Element { members, dormant } = &self.elements[e as usize];
                    let shared = members[..*dormant as usize]
                        .iter()
                        .map(|&u| self.variable_tallies[u as usize])
                        .map(|other| other.rows * u32::from(other.step == self.step));
                    self.outside[e as usize] = tally.rows - shared.sum::<u32>();
                }
                // An absorbed element stays at 0.
                self.outside[e as usize] = self.outside[e as usize].saturating_sub(rows);
            }
        }
    }

    /// Replaces all that the clique covers by the pivot, and bounds the degree outside the clique.
    fn update_list(&mut self, v: Vertex, pivot: Vertex) {
        let variable = &mut self.variables[v as usize];
        let list = &mut self.lists[variable.start..][..variable.length as usize];
        let (mut kept, mut degree, mut hash) = (0, 0u64, 0u32);
        for place in 0..variable.elements as usize {
            let e = list[place];
            let outside = self.outside[e as usize];
            if outside > 0 {
                list[kept] = e;
                (kept, degree) = (kept + 1, degree + u64::from(outside));
                hash = hash.wrapping_add(e.wrapping_mul(e | 1));
            } else if std::mem::take(&mut self.element_tallies[e as usize].rows) > 0 {
                self.elements[e as usize] = Element::default();
            }
        }
        let elements = kept;
        for place in variable.elements as usize..list.len() {
            let u = list[place];
            let Tally { rows, step } = self.variable_tallies[u as usize];
            let stays = (rows > 0) & (step != self.step);
            list[kept] = u;
            kept += usize::from(stays);
            degree += u64::from(rows * u32::from(stays));
            hash = hash.wrapping_add(u.wrapping_mul(u | 1) * u32::from(stays));
        }
        // With no neighbour outside the clique, it makes no fill now.
        if kept == 0 {
            return self.retire(v);
        }
        // The pivot or one of its elements has left the list, so there is room.
        list[kept] = list[elements];
        list[elements] = pivot;
        (variable.elements, variable.length) = (elements as u32 + 1, kept as u32 + 1);
        variable.degree = degree.min(variable.degree.into()) as u32;
        self.hashes.push((hash, v));
    }

    /// Merges the variables of the clique that have the same list.
    fn merge_twins(&mut self) {
        self.hashes.sort_unstable();
        let hashes = std::mem::take(&mut self.hashes);
        for alike in hashes.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
            let mut head = alike[0].1;
            self.sort_list(head);
            for &(_, v) in &alike[1..] {
                self.sort_list(v);
                if self.list(v) != self.list(head) {
                    head = v;
                    continue;
                }
                let rows = std::mem::take(&mut self.variable_tallies[v as usize].rows);
                self.variable_tallies[head as usize].rows += rows;
                self.rings.swap(head as usize, v as usize);
                self.queue.remove(v);
            }
        }
        self.hashes = hashes;
    }

    fn list(&self, v: Vertex) -> &[Vertex] {
        let Variable { start, length, .. } = self.variables[v as usize];
        &self.lists[start..][..length as usize]
    }

    fn sort_list(&mut self, v: Vertex) {
        let Variable { start, elements, length, .. } = self.variables[v as usize];
        let (elements, variables) =
            self.lists[start..][..length as usize].split_at_mut(elements as usize);
        elements.sort_unstable();
        variables.sort_unstable();
    }
}
