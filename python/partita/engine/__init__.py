"""The calls into the Rust core, and their results. `partita` exports the public names."""

__all__: list[str] = []
