"""The inputs: graphs as plain arrays, their suites, and the weights that make them problems."""
