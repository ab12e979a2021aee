//! The nodes of each cell or, transposed, the cells at each node.

use crate::error::Error;
use crate::graph::MOST_VERTICES;
use crate::runtime::Workers;

/// Rows between two checks for Ctrl-C.
pub(super) const ROWS_PER_CHECK: usize = 1 << 14;

/// Each row lists distinct columns.
pub struct Incidence {
    offsets: Vec<u32>,
    entries: Vec<u32>,
    num_columns: usize,
}

impl Incidence {
    /// Cell `c` has `nodes[offsets[c]..offsets[c + 1]]`. A collapsed cell names a node twice, and
    /// keeps it once.
    pub fn from_cells(
        offsets: &[i64],
        nodes: &[i32],
        num_nodes: usize,
        workers: Workers,
    ) -> Result<Self, Error> {
        if num_nodes.max(offsets.len()).max(nodes.len() / 2) > MOST_VERTICES {
            return Err(Error::Graph("the mesh is too large for 32-bit indices".into()));
        }
        let mut kept_offsets = Vec::with_capacity(offsets.len() + 1);
        kept_offsets.push(0);
        let mut entries = Vec::with_capacity(nodes.len());
        let mut last_cell = vec![0; num_nodes];
        for (cell, ends) in offsets.windows(2).enumerate() {
            if cell % ROWS_PER_CHECK == 0 {
                workers.check()?;
            }
            let out_of_range = || Error::Graph(format!("cell {cell} is out of range"));
            for &node in nodes.get(ends[0] as usize..ends[1] as usize).ok_or_else(out_of_range)? {
                let last = last_cell.get_mut(node as usize).ok_or_else(out_of_range)?;
                if std::mem::replace(last, cell as u32 + 1) != cell as u32 + 1 {
                    entries.push(node as u32);
                }
            }
            kept_offsets.push(entries.len() as u32);
        }
        Ok(Self { offsets: kept_offsets, entries, num_columns: num_nodes })
    }

    pub fn num_rows(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(super) fn num_entries(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn row(&self, row: u32) -> &[u32] {
        let ends = &self.offsets[row as usize..row as usize + 2];
        &self.entries[ends[0] as usize..ends[1] as usize]
    }

    /// These rows alone, in this order.
    pub fn selected(&self, rows: &[u32]) -> Self {
        let (mut offsets, mut entries) = (vec![0], Vec::new());
        for &row in rows {
            entries.extend_from_slice(self.row(row));
            offsets.push(entries.len() as u32);
        }
        Self { offsets, entries, num_columns: self.num_columns }
    }

    /// The transpose, whose rows are sorted.
    pub fn transposed(&self, workers: Workers) -> Result<Self, Error> {
        // Column c is counted at c + 2 and filled through c + 1, which leaves its start at c.
        let mut offsets = vec![0u32; self.num_columns + 2];
        for block in self.entries.chunks(16 * ROWS_PER_CHECK) {
            workers.check()?;
            for &column in block {
                offsets[column as usize + 2] += 1;
            }
        }
        for index in 2..offsets.len() {
            offsets[index] += offsets[index - 1];
        }
        let mut entries = vec![0; self.entries.len()];
        for row in 0..self.num_rows() {
            if row % ROWS_PER_CHECK == 0 {
                workers.check()?;
            }
            for &column in self.row(row as u32) {
                let next = &mut offsets[column as usize + 1];
                entries[*next as usize] = row as u32;
                *next += 1;
            }
        }
        offsets.pop();
        Ok(Self { offsets, entries, num_columns: self.num_rows() })
    }
}
