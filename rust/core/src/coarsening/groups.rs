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
    /// Vertices with the same label form a group. Labels are per chunk of `chunk_length` vertices,
    /// and below that chunk's length.
    pub fn from_labels(
        mut labels: Vec<u32>,
        chunk_length: usize,
        workers: Workers,
    ) -> Result<Self, Error> {
        let members = workers.map(labels.chunks_mut(chunk_length), |labels| {
            let (mut numbers, mut count) = (vec![u32::MAX; labels.len()], 0);
            for label in labels.iter_mut() {
                let number = &mut numbers[*label as usize];
                *number = count.min(*number);
                *label = *number;
                count += u32::from(*number == count);
            }
            workers.check().map(|()| Members::new(labels, count as usize))
        })?;
        let (mut chunks, mut count) = (Vec::new(), 0);
        for (index, members) in members.into_iter().enumerate() {
            let (first_vertex, first_group) = ((index * chunk_length) as Vertex, count as Vertex);
            let members = members?;
            count += members.num_labels();
            chunks.push(Chunk { first_vertex, first_group, members });
        }
        workers.map(labels.chunks_mut(chunk_length).zip(&chunks).skip(1), |(map, chunk)| {
            map.iter_mut().for_each(|group| *group += chunk.first_group);
        })?;
        Ok(Self { map: labels, chunks, count })
    }
}
