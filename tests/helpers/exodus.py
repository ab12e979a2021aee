"""Writes Exodus files, as the manual's appendix on netCDF lays them out."""

import netCDF4
import numpy as np


def letters(*names):
    return np.array(names, "S33").view("S1").reshape(len(names), -1)


def write(path, points, blocks, more=None, format="NETCDF3_CLASSIC"):
    """A block is its type and its rows, from 0. `more` holds further variables."""
    with netCDF4.Dataset(path, "w", format=format) as file:
        file.createDimension("time_step", None)
        file.createDimension("num_nodes", len(points))
        file.createDimension("num_dim", points.shape[1])
        file.createDimension("num_elem", sum(len(rows) for _, rows in blocks))

        def add(name, values):
            array = np.asarray(values)
            array = array.astype("i4") if array.dtype.kind == "i" else array
            axes = [f"{name}_{axis}" for axis in range(array.ndim)]
            for axis, length in zip(axes, array.shape, strict=True):
                file.createDimension(axis, length)
            axes[0] = "time_step" if name.startswith("vals") else axes[0]
            variable = file.createVariable(name, array.dtype, axes)
            variable[:] = array
            return variable

        for name, axis in zip("xyz", points.T, strict=False):
            add(f"coord{name}", axis)
        for block, (kind, rows) in enumerate(blocks, 1):
            if kind.upper() in ("NSIDED", "NFACED"):
                add(f"ebepecnt{block}", list(map(len, rows)))
                rows = np.concatenate(rows)
            name = "facconn" if kind == "NFACED" else "connect"
            add(f"{name}{block}", np.add(rows, 1)).elem_type = kind
        for name, values in (more or {}).items():
            add(name, values)
    return path
