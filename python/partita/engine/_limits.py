"""The balance limit, in rationals: doubles get `floor(1.15 * 100)` wrong."""

import functools
import math
import numbers
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from partita import _arrays
from partita._errors import warn

# One imbalance per constraint.
Imbalances: TypeAlias = tuple[Fraction, ...]
# For each constraint, each part's share of the total.
Shares: TypeAlias = tuple[tuple[Fraction, ...], ...]

# Sums of fractional weights may pass their limit by this share.
TOLERANCE = Fraction(1, 10**9)
# The largest total of whole weights.
MOST_WEIGHT = 2**62


def checked_imbalances(imbalance: Any, constraints: int) -> Imbalances:
    """One value, or one per constraint."""
    if type(imbalance) is float and 0 <= imbalance < 1:
        # The usual value needs none of the checks, which a small call would notice.
        return (_decimal(str(imbalance)),) * constraints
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
        warn(
            f"imbalance={imbalance} lets a part weigh twice the average or more;"
            " for 3 percent, pass 0.03"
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


def checked_shares(targets: ArrayLike | None, k: int, constraints: int) -> Shares | None:
    """Relative sizes of shape (k,) or (k, c), as exact shares. Each counts by its decimal value."""
    if targets is None:
        return None
    sizes = _arrays.numbers(targets, "targets", ValueError)
    sizes = _per_part(sizes, "targets", k, constraints, np.isfinite(sizes), "finite and at least 0")
    if not sizes.any(axis=0).all():
        raise ValueError("targets must not all be 0")
    shares = tuple(map(_proportions, sizes.T))
    return shares * (constraints // len(shares))


def _proportions(sizes: _arrays.Array) -> tuple[Fraction, ...]:
    """Fractions are slow, so each distinct size gets one."""
    distinct, places, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    ratios = [Decimal(str(size)).as_integer_ratio() for size in distinct]
    unit = math.lcm(*{below for _, below in ratios})
    wholes = [above * (unit // below) for above, below in ratios]
    total = sum(whole * count for whole, count in zip(wholes, counts.tolist(), strict=True))
    shares = [Fraction(whole, total) for whole in wholes]
    return tuple(shares[place] for place in places.tolist())


def checked_capacities(max_weights: ArrayLike, k: int, constraints: int) -> _arrays.Array:
    """A number, or shape (k,) or (k, c), as a read-only copy of shape (k, c)."""
    if isinstance(max_weights, int) and max_weights >= 2**63:
        max_weights = math.inf
    values = _arrays.numbers(max_weights, "max_weights", ValueError)
    if values.dtype.kind == "b":
        raise ValueError("max_weights must be numbers, not booleans")
    values = values if values.ndim else np.full(k, values)
    values = _per_part(values, "max_weights", k, constraints, ~np.isnan(values), "at least 0")
    if values.dtype.kind == "f" and values.itemsize != 8:
        # A float32 counts by its decimal value, as a double does within the tolerance.
        values = values.astype(str).astype(np.float64)
    return np.broadcast_to(_arrays.as_weights(values).reshape(k, -1).copy(), (k, constraints))


def _per_part(
    values: _arrays.Array, name: str, k: int, constraints: int, valid: _arrays.Array, rule: str
) -> _arrays.Array:
    """Shape (k, 1) or (k, c), with nothing negative."""
    if values.shape not in ((k,), (k, constraints)):
        raise ValueError(
            f"{name} must have shape (k,) or (k, {constraints}) with k = {k}, not {values.shape}"
        )
    if len(faults := np.argwhere(~(valid & (values >= 0)))):
        raise ValueError(
            f"{name} must be {rule}, but part {faults[0][0]} has {values[tuple(faults[0])]}"
        )
    return (values + 0 if values.dtype.kind == "b" else values).reshape(k, -1)


def limit(total: float, share: Fraction, imbalance: Fraction) -> int | Fraction:
    """The most that a part with this share may weigh. `total` is an int for whole weights."""
    if isinstance(total, float):
        return (1 + imbalance) * Fraction(total) * share * (1 + TOLERANCE)
    slack = imbalance.denominator + imbalance.numerator
    return due(total, share) * slack // imbalance.denominator


def search_limits(
    total: int, shares: Iterable[Fraction], imbalance: Fraction, fractional: bool
) -> list[int]:
    """The limits of these shares in the integers of the search, whose weights sum to `total`."""
    if not fractional:
        return [min(total, int(limit(total, share, imbalance))) for share in shares]
    # The other half of the tolerance absorbs the rounding to the grid and of the sums.
    above, below = ((1 + imbalance) * total * (1 + TOLERANCE / 2)).as_integer_ratio()
    return [min(total, above * share.numerator // (below * share.denominator)) for share in shares]


def least_imbalance(weight: float, total: float, share: Fraction) -> float:
    """The smallest imbalance whose limit is at least `weight`."""
    if weight == 0:
        return 0.0
    if share == 0:
        return math.inf
    if isinstance(total, float):
        excess = Fraction(weight) / Fraction(total) / share - 1
        return float(min(excess, Fraction(sys.float_info.max))) if excess > TOLERANCE else 0.0
    exact = max(Fraction(weight) / due(total, share) - 1, Fraction(0))
    value = float(exact)
    # An imbalance counts by its decimal spelling, which may lie just under the exact ratio.
    return value if Fraction(str(value)) >= exact else math.nextafter(value, math.inf)


def due(total: int, share: Fraction) -> int:
    """The share of the total, rounded up."""
    return -(-total * share.numerator // share.denominator)
