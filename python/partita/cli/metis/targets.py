"""The file of target weights that `-tpwgts` names."""

import re
from decimal import Decimal

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita.io._metering import Cost
from partita.io._reading import opened, shown

__all__: list[str] = []

_RANGE = r"(\d+)(?: ?- ?(\d+))?"
_RULE = re.compile(rf"{_RANGE}(?: ?: ?{_RANGE})? ?= ?(.+)", re.ASCII)
_WEIGHT = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# No rule needs more characters. The bound keeps every number cheap to convert.
_LONGEST_RULE = 200
_UNLISTED = -1.0


def read_targets(file: str, k: int, constraints: int) -> Array:
    """Relative sizes of shape (k, constraints). A later line overrides an earlier one."""
    weights = np.full((k, constraints), _UNLISTED)
    with opened(file) as source:
        for number, line in source.lines(Cost(passing_byte=4)):
            words = re.split("[%#]", line, maxsplit=1)[0].split(None, _LONGEST_RULE)
            if words:
                try:
                    _apply(" ".join(words), weights)
                except ValueError as error:
                    raise FormatError(str(error), line=number) from None
        if (weights == _UNLISTED).all():
            # METIS takes such a file, but it is more likely a failed export than intended.
            warn(f"{shown(file)} lists no share, so the parts are equal")
        for index, column in enumerate(weights.T):
            _share_the_rest(column, f" of constraint {index}" if constraints > 1 else "")
    return weights


def _apply(rule: str, weights: Array) -> None:
    if len(rule) > _LONGEST_RULE:
        raise ValueError(f"the line has over {_LONGEST_RULE} characters")
    if not (found := _RULE.fullmatch(rule)):
        raise ValueError(f"expected PART[-PART][:CONSTRAINT[-CONSTRAINT]] = SHARE, not {rule!r}")
    parts = _span(found[1], found[2], "part", weights.shape[0])
    constraints = _span(found[3], found[4], "constraint", weights.shape[1])
    if not (_WEIGHT.fullmatch(found[5]) and 0 <= float(found[5]) <= 1):
        raise ValueError(f"expected a share from 0 to 1, such as 0.25, not {found[5]!r}")
    weights[parts, constraints] = abs(float(found[5]))


def _span(first: str | None, last: str | None, name: str, count: int) -> slice:
    if first is None:
        return slice(None)
    start, end = int(first), int(last or first)
    if start > end:
        raise ValueError(f"the range {start}-{end} runs backwards")
    if end >= count:
        raise ValueError(f"there is no {name} {end}; the {name}s are 0 to {count - 1}")
    return slice(start, end + 1)


def _share_the_rest(column: Array, which: str) -> None:
    """Gives the unlisted parts equal shares of what the others leave of 1."""
    is_listed = column != _UNLISTED
    if not (unlisted := len(column) - int(is_listed.sum())):
        if not column.any():
            raise FormatError(f"all the shares{which} are 0")
        return
    distinct, places, counts = np.unique(column[is_listed], return_inverse=True, return_counts=True)
    # The sum is taken in decimals, because ten doubles of 0.1 do not add up to exactly 1.
    shares = [Decimal(str(share)) for share in distinct]
    total = sum(share * count for share, count in zip(shares, counts.tolist(), strict=True))
    if total >= 1:
        raise FormatError(
            f"the shares{which} add up to {float(total):g}, which leaves nothing for part"
            f" {is_listed.argmin()}"
        )
    # Multiplying the others, in place of dividing the rest, keeps thirds exact.
    column[is_listed] = np.array([float(share * unlisted) for share in shares])[places]
    column[~is_listed] = float(1 - total)
