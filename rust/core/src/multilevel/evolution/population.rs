//! The partitions that a timed search keeps.

use std::sync::Arc;

use crate::graph::Graph;
use crate::multilevel::context::Candidate;
use crate::random::Random;

pub struct Member {
    pub candidate: Candidate,
    /// A bit per vertex: whether it is on the boundary. Unlike labels, these can be compared.
    boundary: Vec<u64>,
}

impl Member {
    pub fn new(graph: &Graph, candidate: Candidate) -> Self {
        let mut boundary = vec![0; graph.num_vertices().div_ceil(64)];
        for (v, label) in graph.vertices().zip(&candidate.labels) {
            let cut = graph.neighbors(v).iter().any(|&u| candidate.labels[u as usize] != *label);
            boundary[v as usize / 64] |= u64::from(cut) << (v % 64);
        }
        Self { candidate, boundary }
    }

    fn distance(&self, other: &Self) -> u32 {
        self.boundary.iter().zip(&other.boundary).map(|(a, b)| (a ^ b).count_ones()).sum()
    }
}

/// Sorted by score.
#[derive(Default)]
pub struct Population(Vec<Arc<Member>>);

impl Population {
    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn best(&self) -> Option<&Candidate> {
        self.0.first().map(|member| &member.candidate)
    }

    /// The best of `draws` random members among the best `among`.
    pub fn pick(&self, among: usize, draws: usize, random: &mut Random) -> Arc<Member> {
        let among = among.clamp(1, self.0.len());
        self.0[(0..draws).map(|_| random.below(among)).min().unwrap_or(0)].clone()
    }

    pub fn add(&mut self, member: Member) {
        let place =
            self.0.partition_point(|other| other.candidate.rank() < member.candidate.rank());
        self.0.insert(place, Arc::new(member));
    }

    /// `member` takes the place of the most similar one that is no better, which keeps variety.
    pub fn replace(&mut self, member: Member) {
        let no_better = (0..self.0.len())
            .filter(|&place| self.0[place].candidate.rank() >= member.candidate.rank());
        let twin = |other: &Arc<Member>| {
            other.candidate.rank() < member.candidate.rank() && other.distance(&member) == 0
        };
        if let Some(place) = no_better.min_by_key(|&place| self.0[place].distance(&member))
            && !self.0.iter().any(twin)
        {
            self.0.remove(place);
            self.add(member);
        }
    }
}
