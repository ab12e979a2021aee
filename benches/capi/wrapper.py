"""wrapper.py SIDE K: splits a square grid by PyPI's `metis`, and prints the cut and the parts."""

import sys

import metis

side, k = map(int, sys.argv[1:])
steps = [(-1, 0), (0, -1), (0, 1), (1, 0)]
rows = [
    [(y + dy) * side + x + dx for dy, dx in steps if 0 <= y + dy < side and 0 <= x + dx < side]
    for y in range(side)
    for x in range(side)
]
cut, parts = metis.part_graph(rows, k)
print(cut, *parts)
