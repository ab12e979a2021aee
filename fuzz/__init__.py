"""Coverage-guided fuzzing of the parsers and the array constructors. Run it by `make fuzz`."""

# Each is a module in `targets`, with `seeds(folder)` and `check(data, folder)`.
TARGETS = ("graphs", "networks", "tables", "meshes", "arrays", "decks", "solvers", "viewers")
