"""The spectral coarse solver, which `coarse_solver="spectral"` selects.

`recursion` halves the parts, `bisection` lists orders of the vertices, `eigenvectors` supplies
the coordinates for those orders, and `assignment` picks the best place to cut one of them.
"""

from partita.spectral.recursion import solve

__all__ = ["solve"]
