//! Moves weight into the parts that are under their lower bound, across ranks.

use super::network::Word;
use super::refinement::URGENCY;
use super::state::{Claims, SharedState};
use partita_core::Error;
use partita_core::internal::graph::{Part, Vertex, Weight};
use partita_core::internal::partition::Move;
use partita_core::internal::random::Random;
use partita_core::internal::refinement::{Filler, Route, hops_between};

impl SharedState<'_> {
    /// Lowers the underload as far as single moves can, and never raises the overload.
    pub fn fill(&mut self, route: Route, random: &mut Random) -> Result<(), Error> {
        if route == Route::Relay {
            self.repeat(Self::draw_from_neighbors, Self::underload, random)?;
        }
        self.repeat(Self::draw_direct, Self::underload, random)
    }

    /// Passes spare weight from neighbour to neighbour, along the borders of all ranks.
    fn draw_from_neighbors(&mut self, random: &mut Random) -> Result<(), Error> {
        let ((givers, takers), spares) = (self.borders()?, self.spares());
        let hops = hops_between(&takers, &givers, spares, self.average_weight()?);
        let mut claims = Claims::none(spares.len());
        for (from, entry) in self.movable() {
            let (from, to) = (from as usize, entry.target as usize);
            if hops[from] < hops[to] {
                let is_light = spares[to] < 0;
                claims.rooms[to] += Word::from(self.rooms()[to] >= 0);
                claims.spares[to] += Word::from(is_light);
                claims.spares[from] +=
                    Word::from(spares[from] >= 0) * if is_light { URGENCY } else { 1 };
            }
        }
        self.deal_both_sides(claims, random)?;
        let (state, mut filler) = (&mut self.local, Filler::new(hops.len()));
        if self.shard.halo.owned > 0 {
            self.team.work(0, |workers| filler.relay(state, &hops, &mut Vec::new(), workers))?;
        }
        Ok(())
    }

    /// A rank may give its share of each part's spare weight, and makes up the shortfalls in
    /// proportion to all that it may give.
    fn draw_direct(&mut self, random: &mut Random) -> Result<(), Error> {
        let (spares, k) = (self.spares(), self.spares().len());
        let given =
            self.portions(spares.iter().map(|&spare| spare.max(0)), self.held().to_vec(), random)?;
        let claims = vec![given.iter().sum::<Weight>(); k];
        let lacks =
            self.portions(spares.iter().map(|&spare| (-spare).max(0)), claims.clone(), random)?;
        let beyond =
            self.rooms().iter().zip(spares).map(|(room, &spare)| (room + spare.min(0)).max(0));
        let beyond = self.portions(beyond, claims, random)?;
        let rooms: Vec<Weight> = (0..k).map(|part| lacks[part] + beyond[part]).collect();
        let spares: Vec<Weight> = (0..k).map(|part| given[part] - lacks[part]).collect();
        self.allow_both_sides(&rooms, &spares);
        if self.shard.halo.owned > 0 {
            let state = &mut self.local;
            state.cache_every_vertex();
            self.team
                .work(0, |workers| Filler::new(k).send_direct(state, &mut Vec::new(), workers))?;
        }
        Ok(())
    }

    /// The last resort, which cannot fail with unit weights, and empties no part. The shortfalls
    /// are laid end to end, and the ranks in turn cover them with the vertices that they can spare.
    pub fn top_up(&mut self, random: &mut Random) -> Result<(), Error> {
        if self.underload() == 0 {
            return Ok(());
        }
        let (graph, mut offers) = (&self.shard.graph, self.spare_vertices(random)?);
        let offered: Weight = offers.iter().map(|&v| graph.vertex_weight(v)).sum();
        let start = self.team.network.sum_before(vec![offered])?[0];
        let mut end = 0;
        for (part, spare) in self.spares().to_vec().into_iter().enumerate() {
            let begin = end;
            end += (-spare).max(0);
            let mut lack = end.min(start + offered) - begin.max(start);
            while let Some(vertex) = offers.pop_if(|&mut v| graph.vertex_weight(v) <= lack) {
                lack -= graph.vertex_weight(vertex);
                self.local.apply(Move { vertex, to: part as Part });
            }
        }
        self.synchronize()
    }

    /// Vertices that may all leave their parts, whatever other ranks give. The best comes last.
    fn spare_vertices(&self, random: &mut Random) -> Result<Vec<Vertex>, Error> {
        let (graph, local) = (&self.shard.graph, &self.local);
        // A part with no lower bound keeps one unit, and so a vertex.
        let spares = self.spares().iter().zip(&self.bounds().least);
        let spares = spares.map(|(&spare, &least)| (spare - Weight::from(least == 0)).max(0));
        let mut quotas = self.portions(spares, self.held().to_vec(), random)?;
        let mut vertices: Vec<Vertex> = self.shard.owned().collect();
        vertices
            .retain(|&v| (1..=quotas[local.part(v) as usize]).contains(&graph.vertex_weight(v)));
        vertices.sort_by_cached_key(|&v| {
            (graph.vertex_weight(v), local.boundary().gains(graph, v, local.part(v)).own)
        });
        vertices.retain(|&v| {
            let quota = &mut quotas[local.part(v) as usize];
            *quota -= graph.vertex_weight(v);
            *quota >= 0
        });
        vertices.reverse();
        Ok(vertices)
    }
}
