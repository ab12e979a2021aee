"""Exceptions and warnings."""


class GraphError(ValueError):
    """The graph is not valid. The message names the vertex or edge."""


class FormatError(GraphError):
    """A file is not valid. `path` and `line`, counted from 1, say where; either may be None."""

    def __init__(self, cause: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = path
        self.line = line

    def __str__(self) -> str:
        place = [] if self.path is None else [self.path]
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class ConstraintWarning(UserWarning):
    """A result does not meet everything that was asked. The message says what gave way."""


class BalanceWarning(ConstraintWarning):
    """A part weighs more than its limit."""
