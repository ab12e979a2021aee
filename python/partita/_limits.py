"""The balance limit, in rationals: doubles get `floor(1.15 * 100)` wrong."""

import functools
import math
import numbers
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from partita import _arrays

# One imbalance per constraint.
Imbalances: TypeAlias = tuple[Fraction, ...]
# For each constraint, each part's share of the total.
Shares: TypeAlias = tuple[tuple[Fraction, ...], ...]

# Sums of fractional weights may pass their limit by this share.
TOLERANCE = Fraction(1, 10**9)


def checked_imbalances(imbalance: Any, constraints: int, stacklevel: int) -> Imbalances:
    """One value, or one per constraint. `stacklevel` counts from the caller of this function."""
    if isinstance(imbalance, np.ndarray):
        imbalance = list(imbalance) if imbalance.ndim else imbalance[()]
    if not isinstance(imbalance, list | tuple):
        values = (_checked(imbalance),) * constraints
    elif len(imbalance) == constraints:
        values = tuple(map(_checked, imbalance))
    else:
        raise ValueError(
            f"imbalance takes one value or one per constraint, but there are {len(imbalance)}"
            f" for {constraints}"
        )
    largest = max(values)
    if largest.numerator >= largest.denominator:
        warnings.warn(
            f"imbalance={imbalance} lets a part weigh twice the average or more;"
            " for 3 percent, pass 0.03",
            stacklevel=stacklevel + 1,
        )
    return values


def _checked(value: Any) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, float | numbers.Real | Decimal):
        raise TypeError(f"imbalance must be a number, not {value!r}")
    if not 0 <= float(value) < math.inf:
        raise ValueError(f"imbalance must be finite and at least 0, not {value}")
    return _decimal(str(value))


@functools.lru_cache(maxsize=64)
def _decimal(text: str) -> Fraction:
    return Fraction(text)


def checked_shares(targets: ArrayLike | None, k: int | None, constraints: int) -> Shares | None:
    """Relative sizes of shape (k,) or (k, c), as exact shares. Each counts by its decimal value."""
    if targets is None:
        return None
    sizes = _arrays.numbers(targets, "targets", ValueError)
    rows = len(sizes) if k is None and sizes.ndim else k
    if sizes.shape not in ((rows,), (rows, constraints)):
        raise ValueError(
            f"targets must have shape (k,) or (k, {constraints}) with k = {rows}, not {sizes.shape}"
        )
    if len(faults := np.argwhere(~(np.isfinite(sizes) & (sizes >= 0)))):
        raise ValueError(
            f"targets must be finite and at least 0, but part {faults[0][0]} has"
            f" {sizes[tuple(faults[0])]}"
        )
    if not sizes.any(axis=0).all():
        raise ValueError("targets must not all be 0")
    shares = []
    for column in (sizes if sizes.dtype.kind != "b" else sizes + 0).reshape(len(sizes), -1).T:
        values = [_decimal(str(size)) for size in column]
        total = sum(values)
        shares.append(tuple(value / total for value in values))
    return tuple(shares * (constraints // len(shares)))


def limit(total: float, share: Fraction, imbalance: Fraction) -> int | Fraction:
    """The most that a part with this share may weigh. `total` is an int for whole weights."""
    if isinstance(total, float):
        return (1 + imbalance) * Fraction(total) * share * (1 + TOLERANCE)
    slack = imbalance.denominator + imbalance.numerator
    return _due(total, share) * slack // imbalance.denominator


def search_limit(total: int, k: int, imbalance: Fraction, fractional: bool) -> int:
    """The limit of k equal parts in the integers of the search, whose weights sum to `total`."""
    if fractional:
        # The other half of the tolerance absorbs the rounding to the grid and of the sums.
        return min(total, int((1 + imbalance) * total / k * (1 + TOLERANCE / 2)))
    return min(total, int(limit(total, Fraction(1, k), imbalance)))


def least_imbalance(weight: float, total: float, share: Fraction) -> float:
    """The smallest imbalance whose limit is at least `weight`."""
    if weight == 0:
        return 0.0
    if share == 0:
        return math.inf
    if isinstance(total, float):
        excess = Fraction(weight) / Fraction(total) / share - 1
        return float(min(excess, Fraction(sys.float_info.max))) if excess > TOLERANCE else 0.0
    exact = max(Fraction(weight) / _due(total, share) - 1, Fraction(0))
    value = float(exact)
    # An imbalance counts by its decimal spelling, which may lie just under the exact ratio.
    return value if Fraction(str(value)) >= exact else math.nextafter(value, math.inf)


def _due(total: int, share: Fraction) -> int:
    """The share of the total, rounded up."""
    return -(-total * share.numerator // share.denominator)
