"""The suffixes of mesh files. `partita.mesh` reads such files; the graph readers refuse them."""

from partita.io._reading import Path, suffix_of

# By meshio's names. Extensions that other kinds of file use as well, such as .dat, are left out.
_EXTENSIONS = {
    "abaqus": ".inp",
    "avsucd": ".avs",
    "cgns": ".cgns",
    "exodus": ".e .exo .ex2",
    "flac3d": ".f3grid",
    "gmsh": ".msh",
    "h5m": ".h5m",
    "mdpa": ".mdpa",
    "med": ".med",
    "medit": ".mesh .meshb",
    "nastran": ".bdf .fem .nas",
    "netgen": ".vol",
    "obj": ".obj",
    "off": ".off",
    "ply": ".ply",
    "stl": ".stl",
    "su2": ".su2",
    "tecplot": ".tec",
    "tetgen": ".ele .node",
    "ugrid": ".ugrid",
    "vtk": ".vtk",
    "vtu": ".vtu",
    "xdmf": ".xdmf .xmf",
}
_BY_EXTENSION = {each: name for name, all in _EXTENSIONS.items() for each in all.split()}


def mesh_format_by_suffix(path: Path) -> str | None:
    return _BY_EXTENSION.get(suffix_of(path))
