//! The parts' weights while some vertices are still open, and what they imply for the balance.

use super::TinyInstance;
use crate::graph::{Vertex, Weight};

/// One weight of the vertices.
struct Constraint {
    weights: Vec<Weight>,
    /// What a unit counts for in a score, if there are several weights.
    scale: Option<f64>,
    /// For each depth, the sums of the lightest 1, 2, ... open vertices.
    lightest: Vec<Vec<Weight>>,
    /// For each part, its limit less its weight.
    rooms: Vec<Weight>,
    /// For each part, its limit less its lower bound.
    widths: Vec<Weight>,
}

pub(super) struct Loads(Vec<Constraint>);

impl Loads {
    pub fn new(TinyInstance { graph, bounds, wanted, .. }: TinyInstance, order: &[Vertex]) -> Self {
        let (several, k) = (graph.multi_weights(), wanted.len());
        let constraint = |index: usize| {
            let scale = several.scales().get(index).copied();
            let weight =
                |&v: &Vertex| scale.map_or(graph.vertex_weight(v), |_| several.of(v)[index]);
            let weights: Vec<Weight> = order.iter().map(weight).collect();
            let first = if scale.is_some() { (index + 1) * k } else { 0 };
            let rooms = bounds.most[first..first + k].to_vec();
            let widths = rooms.iter().zip(&bounds.least[first..]).map(|(a, b)| a - b).collect();
            let lightest = (0..=order.len()).map(|depth| rising_sums(&weights[depth..])).collect();
            Constraint { weights, scale, lightest, rooms, widths }
        };
        Self((0..several.count().max(1)).map(constraint).collect())
    }

    /// Whether two parts that are empty have the same bounds.
    pub fn are_alike(&self, a: usize, b: usize) -> bool {
        self.0.iter().all(|c| (c.rooms[a], c.widths[a]) == (c.rooms[b], c.widths[b]))
    }

    /// Puts `v` into `part` if `sign` is 1, and takes it out if it is -1.
    pub fn add(&mut self, v: usize, part: usize, sign: Weight) {
        self.0.iter_mut().for_each(|c| c.rooms[part] -= sign * c.weights[v]);
    }

    pub fn overload(&self) -> Weight {
        self.0.iter().map(|c| c.rooms.iter().map(|&room| c.scaled(-room)).sum::<Weight>()).sum()
    }

    /// The least overload and underload of any completion that adds at most `slack` to the
    /// overload.
    pub fn least_imbalance(&self, depth: usize, slack: Weight) -> (Weight, Weight) {
        let (mut overload, mut underload) = (0, 0);
        for constraint in &self.0 {
            let (sums, slack) = (&constraint.lightest[depth], constraint.unscaled(slack));
            let open = sums.last().copied().unwrap_or(0);
            let (mut homeless, mut lacking) = (open, -open);
            for (&room, &width) in constraint.rooms.iter().zip(&constraint.widths) {
                overload += constraint.scaled(-room);
                if sums.first().is_some_and(|&lightest| lightest - room.max(0) <= slack) {
                    homeless = (homeless - room.max(0)).max(0);
                    lacking += (room - width).max(0);
                } else {
                    underload += constraint.scaled(room - width);
                }
            }
            overload += constraint.scaled_down(homeless);
            underload += constraint.scaled_down(lacking);
        }
        (overload, underload)
    }

    /// The most open vertices that `part` can take while it adds at most `slack` to the overload.
    pub fn places(&self, part: usize, depth: usize, slack: Weight) -> usize {
        let places = |c: &Constraint| {
            let room = c.rooms[part].max(0).saturating_add(c.unscaled(slack));
            c.lightest[depth].partition_point(|&sum| sum <= room)
        };
        self.0.iter().map(places).min().unwrap_or(0)
    }

    /// Whether `v` fits `part` on the same terms.
    #[inline]
    pub fn fits(&self, v: usize, part: usize, slack: Weight) -> bool {
        self.0.iter().all(|c| c.weights[v] - c.rooms[part].max(0) <= c.unscaled(slack))
    }
}

impl Constraint {
    /// What one part's excess or shortfall adds to a score.
    #[inline]
    fn scaled(&self, debt: Weight) -> Weight {
        match self.scale {
            Some(scale) if debt > 0 => (debt as f64 * scale).ceil() as Weight,
            _ => debt.max(0),
        }
    }

    /// The least that a debt adds, however it is shared among parts that may have some already.
    #[inline]
    fn scaled_down(&self, debt: Weight) -> Weight {
        let rounding = if self.scale.is_some() { self.rooms.len() as Weight + 1 } else { 0 };
        (self.scaled(debt) - rounding).max(0)
    }

    /// The most weight that adds no more than `slack` to a score.
    #[inline]
    fn unscaled(&self, slack: Weight) -> Weight {
        match self.scale {
            Some(scale) if slack > 0 => ((slack as f64 + 1.0) / scale) as Weight,
            _ => slack,
        }
    }
}

fn rising_sums(weights: &[Weight]) -> Vec<Weight> {
    let mut sums = weights.to_vec();
    sums.sort_unstable();
    (1..sums.len()).for_each(|index| sums[index] += sums[index - 1]);
    sums
}
