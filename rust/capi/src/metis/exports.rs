//! METIS's signatures, once for each variant. `exports/metis.txt` gives them their public names.

use std::ffi::c_int;

use partita_metis::{OPTION_COUNT, Release, Scheme, UNSET};

use super::call::{ERROR_INPUT, OK};
use super::graph::RowPointers;
use super::meshes::{MeshPointers, MeshToGraph, PartMesh};
use super::orderings::{PatternPointers, Permutations, VertexCount};
use super::partitions::{PartGraph, SplitPointers, element_balance};
use super::pointers::{Idx, Input, Output};
use super::variant::Variant;

/// Each function runs its body as a guest, and returns METIS's code for the outcome.
macro_rules! calls {
    ($prefix:literal, $call:ident; $(fn $name:ident($($arguments:tt)*) $body:block)*) => {$(
        #[unsafe(export_name = concat!($prefix, stringify!($name)))]
        extern "C" fn $name($($arguments)*) -> c_int {
            VARIANT.run(stringify!($name), |$call| $body)
        }
    )*};
}

macro_rules! library {
    ($module:ident, $prefix:literal, $release:ident, $index:ty, $real:ty) => {
        #[expect(non_snake_case, reason = "the names are METIS's")]
        mod $module {
            use super::*;

            type In = Input<$index>;
            type Out = Output<$index>;
            type Reals = Input<$real>;

            const VARIANT: Variant = Variant {
                release: Release::$release,
                index_bits: 8 * size_of::<$index>(),
                real_bits: 8 * size_of::<$real>(),
            };

            calls! {
                $prefix, call;

                fn METIS_PartGraphRecursive(
                    nvtxs: In, ncon: In, offsets: In, entries: In, vwgt: In, vsize: In, adjwgt: In,
                    nparts: In, tpwgts: Reals, ubvec: Reals, options: In, objval: Out, part: Out
                ) {
                    let rows = RowPointers { offsets, entries };
                    let split = SplitPointers { vwgt, vsize, nparts, tpwgts, options, objval };
                    let given = PartGraph { nvtxs, ncon, rows, adjwgt, ubvec, split, part };
                    given.run(call, Scheme::Recursive)
                }

                fn METIS_PartGraphKway(
                    nvtxs: In, ncon: In, offsets: In, entries: In, vwgt: In, vsize: In, adjwgt: In,
                    nparts: In, tpwgts: Reals, ubvec: Reals, options: In, objval: Out, part: Out
                ) {
                    let rows = RowPointers { offsets, entries };
                    let split = SplitPointers { vwgt, vsize, nparts, tpwgts, options, objval };
                    let given = PartGraph { nvtxs, ncon, rows, adjwgt, ubvec, split, part };
                    given.run(call, Scheme::Kway)
                }

                fn METIS_PartMeshDual(
                    ne: In, nn: In, offsets: In, entries: In, vwgt: In, vsize: In, ncommon: In,
                    nparts: In, tpwgts: Reals, options: In, objval: Out, epart: Out, npart: Out
                ) {
                    let rows = RowPointers { offsets, entries };
                    let mesh = MeshPointers { ne, nn, rows, ncommon: Some(ncommon) };
                    let split = SplitPointers { vwgt, vsize, nparts, tpwgts, options, objval };
                    PartMesh { mesh, split, epart, npart }.run(call)
                }

                fn METIS_PartMeshNodal(
                    ne: In, nn: In, offsets: In, entries: In, vwgt: In, vsize: In,
                    nparts: In, tpwgts: Reals, options: In, objval: Out, epart: Out, npart: Out
                ) {
                    let rows = RowPointers { offsets, entries };
                    let mesh = MeshPointers { ne, nn, rows, ncommon: None };
                    let split = SplitPointers { vwgt, vsize, nparts, tpwgts, options, objval };
                    PartMesh { mesh, split, epart, npart }.run(call)
                }

                fn METIS_MeshToDual(
                    ne: In, nn: In, offsets: In, entries: In, ncommon: In, numflag: In,
                    xadj: Output<Out>, adjncy: Output<Out>
                ) {
                    let rows = RowPointers { offsets, entries };
                    let mesh = MeshPointers { ne, nn, rows, ncommon: Some(ncommon) };
                    MeshToGraph { mesh, numflag, xadj, adjncy }.run(call)
                }

                fn METIS_MeshToNodal(
                    ne: In, nn: In, offsets: In, entries: In, numflag: In,
                    xadj: Output<Out>, adjncy: Output<Out>
                ) {
                    let rows = RowPointers { offsets, entries };
                    let mesh = MeshPointers { ne, nn, rows, ncommon: None };
                    MeshToGraph { mesh, numflag, xadj, adjncy }.run(call)
                }

                fn METIS_NodeND(
                    nvtxs: In, xadj: In, adjncy: In, vwgt: In, options: In, perm: Out, iperm: Out
                ) {
                    let graph = pattern(VertexCount::Pointer(nvtxs), xadj, adjncy, Some(vwgt));
                    graph.node_nd(call, options, Permutations(perm, iperm))
                }

                fn METIS_NodeNDP(
                    nvtxs: $index, xadj: In, adjncy: In, vwgt: In, npes: $index, options: In,
                    perm: Out, iperm: Out, sizes: Out
                ) {
                    let graph = pattern(VertexCount::Value(nvtxs), xadj, adjncy, Some(vwgt));
                    graph.node_ndp(call, options, Permutations(perm, iperm), (npes, sizes))
                }

                fn METIS_ComputeVertexSeparator(
                    nvtxs: In, xadj: In, adjncy: In, vwgt: In, options: In, sepsize: Out, part: Out
                ) {
                    let graph = pattern(VertexCount::Pointer(nvtxs), xadj, adjncy, Some(vwgt));
                    graph.vertex_separator(call, options, sepsize, part)
                }

                fn METIS_NodeRefine(
                    nvtxs: $index, xadj: In, vwgt: In, adjncy: In, sides: Out, hmarker: In,
                    ubfactor: $real
                ) {
                    let graph = pattern(VertexCount::Value(nvtxs), xadj, adjncy, Some(vwgt));
                    graph.node_refine(call, sides, hmarker, ubfactor)
                }

                fn METIS_CacheFriendlyReordering(
                    nvtxs: $index, xadj: In, adjncy: In, part: In, old2new: Out
                ) {
                    let graph = pattern(VertexCount::Value(nvtxs), xadj, adjncy, None);
                    graph.cache_friendly_reordering(call, part, old2new)
                }
            }

            #[unsafe(export_name = concat!($prefix, "METIS_SetDefaultOptions"))]
            extern "C" fn set_defaults(options: Out) -> c_int {
                unset(options)
            }

            #[unsafe(export_name = concat!($prefix, "METIS_Free"))]
            extern "C" fn free(array: Out) -> c_int {
                array.free();
                OK
            }

            #[unsafe(export_name = concat!($prefix, "libmetis__ComputeElementBalance"))]
            extern "C" fn balance(ne: $index, nparts: $index, part: In) -> $real {
                element_balance(ne, nparts, part) as $real
            }
        }
    };
}

library!(v51_32, "partita_metis_51_32_", Metis51, i32, f32);
library!(v52_32, "partita_metis_52_32_", Metis52, i32, f32);
library!(v51_64, "partita_metis_51_64_", Metis51, i64, f32);
library!(v52_64, "partita_metis_52_64_", Metis52, i64, f32);
library!(v51_64_double, "partita_metis_51_64_double_", Metis51, i64, f64);
library!(v52_64_double, "partita_metis_52_64_double_", Metis52, i64, f64);

fn pattern<I>(
    nvtxs: VertexCount<I>,
    offsets: Input<I>,
    entries: Input<I>,
    vwgt: Option<Input<I>>,
) -> PatternPointers<I> {
    PatternPointers { nvtxs, rows: RowPointers { offsets, entries }, vwgt }
}

fn unset<I: Idx>(options: Output<I>) -> c_int {
    if options.expect("options", OPTION_COUNT).is_err() {
        return ERROR_INPUT;
    }
    options.write([I::saturated(UNSET); OPTION_COUNT]);
    OK
}
