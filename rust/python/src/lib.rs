//! The extension module `partita._core`. It converts arrays and errors, and releases the GIL.

mod arrays;
mod balance;
mod config;
mod distributed;
mod errors;
mod graph;
mod hendrickson_leland;
mod host;
mod kernighan_lin;
mod memory;
mod mesh;
mod metis;
mod metis_stretch;
mod numbers;
mod options;
mod ordering;
mod partitioning;
mod result;
mod text;
mod trace;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::balance::Limits;
    #[pymodule_export]
    use crate::config::checked_config;
    #[pymodule_export]
    use crate::distributed::Share;
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::hendrickson_leland::{PyBlock, assign_corners};
    #[pymodule_export]
    use crate::host::thread_count;
    #[pymodule_export]
    use crate::kernighan_lin::{expand, kernighan_lin};
    #[pymodule_export]
    use crate::memory::{require_memory, require_memory_for_levels};
    #[pymodule_export]
    use crate::mesh::{
        bounding_cells, dual_graph, follow_cells, layered_dual_graph, nodal_graph, read_elements,
    };
    #[pymodule_export]
    use crate::metis::MetisSettings;
    #[pymodule_export]
    use crate::metis_stretch::MetisHeader;
    #[pymodule_export]
    use crate::numbers::read_numbers;
    #[pymodule_export]
    use crate::ordering::{column_counts, nested_dissection, vertex_separator};
    #[pymodule_export]
    use crate::partitioning::{coarsen, evaluate, search, split_parts};
    #[pymodule_export]
    use crate::result::Partition;
    #[pymodule_export]
    use crate::text::{
        census, first_rows, format_labels, format_metis, format_scotch, format_table, read_fortran,
        read_labels, read_metis, read_numbered_chaco, read_scotch, read_table,
    };
    #[pymodule_export]
    use crate::trace::traced;

    #[pymodule_export]
    const GATHERED_VERTICES: i64 = partita_distributed::GATHERED_VERTICES;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
