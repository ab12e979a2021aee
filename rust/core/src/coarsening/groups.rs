//! Groups of vertices, numbered for contraction.

use crate::error::Error;
use crate::graph::{Members, Vertex};
use crate::runtime::Workers;

/// The groups within one range of vertices.
pub struct Chunk {
    pub first_vertex: Vertex,
    pub first_group: Vertex,
    /// Groups and vertices both count from the chunk's first.
    pub members: Members,
}

pub struct Groups {
    /// Each vertex's group. Groups are numbered by their first vertex, which keeps locality.
    pub map: Vec<Vertex>,
    pub chunks: Vec<Chunk>,
    pub count: usize,
}

impl Groups {
    /// Vertices with the same tag form a group. Tags are per chunk of `chunk_length` vertices, and
    /// below that chunk's length.
    pub fn from_tags(
        mut tags: Vec<u32>,
        chunk_length: usize,
        workers: Workers,
    ) -> Result<Self, Error> {
        let members = workers.map(tags.chunks_mut(chunk_length), |tags| {
            let (mut numbers, mut count) = (vec![u32::MAX; tags.len()], 0);
            for tag in tags.iter_mut() {
                let number = &mut numbers[*tag as usize];
                *number = count.min(*number);
                *tag = *number;
                count += u32::from(*number == count);
            }
            Members::new(tags, count as usize)
        })?;
        let (mut chunks, mut count) = (Vec::new(), 0);
        for (index, members) in members.into_iter().enumerate() {
            let (first_vertex, first_group) = ((index * chunk_length) as Vertex, count as Vertex);
            count += members.num_labels();
            chunks.push(Chunk { first_vertex, first_group, members });
        }
        workers.map(tags.chunks_mut(chunk_length).zip(&chunks).skip(1), |(map, chunk)| {
            map.iter_mut().for_each(|group| *group += chunk.first_group);
        })?;
        Ok(Self { map: tags, chunks, count })
    }
}
