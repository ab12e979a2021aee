//! Two-way FM under several weights per vertex. Vertices wait in queues by their heaviest and
//! lightest weight, so that there is always a good move that leads towards balance.

use crate::graph::{Graph, Part, Vertex, Weight};
use crate::refinement::GainBuckets;

/// Each pick looks at the top of every queue.
const MOST_CLASSES: usize = 12;
/// The penalty for one average vertex over a limit, in average weighted degrees. More keeps the
/// search near balance, but lets it follow fewer gains.
const PENALTY: f32 = 1.0;

#[derive(Debug, Default)]
pub(super) struct MultiConstraintQueues {
    /// For each constraint, the room on each side.
    rooms: Vec<[Weight; 2]>,
    /// For each constraint, its scale, and the reciprocal of its average weight.
    scales: Vec<(f64, f32)>,
    classes: Vec<u8>,
    /// One for each class and side.
    queues: Vec<GainBuckets>,
    penalty: f32,
}

impl MultiConstraintQueues {
    pub fn load(
        &mut self,
        graph: &Graph,
        sides: &[Part],
        connections: &[[Weight; 2]],
        limits: &[Weight],
    ) {
        self.rooms.clear();
        if limits.is_empty() {
            return;
        }
        let (multi_weights, count) = (graph.multi_weights(), graph.num_vertices() as f32);
        self.rooms.extend(limits.chunks(2).map(|limits| [limits[0], limits[1]]));
        let per_average = multi_weights.totals().iter().map(|&total| count / total.max(1) as f32);
        self.scales = multi_weights.scales().iter().copied().zip(per_average).collect();
        let width = multi_weights.count();
        self.queues.resize_with(2 * (width * (width - 1)).min(MOST_CLASSES), GainBuckets::default);
        self.classes.clear();
        for (v, &side) in graph.vertices().zip(sides) {
            let (mut most, mut least) = ((-1.0, 0), (f32::INFINITY, 0));
            for (constraint, &weight) in multi_weights.of(v).iter().enumerate() {
                self.rooms[constraint][side as usize] -= weight;
                let share = weight as f32 * self.scales[constraint].1;
                most = if share > most.0 { (share, constraint) } else { most };
                least = if share <= least.0 { (share, constraint) } else { least };
            }
            let pair = most.1 * (width - 1) + least.1 - usize::from(least.1 > most.1);
            let class = if width * (width - 1) <= MOST_CLASSES { pair } else { most.1 };
            self.classes.push((class % (self.queues.len() / 2)) as u8);
        }
        let degrees: f32 = connections
            .iter()
            .map(|connections| connections[0] as f32 + connections[1] as f32)
            .sum();
        self.penalty = PENALTY * (degrees / count).max(1.0);
    }

    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.rooms.is_empty()
    }

    pub fn is_over(&self, side: usize) -> bool {
        self.rooms.iter().any(|rooms| rooms[side] < 0)
    }

    #[inline]
    pub fn overload(&self) -> Weight {
        let excess = |(rooms, scale): (&[Weight; 2], &(f64, f32))| {
            let over = -rooms[0].min(0) - rooms[1].min(0);
            (over as f64 * scale.0) as Weight + Weight::from(over > 0)
        };
        self.rooms.iter().zip(&self.scales).map(excess).sum()
    }

    pub fn clear(&mut self) {
        self.queues.iter_mut().for_each(GainBuckets::clear);
    }

    #[inline(always)]
    pub fn queue(&mut self, v: Vertex, side: usize) -> &mut GainBuckets {
        &mut self.queues[2 * self.classes[v as usize] as usize + side]
    }

    #[inline(always)]
    pub fn shift(&mut self, graph: &Graph, v: Vertex, from: usize) {
        for (rooms, weight) in self.rooms.iter_mut().zip(graph.multi_weights().of(v)) {
            rooms[from] += weight;
            rooms[1 - from] -= weight;
        }
    }

    /// Takes the move whose gain, less the penalty for the excess after it, is best.
    #[inline]
    pub fn pick(&mut self, graph: &Graph, connections: &[[Weight; 2]]) -> Option<Vertex> {
        let mut best = (f32::NEG_INFINITY, None);
        for (index, queue) in self.queues.iter_mut().enumerate() {
            let Some((v, _)) = queue.peek() else { continue };
            let (from, [cut, uncut]) = (index & 1, connections[v as usize]);
            let mut worth = (cut - uncut) as f32;
            for ((rooms, &weight), scale) in
                self.rooms.iter().zip(graph.multi_weights().of(v)).zip(&self.scales)
            {
                let over =
                    (weight - rooms[1 - from]).max(-weight - rooms[from]).max(0) as f32 * scale.1;
                worth -= self.penalty * over * (1.0 + over);
            }
            if worth > best.0 {
                best = (worth, Some(index));
            }
        }
        self.queues[best.1?].pop()
    }
}
