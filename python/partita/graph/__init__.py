"""The graph, and the sources from which one is built. `partita` exports the public names."""

__all__: list[str] = []
