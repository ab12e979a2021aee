"""One module for each graph format: `read(source, options) -> Loaded`, and perhaps `write`."""

__all__: list[str] = []
