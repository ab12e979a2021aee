//! The two rules that choose the next pair (§2.4).

use super::PairSelection;
use super::negative::NegativeEdges;
use super::partners::Partners;
use super::sides::{BestExchange, Sides};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Vertex};

pub enum Selector {
    Exact { partners: Partners, negative: Option<Box<NegativeEdges>> },
    TopThree,
}

impl Selector {
    pub fn new(graph: &Graph, selection: PairSelection) -> Self {
        match selection {
            PairSelection::Exact => Self::Exact {
                partners: Partners::new(graph),
                negative: NegativeEdges::new(graph).map(Box::new),
            },
            PairSelection::TopThree => Self::TopThree,
        }
    }

    pub fn reset(&mut self, sides: &mut Sides) -> Result<(), Error> {
        let Self::Exact { partners, negative } = self else { return Ok(()) };
        partners.reset();
        negative.as_mut().map_or(Ok(()), |negative| negative.reset(sides))
    }

    /// Records that a vertex has crossed, and whose D that has changed.
    #[inline]
    pub fn note(&mut self, sides: &Sides, locked: Vertex, changed: &[Vertex]) {
        if let Self::Exact { partners, negative } = self {
            partners.note(locked, changed);
            if let Some(negative) = negative {
                changed.iter().for_each(|&v| negative.note(sides, v));
            }
        }
    }

    /// Offers the chosen pair, if both sides still have a free vertex.
    pub fn offer_pair(&mut self, sides: &mut Sides, best: &mut BestExchange) -> Result<(), Error> {
        match self {
            Self::Exact { partners, negative } => {
                scan_in_order(sides, partners, best)?;
                negative.as_mut().map_or(Ok(()), |edges| edges.offer_best(sides, partners, best))
            }
            Self::TopThree => {
                scan_top_three(sides, best);
                Ok(())
            }
        }
    }
}

/// Goes down both sides until Da + Db cannot beat the best gain.
fn scan_in_order(
    sides: &mut Sides,
    partners: &mut Partners,
    best: &mut BestExchange,
) -> Result<(), Error> {
    while let (Some(a), Some(b)) = (sides.top(0), sides.top(1))
        && best.is_below(sides.bound(a, b))
    {
        let cost = sides.cost(a, b);
        best.offer(sides.exchange(a, b, cost));
        if cost <= 0 {
            break;
        }
        // Searching all the partners of the end of higher degree deals with a hub in one step.
        let v = if sides.graph.degree(a) >= sides.graph.degree(b) { a } else { b };
        partners.offer_best(sides, v, best)?;
        sides.set_aside(v);
    }
    sides.put_back(0);
    Ok(())
}

fn scan_top_three(sides: &mut Sides, best: &mut BestExchange) {
    let [first, second] =
        [0, 1].map(|side| [(); 3].map(|()| sides.top(side).inspect(|&v| sides.set_aside(v))));
    sides.put_back(0);
    for &a in first.iter().flatten() {
        for &b in second.iter().flatten() {
            best.offer(sides.exchange(a, b, sides.cost(a, b)));
        }
    }
}
