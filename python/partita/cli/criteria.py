"""The options by which a partition is judged: its limits and its objective."""

import functools
from typing import Any, NamedTuple

import click

from partita.cli import options, values
from partita.engine._balance import DEFAULT_IMBALANCE
from partita.engine._options import OBJECTIVES

__all__: list[str] = []

_OPTIONS = {
    "imbalance": click.option(
        "--imbalance",
        callback=values.parsed_by(values.per_constraint),
        metavar="FRACTION[,...]",
        help="How much heavier than its share a part may be: 0.03 is 3%, and 0 is exact balance."
        f" One value, or one for each weight of a vertex.  [default: {DEFAULT_IMBALANCE}]",
    ),
    "targets": click.option(
        "--targets",
        callback=values.parsed_by(values.PerPart),
        metavar="LIST|FILE",
        help="The relative sizes of the parts, such as 2,1,1.  [default: equal]",
    ),
    "max_weights": click.option(
        "--max-weights",
        callback=values.parsed_by(values.PerPart),
        metavar="LIST|FILE",
        help="Capacities in place of --imbalance: one for all parts, or one each.",
    ),
    "underload": click.option(
        "--underload",
        callback=values.parsed_by(values.per_constraint),
        metavar="FRACTION[,...]",
        help="How much lighter than its share a part may be; 1 is no lower bound. One value, or one"
        " for each weight of a vertex.  [default: as --imbalance, or 1 with --max-weights]",
    ),
    "min_weights": click.option(
        "--min-weights",
        callback=values.parsed_by(values.PerPart),
        metavar="LIST|FILE",
        help="Least weights in place of --underload: one for all parts, or one each.",
    ),
    "objective": click.option(
        "--objective",
        type=click.Choice(OBJECTIVES),
        default="cut",
        help="The cost of a partition: its cut, or its communication volume.",
    ),
    "topology": click.option(
        "--topology",
        callback=values.parsed_by(values.TopologySpec),
        metavar="MACHINE",
        help="The costs between parts: hypercube:6, mesh:8x8, torus:4x4x4, hierarchy:4x8:10,1,"
        " matrix:FILE, or a Scotch target file.",
    ),
}


class Criteria(NamedTuple):
    imbalance: float | list[float] | None
    targets: values.PerPart | None
    max_weights: values.PerPart | None
    underload: float | list[float] | None
    min_weights: values.PerPart | None
    objective: str
    topology: values.TopologySpec | None

    def files(self) -> list[str]:
        given = self.targets, self.max_weights, self.min_weights, self.topology
        return [value.file for value in given if value and value.file]

    def read(self, k: int | None) -> dict[str, Any]:
        """The keywords for `partition` or `evaluate`."""
        return {
            "imbalance": DEFAULT_IMBALANCE if self.imbalance is None else self.imbalance,
            "targets": self.targets.read(k) if self.targets else None,
            "max_weights": _part_weights(self.max_weights, k),
            "underload": self.underload,
            "min_weights": _part_weights(self.min_weights, k),
            "objective": self.objective,
            "topology": self.topology.read() if self.topology else None,
        }


def _part_weights(given: values.PerPart | None, k: int | None) -> Any:
    """A single number stands for all parts."""
    if given is None:
        return None
    weights = given.read(k)
    return weights[0] if len(weights) == 1 and not isinstance(weights[0], list) else weights


def accepts_criteria(command: options.Command) -> options.Command:
    """Adds the options, and hands them to the command as one argument, `criteria`."""

    @functools.wraps(command)
    def gathered(**arguments: Any) -> None:
        criteria = Criteria(**{name: arguments.pop(name) for name in _OPTIONS})
        if criteria.imbalance is not None and criteria.max_weights:
            raise click.UsageError("Choose one of --imbalance and --max-weights.")
        if criteria.underload is not None and criteria.min_weights:
            raise click.UsageError("Choose one of --underload and --min-weights.")
        command(criteria=criteria, **arguments)

    return options.added(gathered, _OPTIONS.values())
