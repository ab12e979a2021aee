"""A label for each vertex, from a label file or from a field of the mesh."""

from typing import NamedTuple

import click

import partita
from partita._arrays import Array
from partita.cli.mesh import MeshInput
from partita.io._reading import shown

__all__: list[str] = []

_FIELD = "field:"


def files_among(*sources: str | None) -> list[str]:
    return [each for each in sources if each is not None and not each.startswith(_FIELD)]


class LabelReader(NamedTuple):
    file: str
    graph: partita.Graph
    mesh: MeshInput | None

    def read(self, source: str, constraint: str | None = None) -> Array:
        """`constraint` is "fixed" or "groups" if the labels are to serve as that."""
        if source.startswith(_FIELD):
            if self.mesh is None:
                raise click.UsageError(f"{source} needs a mesh, not {self.file}.")
            return self.mesh.per_vertex(source.removeprefix(_FIELD), constraint)
        if self.mesh:
            labels = self.mesh.read_labels(source)
        else:
            labels = partita.read_labels(source, names=self.graph.names)
        if len(labels) == self.graph.num_vertices:
            return labels
        if self.mesh and self.mesh.fits(labels):
            return self.mesh.per_vertex(labels, constraint)
        own = self.mesh.count_in_words() if self.mesh else f"{self.graph.num_vertices} vertices"
        raise click.ClickException(
            f"{shown(source)} has {len(labels)} labels, but {shown(self.file)} has {own}"
        )
