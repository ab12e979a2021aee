"""Checks of single numbers."""

import math
import numbers
import operator
from typing import Any


def integer(value: Any, name: str, least: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def checked_seed(seed: Any) -> int:
    number = integer(seed, "seed", least=0)
    if number >= 2**64:
        raise ValueError(f"seed must be below 2**64, not {number}")
    return number


def checked_search_time(seconds: Any) -> float | None:
    if seconds is None:
        return None
    if not isinstance(seconds, numbers.Real) or isinstance(seconds, bool):
        raise TypeError(f"search_time must be a number of seconds, not {seconds!r}")
    if not 0 <= float(seconds) < math.inf:
        raise ValueError(f"search_time must be finite and at least 0, not {seconds}")
    return float(seconds)


def checked_k(k: Any, num_vertices: int) -> int:
    number = integer(k, "k")
    if not 1 <= number <= num_vertices:
        raise ValueError(
            f"k = {number} is not between 1 and the number of vertices, n = {num_vertices}"
        )
    return number
