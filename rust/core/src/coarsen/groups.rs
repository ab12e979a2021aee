//! Groups of vertices, numbered for contraction.

use crate::error::Error;
use crate::graph::Vertex;
use crate::partition::Members;
use crate::runtime::Workers;

/// The groups within one range of vertices.
pub struct Lane {
    pub first_vertex: Vertex,
    pub first_group: Vertex,
    /// Groups and vertices both count from the lane's first.
    pub members: Members,
}

pub struct Groups {
    /// Each vertex's group. Groups are numbered by their first vertex, which keeps locality.
    pub map: Vec<Vertex>,
    pub lanes: Vec<Lane>,
    pub count: usize,
}

impl Groups {
    /// Vertices with the same tag form a group. Tags are per lane of `lane_length` vertices, and
    /// below that lane's length.
    pub fn from_tags(
        mut tags: Vec<u32>,
        lane_length: usize,
        workers: Workers,
    ) -> Result<Self, Error> {
        let members = workers.map(tags.chunks_mut(lane_length), |tags| {
            let (mut numbers, mut count) = (vec![u32::MAX; tags.len()], 0);
            for tag in tags.iter_mut() {
                let number = &mut numbers[*tag as usize];
                *number = count.min(*number);
                *tag = *number;
                count += u32::from(*number == count);
            }
            Members::new(tags, count as usize)
        })?;
        let (mut lanes, mut count) = (Vec::new(), 0);
        for (index, members) in members.into_iter().enumerate() {
            let (first_vertex, first_group) = ((index * lane_length) as Vertex, count as Vertex);
            count += members.num_labels();
            lanes.push(Lane { first_vertex, first_group, members });
        }
        workers.map(tags.chunks_mut(lane_length).zip(&lanes).skip(1), |(map, lane)| {
            map.iter_mut().for_each(|group| *group += lane.first_group);
        })?;
        Ok(Self { map: tags, lanes, count })
    }
}
