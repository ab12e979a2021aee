"""The measures of a partition, worked out again without Partita."""

import heapq
import math
from fractions import Fraction

import numpy as np


def cut(matrix, labels):
    edges = matrix.tocoo()
    crossing = (edges.row < edges.col) & (labels[edges.row] != labels[edges.col])
    return edges.data[crossing].sum()


def volume(matrix, labels, vertex_sizes=None):
    """Each vertex sends its size once to each other part that holds a neighbour."""
    edges = matrix.tocoo()
    messages = np.c_[edges.row, labels[edges.col]][labels[edges.row] != labels[edges.col]]
    senders = np.unique(messages, axis=0)[:, 0]
    return len(senders) if vertex_sizes is None else vertex_sizes[senders].sum()


def part_weights(labels, k, vertex_weights=None):
    if vertex_weights is None:
        return np.bincount(labels, minlength=k)
    vertex_weights = np.asarray(vertex_weights)
    sums = np.zeros((k, *vertex_weights.shape[1:]), vertex_weights.dtype)
    np.add.at(sums, labels, vertex_weights)
    return sums


def limit(total, k, imbalance=0.03):
    """The most that a part may weigh when the weights are integers."""
    return math.floor((1 + Fraction(str(imbalance))) * math.ceil(Fraction(int(total), k)))


def lower_bounds(total, k, underload=0.03, targets=None):
    """The least that each part should weigh when the weights are integers."""
    sizes = [Fraction(str(size)) for size in ([1] * k if targets is None else targets)]
    kept, unit = 1 - Fraction(str(underload)), int(total) / sum(sizes)
    return np.array([math.floor(kept * math.floor(size * unit)) for size in sizes])


def heaviest_first_load(vertex_weights, k):
    """The heaviest part after placing the vertices, heaviest first, in the lightest part."""
    loads = [0] * k
    for weight in sorted(map(int, vertex_weights), reverse=True):
        heapq.heapreplace(loads, loads[0] + weight)
    return max(loads)


def assert_measures(result, matrix, k, vertex_weights=None):
    """The labels name k non-empty parts, and the result reports their cut and weights."""
    labels = result.labels
    assert result.k == k
    assert labels.shape == (matrix.shape[0],)
    assert np.array_equal(np.unique(labels), np.arange(k))
    assert result.cut == cut(matrix, labels)
    assert np.array_equal(result.part_weights, part_weights(labels, k, vertex_weights))


def assert_valid(result, matrix, k, imbalance=0.03, vertex_weights=None):
    """As `assert_measures`, and no part is over the limit."""
    assert_measures(result, matrix, k, vertex_weights)
    weights = part_weights(result.labels, k, vertex_weights)
    assert weights.max() <= limit(weights.sum(), k, imbalance)
    assert result.balanced
