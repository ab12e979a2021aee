"""Coordinate files: one point a line."""

import io

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.io._reading import Path, text_blocks


def read_coordinates(path: Path) -> Array:
    """Reads one point a line, as a float array of shape (n, d)."""
    with text_blocks(path) as blocks:
        try:
            return np.loadtxt(io.BytesIO(b"".join(blocks)), comments=("#", "%"), ndmin=2)
        except ValueError as error:
            raise FormatError(str(error)) from None
