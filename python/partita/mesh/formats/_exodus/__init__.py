"""Exodus II: blocks of elements, fields and node sets, as arrays in a netCDF file."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh._matching import neighbours_by_faces
from partita.mesh.formats._exodus._blocks import Blocks
from partita.mesh.formats._exodus._fields import cell_fields, node_fields
from partita.mesh.formats._exodus._netcdf import Database, opened


def read(file: MeshFile) -> MeshBuilder:
    with opened(file) as database:
        if not database.dimension("num_nodes"):
            raise file.error("this netCDF file has no nodes, so it holds no Exodus mesh")
        builder, points = MeshBuilder(), _points(database)
        builder.add_nodes(points)
        sizes = Blocks(database, points).add_all(builder)
        if (stated := database.dimension("num_elem")) > builder.num_cells:
            raise GraphError(f"it announces {stated} elements, but holds {builder.num_cells}")
        if "elem_num_map" in database:
            _rename_cells(builder, database.array("elem_num_map", "iu").ravel())
        builder.point_data = node_fields(database, len(points))
        builder.cell_data = cell_fields(database, sizes)
        builder.extras = {"point_sets": _node_sets(database), "info": _records(database)}
    builder.neighbours = neighbours_by_faces(builder.runs)
    return builder


def _points(database: Database) -> Array:
    count = database.dimension("num_nodes")
    if "coord" in database:
        axes = list(np.atleast_2d(database.array("coord")))
    else:
        x = database.array("coordx")
        names = "coordy", "coordz"
        axes = [
            x,
            *(database.array(name) if name in database else np.zeros(len(x)) for name in names),
        ]
    if not 1 <= len(axes) <= 3 or any(axis.shape != (count,) for axis in axes):
        raise GraphError(f"its coordinates are not those of {count} nodes")
    with np.errstate(invalid="ignore"):
        points = np.column_stack(axes)
        return points if "coord" in database else points.astype(np.float64)


def _rename_cells(builder: MeshBuilder, ids: Array) -> None:
    if len(ids) != builder.num_cells:
        raise GraphError(f"elem_num_map has {len(ids)} ids for {builder.num_cells} elements")
    builder.runs = [run._replace(ids=ids[run.ids - 1]) for run in builder.runs]


def _node_sets(database: Database) -> dict[str, Array]:
    names = enumerate(database.texts("ns_names"), 1)
    variables = ((name, f"node_ns{place}") for place, name in names)
    return {name: database.array(each, "iu") - 1 for name, each in variables if each in database}


def _records(database: Database) -> list[str]:
    names = [name for name in database.names if name in ("info_records", "qa_records")]
    return [text for name in names for text in database.texts(name)]
