"""The graphs of meshes."""
