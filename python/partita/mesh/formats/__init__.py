"""One module for each mesh format, with one function: `read(file: MeshFile) -> MeshBuilder`."""

__all__: list[str] = []
