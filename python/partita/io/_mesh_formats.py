"""The table of mesh formats. `partita.mesh` reads such files, and the graph readers refuse them."""

import os
import re
from typing import NamedTuple

from partita.io._reading import Path, suffix_of

# Signatures lie within this many bytes of the start, below any comments.
SIGNATURE_LENGTH = 1 << 14


class MeshFormat(NamedTuple):
    name: str
    suffixes: str = ""
    """Of the formats that share one, the first in the table is taken if no signature tells."""
    signature: bytes = b""

    def has_suffix(self, suffix: str) -> bool:
        return suffix in self.suffixes.split()

    def is_signed(self, head: bytes) -> bool:
        return bool(self.signature and re.search(self.signature, head[:SIGNATURE_LENGTH]))


# A format is read by the module of its name in `partita.mesh.formats`, or else by meshio. Suffixes
# that other kinds of file use as well, such as .dat, are left to the signatures.
MESH_FORMATS = (
    MeshFormat("metis", ".mesh"),
    MeshFormat("metis4"),
    MeshFormat(
        "gmsh", ".msh .msh1 .msh2 .msh22 .msh4 .msh40 .msh41", rb"(?m)^[ \t]*\$(MeshFormat|NOD$)"
    ),
    MeshFormat("medit", ".mesh .meshb", rb"(?m)^[ \t]*(MeshVersionFormatted|Dimension\s+[23]\s*$)"),
    MeshFormat("vtk", ".vtk", rb"(?i)\A\s*# *vtk DataFile"),
    MeshFormat("vtu", ".vtu .vtp .vts .vtr .vti .pvtu .pvtp .pvts .pvtr .pvti .vtm", rb"<VTKFile"),
    MeshFormat("su2", ".su2", rb"(?m)^[ \t]*(NDIME|NZONE) *="),
    MeshFormat("ansys", ".msh .cas", rb'\A\s*\(\d+(\s*["(]|\s+\w)'),
    MeshFormat("abaqus", ".inp", rb"(?im)^[ \t]*\*(HEADING[ \t]*$|(NODE|ELEMENT|PART) *,|NODE *$)"),
    MeshFormat(
        "nastran", ".bdf .fem .nas", rb"(?im)^(BEGIN +BULK|GRID(\*| {4}| *,)[ ,]*\d+[ ,].*\.)"
    ),
    MeshFormat("unv", ".unv", rb"\A\s*-1[ \t]*\n {2,5}\d{2,4}[ \t]*\n"),
    MeshFormat("tecplot", ".tec .plt", rb"(?im)\A#!TDV|^[ \t]*(VARIABLES *=|ZONE\b.*=)"),
    MeshFormat("cgns", ".cgns", rb"(?s)\A(.{4}ADF Database|\x89HDF.*HDF5 MotherNode)"),
    MeshFormat("exodus", ".e .exo .ex2 .exii", rb"(?s)\A(CDF[\x01\x02\x05]|\x89HDF.*num_nodes)"),
    MeshFormat("openfoam", ".foam"),
    MeshFormat("tetgen", ".ele .node"),
    MeshFormat("obj", ".obj"),
    MeshFormat("off", ".off", rb"\A(ST)?C?N?OFF[ \t]*\n"),
    MeshFormat("ply", ".ply", rb"\Aply\s+(format|comment) "),
    MeshFormat("stl", ".stl", rb"(?i)\A\s*solid\b.*\s+facet\s+normal"),
    MeshFormat("avsucd", ".avs"),
    MeshFormat("dolfin-xml", "", rb"<dolfin\b"),
    MeshFormat("flac3d", ".f3grid"),
    MeshFormat("h5m", ".h5m"),
    MeshFormat("hmf"),
    MeshFormat("mdpa", ".mdpa"),
    MeshFormat("med", ".med"),
    MeshFormat("netgen", ".vol"),
    MeshFormat("neuroglancer"),
    MeshFormat("permas"),
    MeshFormat("ugrid", ".ugrid"),
    MeshFormat("wkt"),
    MeshFormat("xdmf", ".xdmf .xmf"),
)

# Meshes and models that are known, but not read.
_OTHER_KINDS = (
    MeshFormat("an MFEM mesh", "", rb"\AMFEM "),
    MeshFormat("an LS-DYNA deck", "", rb"(?im)^\*KEYWORD\b"),
    MeshFormat("a Radioss deck", "", rb"\A#RADIOSS"),
    MeshFormat("a Gambit neutral file", "", rb"\A\s*CONTROL INFO"),
    MeshFormat("an ANSYS Mechanical archive", ".cdb", rb"(?m)^(/PREP7|NBLOCK,)"),
    MeshFormat("a Diffpack mesh", "", rb"\A\s*Finite element mesh \(GridFE\)"),
    MeshFormat("a Tochnog mesh", "", rb"\A\(-+Tochnog Input File"),
    MeshFormat("a MATLAB script of a mesh", "", rb"(?m)^msh\.nbNod *="),
    MeshFormat("a VRML or X3D scene", ".wrl .vrml .x3d", rb"\A#VRML"),
    MeshFormat("a Plot3D grid", ".p3d"),
    MeshFormat("a PLY2 mesh", ".ply2"),
    MeshFormat("an Iridium mesh", ".ir3"),
    MeshFormat("a CEA triangulation or Code_Aster mesh", ".mail"),
    MeshFormat("a CELUM mesh", ".celum"),
    MeshFormat("a VTKHDF file", ".vtkhdf"),
    MeshFormat("a Gmsh view of results", "", rb'\AView "'),
    MeshFormat("a CAD model with no mesh", ".step .stp .iges .igs .brep", rb"\AISO-10303-21"),
)


def mesh_format_by_suffix(path: Path) -> str | None:
    suffix = suffix_of(path)
    return next((each.name for each in MESH_FORMATS if each.has_suffix(suffix)), None)


def mesh_format_of(path: Path, head: bytes) -> str | None:
    """By the signature in `head`, and else by the suffix. None also for an `other_mesh_kind`."""
    if os.fsdecode(path).lower().endswith((".cas.h5", ".msh.h5")):
        return "ansys"
    suffix = suffix_of(path)
    named = [each for each in MESH_FORMATS if each.has_suffix(suffix)]
    if named and not any(each.signature for each in named):
        return named[0].name
    if signed := next((each for each in named if each.is_signed(head)), None):
        return signed.name
    if other_mesh_kind(path, head):
        return None
    signed_formats = [each for each in MESH_FORMATS if each.is_signed(head)]
    return next((each.name for each in signed_formats + named), None)


def other_mesh_kind(path: Path, head: bytes) -> str | None:
    """In words, such as "an MFEM mesh"."""
    suffix = suffix_of(path)
    found = (kind for kind in _OTHER_KINDS if kind.has_suffix(suffix) or kind.is_signed(head))
    return next((kind.name for kind in found), None)
