"""The balance limit, in rationals: doubles get `floor(1.15 * 100)` wrong."""

import functools
import math
import numbers
import warnings
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

# One imbalance per constraint.
Imbalances: TypeAlias = tuple[Fraction, ...]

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


def limit(total: float, k: int, imbalance: Fraction) -> int | Fraction:
    """The most that one of k equal parts may weigh. `total` is an int for whole weights."""
    if isinstance(total, float):
        return (1 + imbalance) * Fraction(total) / k * (1 + TOLERANCE)
    return (
        _average(total, k) * (imbalance.denominator + imbalance.numerator) // imbalance.denominator
    )


def search_limit(total: int, k: int, imbalance: Fraction, fractional: bool) -> int:
    """The limit in the integers of the search, whose weights sum to `total`."""
    if fractional:
        # The other half of the tolerance absorbs the rounding to the grid and of the sums.
        return min(total, int((1 + imbalance) * total / k * (1 + TOLERANCE / 2)))
    return min(total, int(limit(total, k, imbalance)))


def least_imbalance(heaviest: float, total: float, k: int) -> float:
    """The smallest imbalance whose limit is at least `heaviest`."""
    if total == 0:
        return 0.0
    if isinstance(total, float):
        excess = heaviest / total * k - 1
        return excess if excess > TOLERANCE else 0.0
    exact = max(Fraction(heaviest) / _average(total, k) - 1, Fraction(0))
    value = float(exact)
    # An imbalance counts by its decimal spelling, which may lie just under the exact ratio.
    return value if Fraction(str(value)) >= exact else math.nextafter(value, math.inf)


def _average(total: int, k: int) -> int:
    return -(-total // k)
