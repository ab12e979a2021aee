"""Which parts go with which set of a step, and what edges between such groups of parts cost."""

import numpy as np

from partita._arrays import Array

# The most entries of the cost matrix that are read to halve one group. A higher value tries more
# directions on a large topology, and takes longer.
HALVING_WORK = 2**26
# A link weighs its nearness to this power. With a high power, almost only direct links count.
NEARNESS_POWER = 6
# Mean costs are rounded to this grid, on which the sums of the refinement are exact.
GRID = 2.0**-20


def divide(parts: Array, ways: int, costs: Array | None) -> list[Array]:
    """Halves `parts` until there are `ways` groups, or one of them is a single part."""
    groups = [parts]
    while len(groups) < ways and min(map(len, groups)) > 1:
        groups = [half for group in groups for half in _halves(group, costs)]
    return groups


def _halves(parts: Array, costs: Array | None) -> tuple[Array, Array]:
    """Near halves with the fewest short links between them, per pair of parts.

    The candidates sort the parts by how much nearer they are to the first than to some other.
    On a mesh, a torus or a hypercube, those directions include the axes.
    """
    count = len(parts)
    if costs is None or count == 2:
        return parts[: count // 2], parts[count // 2 :]
    within = costs[np.ix_(parts, parts)]
    shortest = within.min(where=within > 0, initial=1.0)
    nearness = (shortest / np.maximum(within, shortest / 2)) ** NEARNESS_POWER
    np.fill_diagonal(nearness, 0)
    sizes = np.arange(-(-count // 3), 2 * count // 3 + 1)
    sizes = sizes[np.argsort(np.abs(2 * sizes - count), kind="stable")]
    tries = min(count, max(HALVING_WORK // count**2, 4))
    others = np.linspace(0, count - 1, tries).astype(np.intp)
    orders = np.argsort(within[0] - within[others], axis=1, kind="stable")
    degrees, links = nearness.sum(axis=1), np.empty((len(sizes), tries))
    for index, order in enumerate(orders):
        closed = np.tril(nearness[np.ix_(order, order)]).sum(axis=1)
        links[:, index] = np.cumsum(degrees[order] - 2 * closed)[sizes - 1]
    links /= (sizes * (count - sizes))[:, np.newaxis]
    # Of the splits that differ only by rounding, this takes the most even one.
    row, column = np.argwhere(links <= links.min() + 1e-9 * abs(links.min()))[0]
    first, second = np.split(parts[orders[column]], [sizes[row]])
    return np.sort(first), np.sort(second)


def mean_costs(costs: Array, groups: list[Array], others: list[Array]) -> Array:
    """The mean cost between the parts of each of `groups` and those of each of `others`."""
    rows = np.array([costs[group].mean(axis=0) for group in groups])
    means = np.array([rows[:, other].mean(axis=1) for other in others])
    return _rounded(means.reshape(len(others), len(groups)).T)


def metric(costs: Array, groups: list[Array]) -> Array:
    """The cost of an edge between two sets: the mean, less what it would have cost within them.

    On a hypercube that is the number of bits that this step makes differ.
    """
    means = mean_costs(costs, groups, groups)
    inside = means.diagonal()
    nearest = np.array([[costs[np.ix_(a, b)].min() for b in groups] for a in groups])
    between = np.maximum(means - (inside + inside[:, np.newaxis]) / 2, _rounded(nearest))
    return np.asarray(np.maximum(between, between.T))


def _rounded(values: Array) -> Array:
    return np.asarray(np.ceil(values / GRID) * GRID)
