"""What the programs read. The tests use the same at a smaller size."""

import subprocess
from pathlib import Path

import numpy as np
from scipy import io, sparse

import partita

HERE = Path(__file__).parent


def compiled(source: Path, folder: Path, *flags: str) -> Path:
    program = folder / source.stem
    subprocess.run(["cc", "-O2", source, "-o", program, *flags], check=True)
    return program


def lattice(*sides: int) -> sparse.csr_array:
    """The adjacency of the five-point or seven-point stencil."""
    pattern = sparse.csr_array((1, 1))
    for side in sides:
        path = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(side, side))
        pattern = sparse.kronsum(pattern, path)
    return sparse.csr_array(pattern)


def write_matrix(path: Path, adjacency: sparse.csr_array) -> Path:
    """The Laplacian plus the identity, which is positive definite."""
    diagonal = sparse.diags_array(np.diff(adjacency.indptr) + 1.0)
    io.mmwrite(path, sparse.tril(diagonal - adjacency), symmetry="symmetric")
    return path


def write_graph(path: Path, adjacency: sparse.csr_array) -> Path:
    partita.write_graph(path, partita.Graph(adjacency), "metis")
    return path


def write_geometry(path: Path, size: float) -> Path:
    """For Gmsh: a block with a hole, in tetrahedra of this size."""
    path.write_text(f"""SetFactory("OpenCASCADE");
Box(1) = {{0, 0, 0, 2, 1, 1}};
Sphere(2) = {{0.6, 0.5, 0.5, 0.3}};
BooleanDifference{{ Volume{{1}}; Delete; }}{{ Volume{{2}}; Delete; }}
Mesh.MeshSizeMax = {size};
""")
    return path


def write_freefem(path: Path, points: int, function: str, k: int) -> Path:
    """Splits a disc with this many points on its rim, and prints each triangle's part."""
    path.write_text(f"""load "metis"
border rim(t = 0, 2 * pi) {{ x = cos(t); y = sin(t); }}
mesh Th = buildmesh(rim({points}));
int[int] part(Th.nt);
{function}(part, Th, {k});
for (int t = 0; t < Th.nt; t++)
    cout << "triangle " << Th[t][0] << " " << Th[t][1] << " " << Th[t][2] << " " << part[t] << endl;
""")
    return path


def write_octave(path: Path, side: int, checks: bool = False) -> Path:
    """Factors the seven-point stencil. CHOLMOD calls METIS from a side of 24 on."""
    residual = "printf(\"residual %g\\n\", norm((L * (L' * v) - Q' * A * Q * v), inf));"
    path.write_text(f"""e = ones({side}, 1); I = speye({side});
T = spdiags([-e, 2 * e, -e], -1:1, {side}, {side});
A = kron(kron(T, I), I) + kron(kron(I, T), I) + kron(kron(I, I), T);
[L, failed, Q] = chol(A, "lower");
printf("fill %d\\n", nnz(L));
v = cos(1:rows(A))';
{residual if checks else ""}
""")
    return path
