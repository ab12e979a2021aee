"""The arguments that say what each part may weigh, in the types that the core takes."""

import math
import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from partita import _arrays, _core
from partita._errors import warn

DEFAULT_IMBALANCE = 0.03

# A number, or the text of one that no float holds, such as "1/3". Each counts as it is written.
Quantity: TypeAlias = float | str
# For each constraint, each part's share of the total.
Shares: TypeAlias = list[list[Fraction]]


class Balance(NamedTuple):
    """The core reads the fields by name. A list by part has the entries of each part in turn."""

    imbalances: list[Quantity] | None = None
    targets: list[Quantity] | None = None
    max_weights: list[float] | None = None
    underloads: list[Quantity] | None = None
    min_weights: list[float] | None = None

    @property
    def has_equal_parts(self) -> bool:
        return self.targets is None and self.max_weights is None

    @property
    def requires_lower_bounds(self) -> bool:
        return self.underloads is not None or self.min_weights is not None

    def limits(self, k: int, constraints: int = 1) -> _core.Limits:
        return _core.Limits(self, k, constraints)

    def shares(self, k: int, constraints: int = 1) -> Shares | None:
        """The targets as exact shares, or None if there are none."""
        columns = None if self.targets is None else self.limits(k, constraints).shares()
        return None if columns is None else [list(map(Fraction, column)) for column in columns]

    def capacities(self, k: int, constraints: int) -> _arrays.Array | None:
        """`max_weights` in shape (k, c)."""
        return _as_table(self.max_weights, k, constraints)

    def stored(self, k: int, constraints: int) -> dict[str, Any]:
        """The fields of a pickled partition."""
        limits, shares = self.limits(k, constraints), self.shares(k, constraints)
        imbalances, underloads = limits.imbalances(), limits.underloads()
        return {
            "imbalance": [Fraction(value).as_integer_ratio() for value in imbalances],
            "shares": shares and [[share.as_integer_ratio() for share in row] for row in shares],
            "max_weights": self.capacities(k, constraints),
            "underload": underloads and [Fraction(each).as_integer_ratio() for each in underloads],
            "min_weights": _as_table(self.min_weights, k, constraints),
        }

    @classmethod
    def restored(cls, state: dict[str, Any]) -> "Balance":
        targets: list[Quantity] | None = None
        if columns := state.get("shares"):
            targets = _as_texts(share for part in zip(*columns, strict=True) for share in part)
        capacities, least = state.get("max_weights"), state.get("min_weights")
        return cls(
            imbalances=_as_texts(state["imbalance"]) if capacities is None else None,
            targets=targets,
            max_weights=None if capacities is None else capacities.ravel().tolist(),
            underloads=_as_texts(state["underload"]) if state.get("underload") else None,
            min_weights=None if least is None else least.ravel().tolist(),
        )


def _as_texts(ratios: Iterable[tuple[int, int]]) -> list[Quantity]:
    return [f"{above}/{below}" for above, below in ratios]


def _as_table(weights: list[float] | None, k: int, constraints: int) -> _arrays.Array | None:
    if weights is None:
        return None
    return np.broadcast_to(np.reshape(weights, (k, -1)), (k, constraints))


def as_imbalances(imbalance: Any, constraints: int) -> list[Quantity]:
    """One value, or one per constraint."""
    if type(imbalance) is float and 0 <= imbalance < 1:
        # The usual value needs none of the checks, which a small call would notice.
        return [imbalance]
    values = _per_constraint(imbalance, "imbalance", constraints)
    texts = [_imbalance_text(value) for value in values]
    if max(values) >= 1:
        warn(
            f"imbalance={imbalance} lets a part weigh twice the average or more;"
            " for 3 percent, pass 0.03"
        )
    return texts


def as_underloads(underload: Any, constraints: int) -> list[Quantity] | None:
    """One value, or one per constraint. The core checks their range."""
    if underload is None:
        return None
    return [str(value) for value in _per_constraint(underload, "underload", constraints)]


def _per_constraint(given: Any, name: str, constraints: int) -> list[Any]:
    if isinstance(given, np.ndarray):
        given = list(given) if given.ndim else given[()]
    values = list(given) if isinstance(given, list | tuple) else [given] * constraints
    if len(values) != constraints:
        raise ValueError(
            f"{name} takes one value or one per constraint, but there are {len(values)}"
            f" for {constraints}"
        )
    for value in values:
        if isinstance(value, bool) or not isinstance(value, float | numbers.Real | Decimal):
            raise TypeError(f"{name} must be a number, not {value!r}")
    return values


def _imbalance_text(value: Any) -> Quantity:
    if not 0 <= float(value) < math.inf:
        raise ValueError(f"imbalance must be finite and at least 0, not {value}")
    return str(value)


def is_default(imbalances: list[Quantity]) -> bool:
    return all(float(Fraction(value)) == DEFAULT_IMBALANCE for value in imbalances)


def as_targets(targets: ArrayLike | None, k: int, constraints: int = 1) -> list[Quantity] | None:
    """From shape (k,) or (k, c)."""
    if targets is None:
        return None
    sizes = _by_part(_arrays.numbers(targets, "targets", ValueError), "targets", k, constraints)
    listed: list[Quantity] = sizes.ravel().tolist()
    return listed


def as_capacities(max_weights: ArrayLike | None, k: int, constraints: int) -> list[float] | None:
    if isinstance(max_weights, int) and max_weights >= 2**63:
        max_weights = math.inf
    return as_part_weights(max_weights, "max_weights", k, constraints)


def as_part_weights(
    given: ArrayLike | None, name: str, k: int, constraints: int
) -> list[float] | None:
    """From a number, or shape (k,) or (k, c)."""
    if given is None:
        return None
    values = _arrays.numbers(given, name, ValueError)
    if values.dtype.kind == "b":
        raise ValueError(f"{name} must be numbers, not booleans")
    values = _by_part(values if values.ndim else np.full(k, values), name, k, constraints)
    listed: list[float] = _arrays.as_weights(values).tolist()
    return listed


def _by_part(values: _arrays.Array, name: str, k: int, constraints: int) -> _arrays.Array:
    if values.shape not in ((k,), (k, constraints)):
        raise ValueError(
            f"{name} must have shape (k,) or (k, {constraints}) with k = {k}, not {values.shape}"
        )
    if values.dtype.kind == "f" and values.itemsize != 8:
        # A float32 counts by its decimal value, as a double does.
        return values.astype(str).astype(np.float64)
    return values
