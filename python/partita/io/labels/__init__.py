"""Label files, which give each vertex its part."""

__all__: list[str] = []
